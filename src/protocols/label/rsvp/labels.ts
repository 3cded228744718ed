/** RSVP's labels and requests for them: RFC 3209 section 4, RFC 3471 and RFC 3473. */

import { type Bytes, hex, valueNames } from "../../../dissect/mod.ts";
import { LSP_ENCODINGS, SWITCHING_CAPABILITIES } from "../../common/traffic_engineering.ts";
import { ETHER_TYPE_NAMES } from "../../link/ether_type.ts";
import { type Forms, type Outcome, type Place, tooShort } from "./fields.ts";

const MERGE = 0x80, VPI_MASK = 0x0fff, DLCI_MASK = 0x7fffff, LABEL_TYPE_MASK = 0x7f;
const INCLUSIVE_RANGE = 2, EXCLUSIVE_RANGE = 3;

const DLCI_WIDTHS = valueNames({ 0: "10", 2: "23" }, "");
const ACTIONS = valueNames({
  0: "Inclusive list",
  1: "Exclusive list",
  [INCLUSIVE_RANGE]: "Inclusive range",
  [EXCLUSIVE_RANGE]: "Exclusive range",
});
// deno-fmt-ignore
const PAYLOADS = valueNames({
  1: "Reserved", 2: "Reserved", 3: "Reserved", 4: "Reserved", 5: "Asynchronous mapping of E4",
  6: "Asynchronous mapping of DS3/T3", 7: "Asynchronous mapping of E3", 8: "Bit synchronous mapping of E3",
  9: "Byte synchronous mapping of E3", 10: "Asynchronous mapping of DS2/T2", 11: "Bit synchronous mapping of DS2/T2",
  12: "Reserved", 13: "Asynchronous mapping of E1", 14: "Byte synchronous mapping of E1",
  15: "Byte synchronous mapping of 31 * DS0", 16: "Asynchronous mapping of DS1/T1",
  17: "Bit synchronous mapping of DS1/T1", 18: "Byte synchronous mapping of DS1/T1", 19: "VC-11 in VC-12",
  20: "Reserved", 21: "Reserved", 22: "DS1 SF Asynchronous", 23: "DS1 ESF Asynchronous", 24: "DS3 M23 Asynchronous",
  25: "DS3 C-Bit Parity Asynchronous", 26: "VT/LOVC", 27: "STS SPE/HOVC", 28: "POS - No Scrambling, 16 bit CRC",
  29: "POS - No Scrambling, 32 bit CRC", 30: "POS - Scrambling, 16 bit CRC", 31: "POS - Scrambling, 32 bit CRC",
  32: "ATM mapping", 33: "Ethernet PHY", 34: "SONET/SDH", 35: "Reserved (SONET deprecated)", 36: "Digital Wrapper",
  37: "Lambda", 38: "ANSI/ETSI PDH", 39: "Reserved", 40: "Link Access Protocol SDH (X.85 and X.86)", 41: "FDDI",
  42: "DQDB (ETSI ETS 300 216)", 43: "FiberChannel-3 (Services)", 44: "HDLC", 45: "Ethernet V2/DIX (only)",
  46: "Ethernet 802.3 (only)", 47: "G.709 ODUj", 48: "G.709 OTUk(v)", 49: "CBR/CBRa", 50: "CBRb", 51: "BSOT",
  52: "BSNT", 53: "IP/PPP (GFP)", 54: "Ethernet MAC (framed GFP)", 55: "Ethernet PHY (transparent GFP)", 56: "ESCON",
  57: "FICON", 58: "Fiber Channel",
});

export const LABELS: Forms = {
  1: ["Label", 0, (value, { out, field, line }) => {
    for (let at = 0; at < value.length; at += 4) out.print`${line}Label: ${field.label(value.u32(at))}`;
  }],
  2: [
    "Generalized Label",
    4,
    (value, { out, field, line }) => out.print`${line}Generalized Label: ${field.label(value.u32(0))}`,
  ],
  3: ["Waveband Switching", 12, (value, { out, field, line }) => {
    out.print`${line}Waveband ID: ${field.waveband(value.u32(0))}`;
    out.print`${line}Start Label: ${field.label(value.u32(4))}, Stop Label: ${field.label(value.u32(8))}`;
  }],
};

export const LABEL_REQUESTS: Forms = {
  1: ["without label range", 0, (value, place) => {
    for (let at = 0; at < value.length; at += 4) printProtocol(value.from(at), place);
  }],
  2: ["with ATM label range", 12, printAtmRequest],
  3: ["with FR label range", 12, printFrameRelayRequest],
  4: ["Generalized Label", 4, printGeneralizedRequest],
};

export const LABEL_SETS: Forms = { 1: ["1", 4, printLabelSet] };

function printProtocol(value: Bytes, { out, field, line }: Place): void {
  const type = field.l3pid(value.u16(2));
  out.print`${line}L3 Protocol ID: ${ETHER_TYPE_NAMES.name(type, `Unknown Protocol (0x${hex(type, 4)})`)}`;
}

function printAtmRequest(value: Bytes, place: Place): void {
  const { out, field, line } = place;
  printProtocol(value, place);
  out.print`,${value.u8(4) & MERGE ? "no" : ""} merge capability`;
  for (const [bound, at] of [["Minimum", 4], ["Maximum", 8]] as const) {
    out.print`${line}${bound} VPI/VCI: ${field.vpi(value.u16(at) & VPI_MASK)}/${
      field.vci(value.u16(at + 2)) & VPI_MASK
    }`;
  }
}

function printFrameRelayRequest(value: Bytes, place: Place): void {
  const { out, field, line } = place;
  printProtocol(value, place);
  out.print`${line}Minimum/Maximum DLCI: ${field.dlci(value.u32(4) & DLCI_MASK)}/${
    field.dlci(value.u32(8) & DLCI_MASK)
  }`;
  out.print`, ${DLCI_WIDTHS.name(value.u16(4) >> 7 & 0x03)} bit DLCI`;
}

function printGeneralizedRequest(value: Bytes, { out, field, line }: Place): void {
  const encoding = field.encoding(value.u8(0)),
    switching = field.switching(value.u8(1)),
    payload = field.payload(value.u16(2));
  out.print`${line}LSP Encoding Type: ${LSP_ENCODINGS.name(encoding)} (${encoding})`;
  out.print`${line}Switching Type: ${SWITCHING_CAPABILITIES.name(switching)} (${switching})`;
  out.print`, Payload ID: ${PAYLOADS.name(payload)} (0x${hex(payload, 4)})`;
}

function printLabelSet(value: Bytes, place: Place): Outcome {
  const { out, field, line } = place, action = field.action(value.u8(0));
  out.print`${line}Action: ${ACTIONS.name(action)} (${action}), Label type: ${
    field.labelType(value.u8(3) & LABEL_TYPE_MASK)
  }`;
  if (action === INCLUSIVE_RANGE || action === EXCLUSIVE_RANGE) {
    if (value.length < 12) return tooShort(place);
    return out.print`${line}Start range: ${field.label(value.u32(4))}, End range: ${field.label(value.u32(8))}`;
  }
  for (let at = 4; at < value.length; at += 4) out.print`${line}Subchannel #${at / 4}: ${field.label(value.u32(at))}`;
}
