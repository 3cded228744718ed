/** SCTP's data chunks, and the step to what they carry: RFC 9260 section 3.3.1. */

import { type Bytes, type Emitter, type Fields, fields, hex, type Segment, valueNames } from "../../../dissect/mod.ts";

const FIXED_LENGTH = 12;
const M3UA_PAYLOAD = 3;

// deno-fmt-ignore
const PAYLOAD_PROTOCOLS = valueNames({
  1: "ISDN Q.921", 2: "M2UA", [M3UA_PAYLOAD]: "M3UA", 4: "SUA", 5: "M2PA", 6: "V5.2", 7: "H.248", 8: "BICC", 9: "TALI",
  10: "DUA", 11: "ASAP", 12: "ENRP", 13: "H.323", 14: "Q.IPC", 15: "SIMCO", 16: "DDPSC", 17: "DDPSSC", 18: "S1AP",
  19: "RUA", 20: "HNBAP", 21: "ForCES HP", 22: "ForCES MP", 23: "ForCES LP", 24: "SBc-AP", 25: "NBAP", 27: "X2AP",
}, (id) => `0x${hex(id)}`);

export const DATA_FIELDS = fields({
  dataTsnRaw: "uint",
  dataSid: "uint",
  dataSsn: "uint",
  dataPayloadProtoId: ["uint", PAYLOAD_PROTOCOLS],
  payload: "bytes",
});

/** False if the chunk is empty, which it must not be. */
export function dissectData(
  body: Bytes,
  out: Emitter,
  field: Fields<typeof DATA_FIELDS>,
  segment: Segment,
): boolean {
  const id = field.dataPayloadProtoId(body.u32(8));
  out.print`[TSN: ${field.dataTsnRaw(body.u32(0))}] [SID: ${field.dataSid(body.u16(4))}] `;
  out.print`[SSEQ ${field.dataSsn(body.u16(6))}] [PPID ${PAYLOAD_PROTOCOLS.name(id)}] `;
  const payload = out.payload(body.from(FIXED_LENGTH));
  if (payload.length === 0) return false;
  field.payload(payload.capturedBytes());
  const { sctpPort, sctpPayload } = out.tables;
  const carried = sctpPort.get(segment.sourcePort) ?? sctpPort.get(segment.destinationPort) ?? sctpPayload.get(id);
  if (carried !== undefined) {
    out.dissect(carried, payload, segment);
    out.label = "sctp";
  } else if (out.verbosity > 1) {
    const { quiet, hexDump, hexAsciiDump } = out.options;
    out.text(quiet || hexDump + hexAsciiDump > 0 ? "[Payload" : "[Payload:").undecoded(payload);
    out.text("]");
  }
  return true;
}
