/** Deno opens nothing under /dev without every permission, so these names are taken to mean the streams themselves. */

export function isStandardInput(path: string): boolean {
  return path === "-" || path === "/dev/stdin";
}

export function isStandardOutput(path: string): boolean {
  return path === "-" || path === "/dev/stdout";
}
