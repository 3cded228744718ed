/** Takes what pcapng holds beside its packets to the files of `-w`, past the stages that select packets. */

import type { KeyLog } from "../../dissect/key_log.ts";
import type { Batch, MetadataBlock } from "../../packet/batch.ts";
import { COMMENT, entriesOf, PacketOption, valuesOf } from "../../packet/options.ts";
import { type CaptureInterface, NANOSECONDS_PER_MICROSECOND } from "../../packet/packet.ts";
import { keyLogOf, sizeOfBlocks } from "../../savefile/pcapng_metadata.ts";
import type { EmbeddedKeys } from "../keys/embedding.ts";
import type { Settings } from "../settings.ts";
import { type Terminal, warn } from "../terminal.ts";

/** What is needed of a run. */
interface Copying {
  readonly settings: Settings;
  readonly terminal: Terminal;
  readonly format?: string;
  readonly interfaces: readonly CaptureInterface[];
}

/** What a copy may lack, in the order in which the warning names it. */
const LOSSES = {
  comments: "comments",
  flags: "direction flags",
  drops: "drop counts",
  packetOptions: "other packet options",
  interfaceOptions: "interface options",
  names: "name records",
  secrets: "decryption secrets",
  otherSecrets: "decryption secrets other than those of TLS",
  statistics: "statistics",
  custom: "custom blocks",
  unreadable: "blocks or options that are unknown, malformed or too large",
  nanoseconds: "nanoseconds without --nano",
} as const;
type Loss = keyof typeof LOSSES;

const PACKET_LOSSES: Readonly<Record<number, Loss>> = {
  [COMMENT]: "comments",
  [PacketOption.FLAGS]: "flags",
  [PacketOption.DROP_COUNT]: "drops",
};
/** With `-G` there is no file before the first packet, and so much may wait for one. */
const MAX_WAITING_BYTES = 32 << 20;

export class CopiedMetadata {
  /** The input's TLS secrets for the connections of each file, where a file gets only some of the packets. */
  keys: EmbeddedKeys | undefined;
  /** Writes the blocks that are due into the file that is open. */
  drain: (() => Promise<void>) | undefined;
  readonly #run: Copying;
  readonly #isPcap: boolean;
  readonly #selects: boolean;
  readonly #lost = new Set<Loss>();
  readonly #seen = new WeakSet<CaptureInterface>();
  #secrets: KeyLog | undefined;
  #waiting: MetadataBlock[] = [];
  #waitingBytes = 0;
  /** How many of the waiting blocks have been handed out, and how many came with earlier batches. */
  #taken = 0;
  #overdue = 0;

  constructor(run: Copying) {
    const { writesPcapng, pcapng, filtering, skip, limit, stopBytes, inspect } = run.settings;
    this.#run = run;
    this.#isPcap = inspect.split ? !pcapng && !run.format?.startsWith("pcapng") : !writesPcapng;
    this.#selects = filtering || skip > 0 || limit < Infinity || stopBytes !== undefined ||
      (inspect.selection ?? inspect.contextSeconds ?? inspect.grep) !== undefined;
    if (this.#isPcap) { for (const origin of run.interfaces) this.#noteInterface(origin); }
  }

  get isWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** Takes the blocks of a batch, before its packets are written. */
  async add(blocks: readonly MetadataBlock[]): Promise<void> {
    const { inspect: { split }, rotating, embedKeys } = this.#run.settings;
    for (const block of blocks) {
      if (this.#isPcap || split || block.kind === "unreadable") {
        this.#lost.add(block.kind);
        continue;
      }
      const keyLog = keyLogOf(block);
      if (keyLog !== undefined && (embedKeys || rotating || this.#selects)) {
        if (!embedKeys) await this.#addSecrets(keyLog);
        if (embedKeys || this.#selects) continue;
      }
      if (block.kind === "secrets" && this.#selects) this.#lost.add("otherSecrets");
      else if (this.#waitingBytes > MAX_WAITING_BYTES) this.#lost.add(block.kind);
      else {
        this.#waiting.push(block);
        this.#waitingBytes += sizeOfBlocks([block]);
      }
    }
  }

  /** Hands out the next block, if it goes before the packet of this number. With 0, only one of an earlier batch does. */
  nextBefore(number: number): MetadataBlock | undefined {
    const block = this.#waiting[this.#taken];
    if (block === undefined || (this.#taken >= this.#overdue && block.after >= number)) return undefined;
    if (++this.#taken === this.#waiting.length) {
      this.#waiting = [];
      this.#taken = this.#overdue = this.#waitingBytes = 0;
    }
    return block;
  }

  /** Writes the blocks that follow the last saved packet of a batch. */
  async endBatch(): Promise<void> {
    this.#overdue = this.#waiting.length;
    await this.drain?.();
  }

  /** Notes what pcap cannot say of the packets that are saved. */
  note({ records, count }: Batch): void {
    // Only interfaces from pcapng have a number, and only merging mixes formats in a batch.
    if (!this.#isPcap || count === 0 || (records[0].interface.id === undefined && !this.#run.settings.merge)) return;
    const mayCutTimes = this.#run.settings.precision === undefined;
    let lastOrigin: CaptureInterface | undefined, lastOptions: Uint8Array | undefined;
    for (let index = 0; index < count; index++) {
      const { interface: origin, options, nanoseconds } = records[index];
      if (mayCutTimes && origin.id !== undefined && nanoseconds % NANOSECONDS_PER_MICROSECOND !== 0) {
        this.#lost.add("nanoseconds");
      }
      if (origin !== lastOrigin) this.#noteInterface(lastOrigin = origin);
      if (options === undefined || options === lastOptions) continue;
      for (const [code] of entriesOf(lastOptions = options)) this.#lost.add(PACKET_LOSSES[code] ?? "packetOptions");
    }
  }

  report(): void {
    const names = (Object.keys(LOSSES) as Loss[]).filter((loss) => this.#lost.has(loss)).map((loss) => LOSSES[loss]);
    if (names.length === 0) return;
    const { settings: { inspect: { split } }, terminal } = this.#run, list = names.join(", ");
    const cure = split ? "add --pcapng" : "end the name in .pcapng, or add --pcapng";
    if (this.#isPcap) warn(terminal, `pcap has no room for the input's ${list}; to keep more, ${cure}`);
    else warn(terminal, `${split ? "the files of --split lack" : "the copy lacks"} the input's ${list}`);
  }

  #noteInterface(origin: CaptureInterface): void {
    if (this.#seen.has(origin)) return;
    this.#seen.add(origin);
    if (origin.options !== undefined) this.#lost.add("interfaceOptions");
    if (valuesOf(origin.sectionOptions, COMMENT).length > 0) this.#lost.add("comments");
  }

  /** These are kept apart from the run's own key log, so that nothing from `--keylog` is saved unasked. */
  async #addSecrets(keyLog: Uint8Array): Promise<void> {
    this.#secrets ??= new (await import("../../dissect/key_log.ts")).KeyLog();
    this.keys ??= await (await import("../keys/embedding.ts")).EmbeddedKeys.load(this.#run.settings, this.#secrets);
    this.#secrets.addText(keyLog);
  }
}
