/** Which processes hold a socket. Only their descriptors in `/proc` tell, and reading them all takes too long. */

import { describe, type Description, type Files } from "./description.ts";
import type { Process } from "./process.ts";

/** The most that one round spends on looking for sockets, after which the next goes on. */
const SEARCH_MILLISECONDS = 15;
/** A process that had a new socket this lately is asked first. */
const ACTIVE_MILLISECONDS = 10_000;

interface Holder {
  readonly pid: number;
  /** Inodes by descriptor. */
  readonly sockets: Map<number, number>;
  /** When its descriptors were last listed, and when they last had a socket that was looked for. */
  scannedAt: number;
  foundAt: number;
  isClosed: boolean;
}

export class Holders {
  /** The sockets whose holders have changed. It is for the caller to empty. */
  readonly changed: Set<number> = new Set();
  readonly #holders = new Map<number, Holder>();
  /** For each inode, a descriptor of it in each process that has one. */
  readonly #places = new Map<number, Map<Holder, number>>();
  /** These last for one round, so that nothing is remembered of a pid that could have a new owner. */
  readonly #descriptions = new Map<number, Description | undefined>();
  #census: string | undefined;

  /** `isOpen` says whether the kernel still lists the socket with an inode. */
  constructor(private readonly files: Files, private readonly isOpen: (inode: number) => boolean) {}

  /** Whether there are processes whose descriptors we may not read. */
  get isRestricted(): boolean {
    return this.#holders.values().some(({ isClosed }) => isClosed);
  }

  /**
   * Forgets the processes that have ended, and reads the new ones, which may have inherited sockets. Unless a search is to
   * follow, that is left out while the count of threads and the latest pid in `loadavg` stay the same.
   */
  beginRound(willSearch: boolean): void {
    const census = this.files.text("loadavg")?.split("/")[1];
    this.#descriptions.clear();
    if (!willSearch && census !== undefined && census === this.#census) return;
    this.#census = census;
    const pids = new Set(this.files.numbersIn(""));
    if (pids.size === 0) throw new Error("/proc cannot be read");
    for (const holder of this.#holders.values()) {
      if (pids.delete(holder.pid)) continue;
      this.#update(holder, new Map());
      this.#holders.delete(holder.pid);
    }
    const started = performance.now();
    for (const pid of pids) {
      const holder = { pid, sockets: new Map(), scannedAt: 0, foundAt: -Infinity, isClosed: false };
      this.#holders.set(pid, holder);
      this.#scan(holder);
      // A child may have a socket that we have not yet seen in its parent.
      const parent = holder.sockets.size > 0 ? this.#holders.get(this.#describe(pid)?.parent ?? 0) : undefined;
      if (parent !== undefined && parent.scannedAt < started) this.#scan(parent);
    }
  }

  isHeld(inode: number): boolean {
    return this.#places.has(inode);
  }

  /**
   * Looks for sockets that have been without a holder since the given times of `performance.now`. It removes those that it
   * finds, and those that every process has been asked for.
   */
  search(missing: Map<number, number>): void {
    const dropFound = () => missing.forEach((_, inode) => this.isHeld(inode) && missing.delete(inode));
    dropFound();
    if (missing.size === 0) return;
    const started = performance.now(), newest = missing.values().reduce((a, b) => Math.max(a, b));
    const all = [...this.#holders.values()], due = all.filter(({ scannedAt }) => scannedAt < newest);
    const isActive = ({ foundAt }: Holder) => Number(started - foundAt < ACTIVE_MILLISECONDS);
    due.sort((a, b) =>
      isActive(b) - isActive(a) || (isActive(a) ? b.foundAt - a.foundAt : a.scannedAt - b.scannedAt) || b.pid - a.pid
    );
    let deadline: number | undefined;
    for (const holder of due) {
      if (!isActive(holder) && performance.now() > (deadline ??= performance.now() + SEARCH_MILLISECONDS)) break;
      this.#scan(holder);
      if (!holder.sockets.values().some((inode) => missing.has(inode))) continue;
      holder.foundAt = started;
      dropFound();
      if (missing.size === 0) return;
    }
    const askedAt = all.reduce((earliest, { scannedAt }) => Math.min(earliest, scannedAt), Infinity);
    for (const [inode, since] of missing) if (since <= askedAt) missing.delete(inode);
  }

  /**
   * The process that has the socket now. Of several, it is the one that the others got it from by forking. Between
   * processes that are equals it is nobody.
   */
  ownerOf(inode: number): Process | undefined {
    const sharers: Description[] = [];
    for (const [holder, descriptor] of this.#places.get(inode) ?? []) {
      const description = this.#describe(holder.pid), actual = this.files.socketAt(holder.pid, descriptor);
      if (actual === inode && description !== undefined) sharers.push(description);
      if (actual === inode) continue;
      this.#remove(holder, descriptor, inode);
      if (actual !== undefined) this.#add(holder, descriptor, actual);
    }
    // systemd keeps a copy of each socket that it opens for a service.
    const users = sharers.length > 1 ? sharers.filter(({ process }) => process.name !== "systemd") : sharers;
    const pids = new Set(users.map(({ process }) => process.pid));
    const eldest = users.filter(({ parent }) => !pids.has(parent));
    return eldest.length === 1 ? eldest[0].process : undefined;
  }

  #describe(pid: number): Description | undefined {
    if (!this.#descriptions.has(pid)) this.#descriptions.set(pid, describe(this.files, pid));
    return this.#descriptions.get(pid);
  }

  /** A descriptor of a socket that is still open is taken to be unchanged. {@link Holders.ownerOf} checks it. */
  #scan(holder: Holder): void {
    holder.scannedAt = performance.now();
    const descriptors = this.files.numbersIn(`${holder.pid}/fd`), sockets = new Map<number, number>();
    holder.isClosed = descriptors === undefined && this.#describe(holder.pid) !== undefined;
    for (const descriptor of descriptors ?? []) {
      const known = holder.sockets.get(descriptor);
      const inode = known !== undefined && this.isOpen(known) ? known : this.files.socketAt(holder.pid, descriptor);
      if (inode !== undefined) sockets.set(descriptor, inode);
    }
    this.#update(holder, sockets);
  }

  #update(holder: Holder, sockets: Map<number, number>): void {
    for (const [descriptor, inode] of holder.sockets) {
      if (sockets.get(descriptor) !== inode) this.#remove(holder, descriptor, inode);
    }
    for (const [descriptor, inode] of sockets) this.#add(holder, descriptor, inode);
  }

  #add(holder: Holder, descriptor: number, inode: number): void {
    const places = this.#places.get(inode) ?? new Map<Holder, number>();
    holder.sockets.set(descriptor, inode);
    if (places.has(holder)) return;
    this.#places.set(inode, places.set(holder, descriptor));
    this.changed.add(inode);
  }

  #remove(holder: Holder, descriptor: number, inode: number): void {
    const places = this.#places.get(inode);
    holder.sockets.delete(descriptor);
    if (places?.get(holder) !== descriptor) return;
    places.delete(holder);
    if (places.size === 0) this.#places.delete(inode);
    this.changed.add(inode);
  }
}
