/** One file that holds a launcher in POSIX shell, the Deno that runs this script, and the bundled program. */

import { PERMISSIONS } from "./permissions.ts";

const BUILD_NAME_LENGTH = 16;

export async function selfExtracting(program: Uint8Array<ArrayBuffer>): Promise<Blob> {
  const runtime = await Deno.readFile(Deno.execPath());
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await new Blob([runtime, program]).bytes()));
  const template = await Deno.readTextFile(new URL("launcher.sh", import.meta.url));
  const values: Readonly<Record<string, string | number>> = {
    BUILD: digest.toHex().slice(0, BUILD_NAME_LENGTH),
    RUNTIME_SIZE: runtime.length,
    PROGRAM_SIZE: program.length,
    PERMISSIONS: PERMISSIONS.join(" "),
  };
  const script = template.replace(/@(\w+)@/g, (mark, name: string) => String(values[name] ?? mark));
  // Padded to the mark's width, so that it does not change the size that it states.
  const sized = script.replace("@SCRIPT_SIZE@", (mark) => String(new Blob([script]).size).padEnd(mark.length));
  return new Blob([sized, runtime, program]);
}
