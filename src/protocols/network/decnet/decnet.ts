/** The routing layer of DECnet phase IV: DNA Routing Layer Functional Specification 2.0.0, chapter 10. */

import {
  type BitNames,
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  protocol,
  valueNames,
} from "../../../dissect/mod.ts";
import { nsp } from "./nsp.ts";

const LENGTH_FIELD = 2, SHORT_HEADER_LENGTH = 6, LONG_HEADER_LENGTH = 21;
const PADDED = 0x80, FUTURE_VERSION = 0x40;
const CONTROL = 0x01, FORMAT_MASK = 0x07, SHORT_DATA = 0x02, LONG_DATA = 0x06, VISITS_MASK = 0x3f;
const DATA_FLAGS = bitNames([[0x08, "RQR "], [0x10, "RTS "], [0x20, "IE "]], { none: "", separator: "" });

const Control = { INIT: 0, VERIFY: 1, TEST: 2, LEVEL_1: 3, LEVEL_2: 4, ROUTER_HELLO: 5, ENDNODE_HELLO: 6 } as const;
const CONTROL_NAMES = [
  "init",
  "verification",
  "test",
  "lev-1-routing",
  "lev-2-routing",
  "router-hello",
  "endnode-hello",
];
const CONTROL_LENGTHS = [12, 4, 4, 4, 4, 18, 32];

const NODE_TYPES = valueNames(["reserved-ntype?", "l2rout", "l1rout", "endnode"]);
const INIT_FLAGS = bitNames([[0x04, "verif "], [0x08, "blo "]], { none: "", separator: "" });
const HELLO_FLAGS = bitNames([[0x04, "verif "], [0x20, "nomcast "], [0x40, "blo "]], { none: "", separator: "" });
const SEGMENT_LENGTH = 6, MAX_NODES = 1024;

const FIELDS = fields({
  flags: "uint",
  source: ["uint", "src.addr"],
  destination: ["uint", "dst.address"],
  visits: ["uint", "visit_cnt"],
  type: ["uint", "rt.msg_type"],
  nodeInfo: "uint",
  blockSize: ["uint", "ctl.blk_size"],
  version: ["bytes", "ctl.version"],
  timer: ["uint", "ctl.timer"],
  priority: ["uint", "ctl.prio"],
  router: ["uint", "ctl.router_id"],
  dataLength: "uint",
  firstId: "uint",
  count: "uint",
  cost: "uint",
  hops: "uint",
});

type Field = Fields<typeof FIELDS>;

export const decnet = protocol(
  { name: "dec_dna", title: "DECnet", label: "decnet", fields: FIELDS },
  (data, out, field) => {
    if (!hasLength(data, out, SHORT_HEADER_LENGTH)) return;
    const length = data.u16le(0);

    if (length < SHORT_HEADER_LENGTH) return out.invalid(` (pktlen ${length} < ${SHORT_HEADER_LENGTH}) (invalid)`);
    if (length > data.length) return out.invalid(` (pktlen ${length} > ${data.length}) (invalid)`);
    const padding = data.u8(LENGTH_FIELD) & PADDED ? data.u8(LENGTH_FIELD) & ~PADDED : 0;
    if (padding > 0 && out.verbosity > 0) out.print`[pad:${padding}] `;
    if (length < LENGTH_FIELD + padding) {
      return out.invalid(
        ` (length ${length} < ${LENGTH_FIELD + padding}) (invalid)`,
      );
    }

    const packet = data.window(LENGTH_FIELD + padding, length - padding), flags = field.flags(packet.u8(0));
    const format = flags & FORMAT_MASK;
    if (flags & FUTURE_VERSION) out.text("future-version-decnet").hexAsciiDump(data.window(padding, packet.length));
    else if (flags & CONTROL) printControl(packet, out, field);
    else if (format === SHORT_DATA || format === LONG_DATA) dissectData(packet, out, field, length);
    else out.text("unknown message flags under mask").hexAsciiDump(data.window(padding, packet.length));
  },
);

function hasLength(data: Bytes, out: Emitter, needed: number): boolean {
  if (data.length < needed) out.invalid(` (length ${data.length} < ${needed}) (invalid)`);
  return data.length >= needed;
}

/** `area.node`. */
function addressText(address: number): string {
  return `${address >> 10}.${address & 0x3ff}`;
}

function dissectData(packet: Bytes, out: Emitter, field: Field, length: number): void {
  const flags = packet.u8(0), isLong = (flags & FORMAT_MASK) === LONG_DATA;
  const headerLength = isLong ? LONG_HEADER_LENGTH : SHORT_HEADER_LENGTH;
  if (isLong && !hasLength(packet, out, LONG_HEADER_LENGTH)) return;
  packet.need(0, headerLength);
  const destination = field.destination(packet.u16le(isLong ? 7 : 1)),
    source = field.source(packet.u16le(isLong ? 15 : 3));
  const hops = field.visits(isLong ? packet.u8(18) : (packet.u8(5) & VISITS_MASK) + 1);
  out.print`${addressText(source)} > ${addressText(destination)} ${length} `;
  if (out.verbosity > 0) out.print`${DATA_FLAGS.list(flags)}${hops} hops `;
  out.dissect(nsp, packet.from(headerLength));
}

function printControl(packet: Bytes, out: Emitter, field: Field): void {
  const type = field.type(packet.u8(0) >> 1 & 0x7);
  if (type >= CONTROL_NAMES.length) return out.text("unknown control message").hexAsciiDump(packet);
  out.print`${CONTROL_NAMES[type]} `;
  if (packet.length < CONTROL_LENGTHS[type]) return out.invalid();
  packet.need(0, CONTROL_LENGTHS[type]);
  if (type >= Control.ROUTER_HELLO) return printHello(packet, out, field, type === Control.ROUTER_HELLO);

  const source = addressText(field.source(packet.u16le(1)));
  if (type === Control.INIT) {
    out.print`${nodeText(field.nodeInfo(packet.u8(3)), INIT_FLAGS)}src ${source}blksize ${
      field.blockSize(packet.u16le(4))
    } `;
    out.print`${versionText(field.version(packet.array(6, 3)))} hello ${field.timer(packet.u16le(9))}`;
  } else if (type === Control.VERIFY || type === Control.TEST) {
    out.print`src ${source} ${type === Control.TEST ? "data" : "fcnval"} ${field.dataLength(packet.u8(3)).toString(8)}`;
  } else {
    out.print`src ${source} `;
    printRoutes(packet.from(CONTROL_LENGTHS[type]), out, field, type === Control.LEVEL_1 ? "ids" : "areas");
  }
}

/** tcpdump reads the segments as if each held one route. */
function printRoutes(rest: Bytes, out: Emitter, field: Field, unit: string): void {
  for (; rest.length >= SEGMENT_LENGTH; rest = rest.from(SEGMENT_LENGTH)) {
    const route = rest.u16le(4), count = field.count(rest.u16le(0)), first = field.firstId(rest.u16le(2));
    if (count > MAX_NODES) return;
    out.print`{${unit} ${first}-${first + count} cost ${field.cost(route & 0x1ff)} hops ${
      field.hops(route >> 10 & 0x1f)
    }} `;
  }
}

function printHello(packet: Bytes, out: Emitter, field: Field, fromRouter: boolean): void {
  out.print`${nodeText(field.nodeInfo(packet.u8(10)), HELLO_FLAGS)}${versionText(field.version(packet.array(1, 3)))}`;
  out.print` src ${addressText(field.source(packet.u16le(8)))} blksize ${field.blockSize(packet.u16le(11))}`;
  if (fromRouter) return out.print` pri ${field.priority(packet.u8(13))} hello ${field.timer(packet.u16le(15))}`;
  out.print` rtr ${addressText(field.router(packet.u16le(26)))} hello ${field.timer(packet.u16le(28))}`;
  out.print` data ${field.dataLength(packet.u8(31)).toString(8)}`;
}

function nodeText(information: number, flags: BitNames): string {
  return `${NODE_TYPES.name(information & 0x3)} ${flags.list(information)}`;
}

function versionText([version, eco, userEco]: Uint8Array): string {
  return `vers ${version} eco ${eco} ueco ${userEco}`;
}
