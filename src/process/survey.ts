/** Lists the sockets again and again, and reports what has changed. Times are seconds on the packets' clock. */

import { ProcFiles } from "../../ffi/proc_files.ts";
import { SocketDiagnostics, type SocketEntry } from "../../ffi/socket_diagnostics.ts";
import { Bytes } from "../dissect/bytes.ts";
import { parseIpv6 } from "../text/addresses.ts";
import { Holders } from "./holders.ts";
import { isSameProcess, type Process } from "./process.ts";

/** A socket changes hands soon after it is made, as a rule, so its owner is checked ever less often, down to this. */
const MAX_CHECK_SECONDS = 1;
/** The most that one round spends on sockets that show no sign of a change. */
const CHECK_MILLISECONDS = 2;
const ADDRESS_SECONDS = 1;

export interface OpenedSocket {
  readonly id: number;
  readonly isTcp: boolean;
  /** Without an address of its own, it has "0.0.0.0", "::", or "*" for both families. */
  readonly address: string;
  readonly port: number;
  readonly peerAddress: string;
  /** It is 0 for UDP without a peer. */
  readonly peerPort: number;
  /** It came into being between these times. */
  readonly openedAfter: number;
  readonly openedBy: number;
}

export interface OwnerChange {
  readonly id: number;
  readonly process: Process | undefined;
  /** When the round that found the change began, and the round before it, from which it counts. */
  readonly foundAt: number;
  readonly since: number;
}

/** What one round has learnt. */
export interface Report {
  /** Every socket that has not been reported closed was open at this time, or has been opened since. */
  readonly time: number;
  readonly opened: OpenedSocket[];
  /** The TCP sockets that have got past their handshake. */
  readonly connected: { id: number; by: number }[];
  readonly owners: OwnerChange[];
  readonly closed: { id: number; after: number; by: number }[];
  /** This network namespace's own addresses, if they have been read anew. */
  addresses?: string[];
}

interface Watched {
  readonly id: number;
  readonly inode: number;
  readonly fingerprint: number;
  readonly uid: number;
  isConnecting: boolean;
  seenAt: number;
  owner: Process | undefined;
  /** Whether every process has been asked for it in vain. */
  isOrphan: boolean;
  changedAt: number;
  checkAt: number;
}

export class Survey {
  readonly #diagnostics = new SocketDiagnostics();
  /** By inode. */
  readonly #sockets = new Map<number, Watched>();
  readonly #holders = new Holders(new ProcFiles(), (inode) => this.#sockets.get(inode)?.seenAt === this.#start);
  readonly #missing = new Map<number, number>();
  #count = 0;
  /** When the latest listing began and ended. */
  #start = -Infinity;
  #end = -Infinity;
  #addressesAt = -Infinity;

  /** The protocols whose sockets the kernel would not list in the last round. */
  unlisted: string[] = [];

  round(): Report {
    const report: Report = { time: this.#start, opened: [], connected: [], owners: [], closed: [] };
    this.#list(report);
    this.#findOwners(report);
    if (Math.abs(this.#start - this.#addressesAt) >= ADDRESS_SECONDS) {
      this.#addressesAt = this.#start;
      report.addresses = Deno.networkInterfaces().map(({ address }) => {
        const bytes = parseIpv6(address);
        return bytes === undefined ? address : addressText(Uint8Array.from(bytes));
      });
    }
    return report;
  }

  #list(report: Report): void {
    const before = this.#start, beforeEnd = this.#end, start = this.#start = Date.now() / 1000;
    const opened: Omit<OpenedSocket, "openedBy">[] = [], connected: number[] = [], replaced: Watched[] = [];
    const visit = (entry: SocketEntry) => {
      const { inode, fingerprint } = entry;
      if (inode === 0) return;
      let socket = this.#sockets.get(inode);
      if (socket?.fingerprint !== fingerprint) {
        if (socket !== undefined) replaced.push(socket);
        socket = this.#watch(entry);
        opened.push({ id: socket.id, ...endpointsOf(entry), openedAfter: before });
      }
      socket.seenAt = start;
      if (!socket.isConnecting || entry.isConnecting) return;
      socket.isConnecting = false;
      connected.push(socket.id);
    };
    this.unlisted = (["tcp", "udp"] as const).filter((protocol) => !this.#diagnostics.list(protocol, visit));
    // The clock is rounded down to a millisecond.
    const by = this.#end = (Date.now() + 1) / 1000;
    for (const socket of opened) report.opened.push({ ...socket, openedBy: by });
    for (const id of connected) report.connected.push({ id, by });
    for (const { id, seenAt } of replaced) report.closed.push({ id, after: seenAt, by });
    for (const { id, inode, seenAt } of this.#sockets.values()) {
      // A listing can skip a socket while others come and go, so it takes two to tell that one has closed.
      if (seenAt === start || seenAt === before) continue;
      report.closed.push({ id, after: seenAt, by: beforeEnd });
      this.#sockets.delete(inode);
      this.#missing.delete(inode);
    }
  }

  #watch({ inode, fingerprint, uid, isTcp }: SocketEntry): Watched {
    const times = { seenAt: 0, changedAt: this.#start, checkAt: 0 };
    const state = { isConnecting: isTcp, owner: undefined, isOrphan: false };
    const socket = { id: this.#count++, inode, fingerprint, uid, ...state, ...times };
    this.#sockets.set(inode, socket);
    this.#missing.set(inode, performance.now());
    return socket;
  }

  #findOwners(report: Report): void {
    const holders = this.#holders, now = this.#start, sought = [...this.#missing.keys()];
    holders.beginRound(sought.length > 0);
    holders.search(this.#missing);
    const settled = sought.filter((inode) => !this.#missing.has(inode));
    const isRestricted = holders.isRestricted;
    const check = (socket: Watched) => {
      const { id, inode, uid } = socket;
      let process = holders.ownerOf(inode);
      if (!holders.isHeld(inode)) {
        if (!socket.isOrphan && !this.#missing.has(inode)) this.#missing.set(inode, performance.now());
        if (socket.isOrphan && isRestricted) process = { uid };
      }
      if (!isSameProcess(process, socket.owner)) report.owners.push({ id, process, foundAt: now, since: report.time });
      socket.owner = process;
      socket.checkAt = now + Math.min(now - socket.changedAt, MAX_CHECK_SECONDS);
    };
    for (const inode of settled) this.#sockets.get(inode)!.isOrphan = !holders.isHeld(inode);
    const changed = new Set([...settled, ...holders.changed]), due: Watched[] = [];
    holders.changed.clear();
    for (const socket of this.#sockets.values()) {
      if (socket.seenAt !== now) continue;
      if (changed.has(socket.inode)) {
        socket.changedAt = now;
        socket.isOrphan &&= !holders.isHeld(socket.inode);
        check(socket);
      } else if (socket.checkAt <= now && !socket.isOrphan) due.push(socket);
    }
    const deadline = performance.now() + CHECK_MILLISECONDS;
    for (const socket of due.sort((a, b) => a.checkAt - b.checkAt)) {
      if (performance.now() > deadline) break;
      check(socket);
    }
  }
}

function endpointsOf(
  entry: SocketEntry,
): Pick<OpenedSocket, "isTcp" | "address" | "port" | "peerAddress" | "peerPort"> {
  const { isTcp, port, peerPort } = entry, own = addressText(entry.address);
  const address = own === "::" && !entry.isIpv6Only ? "*" : own;
  return { isTcp, address, port, peerAddress: addressText(entry.peerAddress), peerPort };
}

/** As packets have it. An IPv6 socket carries IPv4 under mapped addresses: RFC 4291, section 2.5.5.2. */
function addressText(address: Uint8Array): string {
  const data = Bytes.of(address);
  if (address.length === 4) return data.ipv4(0).toString();
  return (data.u64(0) === 0n && data.u32(8) === 0xffff ? data.ipv4(12) : data.ipv6(0)).toString();
}
