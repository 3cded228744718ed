import { MemoryBudget, type Share } from "./memory_budget.ts";

/**
 * What bounds the memory of stream analysis. Time is the capture's, not the clock's. The limits on size that are left at
 * their defaults also share 384 MiB.
 */
export interface StreamLimits {
  /**
   * A TCP connection expires after this many seconds without a packet. By default it keeps its number across any pause,
   * and only its substream of a decomposition expires, after 300.
   */
  readonly tcpIdleSeconds?: number;
  /** The seconds after which anything else expires, an incomplete datagram too. The default is 60, and UDP keeps its number. */
  readonly idleSeconds?: number;
  /** The most streams that are active at once. The default is a million. */
  readonly maxStreams?: number;
  /** The most bytes of fragments that wait for the rest of their datagrams. The default is 32 MiB. */
  readonly fragmentBytes?: number;
  /** The most bytes of TCP data that wait for earlier data. The default is 256 MiB. */
  readonly reassemblyBytes?: number;
}

/** Why a stream ended: it fell idle, made room at a limit, gave its ports to a new connection, or the input ended. */
export type ExpiryReason = "idle" | "limit" | "reused" | "end";

type SizeLimit = "maxStreams" | "fragmentBytes" | "reassemblyBytes";

/** Counts what limits have cost, by the words of the warning. They name the limit, and a setting by its name here. */
class Losses extends Map<string, number> {
  add(loss: string): void {
    this.set(loss, (this.get(loss) ?? 0) + 1);
  }
}

export interface Limits extends Required<StreamLimits> {
  /** Whether idle connections of each transport are kept, until `maxStreams` needs their room. */
  readonly keepsIdleTcp: boolean;
  readonly keepsIdleUdp: boolean;
  readonly budget: MemoryBudget;
  /** The limits that the user has set. Each of those stands alone, outside the budget. */
  readonly given: StreamLimits;
  readonly losses: Losses;
}

const DEFAULT_LIMITS: Required<StreamLimits> = {
  tcpIdleSeconds: 300,
  idleSeconds: 60,
  maxStreams: 1_000_000,
  fragmentBytes: 32 << 20,
  reassemblyBytes: 256 << 20,
};

/** A live capture has no end to wait for, so there idle connections always expire. */
export function withDefaults(
  given: StreamLimits,
  isLive: boolean = false,
  budget: MemoryBudget = new MemoryBudget(),
): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof StreamLimits)[]) {
    limits[name] = given[name] ?? limits[name];
    if (!(limits[name] > 0)) throw new RangeError(`${name} must be above 0, not ${limits[name]}`);
  }
  const keepsIdleTcp = !isLive && given.tcpIdleSeconds === undefined;
  const keepsIdleUdp = !isLive && given.idleSeconds === undefined;
  return { ...limits, keepsIdleTcp, keepsIdleUdp, budget, given, losses: new Losses() };
}

/** The share of a store that this limit bounds. */
export function shareUnder({ budget, given }: Limits, limit: SizeLimit, least: number, weight?: number): Share {
  return (given[limit] === undefined ? budget : new MemoryBudget(Infinity)).share(least, weight);
}

/** The budget as a warning names it. `limit` would take the store out of it. */
export function budgetName({ budget }: Limits, limit?: SizeLimit): string {
  return `the ${Math.round(budget.bytes / 2 ** 20)} MiB that all limits share${
    limit ? ` (set ${limit} to lift that)` : ""
  }`;
}
