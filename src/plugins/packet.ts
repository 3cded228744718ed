/** Turns a user's definition of a packet protocol into a dissector. */

import {
  type Bytes,
  Datagram,
  type Emitter,
  type Frame,
  type Protocol,
  protocol,
  type Segment,
  TRUNCATED,
} from "../dissect/mod.ts";
import { LinkType } from "../packet/link_types.ts";
import { printAddresses } from "../protocols/network/ip_protocol.ts";
import type { PacketPlugin, PluginLayer } from "./definition.ts";
import { type Guard, shown } from "./faults.ts";
import { FieldBridge } from "./fields.ts";
import { PluginPayload } from "./payload.ts";

const CARRIED: ReadonlyMap<string, number> = new Map([["ethernet", LinkType.EN10MB], ["ip", LinkType.RAW]]);

export function packetProtocol(plugin: PacketPlugin, guard: Guard): Protocol<Segment | Datagram | Frame> {
  const { name, title = name } = plugin, bridge = new FieldBridge(plugin.fields, guard);
  const passes = (data: Bytes) => guard(() => !!plugin.probe!(new PluginPayload(data)));
  return protocol({
    name,
    title,
    fields: bridge.declarations,
    accepts: plugin.probe && accepting(passes),
  }, (data, out, field, context: Segment | Datagram | Frame) => {
    const segment = "sourcePort" in context ? context : undefined;
    if (context instanceof Datagram && !context.addressesPrinted) printAddresses(out, context);
    printName(out, name, segment);
    // A probe that throws counts as a match. It is run again here, where its error marks the layer.
    if (plugin.probe && segment) passes(data);
    let inner: { linkType: number; data: Bytes } | undefined, isInvalid = false;
    const layer: PluginLayer = {
      srcport: segment?.sourcePort,
      dstport: segment?.destinationPort,
      invalid: () => void (isInvalid = true),
      carry(kind, payload) {
        const linkType = CARRIED.get(kind);
        if (linkType === undefined) throw new TypeError(`carry takes "ethernet" or "ip", not ${shown(kind)}`);
        inner = { linkType, data: PluginPayload.bytesOf(payload) };
      },
    };
    bridge.dissect(out, field, (reporters) => plugin.dissect(new PluginPayload(data), reporters, layer));
    if (isInvalid) out.invalid();
    if (inner !== undefined) out.text(": ").dissect(out.tables.linkType.get(inner.linkType)!, inner.data);
  });
}

/** Makes a protocol's `accepts`, which must not throw. Too few bytes count as no match, and an error as a match. */
export function accepting<Rest extends unknown[]>(test: (data: Bytes, ...rest: Rest) => boolean): typeof test {
  return (data, ...rest) => {
    try {
      return test(data, ...rest);
    } catch (error) {
      return error !== TRUNCATED;
    }
  };
}

export function printName(out: Emitter, name: string, segment: Segment | undefined): void {
  out.text(segment?.isTcp ? ": " : "").text(name.toUpperCase());
}
