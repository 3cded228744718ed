/** The connectionless network protocol: ISO 8473-1. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  fields,
  hex,
  type Protocol,
  protocol,
  valueNames,
} from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";
import { Nlpid } from "../../common/nlpid.ts";
import { OPTION_FIELDS, printClnpOptions } from "./clnp_options.ts";
import { checkHeaderLength, CHECKSUM_OFFSET, FIXED_LENGTH, VERSION } from "./header.ts";
import { counted, nsapText, printVerdict } from "./nsap.ts";

const TYPE_MASK = 0x1f, SEGMENTED = 0x80, SEGMENT_PART_LENGTH = 6;
const ERROR_REPORT = 1, ECHO_RESPONSE = 31;

const TYPES = valueNames(
  { [ERROR_REPORT]: "Error Report", 28: "Data", 29: "MD", 30: "Echo Request", [ECHO_RESPONSE]: "Echo Response" },
  (type) => `unknown (${type})`,
);
const FLAGS = bitNames([[SEGMENTED, "Segmentation permitted"], [0x40, "more Segments"], [
  0x20,
  "request Error Report",
]]);

const FIELDS = fields({
  len: "uint",
  version: "uint",
  ttl: "uint",
  flags: ["uint", "type"],
  type: ["uint", "cnf.type"],
  pduLength: ["uint", "pdu.len"],
  checksum: "uint",
  dsap: "string",
  ssap: "string",
  dataUnitIdentifier: "uint",
  segmentOffset: "uint",
  totalLength: "uint",
  ...OPTION_FIELDS,
});

/** Returns false for a header that could not be decoded, which the caller then dumps. */
export const clnp: Protocol<void, boolean> = protocol({
  name: "clnp",
  title: "Connectionless network protocol",
  fields: FIELDS,
  carries: "quotes",
}, (data, out, field) => {
  data.need(0, FIXED_LENGTH);
  const comma = out.options.linkHeaders ? "" : ", ", version = field.version(data.u8(2));
  if (comma) out.text("CLNP");
  if (version !== VERSION) return refuse(out, `version ${version} packet not supported`);
  if (!checkHeaderLength(data, out, FIXED_LENGTH)) return false;

  const header = data.window(0, field.len(data.u8(1))),
    flags = field.flags(data.u8(4)),
    type = field.type(flags & TYPE_MASK);
  const destination = addressAt(header, out, FIXED_LENGTH);
  const source = destination && addressAt(header, out, FIXED_LENGTH + 1 + destination.length);
  if (destination === undefined || source === undefined) return false;
  const from = field.ssap(nsapText(source)), to = field.dsap(nsapText(destination));
  if (out.verbosity === 0) {
    out.print`${comma}${from} > ${to}, ${TYPES.name(type)}, length ${data.length}`;
    return true;
  }

  const halfSeconds = field.ttl(data.u8(3)), checksum = field.checksum(data.u16(CHECKSUM_OFFSET));
  out.print`${comma}length ${data.length}\n\t${TYPES.name(type)} PDU, hlen: ${header.length}, v: ${version}`;
  out.print`, lifetime: ${halfSeconds >> 1}.${halfSeconds % 2 * 5}s`;
  out.print`, Segment PDU length: ${field.pduLength(data.u16(5))}, checksum: 0x${hex(checksum, 4)}`;
  printVerdict(header, out, checksum, CHECKSUM_OFFSET);
  out.print`\n\tFlags [${FLAGS.list(flags)}]\n\tsource address (length ${source.length}): ${from}`;
  out.print`\n\tdest   address (length ${destination.length}): ${to}`;

  let rest = header.from(FIXED_LENGTH + 2 + destination.length + source.length);
  if (flags & SEGMENTED) {
    if (rest.length < SEGMENT_PART_LENGTH) {
      return refuse(out, "li < size of fixed part of CLNP header, addresses, and segment part");
    }
    rest.need(0, SEGMENT_PART_LENGTH);
    out.print`\n\tData Unit ID: 0x${hex(field.dataUnitIdentifier(rest.u16(0)), 4)}`;
    out.print`, Segment Offset: ${field.segmentOffset(rest.u16(2))}, Total PDU Length: ${
      field.totalLength(rest.u16(4))
    }`;
    rest = rest.from(SEGMENT_PART_LENGTH);
  }
  if (!printClnpOptions(rest, out, field)) return false;
  printPayload(data.from(header.length), out, type);
  return true;
});

function addressAt(header: Bytes, out: Emitter, offset: number): Bytes | undefined {
  if (offset >= header.length || offset + header.u8(offset) >= header.length) {
    return void out.invalid("li < size of fixed part of CLNP header and addresses");
  }
  const address = counted(header, offset);
  address.need(0, address.length);
  return address;
}

function printPayload(payload: Bytes, out: Emitter, type: number): void {
  if ((type === ERROR_REPORT || type === ECHO_RESPONSE) && payload.u8(0) === Nlpid.CLNP) {
    out.text("\n\t-----original packet-----\n\t");
    out.dissect(clnp, payload);
  } else if (payload.length > 0) {
    out.print`\n\t  undecoded non-header data, length ${payload.length}`;
    out.hexDump(payload, "\n\t  ");
  }
}
