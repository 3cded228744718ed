/** Which protocols' probes to ask about some bytes, and in what order. */

import { BoundedMap } from "../dissect/state.ts";
import type { Probing, StreamProtocol } from "./protocol.ts";

const MAX_ORDERS = 1024;

/** What the order depends on. */
export interface Situation {
  readonly isDatagram: boolean;
  /** Whether the bytes are the first of their stream. */
  readonly isStart: boolean;
  /** Whether they are from the side that is most likely the client, and whether that side certainly is. */
  readonly isClient: boolean;
  readonly knowsClient: boolean;
  /** The ports of the likely client and server. */
  readonly clientPort: number;
  readonly serverPort: number;
  /** The protocol that the connection had last, and the one that `--decode-as` gives it. */
  readonly last: StreamProtocol | undefined;
  readonly settled: StreamProtocol | undefined;
}

export interface Attempt {
  readonly protocol: StreamProtocol;
  readonly probing: Probing;
}

/** Works out each order once, since that takes longer than the probes do. */
export class ProbeOrders {
  /** A number from 1 for each port that is some protocol's. All other ports are alike. */
  readonly #portNumbers: ReadonlyMap<number, number>;
  readonly #orders = new BoundedMap<number, readonly Attempt[]>(MAX_ORDERS);

  constructor(private readonly protocols: readonly StreamProtocol[]) {
    const ports = protocols.flatMap(({ stream }) => stream.ports ?? []);
    this.#portNumbers = new Map([...new Set(ports)].map((port, index) => [port, index + 1]));
  }

  of(situation: Situation): readonly Attempt[] {
    if (situation.settled !== undefined) return orderOf([situation.settled], situation);
    const key = this.#keyOf(situation);
    let order = this.#orders.get(key);
    if (order !== undefined) return order;
    const suits = ({ stream }: StreamProtocol) => situation.isDatagram ? stream.datagrams : stream.frame;
    this.#orders.set(key, order = orderOf(this.protocols.filter(suits), situation));
    return order;
  }

  #keyOf({ isDatagram, isStart, isClient, knowsClient, clientPort, serverPort, last }: Situation): number {
    const numbers = this.#portNumbers, count = numbers.size + 1;
    const protocol = last === undefined ? 0 : this.protocols.indexOf(last) + 1;
    const rest = (protocol * count + (numbers.get(clientPort) ?? 0)) * count + (numbers.get(serverPort) ?? 0);
    return 16 * rest + (isDatagram ? 8 : 0) + (isStart ? 4 : 0) + (isClient ? 2 : 0) + (knowsClient ? 1 : 0);
  }
}

/** The protocols that are expected come first, then the others, and then all with the two sides' roles swapped. */
function orderOf(protocols: readonly StreamProtocol[], situation: Situation): Attempt[] {
  const { isDatagram, isStart, isClient, knowsClient, last, settled } = situation;
  const isKnown = (protocol: StreamProtocol) => protocol === last || protocol === settled;
  const attempt = (protocol: StreamProtocol, isClient: boolean, port: number | undefined): Attempt => {
    const isExpected = isKnown(protocol) || (port !== undefined && protocol.stream.ports?.includes(port) === true);
    return { protocol, probing: { isClient, isStart, isExpected, isKnown: isKnown(protocol), isDatagram } };
  };
  // In the middle of a service's connection that was seen to begin, what looks like another protocol is a payload.
  const keepsLast = knowsClient && !isStart && !isDatagram && last?.stream.requests && !last.stream.mayCarryAny;
  const candidates = protocols.filter((protocol) =>
    !keepsLast || isKnown(protocol) || last.stream.leadsTo?.includes(protocol.name)
  );
  const likely = candidates.map((protocol) => attempt(protocol, isClient, situation.serverPort))
    .sort((left, right) => Number(right.probing.isExpected) - Number(left.probing.isExpected));
  // A known server takes the client's part only from the start, as in FTP's data connections.
  if (knowsClient && !isStart) return likely;
  // The port of a known client is chance.
  const port = knowsClient ? undefined : situation.clientPort;
  const swapped = candidates.filter((protocol) => protocol !== last);
  return [...likely, ...swapped.map((protocol) => attempt(protocol, !isClient, port))];
}
