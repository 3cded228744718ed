/** Headers that capture tools put before a packet of another link type: PPI, Apple's PKTAP and Hilscher's netANALYZER. */

import { type Bytes, type Emitter, type Protocol, protocol } from "../../../dissect/mod.ts";
import { dltFromLinkType, linkTypeFromDlt, linkTypeName } from "../../../packet/link_types.ts";
import { ethernet } from "../ethernet.ts";

const PPI_MIN_LENGTH = 8, PPI_MAX_LENGTH = 65532;

export const ppi = protocol({
  name: "ppi",
  title: "Per-packet information",
  fields: { version: "uint", length: "uint", dlt: "uint" },
}, (data, out, field): number => {
  const dlt = field.dlt(data.u32le(4)), length = field.length(data.u16le(2)), version = field.version(data.u8(0));
  if (length < PPI_MIN_LENGTH || length > PPI_MAX_LENGTH) {
    out.invalid(` [length ${length} < ${PPI_MIN_LENGTH} or > ${PPI_MAX_LENGTH}] (invalid)`);
    return data.captured;
  }
  data.need(0, length);
  const printHeader = (): void => printWrapper(data, out, `V.${version} `, dlt, length);
  if (out.options.linkHeaders) printHeader();
  return length + dissectWrapped(data.from(length), out, dlt, printHeader);
});

const PKTAP_MIN_LENGTH = 108, INTERFACE_NAME_LENGTH = 24, COMMAND_LENGTH = 20;
const NO_RECORD = 0, PACKET_RECORD = 1;

export const pktap = protocol({
  name: "pktap",
  title: "Apple packet tap",
  fields: { hdrlen: "uint", rectype: "uint", dlt: "uint", ifname: "string", pid: "uint", cmdname: "string" },
}, (data, out, field): number => {
  const invalid = (reason: string): number => {
    out.invalid(` (${reason}) (invalid)`);
    return 0;
  };
  if (data.length < PKTAP_MIN_LENGTH) return invalid(`packet too short, ${data.length} < ${PKTAP_MIN_LENGTH}`);
  const dlt = field.dlt(data.u32le(8)), length = field.hdrlen(data.u32le(0));
  if (length < PKTAP_MIN_LENGTH) return invalid(`pkt_len too small, ${length} < ${PKTAP_MIN_LENGTH}`);
  if (length > data.length) return invalid(`pkt_len too big, ${length} > ${data.length}`);
  data.need(0, length);
  field.ifname(data.cString(12, INTERFACE_NAME_LENGTH));
  field.pid(data.u32le(52));
  field.cmdname(data.cString(56, COMMAND_LENGTH));

  const printHeader = (): void => printWrapper(data, out, "", dlt, length);
  if (out.options.linkHeaders) printHeader();
  const record = field.rectype(data.u32le(4));
  if (record === NO_RECORD) out.text("no data");
  return length + (record === PACKET_RECORD ? dissectWrapped(data.from(length), out, dlt, printHeader) : 0);
});

/** These headers hold a platform's DLT_ number, so a number that exists only in files means nothing here. */
function linkTypeOf(dlt: number): number | undefined {
  const linkType = linkTypeFromDlt(dlt);
  return dltFromLinkType(linkType) === dlt ? linkType : undefined;
}

function printWrapper(data: Bytes, out: Emitter, lead: string, dlt: number, headerLength: number): void {
  const linkType = linkTypeOf(dlt), name = (linkType === undefined ? undefined : linkTypeName(linkType)) ?? "UNKNOWN";
  out.print`${out.options.quiet ? name : `${lead}DLT ${name} (${dlt}) len ${headerLength}`}, length ${data.length}: `;
}

/** Returns the length of the inner link header. */
function dissectWrapped(data: Bytes, out: Emitter, dlt: number, printHeader: () => void): number {
  const linkType = linkTypeOf(dlt), link = linkType === undefined ? undefined : out.tables.linkType.get(linkType);
  // tcpdump counts the inner header twice, and `-x` shows it.
  if (link !== undefined) return 2 * out.dissect(link, data);
  if (!out.options.linkHeaders) printHeader();
  out.undecoded(out.payload(data));
  return 0;
}

function netAnalyzerOf(label: string, headerLength: number): Protocol<void, number> {
  return protocol({ name: "netanalyzer", title: "Hilscher netANALYZER", label, fields: {} }, (data, out): number => {
    data.need(0, headerLength);
    return headerLength + out.dissect(ethernet, data.from(headerLength));
  });
}

export const netAnalyzer = netAnalyzerOf("netanalyzer", 4);
/** In transparent mode, Ethernet's preamble is captured too. */
export const transparentNetAnalyzer = netAnalyzerOf("netanalyzer_transparent", 12);
