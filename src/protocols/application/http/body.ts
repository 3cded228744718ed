/** What becomes of a body in any version of HTTP: a file, a field, both or nothing. */

import { Bytes, type Emitter, isWanted } from "../../../dissect/mod.ts";
import { type BodySink, GrowingBytes, type Stream } from "../../../streams/mod.ts";
import { decodePrefix } from "../../common/content_coding.ts";

/** How much of a body its field holds. */
const MAX_FILE_DATA = 64 << 10;
const FILE_NAME = /\bfilename="?([^";]+)/i;

type BodyStream = Pick<Stream, "isExporting" | "openFile" | "layer" | "hold" | "warn">;

/** `headers` are by their names in lower case. `record` is the field for the body's text. */
export function bodySink(
  stream: BodyStream,
  out: Emitter,
  kind: "request" | "response",
  headers: ReadonlyMap<string, string>,
  record: (text: string) => unknown,
): BodySink | undefined {
  if (!stream.isExporting && !isWanted(record)) return undefined;
  // Both kinds of coding are undone alike, but for "chunked", which the framing has undone already.
  const encoding = [headers.get("content-encoding"), headers.get("transfer-encoding")?.replace(/[ ,]*chunked$/i, "")]
    .filter(Boolean).join(", ") || undefined;
  const name = FILE_NAME.exec(headers.get("content-disposition") ?? "")?.[1];
  const file = stream.openFile({ kind, name, encoding, contentType: headers.get("content-type") });
  return isWanted(record) ? collector(stream, out, encoding, record, file) : file;
}

/** Records the body's beginning, as far as its first gap, on the packet that ends it. */
function collector(
  stream: BodyStream,
  out: Emitter,
  encoding: string | undefined,
  record: (text: string) => unknown,
  file: BodySink | undefined,
): BodySink {
  const kept = new GrowingBytes(stream);
  let hasGap = false;
  return {
    write(bytes) {
      file?.write(bytes);
      if (!hasGap) kept.append(bytes.subarray(0, MAX_FILE_DATA + 1 - kept.length), MAX_FILE_DATA + 1);
    },
    skip(length) {
      file?.skip(length);
      hasGap = true;
    },
    end(isFinished) {
      file?.end(isFinished);
      const sent = kept.bytes.capturedBytes();
      const decoded = sent.length > 0 ? decodePrefix(out, sent, encoding, MAX_FILE_DATA + 1) : undefined;
      kept.clear();
      if (!decoded?.length) return;
      // One byte more than the field holds was kept, to tell a body that is cut from one that just fits.
      if (Math.max(sent.length, decoded.length) > MAX_FILE_DATA) {
        stream.warn("HTTP bodies of which fields have only the first 64 KiB");
      }
      stream.layer(() => record(Bytes.of(decoded).string(0, Math.min(decoded.length, MAX_FILE_DATA))));
    },
  };
}
