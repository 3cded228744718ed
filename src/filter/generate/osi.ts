/** OSI network protocols (ISO/TR 9577) and the PDU types of IS-IS (ISO 10589). */

import { and, type Condition, equals, load } from "../graph/terms.ts";
import { Sap } from "../numbers.ts";
import type { Layers } from "./layers.ts";
import { carries } from "./link_protocol.ts";

export const NLPIDS = { clnp: 0x81, esis: 0x82, isis: 0x83 } as const;

const PDU_TYPE = 4;
const FRAME_RELAY_UI = 0x0300;
// deno-fmt-ignore
const Pdu = {
  L1_HELLO: 15, L2_HELLO: 16, POINT_TO_POINT_HELLO: 17, L1_LSP: 18, L2_LSP: 20,
  L1_CSNP: 24, L2_CSNP: 25, L1_PSNP: 26, L2_PSNP: 27,
};

export const ISIS_PDU_GROUPS = {
  l1: [Pdu.L1_HELLO, Pdu.POINT_TO_POINT_HELLO, Pdu.L1_LSP, Pdu.L1_CSNP, Pdu.L1_PSNP],
  l2: [Pdu.L2_HELLO, Pdu.POINT_TO_POINT_HELLO, Pdu.L2_LSP, Pdu.L2_CSNP, Pdu.L2_PSNP],
  iih: [Pdu.L1_HELLO, Pdu.L2_HELLO, Pdu.POINT_TO_POINT_HELLO],
  lsp: [Pdu.L1_LSP, Pdu.L2_LSP],
  snp: [Pdu.L1_CSNP, Pdu.L2_CSNP, Pdu.L1_PSNP, Pdu.L2_PSNP],
  csnp: [Pdu.L1_CSNP, Pdu.L2_CSNP],
  psnp: [Pdu.L1_PSNP, Pdu.L2_PSNP],
} as const;

export function osiProtocol(layers: Layers, nlpid: number): Condition {
  if (layers.typeIsNlpid) return equals(load(2, layers.type), FRAME_RELAY_UI | nlpid);
  return and(carries(layers, Sap.ISO), equals(load(1, layers.osi, layers.nlpidPadding), nlpid));
}

export function isisPdu(layers: Layers, types: readonly number[]): Condition {
  return and(osiProtocol(layers, NLPIDS.isis), equals(load(1, layers.osi, PDU_TYPE), ...types));
}
