/** TCP's control bits: RFC 9293 section 3.1. */

import { bitNames, Literal } from "../../../dissect/mod.ts";

export const TcpFlag = {
  FIN: 0x01,
  SYN: 0x02,
  RST: 0x04,
  PSH: 0x08,
  ACK: 0x10,
  URG: 0x20,
  ECE: 0x40,
  CWR: 0x80,
} as const;

const LETTERS = bitNames([..."FSRP.UEW"].map((letter, bit) => [1 << bit, letter]), { separator: "" });

const flagsLiteral = (flags: number): Literal => new Literal(`Flags [${LETTERS.list(flags)}]`);
/** Every combination without URG, ECE and CWR. */
const USUAL_FLAGS = Array.from({ length: TcpFlag.URG }, (_, flags) => flagsLiteral(flags));

/** `Flags [S.]` */
export function flagsText(flags: number): Literal {
  return flags < USUAL_FLAGS.length ? USUAL_FLAGS[flags] : flagsLiteral(flags);
}
