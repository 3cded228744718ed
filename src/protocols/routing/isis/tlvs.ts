/** The walk over a PDU's TLVs, and those that describe the router or protect the PDU. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  hex,
  hexBytes,
  spacePadded,
  TRUNCATED,
  valueNames,
} from "../../../dissect/mod.ts";
import { OUI_NAMES } from "../../../names/oui.ts";
import { refuse } from "../../common/faults.ts";
import { checkHmacMd5, HMAC_MD5_LENGTH } from "../../common/hmac_md5.ts";
import { printPaddedText } from "../../common/partial_text.ts";
import { IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import { asNumberText } from "../../common/route_distinguisher.ts";
import { tlvs } from "../../common/tlv.ts";
import { counted, nsapText, printNlpids, printVerdict } from "../osi/nsap.ts";
import { ADJACENCY_TLVS } from "./adjacency.ts";
import {
  END_OF_PDU,
  type IsisFields,
  lspId,
  type Outcome,
  SYSTEM_ID_LENGTH,
  systemId,
  type TlvKinds,
} from "./fields.ts";
import { NEIGHBOR_TLVS } from "./neighbors.ts";
import { PREFIX_TLVS } from "./prefixes.ts";
import { BRIDGING_TLVS } from "./shortest_path_bridging.ts";
import { each, printTopology, TLV_LAYOUT } from "./values.ts";

const AUTHENTICATION = 10, CHECKSUM = 12;
const CLEARTEXT = 1, GENERIC_CRYPTO = 3, HMAC_MD5 = 54;
const LSP_ENTRY_LENGTH = 16, AS_NUMBER_TAG = 2, CAPABILITY_LENGTH = 5, SR_CAPABILITIES = 2, SR_RANGE_LENGTH = 5;

const AUTHENTICATION_TYPES = valueNames({
  [CLEARTEXT]: "simple text password",
  [GENERIC_CRYPTO]: "Generic Crypto key-id",
  [HMAC_MD5]: "HMAC-MD5 password",
  255: "Routing Domain private password",
}, (type) => `unknown Authentication type 0x${hex(type, 2)}`);
const INTER_DOMAIN_TYPES = valueNames(
  { 0: "Reserved", 1: "Routing-Domain Specific", [AS_NUMBER_TAG]: "AS Number Tag" },
  (type) => `Unknown (0x${hex(type, 2)})`,
);
const CAPABILITY_FLAGS = bitNames([[0x01, "S bit"], [0x02, "D bit"]]);
const SR_FLAGS = bitNames([[0x80, "ipv4"], [0x40, "ipv6"]], { none: "None" });

const KINDS: TlvKinds = {
  ...ADJACENCY_TLVS,
  ...NEIGHBOR_TLVS,
  ...PREFIX_TLVS,
  ...BRIDGING_TLVS,
  1: ["Area address(es)", printAreas],
  4: [
    "Partition DIS",
    each(SYSTEM_ID_LENGTH, (id, out, field) => out.print`\n\t      ${field.partitionDis(systemId(id, 0))}`),
  ],
  7: ["Instance Identifier", printInstance, 4],
  8: ["Padding", () => {}],
  9: [
    "LSP entries",
    each(LSP_ENTRY_LENGTH, (entry, out, field) => field.entry(() => printLspEntry(entry, out, field))),
  ],
  [AUTHENTICATION]: ["Authentication", undefined, 1],
  [CHECKSUM]: ["Checksum", undefined, 2],
  13: ["Purge Originator Identifier", printPurgeOriginator, 1],
  14: [
    "LSP Buffersize",
    (value, out, field) => out.print`\n\t      LSP Buffersize: ${field.bufferSize(value.u16(0))}`,
    2,
  ],
  42: ["DECnet Phase IV"],
  66: ["Lucent Proprietary"],
  129: [
    "Protocols supported",
    (value, out, field) => printNlpids(value, out.text("\n\t      NLPID(s): "), field.nlpid),
  ],
  131: ["Inter-Domain Information Type", printInterDomain, 1],
  132: [
    "IPv4 Interface address(es)",
    each(
      IPV4_LENGTH,
      (address, out, field) => out.print`\n\t      IPv4 interface address: ${field.ipv4Interface(address.ipv4(0))}`,
    ),
  ],
  133: ["IPv4 authentication (deprecated)"],
  134: [
    "Traffic Engineering Router ID",
    (value, out, field) => out.print`\n\t      Traffic Engineering Router ID: ${field.teRouterId(value.ipv4(0))}`,
    IPV4_LENGTH,
  ],
  137: ["Hostname", (value, out, field) => printPaddedText(value, out.text("\n\t      Hostname: "), field.hostname)],
  176: ["Nortel Proprietary"],
  177: ["Nortel Proprietary"],
  229: ["Multi Topology", printTopologies, 2],
  232: [
    "IPv6 Interface address(es)",
    each(
      IPV6_LENGTH,
      (address, out, field) => out.print`\n\t      IPv6 interface address: ${field.ipv6Interface(address.ipv6(0))}`,
    ),
  ],
  242: ["IS-IS Router Capability", printRouterCapability],
  250: ["Vendor Private", printVendor, 3],
};

/** What checksums and digests cover. */
interface Covered {
  readonly pdu: Bytes;
  /** The header fields that a digest leaves out, as offsets and lengths. */
  readonly changing: readonly (readonly [number, number])[];
}

export function printTlvs(data: Bytes, out: Emitter, field: IsisFields, covered: Covered): void {
  for (const { type, value, rest, overruns } of tlvs(data, TLV_LAYOUT)) {
    if (rest.length < 2) throw TRUNCATED;
    out.print`\n\t    ${KINDS[type]?.[0] ?? "unknown"} TLV #${type}, length: ${value.length}`;
    if (overruns) throw TRUNCATED;
    if (field.clv(() => printValue(value, out, field, type, covered)) === END_OF_PDU) return;
    if (out.verbosity > 1) out.hexDump(value, "\n\t      ");
  }
}

function printValue(
  value: Bytes,
  out: Emitter,
  field: IsisFields,
  type: number,
  covered: Covered,
): Outcome {
  const [, print, minimumLength = 0] = KINDS[field.tlvType(type)] ?? [];
  if (field.tlvLength(value.length) < minimumLength) out.truncated();
  else if (print !== undefined) return print(value, out, field);
  else if (type === AUTHENTICATION) printAuthentication(value, out, field, covered);
  else if (type === CHECKSUM) {
    out.print`\n\t      checksum: 0x${hex(field.checksum(value.u16(0)), 4)} `;
    printVerdict(covered.pdu, out, value.u16(0), value.start - covered.pdu.start);
  } else if (out.verbosity <= 1) out.hexDump(value, "\n\t\t");
}

function printAuthentication(value: Bytes, out: Emitter, field: IsisFields, { pdu, changing }: Covered): void {
  const type = field.authType(value.u8(0)), secret = value.from(1);
  out.print`\n\t      ${AUTHENTICATION_TYPES.name(type)}: `;
  if (type === CLEARTEXT) printPaddedText(secret, out, field.password);
  else if (type === HMAC_MD5) {
    printDigest(secret, out, field);
    if (secret.length !== HMAC_MD5_LENGTH) out.invalid(", (invalid subTLV) ");
    out.text(checkHmacMd5(pdu, out, secret, changing));
  } else if (type === GENERIC_CRYPTO) {
    if (secret.length < 2) return out.truncated();
    out.print`${field.keyId(secret.u16(0))}, password: `;
    printDigest(secret.from(2), out, field);
  } else out.hexDump(secret, "\n\t\t  ");
}

function printDigest(digest: Bytes, out: Emitter, field: IsisFields): void {
  out.text(hexBytes(field.digest(digest.capturedBytes())));
  digest.need(0, digest.length);
}

function printAreas(value: Bytes, out: Emitter, field: IsisFields): void {
  for (let rest = value; rest.length > 0; rest = rest.from(1 + rest.u8(0))) {
    const area = counted(rest, 0);
    if (area.length >= rest.length) return;
    out.print`\n\t      Area address (length: ${area.length}): ${field.areaAddress(nsapText(area))}`;
  }
}

/** RFC 8202. */
function printInstance(value: Bytes, out: Emitter, field: IsisFields): void {
  const count = (value.length >> 1) - 1;
  out.print`\n\t      Instance ID: ${field.iid(value.u16(0))}, ITIDs(${count}): `;
  for (let index = 1; index <= count; index++) {
    out.print`${field.supportedItid(value.u16(2 * index))}${index < count ? ", " : ""}`;
  }
}

function printLspEntry(entry: Bytes, out: Emitter, field: IsisFields): void {
  out.print`\n\t      lsp-id: ${field.entryId(lspId(entry, 2))}`;
  out.print`, seq: 0x${hex(field.entrySequence(entry.u32(10)), 8)}`;
  out.print`, lifetime: ${spacePadded(field.entryLifetime(entry.u16(0)), 5)}s`;
  out.print`, chksum: 0x${hex(field.entryChecksum(entry.u16(14)), 4)}`;
}

/** RFC 6232. */
function printPurgeOriginator(value: Bytes, out: Emitter, field: IsisFields): void {
  const count = value.u8(0);
  if (count === 0) return out.invalid(" No system IDs supplied");
  for (const [index, role] of ["Purge Originator", "Received from"].slice(0, count).entries()) {
    const id = value.from(1 + index * SYSTEM_ID_LENGTH);
    if (id.length < SYSTEM_ID_LENGTH) return out.truncated();
    out.print`\n\t      ${role} System-ID: ${field.purgeOriginator(systemId(id, 0))}`;
  }
}

/** RFC 1195 section 5.1. */
function printInterDomain(value: Bytes, out: Emitter, field: IsisFields): void {
  const type = field.interDomainType(value.u8(0));
  out.print`\n\t      Inter-Domain Information Type: ${INTER_DOMAIN_TYPES.name(type)}`;
  if (type !== AS_NUMBER_TAG) out.hexDump(value.from(1), "\n\t      ");
  else if (value.length < 3) out.truncated();
  else out.print`AS Number: ${asNumberText(out, field.asNumber(value.u16(1)))}`;
}

function printTopologies(value: Bytes, out: Emitter, field: IsisFields): void {
  for (let rest = value; rest.length > 0; rest = rest.from(2)) {
    if (rest.length === 1) return out.invalid("\n\t      invalid MT-ID");
    printTopology(rest, out, field);
  }
}

/** RFC 7981. */
function printRouterCapability(value: Bytes, out: Emitter, field: IsisFields): boolean | void {
  if (value.length < CAPABILITY_LENGTH) {
    return refuse(out, ` [object length ${value.length} < ${CAPABILITY_LENGTH}] (invalid)`);
  }
  out.print`\n\t      Router-ID ${field.routerId(value.ipv4(0))}`;
  out.print`, Flags [${CAPABILITY_FLAGS.list(field.routerFlags(value.u8(4)))}]`;
  for (let rest = value.from(CAPABILITY_LENGTH); rest.length >= 2; rest = rest.from(2 + rest.u8(1))) {
    const type = field.subTlvType(rest.u8(0)), inner = counted(rest, 1);
    out.print`\n\t\t${type === SR_CAPABILITIES ? "SR-Capabilities" : "unknown"} subTLV #${type}, length: ${
      field.subTlvLength(inner.length)
    }`;
    if (2 + inner.length > rest.length) return;
    if (!inner.isComplete) return void out.flag("truncated");
    if (type === SR_CAPABILITIES) printLabelRanges(inner, out, field);
    else out.hexDump(inner, "\n\t\t");
  }
}

/** RFC 8667 section 3.1. */
function printLabelRanges(value: Bytes, out: Emitter, field: IsisFields): void {
  out.print`, Flags [${SR_FLAGS.list(field.srFlags(value.u8(0)))}], Range ${field.srRange(value.u24(1))}`;
  for (let rest = value.from(1); rest.length >= SR_RANGE_LENGTH; rest = rest.from(SR_RANGE_LENGTH + rest.u8(4))) {
    const sid = counted(rest, 4);
    if (SR_RANGE_LENGTH + sid.length > rest.length) return;
    if (rest.u8(3) !== 1) out.hexDump(sid, "\n\t\t  ");
    else if (sid.length === 3) out.print`, SID value ${field.srSid(sid.u24(0))}`;
    else if (sid.length === 4) out.print`, SID value ${field.srSid(sid.u32(0))}`;
    else out.print`, Unknown SID length${sid.length}`;
  }
}

function printVendor(value: Bytes, out: Emitter, field: IsisFields): void {
  const oui = field.oui(value.u24(0));
  out.print`\n\t      Vendor: ${OUI_NAMES.name(oui, "Unknown")} (${oui})`;
  out.hexDump(value.from(3), "\n\t\t");
}
