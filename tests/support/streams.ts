/** TCP connections built from what each side says, and the harness that every stream protocol goes through. */

import assert from "node:assert/strict";
import { readPackets } from "../../scripts/support/pcap.ts";
import { type Side, TcpConversation } from "../../src/build/mod.ts";
import { bytes, type Part, text } from "../../testdata/recipes/_bytes.ts";
import { ACK, FIN, PSH, RST, SYN } from "../../testdata/recipes/_frames.ts";
import { runOnPackets, timed } from "./packets.ts";

/** The client's numbers wrap early in each connection. */
const CLIENT_ORIGIN = 0xffffffe0;

/** One segment, or a pause in seconds. A lost one takes its sequence numbers and is not in the capture. */
type Turn = { side: Side; data: Uint8Array; isLost?: boolean; flags?: number } | number;

/** A string is text here. Give hexadecimal through `bytes`. */
const turn = (side: Side) => (...parts: Part[]) => ({
  side,
  data: bytes(parts.map((part) => typeof part === "string" ? text(part) : part)),
});
export const client = turn("client"), server = turn("server");
export const lost = (turn) => ({ ...turn, isLost: true });
export const fin = (side: Side) => ({ side, data: new Uint8Array(0), flags: FIN | ACK });
export const reset = (side: Side) => ({ side, data: new Uint8Array(0), flags: RST | ACK });

interface Shape {
  readonly port?: number;
  readonly clientPort?: number;
  /** Whether the capture has the handshake, and the two FINs. */
  readonly opens?: boolean;
  readonly closes?: boolean;
}

/** The frames of one connection, to give to `timed`. */
export function connection(turns: readonly Turn[], shape: Shape = {}) {
  const { port = 7777, clientPort = 40000, opens = true, closes = true } = shape;
  const talk = new TcpConversation({ serverPort: port, clientPort, clientSeq: CLIENT_ORIGIN });
  const send = (side: Side, data: Uint8Array, flags: number) => talk.segment(side, data, { flags, window: 512 }).data;
  const bare = (side: Side, flags: number) => send(side, new Uint8Array(0), flags);
  return [
    ...opens ? [bare("client", SYN), bare("server", SYN | ACK), bare("client", ACK)] : [],
    ...turns.flatMap((turn) => {
      const frame = typeof turn === "number" ? turn : send(turn.side, turn.data, turn.flags ?? PSH | ACK);
      return turn.isLost ? [] : [frame];
    }),
    ...closes ? [bare("server", FIN | ACK), bare("client", FIN | ACK), bare("server", ACK)] : [],
  ];
}

async function jsonOf(frames, args: string[]) {
  const { code, lines, stderr } = await runOnPackets(timed(...frames), ["--json", ...args]);
  assert.equal(code, 0, stderr);
  assert.doesNotMatch(stderr, /a bug in/);
  return lines.map((line) => JSON.parse(line));
}

export const requestsOf = (frames, ...args: string[]) => jsonOf(frames, ["--requests", ...args]);

/** A record in a few words, such as `GET / 200`, with how it ended if it is not complete. */
export function brief({ operation, target, status, ended }): string {
  return [operation, target, status, ended === "complete" ? null : `(${ended})`].filter(Boolean).join(" ");
}

/** Each field's values in the order of the capture, on whichever packets. */
export async function valuesOf(frames, names: readonly string[], ...args: string[]) {
  return gather(await jsonOf(frames, ["--fields", names.join(), ...args]), names);
}

/** What is read from a capture of real programs in testdata/, and the `truth` that its clients reported. */
export async function recording(name: string, fields: readonly string[] = ["frame.number"]) {
  const file = (extension: string) => new URL(`../../testdata/${name}.${extension}`, import.meta.url);
  const frames = (await readPackets(file("pcap"))).map(({ data }) => data);
  const truth = JSON.parse(await Deno.readTextFile(file("json")));
  return { truth, frames, requests: await requestsOf(frames), values: await valuesOf(frames, fields) };
}

function gather(rows, names: readonly string[]) {
  return Object.fromEntries(names.map((name) => [name, rows.flatMap((row) => row[name] ?? [])]));
}

/**
 * Runs a dialogue whole, then cut in two at every byte with the halves in either order, and then a byte a segment. All
 * must give the same request records and values of `fields`, which are returned for the caller to check.
 */
export async function atEverySplit(turns: readonly Turn[], { fields = [], args = [], ...shape } = {}) {
  const ways = [{ name: "whole", turns, swapAt: -1 }];
  const cut = (turn, start: number, end?: number) => ({ ...turn, data: turn.data.subarray(start, end) });
  for (const [index, turn] of turns.entries()) {
    for (let at = 1; at < (turn.data?.length ?? 0); at++) {
      const halves = turns.toSpliced(index, 1, cut(turn, 0, at), cut(turn, at)), name = `turn ${index} cut at ${at}`;
      ways.push({ name, turns: halves, swapAt: -1 }, { name: `${name} and swapped`, turns: halves, swapAt: index });
    }
  }
  const single = turns.flatMap((turn) =>
    turn.data?.length ? [...turn.data.keys()].map((at) => cut(turn, at, at + 1)) : turn
  );
  ways.push({ name: "a byte a segment", turns: single, swapAt: -1 });

  // Each way is a connection of one capture, so that there are two runs in all.
  const frames = ways.flatMap(({ turns, swapAt }, index) => {
    const own = connection(turns, { ...shape, opens: true, clientPort: 20000 + index }), at = swapAt + 3;
    return swapAt < 0 ? own : own.toSpliced(at, 2, own[at + 1], own[at]);
  });
  const records = Map.groupBy(await requestsOf(frames, ...args), ({ stream }) => stream);
  const packets = await jsonOf(frames, ["--fields", ["tcp.stream", ...fields].join(), ...args]);
  const rows = Map.groupBy(packets, (row) => row["tcp.stream"]);
  const resultOf = (index: number) => ({ requests: records.get(index) ?? [], values: gather(rows.get(index), fields) });
  const comparable = ({ requests, values }) => ({
    requests: requests.map((record) => ({
      ...record,
      time: 0,
      stream: 0,
      srcport: 0,
      dstport: 0,
      wait: 0,
      duration: 0,
    })),
    values,
  });
  for (const [index, { name }] of ways.entries()) {
    assert.deepEqual({ name, ...comparable(resultOf(index)) }, { name, ...comparable(resultOf(0)) });
  }
  return resultOf(0);
}
