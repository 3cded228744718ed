import { Batch } from "../../packet/batch.ts";
import type { ByteSink } from "../../savefile/byte_sink.ts";
import { FileWriter } from "../../savefile/file_writer.ts";
import { layoutFromName } from "../../savefile/format.ts";
import { openSavefile } from "../../savefile/reader.ts";
import { withFile } from "../errors.ts";
import type { CopiedSecrets, ReadBack } from "../keys/copied_secrets.ts";
import type { Run } from "../sink.ts";
import { isStandardOutput } from "../standard_paths.ts";
import { packets, warn } from "../terminal.ts";
import { identity, openSink } from "./open_output.ts";

const NO_PACKETS = new Batch();
/** Packets are numbered from 1, so only the blocks of earlier batches come before this. */
const ANY_PACKET = 0;

/** One file of `-w`, in the form that the settings ask for. Its failures name it. */
export class OutputFile {
  readonly path: string;
  /** Identifies the file. Its path does not, since rotation uses paths again. */
  readonly #id = Symbol();
  readonly #run: Run;
  readonly #writer: FileWriter;

  private constructor(run: Run, path: string, sink: ByteSink) {
    const { writePath = path, pcapng, precision, snapLength } = run.settings;
    const { format, compression } = layoutFromName(writePath);
    this.path = path;
    this.#run = run;
    const options = { compression, precision, snapLength, isJoining: run.inputPaths.length > 1 };
    this.#writer = new FileWriter(sink, { format: pcapng ? "pcapng" : format, ...options });
  }

  static create(run: Run, path: string): Promise<OutputFile> {
    return withFile(path, async () => {
      const file = new OutputFile(run, path, await openSink(run, path));
      try {
        await file.#writer.begin(run.interfaces);
      } catch (error) {
        await file.#writer.close();
        throw error;
      }
      const drain = () => file.write(NO_PACKETS);
      if (run.metadata) run.metadata.output = { drain, readBack: () => file.#readBack() };
      return file;
    });
  }

  isOver(limit: number): boolean {
    return this.#writer.size > limit;
  }

  /** The index, after `from` and at most `to`, of the first packet that would find the file larger than `limit`. */
  fill(batch: Batch, from: number, to: number, limit: number): number {
    let { size } = this.#writer;
    do {
      const { capturedLength, comment, options } = batch.records[from++];
      size += this.#writer.encoder.packetSize(capturedLength, comment, options);
    } while (from < to && size <= limit);
    return from;
  }

  write(batch: Batch, from = 0, to = batch.count): Promise<void> {
    return withFile(this.path, () => this.#writeRange(batch, from, to));
  }

  flush(): Promise<void> {
    return withFile(this.path, () => this.#writer.flush());
  }

  close(): Promise<void> {
    if (this.#run.metadata) this.#run.metadata.output = undefined;
    this.#copyBlocksBefore(ANY_PACKET);
    this.#embed(this.#keys?.lateLogs(this.#id).map(({ text }) => text));
    for (const [origin, counts] of this.#run.counts?.() ?? []) this.#writer.encoder.encodeCounts(origin, counts);
    const { cutPackets } = this.#writer.encoder;
    if (cutPackets > 0) {
      const cure = "to keep them whole, write pcapng or an uncompressed file";
      warn(
        this.#run.terminal,
        `${this.path}: cut ${packets(cutPackets)} to the input's first snapshot length; ${cure}`,
      );
    }
    return withFile(this.path, () => this.#writer.close());
  }

  get #keys(): Pick<CopiedSecrets, "logsBefore" | "lateLogs"> | undefined {
    return this.#run.embeddedKeys ?? this.#run.metadata?.secrets;
  }

  async #writeRange(batch: Batch, from: number, to: number): Promise<void> {
    this.#copyBlocksBefore(ANY_PACKET);
    this.#embed(this.#keys?.logsBefore(this.#id, batch, from, to));
    for (; from < to && this.#run.metadata?.isWaiting; from++) {
      this.#copyBlocksBefore(batch.records[from].number);
      this.#writer.encoder.encode(batch, from, from + 1);
    }
    await this.#writer.write(batch, from, to);
    if (this.#run.settings.packetBuffered) await this.#writer.flush();
  }

  /** Gives undefined if it is a pipe or a device, or we may not read it. */
  async *#readBack(): ReturnType<ReadBack> {
    if (isStandardOutput(this.path) || identity(this.path) === undefined) return;
    await this.flush();
    await using saved = await openSavefile(this.path).catch(() => undefined);
    for await (const batch of saved?.batches() ?? []) yield { file: this.#id, batch };
  }

  #copyBlocksBefore(number: number): void {
    for (let block; (block = this.#run.metadata?.nextBefore(number));) this.#writer.encoder.encodeBlock?.(block);
  }

  #embed(keyLogs: readonly string[] = []): void {
    for (const text of keyLogs) this.#writer.encoder.encodeKeyLog?.(text);
  }
}
