import { decodeTextFile } from "../text/decode.ts";

/** The expression in a filter file, without its `#` comments. Lines keep their numbers, for errors. */
export function expressionFromFile(bytes: Uint8Array): string {
  return decodeTextFile(bytes).replace(/#[^\n]*/g, "");
}
