/** The sockets that are open or lately were, with what is known of when and by whom. */

import type { Process } from "./process.ts";
import type { OpenedSocket, OwnerChange, Report } from "./survey.ts";

/** A closed socket is kept for packets that are still in the kernel's buffer. */
const KEPT_SECONDS = 30;
const MAX_OWNERS = 16;
const NONE: readonly Socket[] = [];

export class Socket {
  connectedBy = Infinity;
  /** It closed between these times. */
  closedAfter = Infinity;
  closedBy = Infinity;
  readonly #owners: Omit<OwnerChange, "id">[] = [];

  constructor(readonly opened: OpenedSocket) {}

  /** Whether it was listed both before and after that time. */
  wasOpenAt(time: number): boolean {
    return this.opened.openedBy <= time && time <= this.closedAfter;
  }

  mayBeOpenAt(time: number): boolean {
    return this.opened.openedAfter <= time && time <= this.closedBy;
  }

  /** Its first owner counts from its beginning. */
  ownerAt(time: number): Process | undefined {
    const owners = this.#owners;
    let index = owners.length - 1;
    while (index > 0 && owners[index].since > time) index--;
    return owners[index]?.process;
  }

  setOwner(change: OwnerChange): void {
    // What is dropped is long past, and must not pass to the owner that is then the first.
    if (this.#owners.push(change) > MAX_OWNERS) this.#owners.splice(0, 2, { since: 0, foundAt: 0, process: undefined });
  }

  close(after: number, by: number): void {
    [this.closedAfter, this.closedBy] = [after, by];
    const last = this.#owners.at(-1);
    // A socket that was without its owner only in the last round to list it had closed before /proc was read.
    if (last !== undefined && last.foundAt >= after && last.process === undefined) this.#owners.pop();
  }
}

export interface Endpoint {
  readonly address: string;
  readonly port: number;
}

export function connectedKey(isTcp: boolean, own: Endpoint, peer: Endpoint): string {
  return `${isTcp ? "tcp" : "udp"} ${own.address} ${own.port} ${peer.address} ${peer.port}`;
}

export class Sockets {
  /** Up to when the reports tell of every socket. */
  time = -Infinity;
  readonly #open = new Map<number, Socket>();
  readonly #closed = new Set<Socket>();
  /** Sockets with a peer are under {@link connectedKey}, and the others under their port. The oldest comes first. */
  readonly #byKey = new Map<string | number, Socket[]>();
  #addresses: ReadonlySet<string> = new Set();

  find(key: string | number): readonly Socket[] {
    return this.#byKey.get(key) ?? NONE;
  }

  isLocal(address: string): boolean {
    return this.#addresses.has(address) || address.startsWith("127.");
  }

  apply({ time, opened, connected, owners, closed, addresses }: Report): void {
    this.time = time;
    if (addresses !== undefined) this.#addresses = new Set(addresses);
    for (const description of opened) {
      const socket = new Socket(description), key = keyOf(description);
      this.#open.set(description.id, socket);
      this.#byKey.set(key, [...this.find(key), socket]);
    }
    for (const { id, by } of connected) this.#open.get(id)!.connectedBy = by;
    for (const change of owners) this.#open.get(change.id)!.setOwner(change);
    for (const { id, after, by } of closed) {
      const socket = this.#open.get(id)!;
      socket.close(after, by);
      this.#open.delete(id);
      this.#closed.add(socket);
    }
    for (const socket of this.#closed) {
      if (socket.closedBy > time - KEPT_SECONDS) break;
      const key = keyOf(socket.opened), others = this.find(key).filter((other) => other !== socket);
      this.#closed.delete(socket);
      if (others.length > 0) this.#byKey.set(key, others);
      else this.#byKey.delete(key);
    }
  }
}

function keyOf({ isTcp, address, port, peerAddress, peerPort }: OpenedSocket): string | number {
  return peerPort === 0 ? port : connectedKey(isTcp, { address, port }, { address: peerAddress, port: peerPort });
}
