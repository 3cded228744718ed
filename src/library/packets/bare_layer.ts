import { Ipv4Address } from "../../dissect/addresses.ts";
import { Bytes, Memory } from "../../dissect/bytes.ts";
import { Datagram } from "../../dissect/context.ts";
import type { Protocol } from "../../dissect/protocol.ts";
import { FieldReader } from "../../fields/reader.ts";
import { PacketRecord } from "../../packet/batch.ts";
import { ethernet } from "../../protocols/link/ethernet.ts";
import { nullLoopback } from "../../protocols/link/null.ts";
import { ipv4 } from "../../protocols/network/ipv4.ts";
import { ipv6 } from "../../protocols/network/ipv6.ts";
import { tcp } from "../../protocols/transport/tcp/tcp.ts";
import { udp } from "../../protocols/transport/udp.ts";
import { catalogue } from "../catalogue.ts";
import type { Layer, NullLayer, TcpLayer } from "./layer.ts";
import { layerViews } from "./layer_views.ts";
import { once } from "./once.ts";
import { ignoreFault } from "./reading.ts";
import { LogView } from "./log_view.ts";

const PROTOCOLS: readonly (Protocol | Protocol<Datagram>)[] = [tcp, udp, ipv4, ipv6, ethernet, nullLoopback];
const fieldReader = once(() => new FieldReader(catalogue(), { onFault: ignoreFault }));

/**
 * A TCP layer from bytes that begin with its header. `length` is that on the wire, if the bytes were cut short. There are
 * no addresses, so the checksum stays unverified.
 *
 * ```ts
 * import { dissectLayer } from "@wiredump/wiredump";
 *
 * const tcp = dissectLayer("tcp", Uint8Array.fromHex("9c40005000000001000000005002ffff00000000"));
 * console.log(tcp.destinationPort, tcp.flags.syn); // 80 true
 * ```
 */
export function dissectLayer(protocol: "tcp", data: Uint8Array, length?: number): TcpLayer;
/** A loopback layer from bytes that begin with its header. */
export function dissectLayer(protocol: "null", data: Uint8Array, length?: number): NullLayer;
/** Another layer from bytes that begin with its header. What it carries is among its `descendants`. */
export function dissectLayer(protocol: "eth" | "ip" | "ipv6" | "udp", data: Uint8Array, length?: number): Layer;
export function dissectLayer(protocol: string, data: Uint8Array, length: number = data.length): Layer {
  const found = PROTOCOLS.find(({ name }) => name === protocol) as Protocol<Datagram> | undefined;
  if (found === undefined) {
    throw new RangeError(`a bare layer is one of ${PROTOCOLS.map(({ name }) => name).join(", ")}, not '${protocol}'`);
  }
  if (!(Number.isInteger(length) && length >= data.length)) {
    throw new RangeError(`the length on the wire must be at least the ${data.length} bytes of the data, not ${length}`);
  }
  const reader = fieldReader(), record = Object.assign(new PacketRecord(), { capturedLength: data.length, length });
  // The transport of a first fragment is the one whose checksum nobody tries to verify.
  const datagram = Object.assign(new Datagram(4, new Ipv4Address(0), new Ipv4Address(0), 0), { fragmented: true });
  reader.forget();
  const log = reader.readLayer(found, new Bytes(new Memory(data), 0, data.length, length), datagram, record);
  return layerViews(new LogView(log, catalogue(), { record, bytes: data }, data))[0];
}
