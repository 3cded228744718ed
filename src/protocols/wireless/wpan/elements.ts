/** The lists of information elements in IEEE 802.15.4 frames: clause 7.4. */

import { type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { fail, type Field, reserved, spacedBytes } from "./common.ts";
import { type ContentPrinter, HEADER_CONTENTS, NESTED_CONTENTS, PAYLOAD_CONTENTS } from "./element_contents.ts";

const DESCRIPTOR_LENGTH = 2;
/** Marks a payload element, and among nested elements a long one. */
const TYPE_BIT = 0x8000;
/** The contents of elements are decoded only from this verbosity on. */
const DECODING_VERBOSITY = 4;

const BEFORE_PAYLOAD_ELEMENTS = 0x7e, BEFORE_PAYLOAD = 0x7f;
const HEADER_ELEMENTS = valueNames({
  0x00: "Vendor Specific Header IE",
  0x1a: "LE CSL IE",
  0x1b: "LE RIT IE",
  0x1c: "DSME PAN descriptor IE",
  0x1d: "Rendezvous Time IE",
  0x1e: "Time Correction IE",
  0x21: "Extended DSME PAN descriptor IE",
  0x22: "Fragment Sequence Context Description IE",
  0x23: "Simplified Superframe Specification IE",
  0x24: "Simplified GTS Specification IE",
  0x25: "LECIM Capabilities IE",
  0x26: "TRLE Descriptor IE",
  0x27: "RCC Capabilities IE",
  0x28: "RCCN Descriptor IE",
  0x29: "Global Time IE",
  0x2a: "Omnibus Header IE",
  0x2b: "DA IE",
  [BEFORE_PAYLOAD_ELEMENTS]: "Header Termination 1 IE",
  [BEFORE_PAYLOAD]: "Header Termination 2 IE",
}, reserved);
const LAST_NAMED_HEADER_ELEMENT = 0x6f;

const MLME = 0x1, LIST_TERMINATION = 0xf;
const PAYLOAD_ELEMENTS = valueNames({
  0x0: "ESDU IE",
  [MLME]: "MLME IE",
  0x2: "Vendor Specific Nested IE",
  0x3: "Multiplexed IE (802.15.9)",
  0x4: "Omnibus Payload Group IE",
  0x5: "IETF IE",
  [LIST_TERMINATION]: "List termination",
}, reserved);

/** Long elements are numbered below 0x10, and short ones from there on. */
const NESTED_ELEMENTS = valueNames({
  0x08: "Vendor Specific MLME Nested IE",
  0x09: "Channel Hopping IE",
  0x1a: "TSCH Synchronization IE",
  0x1b: "TSCH Slotframe and Link IE",
  0x1c: "TSCH Timeslot IE",
  0x1d: "Hopping timing IE",
  0x1e: "Enhanced Beacon Filter IE",
  0x1f: "MAC Metrics IE",
  0x20: "All MAC Metrics IE",
  0x21: "Coexistence Specification IE",
  0x22: "SUN Device Capabilities IE",
  0x23: "SUN FSK Generic PHY IE",
  0x24: "Mode Switch Parameter IE",
  0x25: "PHY Parameter Change IE",
  0x26: "O-QPSK PHY Mode IE",
  0x27: "PCA Allocation IE",
  0x28: "LECIM DSSS Operating Mode IE",
  0x29: "LECIM FSK Operating Mode IE",
  0x2b: "TVWS PHY Operating Mode Description IE",
  0x2c: "TVWS Device Capabilities IE",
  0x2d: "TVWS Device Category IE",
  0x2e: "TVWS Device Identiication IE",
  0x2f: "TVWS Device Location IE",
  0x30: "TVWS Channel Information Query IE",
  0x31: "TVWS Channel Information Source IE",
  0x32: "CTM IE",
  0x33: "Timestamp IE",
  0x34: "Timestamp Difference IE",
  0x35: "TMCTP Specification IE",
  0x36: "RCC PHY Operating Mode IE",
}, reserved);
const FIRST_SHORT_ELEMENT = 0x10;

interface HeaderElementList {
  readonly rest: Bytes;
  readonly payloadElementsFollow: boolean;
}

export function printHeaderElements(rest: Bytes, out: Emitter, field: Field): HeaderElementList | undefined {
  let id: number;
  do {
    if (rest.length < DESCRIPTOR_LENGTH) return fail(out, "Truncated header IE");
    const descriptor = rest.u16le(0), content = rest.slice(DESCRIPTOR_LENGTH, descriptor & 0x7f);
    if (descriptor & TYPE_BIT) out.invalid("[ERROR: Header IE with type 1] ");
    id = field.headerElement(descriptor >> 7 & 0xff);
    if (id <= LAST_NAMED_HEADER_ELEMENT || HEADER_ELEMENTS.has(id)) {
      out.print`\n\t${HEADER_ELEMENTS.name(id)} [${content.length > 0 ? ` length = ${content.length}, ` : ""}`;
    } else out.print`Reserved Element ID ${hex(id, 2)}, length = ${content.length} `;
    if (!content.isComplete) return fail(out, "Truncated IE data");
    printContent(content, out, field, HEADER_CONTENTS[id]);
    out.text("] ");
    rest = rest.from(DESCRIPTOR_LENGTH + content.length);
  } while (rest.length > 0 && id !== BEFORE_PAYLOAD_ELEMENTS && id !== BEFORE_PAYLOAD);
  return { rest, payloadElementsFollow: id === BEFORE_PAYLOAD_ELEMENTS };
}

/** Returns the payload after them. */
export function printPayloadElements(rest: Bytes, out: Emitter, field: Field): Bytes | undefined {
  let id: number;
  do {
    if (rest.length < DESCRIPTOR_LENGTH) return fail(out, "Truncated header IE");
    const descriptor = rest.u16le(0), content = rest.slice(DESCRIPTOR_LENGTH, descriptor & 0x3ff);
    if (!(descriptor & TYPE_BIT)) out.invalid("[ERROR: Payload IE with type 0] ");
    id = field.payloadElement(descriptor >> 11 & 0xf);
    out.print`\n\t${PAYLOAD_ELEMENTS.name(id)} [${content.length > 0 ? ` length = ${content.length}, ` : ""}`;
    if (!content.isComplete) return fail(out, "Truncated IE data");
    printContent(content, out, field, id === MLME ? printNestedElements : PAYLOAD_CONTENTS[id]);
    out.text("]\n\t");
    rest = rest.from(DESCRIPTOR_LENGTH + content.length);
  } while (rest.length > 0 && id !== LIST_TERMINATION);
  return rest;
}

function printNestedElements(rest: Bytes, out: Emitter, field: Field): void {
  while (rest.length > 0) {
    if (rest.length < DESCRIPTOR_LENGTH) return fail(out, "Truncated MLME IE");
    const descriptor = rest.u16le(0), isLong = (descriptor & TYPE_BIT) !== 0;
    const id = field.nestedElement(isLong ? descriptor >> 11 & 0xf : descriptor >> 8);
    const content = rest.slice(DESCRIPTOR_LENGTH, descriptor & (isLong ? 0x3ff : 0xff));
    const isNamed = isLong || id >= FIRST_SHORT_ELEMENT;
    out.print`\n\t\t${isNamed ? NESTED_ELEMENTS.name(id) : reserved(id)} [ length = ${content.length}, `;
    if (!content.isComplete) return fail(out.text(" "), "Truncated IE data");
    printContent(content, out, field, NESTED_CONTENTS[id]);
    out.text("] ");
    rest = rest.from(DESCRIPTOR_LENGTH + content.length);
  }
}

function printContent(content: Bytes, out: Emitter, field: Field, decode: ContentPrinter | undefined): void {
  if (content.length === 0) return;
  if (decode !== undefined && (out.verbosity >= DECODING_VERBOSITY || out.recording)) decode(content, out, field);
  else out.print`IE Data = ${spacedBytes(content)}`;
}
