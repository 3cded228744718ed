/** The user adaptation layer of SS7's message transfer part 3: RFC 4666. */

import { type Bytes, type Emitter, type Fields, fields, hex, protocol, valueNames } from "../../../dissect/mod.ts";
import { tlvs } from "../../common/tlv.ts";

const VERSION = 1, HEADER_LENGTH = 8, NUMBER_LENGTH = 8;
const ROUTING_CONTEXT = 0x0006, CORRELATION_ID = 0x0013, NETWORK_APPEARANCE = 0x0200;

/** Each class's name, and the names of its messages by type. */
// deno-fmt-ignore
const CLASSES: Readonly<Record<number, readonly [string, Readonly<Record<number, string>>]>> = {
  0: ["Management", { 0: "Error", 1: "Notify" }],
  1: ["Transfer", { 1: "Data" }],
  2: ["SS7", {
    1: "Destination Unavailable", 2: "Destination Available", 3: "Destination State Audit", 4: "Signalling Congestion",
    5: "Destination User Part Unavailable", 6: "Destination Restricted",
  }],
  3: ["ASP", {
    1: "Up", 2: "Down", 3: "Heartbeat", 4: "Up Acknowledgement", 5: "Down Acknowledgement",
    6: "Heartbeat Acknowledgement",
  }],
  4: ["ASP", { 1: "Active", 2: "Inactive", 3: "Active Acknowledgement", 4: "Inactive Acknowledgement" }],
  9: ["Routing Key Management", {
    1: "Registration Request", 2: "Registration Response", 3: "Deregistration Request", 4: "Deregistration Response",
  }],
};
const PARAMETERS = valueNames({
  0x0004: "INFO String",
  [ROUTING_CONTEXT]: "Routing Context",
  0x0007: "Diagnostic Info",
  0x0009: "Heartbeat Data",
  0x000b: "Traffic Mode Type",
  0x000c: "Error Code",
  0x000d: "Status",
  0x0011: "ASP Identifier",
  0x0012: "Affected Point Code",
  [CORRELATION_ID]: "Correlation ID",
  [NETWORK_APPEARANCE]: "Network Appearance",
  0x0204: "User/Cause",
  0x0205: "Congestion Indications",
  0x0206: "Concerned Destination",
  0x0207: "Routing Key",
  0x0208: "Registration Result",
  0x0209: "Deregistration Result",
  0x020a: "Local Routing Key Identifier",
  0x020b: "Destination Point Code",
  0x020c: "Service Indicators",
  0x020e: "Originating Point Code List",
  0x0210: "Protocol Data",
  0x0212: "Registration Status",
  0x0213: "Deregistration Status",
}, (tag) => `Unknown Parameter (0x${hex(tag, 4)})`);
const NUMBER_KEYS: Readonly<Record<number, "routingContext" | "correlationIdentifier" | "networkAppearance">> = {
  [ROUTING_CONTEXT]: "routingContext",
  [CORRELATION_ID]: "correlationIdentifier",
  [NETWORK_APPEARANCE]: "networkAppearance",
};

const FIELDS = fields({
  version: "uint",
  messageClass: "uint",
  messageType: "uint",
  messageLength: "uint",
  parameterTag: "uint",
  parameterLength: "uint",
  routingContext: "uint",
  correlationIdentifier: "uint",
  networkAppearance: "uint",
});

export const m3ua = protocol(
  { name: "m3ua", title: "MTP 3 user adaptation layer", fields: FIELDS },
  (data, out, field) => {
    if (out.verbosity < 2) return;
    if (data.length < HEADER_LENGTH) return out.invalid();
    if (field.version(data.u8(0)) !== VERSION) return;
    const number = field.messageClass(data.u8(2)),
      type = field.messageType(data.u8(3)),
      [name, types] = CLASSES[number] ?? [];
    if (types === undefined) out.print`\n\t\tUnknown message class ${number}`;
    else out.print`\n\t\t${name} ${types[type] ?? `Unknown (0x${hex(type, 2)})`} Message`;
    const length = field.messageLength(data.u32(4));
    if (length !== data.length) out.problem`\n\t\t\t@@@@@@ Corrupted length ${length} of message @@@@@@`;
    else printParameters(data.from(HEADER_LENGTH), out, field);
  },
);

function printParameters(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>): void {
  for (const tlv of tlvs(data, { typeSize: 2, lengthSize: 2, inclusive: true, alignment: 4 })) {
    const { type, length, value, rest } = tlv, key = NUMBER_KEYS[type];
    out.print`\n\t\t\t${PARAMETERS.name(field.parameterTag(type))}: `;
    if (tlv.undersized) return out.invalid();
    rest.need(0, length);
    field.parameterLength(length);
    if (key === undefined) out.print`(length ${length})`;
    else if (length < NUMBER_LENGTH) out.invalid();
    else {
      field[key](value.u32(0));
      // tcpdump prints the parameter's header in place of its value.
      out.print`0x${hex(rest.u32(0), 8)}`;
    }
  }
}
