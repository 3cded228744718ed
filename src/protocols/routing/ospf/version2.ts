/** Open shortest path first, version 2: RFC 2328, with the link-local signalling of RFC 5613. */

import { bitNames, type Bytes, type Emitter, hex, plural, TRUNCATED, valueNames } from "../../../dissect/mod.ts";
import { printPaddedText } from "../../common/partial_text.ts";
import type { OspfFields } from "./fields.ts";
import { OPTIONS, printLsa, printLsaHeader, printRequest } from "./lsa.ts";
import {
  hasNeighbors,
  LSA_HEADER_LENGTH,
  PACKET_TYPES,
  PacketType,
  printDesignatedRouters,
  printNeighbors,
  printOrigin,
  REQUEST_LENGTH,
} from "./packet.ts";

const VERSION = 2, HEADER_LENGTH = 24, DESCRIPTION_LENGTH = 8;
const SIMPLE = 1, CRYPTOGRAPHIC = 2, PASSWORD_LENGTH = 8, MD5_LENGTH = 16, DIGEST_LENGTH_OFFSET = 19;
const HAS_SIGNALLING = 0x10, EXTENDED_OPTIONS = 1, SIGNALLING_DIGEST = 2, SIGNALLING_DIGEST_LENGTH = 20;

const AUTHENTICATION_TYPES = valueNames({ 0: "none", [SIMPLE]: "simple", [CRYPTOGRAPHIC]: "MD5" }, "unknown");
const DESCRIPTION_FLAGS = bitNames([[0x04, "Init"], [0x02, "More"], [0x01, "Master"], [0x08, "OOBResync"]]);
const SIGNALLING_TLVS = valueNames({
  [EXTENDED_OPTIONS]: "Extended Options",
  [SIGNALLING_DIGEST]: "MD5 Authentication",
}, "Unknown TLV");
const SIGNALLING_OPTIONS = bitNames([[0x01, "LSDB resync"], [0x02, "Restart"]], { none: "?" });

export function printVersion2(packet: Bytes, out: Emitter, field: OspfFields): void {
  out.label = "ospf2";
  // tcpdump takes a digest off the end of what was captured, wherever that ends.
  const digestLength = packet.u16(14) === CRYPTOGRAPHIC ? MD5_LENGTH : 0;
  const whole = out.printing ? packet.slice(0, packet.captured - digestLength).window(0, packet.length) : packet;
  const data = whole.window(0, whole.length - digestLength);
  const version = field.version(data.u8(0));
  out.print`OSPFv${version}`;
  const type = field.msg(data.u8(1));
  out.print`, ${PACKET_TYPES.name(type, `unknown LS-type ${type}`)}, length ${data.length}`;
  if (!PACKET_TYPES.has(type) || out.verbosity === 0) return;
  const length = field.packetLength(data.u16(2));
  if (length !== data.length) out.print` [len ${length}]`;
  printOrigin(data, out, field);
  if (!printAuthentication(data, out, field)) return;
  if (version !== VERSION) return out.print` ospf [version ${version}]`;
  printBody(data.window(HEADER_LENGTH, Math.min(length, data.length) - HEADER_LENGTH), out, field, type);
  if (length < data.length && announcesSignalling(data.from(HEADER_LENGTH), type)) {
    printSignalling(whole.from(length + (digestLength === 0 ? 0 : data.u8(DIGEST_LENGTH_OFFSET))), out, field);
  }
}

/** Returns whether the type is known. */
function printAuthentication(data: Bytes, out: Emitter, field: OspfFields): boolean {
  const type = field.authType(data.u16(14));
  data.need(16, PASSWORD_LENGTH);
  out.print`, Authentication Type: ${AUTHENTICATION_TYPES.name(type)} (${type})`;
  if (type === SIMPLE) {
    printPaddedText(data.slice(16, PASSWORD_LENGTH), out.text("\n\tSimple text password: "), field.password);
  } else if (type === CRYPTOGRAPHIC) {
    out.print`\n\tKey-ID: ${field.keyId(data.u8(18))}, Auth-Length: ${
      field.digestLength(data.u8(DIGEST_LENGTH_OFFSET))
    }`;
    out.print`, Crypto Sequence Number: 0x${hex(field.cryptoSequence(data.u32(20)), 8)}`;
  }
  return AUTHENTICATION_TYPES.has(type);
}

function printBody(body: Bytes, out: Emitter, field: OspfFields, type: number): void {
  switch (type) {
    case PacketType.HELLO:
      return printHello(body, out, field);
    case PacketType.DESCRIPTION:
      out.print`\n\tOptions [${OPTIONS.list(field.options(body.u8(2)))}]`;
      out.print`, DD Flags [${DESCRIPTION_FLAGS.list(field.dbd(body.u8(3)))}]`;
      if (field.mtu(body.u16(0)) !== 0) out.print`, MTU: ${body.u16(0)}`;
      out.print`, Sequence: 0x${hex(field.ddSequence(body.u32(4)), 8)}`;
      return printHeaders(body.from(DESCRIPTION_LENGTH), out, field);
    case PacketType.REQUEST:
      for (let at = 0; at < body.length; at += REQUEST_LENGTH) {
        field.advertisement(() => printRequest(body.from(at), out, field));
      }
      return;
    case PacketType.UPDATE:
      return printUpdate(body, out, field);
  }
  printHeaders(body, out, field);
}

function printHello(body: Bytes, out: Emitter, field: OspfFields): void {
  out.print`\n\tOptions [${OPTIONS.list(field.options(body.u8(6)))}]`;
  const deadInterval = field.deadInterval(body.u32(8));
  out.print`\n\t  Hello Timer ${field.helloInterval(body.u16(4))}s, Dead Timer ${deadInterval}s`;
  out.print`, Mask ${field.networkMask(body.ipv4(0))}, Priority ${field.priority(body.u8(7))}`;
  printDesignatedRouters(body, out, field);
  if (hasNeighbors(body)) printNeighbors(body, out.text("\n\t  Neighbor List:"), field);
}

function printHeaders(list: Bytes, out: Emitter, field: OspfFields): void {
  for (let at = 0; at < list.length; at += LSA_HEADER_LENGTH) {
    if (field.advertisement(() => printLsaHeader(list.from(at), out, field)) === undefined) return;
  }
}

function printUpdate(body: Bytes, out: Emitter, field: OspfFields): void {
  const count = field.lsaCount(body.u32(0));
  out.print`, ${count} LSA${plural(count)}`;
  for (let number = 1, at = 4; number <= count; number++) {
    out.print`\n\t  LSA #${number}`;
    const length = field.advertisement(() => printLsa(body.from(at), out, field));
    if (length === undefined) throw TRUNCATED;
    at += length;
  }
}

function announcesSignalling(body: Bytes, type: number): boolean {
  return type <= PacketType.DESCRIPTION && (body.u8(type === PacketType.HELLO ? 6 : 2) & HAS_SIGNALLING) !== 0;
}

function printSignalling(block: Bytes, out: Emitter, field: OspfFields): void {
  if (block.length <= 0) return out.invalid("\n\t[LLS truncated]");
  out.print`\n\t  LLS: checksum: 0x${hex(field.llsChecksum(block.u16(0)), 4)}`;
  out.print`, length: ${field.llsLength(block.u16(2))}`;
  for (let rest = block.from(4); rest.length > 0;) {
    const type = field.tlvType(rest.u16(0));
    out.print`\n\t    ${SIGNALLING_TLVS.name(type)} (${type})`;
    const length = field.tlvLength(rest.u16(2));
    const expected = type === EXTENDED_OPTIONS ? 4 : type === SIGNALLING_DIGEST ? SIGNALLING_DIGEST_LENGTH : length;
    out.print`, length: ${length}`;
    if (length !== expected) out.invalid(` [should be ${expected}]`);
    if (type === EXTENDED_OPTIONS) {
      const options = field.llsOptions(rest.u32(4));
      out.print`\n\t      Options: 0x${hex(options, 8)} [${SIGNALLING_OPTIONS.list(options)}]`;
    } else if (type === SIGNALLING_DIGEST) {
      out.print`\n\t      Sequence number: 0x${hex(field.llsSequence(rest.u32(4)), 8)}`;
    }
    rest = rest.from(4 + expected);
  }
}
