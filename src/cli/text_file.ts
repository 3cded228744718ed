import { decodeTextFile } from "../text/decode.ts";
import { withFile } from "./errors.ts";

/** Reads a file that a person wrote; `-` is standard input. */
export function readTextFile(path: string): Promise<string> {
  return withFile(
    path,
    async () => decodeTextFile(await (path === "-" ? new Response(Deno.stdin.readable).bytes() : Deno.readFile(path))),
  );
}
