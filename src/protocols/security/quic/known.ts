/** A short header gives neither its version nor the length of its connection ID, so a run remembers what it has seen. */

import { BoundedMap, type Bytes, runState, type Segment } from "../../../dissect/mod.ts";

export const MAX_ID_LENGTH = 20;
const MAX_REMEMBERED = 4096, MAX_OWNED = 1 << 17;
/** A shorter ID would match other traffic by chance. */
export const MIN_TELLING_LENGTH = 4;

export type Ports = Pick<Segment, "sourcePort" | "destinationPort">;

class Known {
  readonly #ids = new BoundedMap<string, true>(MAX_REMEMBERED);
  readonly #idLengths = new Set<number>();
  readonly #ports = new BoundedMap<number, true>(MAX_REMEMBERED);
  /** The receiving ends of connections that are being decrypted, which may move to other ports, by their IDs. */
  readonly #owners = new BoundedMap<string, object>(MAX_OWNED);

  addPorts(ports: Ports): void {
    this.#ports.set(pairOf(ports), true);
  }

  hasPorts(ports: Ports): boolean {
    return this.#ports.has(pairOf(ports));
  }

  addId(id: Uint8Array, owner?: object): void {
    if (id.length === 0 || id.length > MAX_ID_LENGTH) return;
    this.#ids.set(id.toHex(), true);
    this.#idLengths.add(id.length);
    if (owner !== undefined && id.length >= MIN_TELLING_LENGTH) this.#owners.set(id.toHex(), owner);
  }

  /** `id` is in hexadecimal. */
  disown(id: string, owner: object): void {
    if (this.#owners.get(id) === owner) this.#owners.delete(id);
  }

  /** The connection ID in a short header. */
  idOf(packet: Bytes): Uint8Array | undefined {
    return findId(packet, this.#idLengths, this.#ids) ?? findId(packet, this.#idLengths, this.#owners);
  }

  ownerOf(packet: Bytes): object | undefined {
    const id = findId(packet, this.#idLengths, this.#owners);
    return id && this.#owners.get(id.toHex());
  }
}

export const KNOWN = runState(() => new Known());

/** The ID in a short header, if it is among those given in hexadecimal. */
export function findId(
  packet: Bytes,
  lengths: Iterable<number>,
  ids: ReadonlyMap<string, unknown>,
): Uint8Array | undefined {
  if (ids.size === 0) return undefined;
  for (const length of lengths) {
    const id = packet.has(1, length) ? packet.array(1, length) : undefined;
    if (id !== undefined && ids.has(id.toHex())) return id;
  }
}

function pairOf({ sourcePort, destinationPort }: Ports): number {
  return Math.min(sourcePort, destinationPort) << 16 | Math.max(sourcePort, destinationPort);
}
