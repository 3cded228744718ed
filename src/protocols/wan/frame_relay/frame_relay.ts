/** Frame Relay: ITU-T Q.922, RFC 2427, and Cisco's framing by EtherType. */

import { bitNames, type Bytes, type Emitter, hex, NO_FRAME, protocol } from "../../../dissect/mod.ts";
import { Nlpid, NLPID_NAMES } from "../../common/nlpid.ts";
import { dissectEtherType, ETHER_TYPE_NAMES } from "../../link/ether_type.ts";
import { snap } from "../../link/snap.ts";
import { ipv4 } from "../../network/ipv4.ts";
import { ipv6 } from "../../network/ipv6.ts";
import { dissectOsi } from "../../link/payloads.ts";
import { ppp } from "../ppp/ppp.ts";
import { Flag, type Q922Address, readQ922Address } from "./q922.ts";
import { q933 } from "./q933.ts";

const UNNUMBERED_INFORMATION = 0x03, PAD = 0x00;

const FLAGS = bitNames([[Flag.COMMAND, "C!"], [Flag.DISCARD, "DE"], [Flag.BECN, "BECN"], [Flag.FECN, "FECN"], [
  Flag.CORE_CONTROL,
  "sdlcore",
]]);
export const FRAGMENT_FLAGS = bitNames([[0x80, "Begin"], [0x40, "End"], [0x20, "Control"]]);

/** Returns the length of its header. */
export const frameRelay = protocol({
  name: "fr",
  title: "Frame Relay",
  fields: {
    dlci: "uint",
    cr: "bool",
    fecn: "bool",
    becn: "bool",
    de: "bool",
    control: "uint",
    nlpid: "uint",
    type: "uint",
  },
}, (data, out, field): number => {
  const address = readQ922Address(data);
  if (address === undefined) {
    out.invalid("Q.922, invalid address");
    return 0;
  }
  field.dlci(address.dlci);
  field.cr((address.flags & Flag.COMMAND) !== 0);
  field.fecn((address.flags & Flag.FECN) !== 0);
  field.becn((address.flags & Flag.BECN) !== 0);
  field.de((address.flags & Flag.DISCARD) !== 0);
  const { linkHeaders } = out.options, control = data.u8(address.length);
  // Signalling, on DLCI 0, has other kinds of frame. Anywhere else, this is the start of an EtherType.
  if (control !== UNNUMBERED_INFORMATION && address.dlci !== 0) {
    if (data.has(address.length, 2)) {
      const type = data.u16(address.length), length = address.length + 2;
      if (linkHeaders) printHeader(out, address, type, data);
      if (out.tables.etherType.get(type) !== undefined) field.type(type);
      if (dissectEtherType(data.from(length), out, type, NO_FRAME)) return length;
    }
    out.print`UI ${hex(control, 2)}! `;
  }
  field.control(control);

  // A pad byte is there to bring the payload to an even offset.
  const isPadded = data.u8(address.length + 1) === PAD, needsPad = address.length === 3;
  if (isPadded !== needsPad) out.text(isPadded ? "Pad! " : "No pad! ");
  const length = address.length + (isPadded ? 3 : 2), nlpid = field.nlpid(data.u8(length - 1));
  if (linkHeaders) printHeader(out, address, nlpid, data);
  const payload = out.payload(data.from(length));
  if (nlpid === Nlpid.SNAP) {
    if (out.dissect(snap, payload, NO_FRAME)) return length;
    if (!linkHeaders) printHeader(out, { ...address, length }, nlpid, data);
    out.undecoded(data);
  } else if (!dissectPayload(data.from(length - 1), out, nlpid)) {
    if (!linkHeaders) printHeader(out, address, nlpid, data);
    if (out.options.hexDump === 0) out.hexAsciiDump(payload);
  }
  return length;
});

function printHeader(out: Emitter, address: Q922Address, type: number, { length }: Bytes): void {
  if (out.options.quiet) return out.print`Q.922, DLCI ${address.dlci}, length ${length}: `;
  out.print`Q.922, hdr-len ${address.length}, DLCI ${address.dlci}, Flags [${FLAGS.list(address.flags)}], `;
  if (type <= 0xff) out.print`NLPID ${NLPID_NAMES.name(type)} (0x${hex(type, 2)})`;
  else out.print`cisco-ethertype ${ETHER_TYPE_NAMES.name(type, "unknown")} (0x${hex(type, 4)})`;
  out.print`, length ${length}: `;
}

/** `data` begins at the NLPID. False if it names nothing that is decoded. */
function dissectPayload(data: Bytes, out: Emitter, nlpid: number): boolean {
  if (nlpid >= Nlpid.CLNP && nlpid <= Nlpid.IS_IS) dissectOsi(data, out);
  else if (nlpid === Nlpid.IPV4) out.dissect(ipv4, data.from(1));
  else if (nlpid === Nlpid.IPV6) out.dissect(ipv6, data.from(1));
  else if (nlpid === Nlpid.Q933) out.dissect(q933, data.from(1));
  else if (nlpid === Nlpid.PPP) out.dissect(ppp, data.from(1));
  else if (nlpid === Nlpid.FRAGMENT) out.dissect(endToEndFragment, data.from(1));
  else return false;
  return true;
}

const END_TO_END = 0x01;

/** Frame Relay Forum agreements FRF.12 and FRF.15. */
export const endToEndFragment = protocol({
  name: "frf15",
  label: "fr",
  title: "Frame Relay fragment",
  fields: { flags: "uint", sequence: "uint" },
}, (data, out, field) => {
  const sequence = field.sequence(fragmentSequence(data)), first = data.u8(0);
  out.print`FRF.15, seq 0x${hex(sequence, 3)}, Flags [${FRAGMENT_FLAGS.list(field.flags(first & 0xe0))}],`;
  out.print`${first & END_TO_END ? "Interface" : "End-to-End"} Fragmentation, length ${data.length}`;
});

export function fragmentSequence(header: Bytes): number {
  return (header.u8(0) & 0x1e) << 7 | header.u8(1);
}
