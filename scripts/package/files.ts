/** Lays out the files of a package. */

import { chmodSync, copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../compile/bundle.ts";

export const EXECUTABLE = 0o755, READABLE = 0o644;

/** Writes a file, and the folders above it. */
export function put(path: string, content: string | Uint8Array, mode = READABLE): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  chmodSync(path, mode);
}

/** Copies a folder that holds only files. */
export function copyFiles(from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of readdirSync(from)) copyFileSync(join(from, name), join(to, name));
}

/** The text of a file, by its path in the checkout. */
export function source(path: string): string {
  return Deno.readTextFileSync(join(ROOT, path));
}

/** Puts values in place of marks such as `@VERSION@`. */
export function fill(template: string, values: Readonly<Record<string, string>>): string {
  return template.replace(/@([A-Z_]+)@/g, (mark, name: string) => values[name] ?? mark);
}

/** Runs a tool and gives what it prints. */
export async function tool(command: string, args: string[], options: Deno.CommandOptions = {}): Promise<string> {
  const decoder = new TextDecoder();
  let output;
  try {
    output = await new Deno.Command(command, { args, ...options }).output();
  } catch (cause) {
    throw cause instanceof Deno.errors.NotFound ? new Error(`${command} is not installed`, { cause }) : cause;
  }
  if (!output.success) throw new Error(`${command} failed:\n${decoder.decode(output.stderr)}`);
  return decoder.decode(output.stdout).trim();
}
