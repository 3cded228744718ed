import { quoted } from "../text/diagnostic.ts";

/**
 * A name that no protocol or aggregate has. The message suggests the nearest.
 *
 * ```ts
 * import { dissect, openSavefile, UnknownAttributeError } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/http.pcap");
 * const [packet] = await Array.fromAsync(file);
 * try {
 *   dissect(packet).get("ip.scr");
 * } catch (error) {
 *   if (error instanceof UnknownAttributeError) console.log(error.suggestion); // "ip.src"
 * }
 * ```
 */
export class UnknownAttributeError extends Error {
  /** Always "UnknownAttributeError". */
  override readonly name = "UnknownAttributeError";
  /** The name that was asked for. */
  readonly attribute: string;
  /** The nearest name that exists, if any is near. */
  readonly suggestion: string | undefined;

  /** `kind` is what the message calls it. */
  constructor(attribute: string, suggestion: string | undefined, kind: string = "field") {
    super(`unknown ${kind} ${quoted(attribute)}${suggestion === undefined ? "" : `; did you mean '${suggestion}'?`}`);
    this.attribute = attribute;
    this.suggestion = suggestion;
  }
}

/**
 * The packet has such a value, but the capture stopped before it.
 *
 * ```ts
 * import { dissect, InsufficientDataError, openSavefile } from "@wiredump/wiredump";
 *
 * await using file = await openSavefile("testdata/http.pcap");
 * const [packet] = await Array.fromAsync(file);
 * try {
 *   dissect({ ...packet, data: packet.data.slice(0, 40) }).layer("tcp")?.window;
 * } catch (error) {
 *   if (error instanceof InsufficientDataError) console.log(error.message);
 * }
 * ```
 */
export class InsufficientDataError extends Error {
  /** Always "InsufficientDataError". */
  override readonly name = "InsufficientDataError";

  /** Names what was wanted, and how much of its layer there is. */
  constructor(wanted: string, layer: string, capturedLength: number) {
    super(`too little data for ${wanted}: only ${capturedLength} bytes of the ${layer} layer were captured`);
  }
}
