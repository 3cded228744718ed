/** A whole TCP connection from what its sides say. */

import type { Packet } from "../packet/packet.ts";
import type { Part } from "./header.ts";
import { Setting, Settings } from "./settings.ts";
import { CONVERSATION_KEYS, TcpConversation, type TcpConversationOptions } from "./tcp_conversation.ts";

/** What one side sends, which is a payload or a `dns()`, or the seconds from the last packet to the next. */
export type Turn = { readonly client: Part } | { readonly server: Part } | { readonly wait: number };

/** The endpoints and timing of a connection, and how it begins and ends. */
export interface ConversationOptions extends TcpConversationOptions {
  /** False leaves out the handshake, as if the capture began after it. */
  readonly open?: boolean;
  /** Who closes first, or who resets. The default is the client, and false leaves the connection open. */
  readonly close?: "client" | "server" | "client-reset" | "server-reset" | false;
}

type Packets = Packet<ArrayBuffer>[];

const ENDINGS = new Map<unknown, (talk: TcpConversation) => Packets>([
  ["client", (talk) => talk.close("client")],
  ["server", (talk) => talk.close("server")],
  ["client-reset", (talk) => [talk.segment("client", "", { flags: "RA" })]],
  ["server-reset", (talk) => [talk.segment("server", "", { flags: "RA" })]],
  [false, (talk) => talk.acknowledge()],
]);

function take(talk: TcpConversation, setting: Setting): Packets {
  const turn = setting.value as { client: Part; server: Part; wait: number };
  const keys = ["client", "server", "wait"] as const, given = new Settings(setting.name, turn, keys);
  const [key, ...others] = keys.filter((key) => given.has(key));
  if (key === undefined || others.length > 0) setting.refuse("exactly one of client, server and wait", TypeError);
  return key === "wait" ? talk.wait(turn.wait) : talk.send(key, turn[key]);
}

/**
 * The packets of a TCP connection: the handshake, each turn in segments with their acknowledgements, and the close.
 *
 * ```ts
 * import { build, requests } from "@wiredump/wiredump";
 *
 * const packets = build.conversation([
 *   { client: "GET /slow HTTP/1.1\r\nHost: example.com\r\n\r\n" },
 *   { wait: 2.5 },
 *   { server: "HTTP/1.1 204 No Content\r\n\r\n" },
 * ]);
 * for await (const { target, wait } of requests(packets)) console.log(target, wait); // /slow 2.5
 * ```
 *
 * @throws {TypeError | RangeError} If a turn or an option is unknown or out of range.
 */
export function conversation(turns: readonly Turn[], options: ConversationOptions = {}): Packet<ArrayBuffer>[] {
  const given = new Settings("conversation", options, [...CONVERSATION_KEYS, "open", "close"]);
  const { open: _, close = "client", ...shared } = options, talk = new TcpConversation(shared);
  const end = ENDINGS.get(close) ??
    given.get("close").refuse(`one of ${[...ENDINGS.keys()].map((name) => JSON.stringify(name)).join(", ")}`);
  return [
    ...given.get("open", true).bit() ? talk.open() : [],
    ...new Setting("conversation: turns", turns).list().flatMap((turn) => take(talk, turn)),
    ...end(talk),
  ];
}
