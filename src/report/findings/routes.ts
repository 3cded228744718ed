/** Requests summed up by route, with a few of the failed and the slow ones. */

import { Distribution } from "../../analysis/groups/distribution.ts";
import type { RequestRecord } from "../../analysis/requests/record.ts";
import { routeOf } from "../../analysis/requests/route.ts";
import { detached } from "../../text/detach.ts";
import { shownText } from "../flow_records.ts";
import { requestText } from "../request_line.ts";
import { Frequencies } from "./tallies.ts";

/** The requests of further routes are summed for each protocol, under this name. */
export const MAX_ROUTES = 10_000, OTHER_ROUTES = "(other routes)";
/** The durations, in seconds, at which the second and each later bar of a histogram begins. */
export const HISTOGRAM_EDGES: readonly number[] = [1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10];
/** A request is slow from the first of these that is ten times its protocol's median, or else from the last. */
const SLOW_SECONDS = [0.1, 0.3, 1], SLOW_FACTOR = 10;
const MAX_FAILED_EXAMPLES = 5, MAX_SLOW_EXAMPLES = 3;

/** What is kept of one request. Its text is safe to show. */
export interface Example
  extends Pick<RequestRecord, "time" | "stream" | "src" | "srcport" | "dst" | "dstport" | "wait" | "duration"> {
  readonly text: string;
  readonly status: string;
  readonly error: string;
  readonly hasFailed: boolean;
}

export class Route {
  count = 0;
  failures = 0;
  /** How many of the failures are handshakes that ended in an alert. */
  alerts = 0;
  /** Of the failures. */
  readonly statuses = new Frequencies();
  readonly durations = new Distribution();
  readonly histogram: number[] = new Array(HISTOGRAM_EDGES.length + 1).fill(0);
  readonly #failed: Example[] = [];
  #slowest: Example[] = [];

  /** `peers` has the durations of all requests of its protocol. */
  constructor(readonly protocol: string, readonly name: string, private readonly peers: Distribution) {}

  /** The duration from which its requests count as slow. */
  get slowSeconds(): number {
    const median = this.peers.percentile(50) ?? 0;
    return SLOW_SECONDS.find((seconds) => seconds >= SLOW_FACTOR * median) ?? SLOW_SECONDS.at(-1)!;
  }

  get slowCount(): number {
    if ((this.durations.maximum ?? 0) < SLOW_SECONDS[0]) return 0;
    return this.histogram.slice(barOf(this.slowSeconds)).reduce((sum, count) => sum + count, 0);
  }

  /** Its slowest few, if they are slow, from the slowest. */
  get slowest(): Example[] {
    return this.#slowest.filter(({ duration }) => duration! >= this.slowSeconds);
  }

  /** Its first few failures, and its slowest. */
  get examples(): Example[] {
    return [...new Set([...this.#failed, ...this.slowest])];
  }

  add(record: RequestRecord): void {
    const { failed, duration } = record;
    let example: Example | undefined;
    this.count++;
    if (failed) {
      this.failures++;
      this.alerts += Number(isAlert(record));
      this.statuses.add(statusText(record));
      if (this.#failed.length < MAX_FAILED_EXAMPLES) this.#failed.push(example = exampleOf(record));
    }
    if (duration === null) return;
    this.durations.add(duration);
    this.peers.add(duration);
    this.histogram[barOf(duration)]++;
    if (duration < SLOW_SECONDS[0] || duration <= (this.#slowest[MAX_SLOW_EXAMPLES - 1]?.duration ?? 0)) return;
    this.#slowest = [...this.#slowest, example ?? exampleOf(record)]
      .sort((left, right) => right.duration! - left.duration!).slice(0, MAX_SLOW_EXAMPLES);
  }
}

export class Routes {
  readonly #routes = new Map<string, Route>();
  readonly #protocols = new Map<string, Distribution>();

  /** In the order in which they began. */
  all(): Route[] {
    return [...this.#routes.values()];
  }

  add(record: RequestRecord): void {
    const { protocol, host, operation, target } = record;
    // A server's name is no identifier, whatever digits it has.
    const route = operation === "HANDSHAKE" ? target : routeOf(protocol, target);
    const name = shownText(requestText({ protocol, host, operation, target: route }));
    const known = this.#routes.get(`${protocol} ${name}`);
    (known ?? this.#open(protocol, this.#routes.size < MAX_ROUTES ? name : OTHER_ROUTES)).add(record);
  }

  #open(protocol: string, name: string): Route {
    const key = detached(`${protocol} ${name}`);
    if (!this.#protocols.has(protocol)) this.#protocols.set(protocol, new Distribution());
    const route = this.#routes.get(key) ??
      new Route(protocol, key.slice(protocol.length + 1), this.#protocols.get(protocol)!);
    this.#routes.set(key, route);
    return route;
  }
}

/** Whether it is a handshake of TLS or QUIC that one side has broken off. */
export function isAlert({ protocol, failed, status }: RequestRecord): boolean {
  return failed === true && status !== null && protocol === "tls";
}

function barOf(seconds: number): number {
  return HISTOGRAM_EDGES.findLastIndex((edge) => seconds >= edge) + 1;
}

function statusText({ status, ended }: RequestRecord): string {
  return shownText(status ?? (ended === "unanswered" ? "no answer" : ""));
}

function exampleOf(record: RequestRecord): Example {
  const { time, stream, src, srcport, dst, dstport, wait, duration, failed, error } = record;
  return {
    time,
    stream,
    src,
    srcport,
    dst,
    dstport,
    wait,
    duration,
    hasFailed: failed === true,
    text: detached(shownText(requestText(record))),
    status: detached(statusText(record)),
    error: detached(shownText(error ?? "")),
  };
}
