/** Intermediate system to intermediate system routing: ISO 10589. */

import { bitNames, type Bytes, type Emitter, hex, protocol, spacePadded, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { printVerdict } from "../osi/nsap.ts";
import { FIELDS, type IsisFields, lspId, nodeId, SYSTEM_ID_LENGTH, systemId } from "./fields.ts";
import { printTlvs } from "./tlvs.ts";

const COMMON_LENGTH = 8, VERSION = 1, DEFAULT_AREAS = 3, BAD_AREAS = 255;
const PRIORITY_MASK = 0x7f, LEVEL_MASK = 0x03;
const PARTITION_REPAIR = 0x80, ATTACHED = 0x78, OVERLOAD = 0x04;
/** An LSP's checksum covers it from its ID on. */
const LIFETIME_OFFSET = 10, LSP_ID_OFFSET = 12, LSP_CHECKSUM_OFFSET = 24;

const CIRCUIT_TYPES = valueNames(
  { 1: "Level 1 only", 2: "Level 2 only", 3: "Level 1, Level 2" },
  (type) => `unknown circuit type 0x${hex(type, 2)}`,
);
const IS_TYPES = ["Unused 0x0 (invalid)", "L1 IS", "Unused 0x2 (invalid)", "L2 IS"];
const ATTACHMENTS = bitNames([[0x08, "default"], [0x10, "delay"], [0x20, "expense"], [0x40, "error"]], {
  separator: " ",
});

interface Layout {
  readonly headerLength: number;
  /** Where the PDU's length lies. */
  readonly lengthOffset: number;
  readonly summarize: (pdu: Bytes) => string;
  readonly print: (pdu: Bytes, out: Emitter, field: IsisFields, wireLength: number) => void;
}

const LAN_HELLO: Layout = {
  headerLength: 27,
  lengthOffset: 17,
  summarize: (pdu) => `src-id ${systemId(pdu, 9)}, lan-id ${nodeId(pdu, 20)}, prio ${pdu.u8(19)}`,
  print(pdu, out, field) {
    printHelloSource(pdu, out, field, "  ");
    out.print`\n\t  lan-id:    ${field.lanId(nodeId(pdu, 20))}, Priority: ${
      field.priority(pdu.u8(19) & PRIORITY_MASK)
    }`;
    out.print`, PDU length: ${pdu.length}`;
  },
};

const POINT_TO_POINT_HELLO: Layout = {
  headerLength: 20,
  lengthOffset: 17,
  summarize: (pdu) => `src-id ${systemId(pdu, 9)}`,
  print(pdu, out, field) {
    printHelloSource(pdu, out, field, " ");
    out.print`\n\t  circuit-id: 0x${hex(field.circuitId(pdu.u8(19)), 2)}, PDU length: ${pdu.length}`;
  },
};

const LINK_STATE: Layout = {
  headerLength: 27,
  lengthOffset: 8,
  summarize: (pdu) =>
    `lsp-id ${lspId(pdu, LSP_ID_OFFSET)}, seq 0x${hex(pdu.u32(20), 8)}, lifetime ${
      spacePadded(pdu.u16(LIFETIME_OFFSET), 5)
    }s`,
  print: printLinkState,
};

const COMPLETE_SEQUENCE: Layout = {
  headerLength: 33,
  lengthOffset: 8,
  summarize: (pdu) => `src-id ${nodeId(pdu, 10)}`,
  print(pdu, out, field) {
    out.print`\n\t  source-id:    ${field.csnpSource(nodeId(pdu, 10))}, PDU length: ${pdu.length}`;
    out.print`\n\t  start lsp-id: ${field.startLspId(lspId(pdu, 17))}\n\t  end lsp-id:   ${
      field.endLspId(lspId(pdu, 25))
    }`;
  },
};

const PARTIAL_SEQUENCE: Layout = {
  ...COMPLETE_SEQUENCE,
  headerLength: 17,
  print: (pdu, out, field) =>
    out.print`\n\t  source-id:    ${field.psnpSource(nodeId(pdu, 10))}, PDU length: ${pdu.length}`,
};

const PDUS: Readonly<Record<number, readonly [name: string, layout: Layout] | undefined>> = {
  15: ["L1 Lan IIH", LAN_HELLO],
  16: ["L2 Lan IIH", LAN_HELLO],
  17: ["p2p IIH", POINT_TO_POINT_HELLO],
  18: ["L1 LSP", LINK_STATE],
  20: ["L2 LSP", LINK_STATE],
  24: ["L1 CSNP", COMPLETE_SEQUENCE],
  25: ["L2 CSNP", COMPLETE_SEQUENCE],
  26: ["L1 PSNP", PARTIAL_SEQUENCE],
  27: ["L2 PSNP", PARTIAL_SEQUENCE],
};

/** Returns false for a PDU that could not be decoded, which the caller then dumps. */
export const isis = protocol({ name: "isis", title: "IS-IS", fields: FIELDS }, (data, out, field): boolean => {
  data.need(0, COMMON_LENGTH);
  if (data.length < COMMON_LENGTH) return refuse(out, " [|isis]");
  const comma = out.options.linkHeaders ? "" : ", ";
  if (comma) out.text("IS-IS");
  const fault = faultOfCommonHeader(data);
  if (fault !== undefined) return refuse(out, fault);
  const type = field.type(data.u8(4)), [name, layout] = PDUS[type] ?? [];
  if (out.verbosity === 0) out.print`${comma}${name ?? `unknown PDU-Type ${type}`}`;
  else {
    out.print`${comma}length ${data.length}\n\t${name ?? `unknown, type ${type}`}`;
    printCommonHeader(data, out, field);
  }

  if (layout !== undefined) return printPdu(data, out, field, layout);
  if (out.verbosity === 0) out.print`, length ${data.length}`;
  else out.hexDump(data.from(COMMON_LENGTH), "\n\t  ");
  return out.verbosity === 0;
});

function faultOfCommonHeader(data: Bytes): string | undefined {
  const headerLength = data.u8(1), idLength = data.u8(3);
  if (data.u8(2) !== VERSION) return `version ${data.u8(2)} packet not supported`;
  if (idLength !== 0 && idLength !== SYSTEM_ID_LENGTH) return `system ID length of ${idLength} is not supported`;
  if (data.u8(5) !== VERSION) return `version ${data.u8(5)} packet not supported`;
  if (headerLength > data.length) return `fixed header length ${headerLength} > packet length ${data.length}`;
  if (headerLength < COMMON_LENGTH) return `fixed header length ${headerLength} < minimum header size ${COMMON_LENGTH}`;
  if (data.u8(7) === BAD_AREAS) return "bad packet -- 255 areas";
}

function printCommonHeader(data: Bytes, out: Emitter, field: IsisFields): void {
  const areas = field.maxAreaAdr(data.u8(7));
  out.print`, hlen: ${field.len(data.u8(1))}, v: ${field.version(data.u8(2))}, pdu-v: ${field.version2(data.u8(5))}`;
  out.print`, sys-id-len: ${SYSTEM_ID_LENGTH} (${field.sysidLen(data.u8(3))}), max-area: ${
    areas || DEFAULT_AREAS
  } (${areas})`;
  if (out.verbosity > 1) out.hexDump(data.window(0, COMMON_LENGTH), "\n\t");
}

function printPdu(data: Bytes, out: Emitter, field: IsisFields, layout: Layout): boolean {
  const { headerLength } = layout;
  if (data.u8(1) !== headerLength) {
    return refuse(
      out,
      `${layout === PARTIAL_SEQUENCE ? "-" : ","} bogus fixed header length ${data.u8(1)} should be ${headerLength}`,
    );
  }
  data.need(0, headerLength);
  if (out.verbosity === 0) {
    out.print`, ${layout.summarize(data)}, length ${data.length}`;
    return true;
  }
  const declared = data.window(0, field.pduLength(data.u16(layout.lengthOffset)));
  layout.print(declared, out, field, data.length);
  if (out.verbosity > 1) out.hexDump(data.window(COMMON_LENGTH, headerLength - COMMON_LENGTH), "\n\t  ");
  const pdu = declared.length < data.length ? declared : data;
  const changing = layout === LINK_STATE ? [[LIFETIME_OFFSET, 2], [LSP_CHECKSUM_OFFSET, 2]] as const : [];
  if (pdu.length < headerLength) out.invalid(` [packet length ${pdu.length} < ${headerLength}] (invalid)`);
  else printTlvs(pdu.from(headerLength), out, field, { pdu, changing });
  return true;
}

function printHelloSource(pdu: Bytes, out: Emitter, field: IsisFields, gap: string): void {
  out.print`\n\t  source-id: ${field.helloSource(systemId(pdu, 9))},${gap}holding time: ${
    field.holdingTimer(pdu.u16(15))
  }s`;
  out.print`, Flags: [${CIRCUIT_TYPES.name(field.circuitType(pdu.u8(8)))}]`;
}

function printLinkState(pdu: Bytes, out: Emitter, field: IsisFields, wireLength: number): void {
  const checksum = field.lspChecksum(pdu.u16(LSP_CHECKSUM_OFFSET)), flags = pdu.u8(26);
  out.print`\n\t  lsp-id: ${field.lspId(lspId(pdu, LSP_ID_OFFSET))}, seq: 0x${hex(field.sequence(pdu.u32(20)), 8)}`;
  out.print`, lifetime: ${spacePadded(field.lifetime(pdu.u16(LIFETIME_OFFSET)), 5)}s\n\t  chksum: 0x${
    hex(checksum, 4)
  }`;
  printVerdict(
    pdu.window(LSP_ID_OFFSET, Math.min(pdu.length, wireLength) - LSP_ID_OFFSET),
    out,
    checksum,
    LSP_CHECKSUM_OFFSET - LSP_ID_OFFSET,
  );
  out.print`, PDU length: ${pdu.length}, Flags: [ `;
  if (field.overload((flags & OVERLOAD) !== 0)) out.text("Overload bit set, ");
  if (field.attached((flags & ATTACHED) >> 3)) out.print`${ATTACHMENTS.list(flags)} ATT bit set, `;
  if (field.partitionRepair((flags & PARTITION_REPAIR) !== 0)) out.text("P bit set, ");
  out.print`${IS_TYPES[field.isType(flags & LEVEL_MASK)]} ]`;
}
