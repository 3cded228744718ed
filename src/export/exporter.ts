/** `--export`: writes bodies and certificates into a folder, with an index that ties each to its request. */

import type { RequestRecord } from "../analysis/requests/record.ts";
import { BoundedMap } from "../dissect/state.ts";
import { decodedString } from "../fields/values.ts";
import { terminalSafeJson } from "../output/json_values.ts";
import { codingsOf } from "../protocols/common/content_coding.ts";
import type { BodySink, FileDescription } from "../streams/protocol.ts";
import type { TrackedRequest } from "../streams/request.ts";
import { decodeInto } from "./decode.ts";
import { fileName } from "./names.ts";
import { Spool, SpoolMemory } from "./spool.ts";

export const INDEX_NAME = "index.jsonl";
/** A certificate that is among this many recent ones is not written again. */
const MAX_CERTIFICATES = 1024;

interface Body {
  readonly description: FileDescription;
  readonly spool: Spool;
  /** How many bytes have passed, how many of those are missing, and where the first gap is. */
  position: number;
  missing: number;
  firstGap: number;
  isFinished: boolean;
}

export class Exporter {
  readonly counts = { files: 0, partial: 0, undecoded: 0 };
  readonly #memory = new SpoolMemory();
  readonly #spoolPrefix: string;
  readonly #index: Deno.FsFile;
  /** The bodies that have ended and wait for their request to, and the records of requests that ended first. */
  readonly #waiting = new WeakMap<TrackedRequest, Body[]>();
  readonly #records = new WeakMap<TrackedRequest, RequestRecord | undefined>();
  readonly #ready: { readonly body: Body; readonly record: RequestRecord | undefined }[] = [];
  readonly #certificates = new BoundedMap<string, string>(MAX_CERTIFICATES);
  #spoolCount = 0;
  #number: number;
  /** Bodies are written while packets are dissected, where an error would pass for a dissector's. */
  #failure: unknown;

  /** With `needsRequest`, a body whose request is unknown is left out. `afterStep` is called as bodies are decompressed. */
  constructor(
    private readonly folder: string,
    private readonly needsRequest: boolean,
    private readonly afterStep: () => void,
  ) {
    Deno.mkdirSync(folder, { recursive: true });
    this.#number = lastNumberIn(folder);
    this.#spoolPrefix = `${folder}/.unfinished-${crypto.randomUUID()}-`;
    this.#index = Deno.openSync(`${folder}/${INDEX_NAME}`, { append: true, create: true });
  }

  open(description: FileDescription, request: TrackedRequest | undefined): BodySink | undefined {
    if (request === undefined && this.needsRequest) return undefined;
    const spool = new Spool(this.#spoolPrefix + this.#spoolCount++, this.#memory);
    const body: Body = { description, spool, position: 0, missing: 0, firstGap: Infinity, isFinished: false };
    return {
      write: (bytes) => {
        this.#attempt(() => spool.write(bytes, body.position));
        body.position += bytes.length;
      },
      skip(length) {
        body.firstGap = Math.min(body.firstGap, body.position);
        body.position += length;
        body.missing += length;
      },
      end: (isFinished) => {
        body.isFinished = isFinished;
        if (request === undefined) this.#ready.push({ body, record: undefined });
        else if (this.#records.has(request)) this.#settle(body, this.#records.get(request));
        else if (this.#waiting.get(request)?.push(body) === undefined) this.#waiting.set(request, [body]);
      },
    };
  }

  /** Hears that a request has ended. Without a record, it was not selected. */
  endRequest(request: TrackedRequest, record: RequestRecord | undefined): void {
    this.#records.set(request, record);
    for (const body of this.#waiting.get(request) ?? []) this.#settle(body, record);
    this.#waiting.delete(request);
  }

  /** Gives the bodies that are ready their names and their lines in the index. */
  async catchUp(): Promise<void> {
    for (const { body, record } of this.#ready.splice(0)) {
      try {
        if (this.#failure === undefined && body.spool.length > 0) await this.#save(body, record);
      } catch (error) {
        this.#failure = error;
      }
      this.#attempt(() => body.spool.discard());
    }
    if (this.#failure !== undefined) throw this.#failure;
  }

  close(): void {
    this.#index.close();
  }

  #settle(body: Body, record: RequestRecord | undefined): void {
    if (record === undefined) this.#attempt(() => body.spool.discard());
    else this.#ready.push({ body, record });
  }

  async #save(body: Body, record: RequestRecord | undefined): Promise<void> {
    const { description: { kind, contentType, encoding }, spool, missing } = body,
      partial = !body.isFinished || missing > 0;
    const certificate = kind === "certificate" ? fingerprintOf(spool) : undefined,
      known = certificate && this.#certificates.get(certificate);
    const file = known ?? this.#claimName(body, record, partial);
    const decoded = known ? spool.length : await this.#fill(`${this.folder}/${file}`, body, partial);
    if (certificate) this.#certificates.set(certificate, file);
    const entry = {
      file,
      kind,
      content_type: contentType === undefined ? null : decodedString(contentType),
      bytes: decoded ?? spool.length,
      partial,
      missing_bytes: missing,
      encoding: decoded === undefined ? decodedString(encoding!) : null,
      request: record === undefined
        ? null
        : { ...record, time: `${record.time}`, src: `${record.src}`, dst: `${record.dst}` },
    };
    for (let rest = new TextEncoder().encode(`${terminalSafeJson(entry)}\n`); rest.length > 0;) {
      rest = rest.subarray(this.#index.writeSync(rest));
    }
    this.counts.files += Number(!known);
    this.counts.partial += Number(partial);
    this.counts.undecoded += Number(decoded === undefined);
  }

  /** Returns the file's length, or nothing if it had to keep its coding. Compressed bytes end at their first gap. */
  async #fill(path: string, { description, spool, firstGap }: Body, isPartial: boolean): Promise<number | undefined> {
    const codings = codingsOf(description.encoding), chunks = () => spool.chunks(Math.min(spool.length, firstGap));
    const decoded = codings?.length && firstGap > 0
      ? await decodeInto(path, chunks, codings, isPartial, this.afterStep)
      : undefined;
    if (decoded !== undefined && (decoded > 0 || !isPartial)) return decoded;
    spool.moveTo(path);
    return codings?.length === 0 ? spool.length : undefined;
  }

  /** Creates an empty file under the first name that is free. */
  #claimName({ description }: Body, record: RequestRecord | undefined, isPartial: boolean): string {
    for (;;) {
      const name = fileName(++this.#number, description, record?.target ?? null, isPartial);
      try {
        Deno.openSync(`${this.folder}/${name}`, { write: true, createNew: true }).close();
        return name;
      } catch (error) {
        if (!(error instanceof Deno.errors.AlreadyExists)) throw error;
      }
    }
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.#failure ??= error;
    }
  }
}

/** A second export into the same folder goes on where the first ended. */
function lastNumberIn(folder: string): number {
  return Deno.readDirSync(folder).reduce(
    (last, { name }) => Math.max(last, Number(/^(\d{6,12})-/.exec(name)?.[1] ?? 0)),
    0,
  );
}

function fingerprintOf(spool: Spool): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  for (const chunk of spool.chunks(spool.length)) hash.update(chunk);
  return hash.digest("hex");
}
