/** Takes what pcapng holds beside its packets to the files of `-w`, past the stages that select packets. */

import type { Batch, MetadataBlock } from "../../packet/batch.ts";
import { COMMENT, entriesOf, PacketOption, valuesOf } from "../../packet/options.ts";
import { type CaptureInterface, NANOSECONDS_PER_MICROSECOND } from "../../packet/packet.ts";
import type { SavefileFormat } from "../../savefile/format.ts";
import { keyLogOf, sizeOfBlocks } from "../../savefile/pcapng_metadata.ts";
import { CopiedSecrets, type ReadBack } from "../keys/copied_secrets.ts";
import type { InputHeader } from "../inputs.ts";
import type { Settings } from "../settings.ts";
import { type Terminal, warn } from "../terminal.ts";
import type { NameRecords } from "./name_records.ts";

/** What is needed of a run. */
interface Copying {
  readonly settings: Settings;
  readonly terminal: Terminal;
  readonly header?: InputHeader;
  readonly interfaces: readonly CaptureInterface[];
}

/** The output that is open. */
interface Output {
  /** Writes the blocks that are due. */
  readonly drain?: () => Promise<void>;
  readonly readBack: ReadBack;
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
  lateSecrets: "TLS secrets that follow their hellos (if any)",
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
/** With `-G` there is no file before the first packet. Blocks of up to this many bytes in all may wait for one. */
const MAX_WAITING_BYTES = 32 << 20;

/** The files of `--split` are in the input's format, since no name says which. */
export function savedFormat({ settings, header }: Copying): SavefileFormat {
  const isPcapng = settings.inspect.split ? settings.pcapng || header?.format === "pcapng" : settings.writesPcapng;
  return isPcapng ? "pcapng" : "pcap";
}

export class CopiedMetadata {
  readonly secrets: CopiedSecrets = new CopiedSecrets();
  /** For `--split`: the name records that came before its first packet, and those that came later. */
  readonly names: { early?: NameRecords; late?: NameRecords } = {};
  output: Output | undefined;
  readonly #run: Copying;
  readonly #isPcap: boolean;
  readonly #selects: boolean;
  readonly #lost = new Set<Loss>();
  readonly #seen = new WeakSet<CaptureInterface>();
  #waiting: MetadataBlock[] = [];
  #waitingBytes = 0;
  #hasSaved = false;
  /** How many of the waiting blocks have been handed out. */
  #taken = 0;
  /** How many of them came with earlier batches, and so go before any packet of this one. */
  #overdue = 0;

  constructor(run: Copying) {
    const { filtering, skip, limit, stopBytes, inspect } = run.settings;
    this.#run = run;
    this.#isPcap = savedFormat(run) === "pcap";
    this.#selects = filtering || skip > 0 || limit < Infinity || stopBytes !== undefined ||
      (inspect.selection ?? inspect.contextSeconds ?? inspect.grep ?? inspect.split) !== undefined;
    if (this.#isPcap) { for (const origin of run.interfaces) this.#noteInterface(origin); }
  }

  get isWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** Takes the blocks of a batch, before its packets are written. */
  async add(blocks: readonly MetadataBlock[]): Promise<void> {
    for (const block of blocks) {
      const loss = this.#isPcap || block.kind === "unreadable" ? block.kind : await this.#take(block);
      if (loss !== undefined) this.#lost.add(loss);
    }
  }

  /** Hands out the next block if it came before the packet of this number, or with an earlier batch. */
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
    await this.output?.drain?.();
  }

  /** Notes what pcap cannot say of the packets that are saved. */
  note({ records, count }: Batch): void {
    this.#hasSaved ||= count > 0;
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
    if (this.#selects && this.secrets.mayHaveMissed()) this.#lost.add("lateSecrets");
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

  /** Queues a block for the output, or says what is lost if it cannot be copied. */
  async #take(block: MetadataBlock): Promise<Loss | undefined> {
    const { inspect: { split }, rotating, embedKeys } = this.#run.settings, keyLog = keyLogOf(block);
    if (keyLog !== undefined) {
      // With --embed-keys, the run's own key log has these secrets too.
      if (embedKeys) return undefined;
      if (this.#selects || rotating) await this.secrets.add(keyLog, this.output?.readBack);
      if (this.#selects) return undefined;
    }
    if (block.kind === "secrets" && this.#selects) return "otherSecrets";
    if (block.kind === "names" && split) {
      const { NameRecords } = await import("./name_records.ts");
      const names = this.names[this.#hasSaved ? "late" : "early"] ??= await NameRecords.load();
      return names.add(block) ? undefined : "names";
    }
    if (split || this.#waitingBytes > MAX_WAITING_BYTES) return block.kind;
    this.#waiting.push(block);
    this.#waitingBytes += sizeOfBlocks([block]);
  }
}
