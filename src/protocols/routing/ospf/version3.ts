/** OSPF for IPv6: RFC 5340, with the authentication trailer of RFC 7166. */

import { bitNames, type Bytes, type Emitter, hex, TRUNCATED } from "../../../dissect/mod.ts";
import type { OspfFields } from "./fields.ts";
import { optionsText, printIdentity, printLsa, printLsaHeader } from "./lsa3.ts";
import {
  LSA_HEADER_LENGTH,
  PACKET_TYPES,
  PacketType,
  printDesignatedRouters,
  printNeighbors,
  printOrigin,
  REQUEST_LENGTH,
} from "./packet.ts";

const VERSION = 3, HEADER_LENGTH = 16, DESCRIPTION_LENGTH = 12;
const HAS_SIGNALLING = 0x200, TRAILER_HEADER_LENGTH = 16, HMAC = 1;

const DESCRIPTION_FLAGS = bitNames([[0x04, "Init"], [0x02, "More"], [0x01, "Master"], [0x10, "IPv6 MTU"]]);

export function printVersion3(data: Bytes, out: Emitter, field: OspfFields): void {
  out.label = "ospf3";
  const version = field.version(data.u8(0)), type = field.msg(data.u8(1));
  out.print`OSPFv${version}, ${PACKET_TYPES.name(type, `unknown packet type (${type})`)}, length ${data.length}`;
  if (!PACKET_TYPES.has(type) || out.verbosity === 0) return;
  const length = field.packetLength(data.u16(2));
  if (length > data.length) return out.invalid(` [len ${length}]`);
  printOrigin(data, out, field);
  if (field.instanceId(data.u8(14)) !== 0) out.print`, Instance ${data.u8(14)}`;

  if (version !== VERSION) return;

  const body = data.window(HEADER_LENGTH, length - HEADER_LENGTH);
  printBody(body, out, field, type);
  // Only hellos and descriptions can announce a signalling block.
  const options = type === PacketType.HELLO ? body.u32(4) : type === PacketType.DESCRIPTION ? body.u32(0) : 0;
  const rest = options & HAS_SIGNALLING ? printSignalling(data.from(length), out, field) : data.from(length);
  if (rest.length > 0) printTrailer(rest, out, field);
}

function printBody(body: Bytes, out: Emitter, field: OspfFields, type: number): void {
  if (type === PacketType.HELLO) return printHello(body, out, field);
  if (type === PacketType.DESCRIPTION) {
    out.print`\n\t${optionsText(body, field)}`;
    out.print`, DD Flags [${DESCRIPTION_FLAGS.list(field.dbd(body.u8(7)))}]`;
    out.print`, MTU ${field.mtu(body.u16(4))}, DD-Sequence 0x${hex(field.ddSequence(body.u32(8)), 8)}`;
  }
  if (out.verbosity <= 1) return;
  if (type === PacketType.UPDATE) return printUpdate(body, out, field);
  const list = body.from(type === PacketType.DESCRIPTION ? DESCRIPTION_LENGTH : 0),
    isRequest = type === PacketType.REQUEST;
  for (let rest = list; rest.length > 0; rest = rest.from(isRequest ? REQUEST_LENGTH : LSA_HEADER_LENGTH)) {
    field.advertisement(() => (isRequest ? printRequest : printLsaHeader)(rest, out, field));
  }
}

function printHello(body: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\t${optionsText(body.from(4), field)}`;
  const deadInterval = field.deadInterval(body.u16(10));
  field.helloInterface(body.u32(0));
  out.print`\n\t  Hello Timer ${field.helloInterval(body.u16(8))}s, Dead Timer ${deadInterval}s`;
  out.print`, Interface-ID ${body.ipv4(0)}, Priority ${field.priority(body.u8(4))}`;
  printDesignatedRouters(body, out, field);
  if (out.verbosity > 1) printNeighbors(body, out.text("\n\t  Neighbor List:"), field);
}

function printRequest(request: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\t  Advertising Router ${field.advrouter(request.ipv4(8))}`;
  printIdentity(out, field.lsa3(request.u16(2)), field.lsaId(request.ipv4(4)));
}

function printUpdate(body: Bytes, out: Emitter, field: OspfFields): void {
  let rest = body.from(4);
  for (let remaining = field.lsaCount(body.u32(0)); remaining > 0 && rest.length > 0; remaining--) {
    rest = rest.from(field.advertisement(() => printLsa(rest, out, field)));
  }
}

/** Returns what follows the block. */
function printSignalling(block: Bytes, out: Emitter, field: OspfFields): Bytes {
  if (block.length === 0) return block;
  const data = block.slice(0, block.length);
  out.print`\n\tLLS Checksum 0x${hex(field.llsChecksum(data.u16(0)), 4)}`;
  const length = field.llsLength(data.u16(2));
  out.print`, Data Length ${length}`;
  // The length counts words, which tcpdump takes for bytes. Fields go by the specification.
  const size = out.recording ? 4 * length : length;
  if (size < 4) throw TRUNCATED;
  data.need(0, size);
  return data.from(size);
}

function printTrailer(rest: Bytes, out: Emitter, field: OspfFields): void {
  if (rest.length < TRAILER_HEADER_LENGTH) throw TRUNCATED;
  const type = field.trailerType(rest.u16(0));
  out.print`\n\tAuthentication Type ${type === HMAC ? "HMAC" : `unknown (0x${hex(type, 4)})`}`;
  const length = field.trailerLength(rest.u16(2)),
    digest = rest.window(TRAILER_HEADER_LENGTH, length - TRAILER_HEADER_LENGTH);
  out.print`, Length ${length}`;
  if (digest.length < 0 || length > rest.length) throw TRUNCATED;
  out.print`, SAID ${field.association(rest.u16(6))}`;
  out.print`, CSN 0x${hex(rest.u32(8), 8)}`;
  out.print`:${hex(field.trailerSequence(rest.u64(8)) & 0xffffffffn, 8)}`;
  field.trailerDigest(digest.array(0, digest.length));
  if (out.verbosity > 1) out.hexDump(digest, "\n\tAuthentication Data ");
}
