/** LMP's objects: RFC 4204 section 13. */

import { type BitNames, bitNames, type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { bandwidthText, LSP_ENCODINGS, SWITCHING_CAPABILITIES } from "../../common/traffic_engineering.ts";
import type { Form, Forms, LmpFields } from "./fields.ts";
import { IPV4, IPV6, type Naming, printIdentifier, UNNUMBERED } from "./identifier.ts";
import { SERVICE_CONFIGURATION } from "./service.ts";

const SWITCHING_TYPE = 1, WAVELENGTH = 2, SUBOBJECT_UNIT = 4;
const ALLOCATED = 0x80000000, TRANSMIT = 0x40000000, STATUS_MASK = 0x03ffffff;
/** The flag is 0x8000, but tcpdump tests for any bit of decimal 8000. */
const PAYLOAD_TEST_MESSAGES = 8000;

const VERIFY_FLAGS = bitNames([[0x01, "Verify all links"], [0x02, "Data link type"]]);
const TE_LINK_FLAGS = bitNames([[0x01, "Fault Management Supported"], [0x02, "Link Verification Supported"]]);
const DATA_LINK_FLAGS = bitNames([[0x01, "Data Link Port"], [0x02, "Allocated for user traffic"], [
  0x04,
  "Failed link",
]]);
const SUBOBJECTS = valueNames({ [SWITCHING_TYPE]: "Interface Switching Type", [WAVELENGTH]: "Wavelength" });
const CHANNEL_STATES = valueNames({ 1: "Signal Okay", 2: "Signal Degraded", 3: "Signal Fail" });
const VERIFY_ERRORS = bitNames([
  [0x01, "Link Verification Procedure Not supported"],
  [0x02, "Unwilling to verify"],
  [0x04, "Unsupported verification transport mechanism"],
  [0x08, "Link-Id configuration error"],
  [0x10, "Unknown object c-type"],
]);
const SUMMARY_ERRORS = bitNames([
  [0x01, "Unacceptable non-negotiable LINK-SUMMARY parameters"],
  [0x02, "Renegotiate LINK-SUMMARY parameters"],
  [0x04, "Invalid TE-LINK Object"],
  [0x08, "Invalid DATA-LINK Object"],
  [0x10, "Unknown TE-LINK Object c-type"],
  [0x20, "Unknown DATA-LINK Object c-type"],
]);

const LINK_IDS: Forms = {
  1: identifier("IPv4 Link ID", IPV4, "IPv4 Local"),
  2: identifier("IPv4 Link ID", IPV4, "IPv4 Remote"),
  3: identifier("IPv6 Link ID", IPV6, "IPv6 Local"),
  4: identifier("IPv6 Link ID", IPV6, "IPv6 Remote"),
  5: identifier("Link ID", UNNUMBERED, "Unnumbered Local"),
  6: identifier("Link ID", UNNUMBERED, "Unnumbered Remote"),
};

export const CLASSES: Readonly<Record<number, readonly [name: string, forms: Forms] | undefined>> = {
  1: ["Control Channel ID", localAndRemote("Control Channel ID", UNNUMBERED)],
  2: ["Node ID", localAndRemote("Node ID", IPV4)],
  3: ["Link ID", LINK_IDS],
  4: ["Interface ID", LINK_IDS],
  5: ["Message ID", { 1: identifier("Message ID", UNNUMBERED), 2: identifier("Message ID Ack", UNNUMBERED) }],
  6: ["Configuration", { 1: { length: 4, print: printIntervals } }],
  7: ["Hello", { 1: { length: 8, print: printSequences } }],
  8: ["Verify Begin", { 1: { length: 20, print: printVerification } }],
  9: ["Verify Begin ACK", { 1: { length: 4, print: printVerificationReply } }],
  10: ["Verify ID", {
    1: { length: 4, print: (value, out, field) => out.print`\n\t    Verify ID: ${field.id(value.u32(0))}` },
  }],
  11: ["TE Link", byNaming(teLink)],
  12: ["Data Link", byNaming(dataLink)],
  13: ["Channel Status", byNaming((naming) => interfaces(naming, true))],
  14: ["Channel Status Request", byNaming((naming) => interfaces(naming, false))],
  20: ["Error Code", { 1: errorCode(VERIFY_ERRORS), 2: errorCode(SUMMARY_ERRORS) }],
  51: ["Service Config", SERVICE_CONFIGURATION],
};

function identifier(label: string, naming: Naming, name?: string): Form {
  return { name, length: naming.size, print: (value, out, field) => printIdentifier(label, naming, value, out, field) };
}

function localAndRemote(label: string, naming: Naming): Forms {
  return { 1: identifier(label, naming, "Local"), 2: identifier(label, naming, "Remote") };
}

function byNaming(form: (naming: Naming) => Form): Forms {
  return {
    1: { name: "IPv4", ...form(IPV4) },
    2: { name: "IPv6", ...form(IPV6) },
    3: { name: "Unnumbered", ...form(UNNUMBERED) },
  };
}

function errorCode(names: BitNames): Form {
  return {
    length: 4,
    print: (value, out, field) => out.print`\n\t    Error Code: ${names.list(field.error(value.u32(0)))}`,
  };
}

function linkEnds(label: string, flags: BitNames, naming: Naming): Form {
  return {
    length: 4 + 2 * naming.size,
    print(value, out, field) {
      out.print`\n\t    Flags: [${flags.list(field.flags(value.u8(0)))}]`;
      printIdentifier(`Local ${label}`, naming, value.from(4), out, field);
      printIdentifier(`Remote ${label}`, naming, value.from(4 + naming.size), out, {
        id: field.remoteId,
        address: field.remoteAddress,
      });
    },
  };
}

function teLink(naming: Naming): Form {
  return linkEnds("Link-ID", TE_LINK_FLAGS, naming);
}

function dataLink(naming: Naming): Form {
  const ends = linkEnds("Interface ID", DATA_LINK_FLAGS, naming);
  return {
    length: ends.length,
    open: true,
    print(value, out, field) {
      ends.print(value, out, field);
      return printSubobjects(value.from(ends.length), out, field);
    },
  };
}

/** Whether it stopped at an unknown one. */
function printSubobjects(data: Bytes, out: Emitter, field: LmpFields): boolean {
  for (let rest = data; rest.length > 0; rest = rest.from(rest.u8(1))) {
    const type = field.subobjectType(rest.u8(0)), length = rest.u8(1);
    out.print`\n\t    Subobject, Type: ${SUBOBJECTS.name(type)} (${type}), Length: ${length}`;
    if (length < SUBOBJECT_UNIT) return refuse(out, " (too short)");
    if (length % SUBOBJECT_UNIT !== 0) return refuse(out, " (not a multiple of 4)");
    if (length > rest.length) return refuse(out, " (goes past the end of the object)");
    if (type === SWITCHING_TYPE) printSwitching(rest, out, field);
    else if (type === WAVELENGTH) out.print`\n\t      Wavelength: ${field.wavelength(rest.u32(4))}`;
    else return true;
  }
  return false;
}

function printSwitching(data: Bytes, out: Emitter, field: LmpFields): void {
  out.print`\n\t      Switching Type: ${SWITCHING_CAPABILITIES.name(field.switching(data.u8(2)))} (${data.u8(2)})`;
  out.print`\n\t      Encoding Type: ${LSP_ENCODINGS.name(field.encoding(data.u8(3)))} (${data.u8(3)})`;
  out.print`\n\t      Min Reservable Bandwidth: ${bandwidthText(data, 4, field.minimumReservableBandwidth)}`;
  out.print`\n\t      Max Reservable Bandwidth: ${bandwidthText(data, 8, field.maximumReservableBandwidth)}`;
}

function interfaces(naming: Naming, withStatus: boolean): Form {
  const size = naming.size + (withStatus ? 4 : 0);
  return {
    length: 0,
    open: true,
    print(value, out, field) {
      for (let rest = value; rest.length >= size; rest = rest.from(size)) {
        printIdentifier("Interface ID", naming, rest, out, field);
        if (withStatus) printStatus(rest.u32(naming.size), out, field);
      }
    },
  };
}

function printStatus(word: number, out: Emitter, field: LmpFields): void {
  out.print`\n\t\t    Active: ${field.allocated((word & ALLOCATED) !== 0) ? "Allocated (1)" : "Non-allocated (0)"}`;
  out.print`\n\t\t    Direction: ${field.transmit((word & TRANSMIT) !== 0) ? "Transmit (1)" : "Receive (0)"}`;
  out.print`\n\t\t    Channel Status: ${CHANNEL_STATES.name(field.channelStatus(word & STATUS_MASK))} (${
    word & STATUS_MASK
  })`;
}

function printIntervals(value: Bytes, out: Emitter, field: LmpFields): void {
  out.print`\n\t    Hello Interval: ${field.hellointerval(value.u16(0))}`;
  out.print`\n\t    Hello Dead Interval: ${field.hellodeadinterval(value.u16(2))}`;
}

function printSequences(value: Bytes, out: Emitter, field: LmpFields): void {
  out.print`\n\t    Tx Seq: ${field.txseqnum(value.u32(0))}, Rx Seq: ${field.rxseqnum(value.u32(4))}`;
}

function printVerification(value: Bytes, out: Emitter, field: LmpFields): void {
  const mechanism = field.verifyTransportMechanism(value.u16(10));
  out.print`\n\t    Flags: ${VERIFY_FLAGS.list(field.flags(value.u16(0)))}`;
  out.print`\n\t    Verify Interval: ${field.verifyInterval(value.u16(2))}`;
  out.print`\n\t    Data links: ${field.numberOfDataLinks(value.u32(4))}`;
  out.print`\n\t    Encoding type: ${LSP_ENCODINGS.name(field.encoding(value.u8(8)))}`;
  out.print`\n\t    Verify Transport Mechanism: ${mechanism} (0x${hex(mechanism)})`;
  if (mechanism & PAYLOAD_TEST_MESSAGES) out.text(" (Payload test messages capable)");
  out.print`\n\t    Transmission Rate: ${bandwidthText(value, 12, field.transmissionRate)}`;
  out.print`\n\t    Wavelength: ${field.wavelength(value.u32(16))}`;
}

function printVerificationReply(value: Bytes, out: Emitter, field: LmpFields): void {
  out.print`\n\t    Verify Dead Interval: ${field.verifydeadinterval(value.u16(0))}`;
  out.print`\n\t    Verify Transport Response: ${field.verifyTransportResponse(value.u16(2))}`;
}
