import { BoundedMap, type Bytes, type Decryption, type KeyLog, type SecretLabel } from "../../../dissect/mod.ts";
import type { Stream } from "../../../streams/mod.ts";
import { TLS_13_SUITES } from "../tls/cipher_suites.ts";
import { HASH_LENGTHS } from "../tls/key_schedule.ts";
import type { Level } from "./frames.ts";
import type { Handshake } from "./handshake.ts";
import { findId, MAX_ID_LENGTH } from "./known.ts";
import { initialKeys, type OpenedPacket, PacketKeys } from "./protection.ts";
import { Space } from "./space.ts";
import type { Version } from "./versions.ts";

/** How many of the latest connection IDs of one end are kept. */
const MAX_IDS = 64;

/** A packet that has frames. */
export interface Sealed {
  readonly level: Level;
  readonly version: Version;
  readonly data: Bytes;
  readonly numberAt: number;
}

/** One end of a connection: the IDs by which it is reached, and the keys and numbers of what it sends. */
export class Endpoint {
  /** Its connection IDs, in hexadecimal. */
  readonly ids = new BoundedMap<string, true>(MAX_IDS);
  /** By level: why its last packet could not be decrypted. */
  readonly #failures = new Map<Level, Decryption | undefined>();
  /** The latest comes first. */
  #idLengths: readonly number[] = [];
  readonly #spaces: Partial<Record<Level, Space>> = {};
  /** By level: the keys that may be right, or the one that is. */
  readonly #candidates: Partial<Record<Level, readonly PacketKeys[]>> = {};
  readonly #proven = new Set<Level>();
  #initialId: Uint8Array | undefined;

  constructor(
    readonly isClient: boolean,
    private readonly handshake: Handshake,
    private readonly owner: Pick<Stream, "hold" | "warn">,
  ) {}

  /** Whether a secret from the key log has opened any of its packets. */
  get hasOpened(): boolean {
    return this.#proven.size > 0;
  }

  /** Why the application's data, or else the handshake, was not decrypted. */
  get failure(): Decryption | undefined {
    const failures = this.#failures, early = this.handshake.refusesEarlyData ? undefined : failures.get("0-rtt");
    return failures.get(failures.has("1-rtt") ? "1-rtt" : "handshake") ?? early;
  }

  addId(id: Uint8Array): void {
    if (id.length > MAX_ID_LENGTH) return;
    this.ids.set(id.toHex(), true);
    if (this.#idLengths[0] !== id.length) this.#idLengths = [...new Set([id.length, ...this.#idLengths])];
  }

  /** Its ID in a short header, if that is known. */
  idIn(packet: Bytes): Uint8Array | undefined {
    return findId(packet, this.#idLengths, this.ids);
  }

  /** The capture may lack the frame that issued an ID, but an end seldom changes their length. */
  idLengthIn(packet: Bytes): number {
    return this.#idLengths.length > 1 ? this.idIn(packet)?.length ?? this.#idLengths[0] : this.#idLengths[0] ?? 0;
  }

  space(level: Level): Space {
    return this.#spaces[level === "0-rtt" ? "1-rtt" : level] ??= new Space(this.owner);
  }

  /** Begins the handshake anew, with Initial keys that come from this ID. */
  begin(initialId: Uint8Array): void {
    this.#initialId = initialId;
    this.#spaces.initial = undefined;
  }

  open({ level, version, data, numberAt }: Sealed, keyLog: KeyLog | undefined): OpenedPacket | undefined {
    if (level === "initial") {
      // So few are sent that their keys are not worth keeping.
      const keys = initialKeys(version, this.#initialId!, this.isClient);
      return data.isComplete ? this.space(level).open(data.capturedBytes(), numberAt, [keys]) : undefined;
    }
    if (!keyLog?.isInUse) return undefined;
    let keys = this.#candidates[level];
    // A server may change the version in its first answer: RFC 9368.
    if (keys?.[0]?.version !== version) keys = this.#candidates[level] = this.#derive(level, version, keyLog);
    const opened = data.isComplete ? this.space(level).open(data.capturedBytes(), numberAt, keys) : undefined;
    if (opened !== undefined) {
      this.#candidates[level] = [opened.keys];
      this.#proven.add(level);
    }
    this.#failures.set(level, opened ? undefined : this.#explain(level, keys.length > 0, data.isComplete));
    return opened;
  }

  /** Early data comes before the server has named the cipher, and its hello may be lost, so any may have to be tried. */
  #derive(level: Level, version: Version, keyLog: KeyLog): PacketKeys[] {
    const { random, suite: chosen } = this.handshake, secret = random && keyLog.get(random, this.#labelOf(level));
    if (secret === undefined) return [];
    const suites = [...TLS_13_SUITES].filter(([number]) => level === "0-rtt" || number === (chosen ?? number));
    return suites.filter(([, { hash }]) => HASH_LENGTHS[hash] === secret.length)
      .map(([, suite]) => new PacketKeys(version, suite, secret));
  }

  #labelOf(level: Level): SecretLabel {
    const side = this.isClient ? "CLIENT" : "SERVER";
    if (level === "0-rtt") return "CLIENT_EARLY_TRAFFIC_SECRET";
    return level === "handshake" ? `${side}_HANDSHAKE_TRAFFIC_SECRET` : `${side}_TRAFFIC_SECRET_0`;
  }

  /** Keys that have opened a packet are right, so a packet that they fail on is only a loss. */
  #explain(level: Level, hasKey: boolean, isWhole: boolean): Decryption | undefined {
    const { random, suite } = this.handshake;
    if (random === undefined) return "handshake not captured";
    if (suite !== undefined && !TLS_13_SUITES.has(suite)) return "unsupported cipher";
    if (!hasKey) return "no key";
    if (this.#proven.has(level)) return undefined;
    return isWhole ? "wrong key" : "records not captured whole";
  }
}
