/** Turns a user's definition of a stream protocol into the framework's form. */

import type { Bytes, Emitter, Protocol, Segment } from "../dissect/mod.ts";
import { protocol, TRUNCATED } from "../dissect/mod.ts";
import type { UntypedFields } from "../dissect/fields.ts";
import { wireString } from "../fields/values.ts";
import { type Framing, type Probing, type Stream, type StreamProtocol, streamProtocol } from "../streams/protocol.ts";
import type { PluginQuestion, StreamPlugin } from "./definition.ts";
import { type Guard, shown } from "./faults.ts";
import { FieldBridge } from "./fields.ts";
import { accepting, printName } from "./packet.ts";
import { indexIn, PluginPayload } from "./payload.ts";
import { MessageSide, type Sender, StateBox } from "./side.ts";

export const portsOf = (place: number | readonly number[] | "any" | undefined): readonly number[] =>
  place === "any" ? [] : [place ?? []].flat();

export class StreamAdapter {
  readonly #bridge: FieldBridge;

  constructor(private readonly plugin: StreamPlugin, private readonly guard: Guard) {
    this.#bridge = new FieldBridge(plugin.fields, guard);
  }

  onStreams(): StreamProtocol {
    const { name, title = name, tcp, udp, open } = this.plugin;
    return streamProtocol<FieldBridge["declarations"], StateBox | undefined, PluginQuestion>({
      name,
      title,
      fields: this.#bridge.declarations,
      ports: portsOf(tcp),
      requests: [name],
      datagrams: udp !== undefined,
      probe: (data, at) => this.#isTried(at) && this.#begins(data, at, !at.isDatagram),
      open: open && (() => new StateBox(this.plugin)),
      frame: tcp === undefined ? undefined : (data, stream, seen) => this.#frame(data, stream, seen),
      message: (data, out, field, stream) => {
        const sender = stream.isDatagram ? this.#senderOfDatagram(data, stream) : stream;
        this.#message(data, out, field, new MessageSide(sender, stream));
      },
    });
  }

  /** The dissector for text, and wherever else a packet is read alone. It reads no messages if the plugin has state. */
  onPackets(): Protocol<Segment> {
    const { name, title = name, open } = this.plugin;
    return protocol({
      name,
      title,
      fields: this.#bridge.declarations,
      carries: "nothing",
      accepts: accepting((data, out: Emitter, segment: Segment) =>
        this.plugin.probe === undefined || this.#sideOf(data, out, segment) !== undefined
      ),
    }, (data, out, field, segment: Segment) => {
      printName(out, name, segment);
      const isClient = this.#sideOf(data, out, segment);
      if (isClient === undefined || open !== undefined) return;
      const sender = { isClient, state: undefined };
      for (let rest = data; rest.length > 0;) {
        const length = segment.isTcp ? unlessCut(() => this.#frame(rest, sender, 0)) : rest.length;
        if (!length || length > rest.length) return;
        const side = new MessageSide(sender);
        this.#message(rest.slice(0, length), out, field, side);
        rest = rest.from(length + side.skipped);
      }
    });
  }

  /** UDP has no opening, so the ports say more of who the client is than the order of the datagrams does. */
  #senderOfDatagram(data: Bytes, { isClient, state, sourcePort, destinationPort }: Stream<Sender["state"]>): Sender {
    const ports = portsOf(this.plugin.udp), isToServer = ports.includes(destinationPort);
    if (isToServer !== ports.includes(sourcePort)) isClient = isToServer;
    // A probe that throws counts as a match. It is run again here, where its error marks the layer.
    this.#begins(data, { isClient, isStart: false, isDatagram: true }, false);
    return { isClient, state };
  }

  /** A loose probe must not take other protocols' traffic, so one with ports is asked on those alone. */
  #isTried({ isDatagram, isExpected, isKnown }: Probing): boolean {
    return isDatagram ? isKnown || this.plugin.udp === "any" : isExpected || this.plugin.tcp === "any";
  }

  /** Without a probe, a message begins at the start of a stream, and at that of a segment which it fills exactly. */
  #begins(data: Bytes, at: Pick<Probing, "isClient" | "isStart" | "isDatagram">, isGrowing: boolean): boolean {
    const { plugin } = this, { isClient } = at;
    if (plugin.probe) return this.guard(() => !!plugin.probe!(new PluginPayload(data, isGrowing), { isClient }));
    if (at.isStart || at.isDatagram) return true;
    const sender = { isClient, state: plugin.open && new StateBox(plugin) };
    let rest = data;
    for (let length; rest.length > 0 && (length = unlessCut(() => this.#frame(rest, sender, 0)));) {
      rest = rest.from(length);
    }
    return rest.length === 0;
  }

  /** Whether a lone packet is the client's. Undefined if it begins no message. */
  #sideOf(data: Bytes, { tables }: Emitter, { isTcp, sourcePort, destinationPort }: Segment): boolean | undefined {
    const place = isTcp ? this.plugin.tcp : this.plugin.udp, { settled } = isTcp ? tables.tcpPort : tables.udpPort;
    const isServer = (port: number) => portsOf(place).includes(port) || settled.get(port) === this.plugin.name;
    const likely = place === "any" ? sourcePort > destinationPort : isServer(destinationPort);
    return (place === "any" ? [likely, !likely] : [likely]).find((isClient) =>
      unlessCut(() => this.#begins(data, { isClient, isStart: false, isDatagram: !isTcp }, false))
    );
  }

  #frame(data: Bytes, sender: Sender, seen: number): Framing {
    const { plugin } = this, { frame } = plugin;
    if (typeof frame === "string") {
      const end = wireString(frame), at = indexIn(data, end, seen - end.length);
      return at < 0 ? undefined : at + end.length;
    }
    return this.guard(() => {
      const from = { isClient: sender.isClient, state: sender.state?.value };
      const length = frame!.call(plugin, new PluginPayload(data, true), from);
      if (length === undefined || length === false || (Number.isSafeInteger(length) && length > 0)) return length;
      throw new RangeError(`frame gave ${shown(length)}, but a message's length is a whole number above 0`);
    });
  }

  #message(data: Bytes, out: Emitter, recorders: UntypedFields, side: MessageSide): void {
    this.#bridge.dissect(out, recorders, (field) => this.plugin.message(new PluginPayload(data), field, side));
    if (side.isInvalid) out.invalid();
  }
}

function unlessCut<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error !== TRUNCATED) throw error;
  }
}
