/** Logical link control: IEEE 802.2. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  type Frame,
  hex,
  protocol,
  valueNames,
} from "../../dissect/mod.ts";
import { snap, SNAP_HEADER_LENGTH } from "./snap.ts";

export const Sap = { IP: 0x06, STP: 0x42, SNAP: 0xaa, IPX: 0xe0, NETBEUI: 0xf0, OSI: 0xfe, GLOBAL: 0xff } as const;

const SAP_NAMES = valueNames({
  0x00: "Null",
  0x02: "802.1B I",
  0x03: "802.1B G",
  0x04: "SNA",
  [Sap.IP]: "IP",
  0x0e: "ProWay NM",
  [Sap.STP]: "STP",
  0x4e: "RS511",
  0x7e: "ISO8208",
  0x8e: "ProWay",
  [Sap.SNAP]: "SNAP",
  [Sap.IPX]: "IPX",
  [Sap.NETBEUI]: "NetBeui",
  [Sap.OSI]: "OSI",
  [Sap.GLOBAL]: "Global",
});

/** The low bit of a SAP: a group in the destination, a response in the source. */
const SAP_FLAG = 0x01;
const UNNUMBERED_LENGTH = 3, NUMBERED_LENGTH = 4;
const FORMAT_MASK = 0x03, UNNUMBERED = 0x03, SUPERVISORY = 0x01;
const UNNUMBERED_POLL = 0x10, NUMBERED_POLL = 0x0100;
const UNNUMBERED_INFORMATION = 0x03, EXCHANGE_ID = 0xaf, BASIC_XID_FORMAT = 0x81;

const UNNUMBERED_COMMANDS = valueNames({
  [UNNUMBERED_INFORMATION]: "ui",
  0x0f: "dm",
  0x43: "disc",
  0x63: "ua",
  0x6f: "sabme",
  0x87: "frmr",
  [EXCHANGE_ID]: "xid",
  0xe3: "test",
}, (command) => `${hex(command, 2)}`);
const SUPERVISORY_COMMANDS = valueNames({ 0: "Receiver Ready", 1: "Receiver not Ready", 2: "Reject" }, "?");

const FIELDS = fields({
  dsap: "uint",
  ssap: "uint",
  control: "uint",
  sendSequence: ["uint", "control.n_s"],
  receiveSequence: ["uint", "control.n_r"],
});

interface Header {
  readonly dsap: number;
  readonly ssap: number;
  readonly control: number;
  readonly isUnnumbered: boolean;
}

interface LlcResult {
  /** Of the header, with SNAP's. */
  readonly length: number;
  /** False if the frame was dumped for want of a protocol. */
  readonly decoded: boolean;
}

export const llc = protocol({ name: "llc", title: "Logical link control", fields: FIELDS }, dissectLlc);

function dissectLlc(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>, frame: Frame): LlcResult {
  const available = Math.min(data.captured, data.length);
  const isUnnumbered = available >= UNNUMBERED_LENGTH && (data.u8(2) & FORMAT_MASK) === UNNUMBERED;
  const headerLength = isUnnumbered ? UNNUMBERED_LENGTH : NUMBERED_LENGTH;
  if (available < headerLength) {
    out.truncated();
    out.hexAsciiDump(data);
    return { length: available, decoded: true };
  }
  if (data.u8(0) === Sap.GLOBAL && data.u8(1) === Sap.GLOBAL) return dissectRawIpx(data, out, frame);

  const dsap = field.dsap(data.u8(0)), ssap = field.ssap(data.u8(1));
  const control = field.control(isUnnumbered ? data.u8(2) : data.u16le(2));
  const header = { dsap, ssap, control, isUnnumbered };
  if (out.options.linkHeaders) printHeader(out, header);

  const payload = out.payload(data.from(headerLength));
  const sap = dsap & ~SAP_FLAG;
  if (sap === (ssap & ~SAP_FLAG) && carriesProtocol(header, out)) {
    if (sap === Sap.SNAP) {
      const decoded = out.dissect(snap, payload, frame);
      if (!decoded) out.undecoded(data);
      return { length: headerLength + SNAP_HEADER_LENGTH, decoded };
    }
    const carried = out.tables.llcSap.get(sap);
    if (carried !== undefined) {
      out.dissect(carried, payload, frame);
      return { length: headerLength, decoded: true };
    }
  }
  if (!out.options.linkHeaders) printEndpoints(out, header, frame);
  const decoded = isUnnumbered ? printUnnumbered(data, out, header) : printNumbered(data, out, field, header);
  if (!decoded) out.undecoded(data);
  return { length: headerLength, decoded };
}

/** Only NetBEUI is also read from numbered frames. */
function carriesProtocol({ dsap, control, isUnnumbered }: Header, out: Emitter): boolean {
  const isInformation = isUnnumbered && control === UNNUMBERED_INFORMATION;
  if ((dsap & ~SAP_FLAG) !== Sap.NETBEUI) return isInformation;
  return out.decodes("smb") && (isInformation || (control & SUPERVISORY) === 0);
}

/** Novell put IPX straight after the 802.3 length. Its unused checksum of 0xffff takes the place of the SAPs. */
function dissectRawIpx(data: Bytes, out: Emitter, frame: Frame): LlcResult {
  if (out.options.linkHeaders) out.text("IPX 802.3: ");
  const ipx = out.tables.llcSap.get(Sap.GLOBAL);
  if (ipx !== undefined) out.dissect(ipx, data, frame);
  return { length: 0, decoded: true };
}

function printHeader(out: Emitter, { dsap, ssap, control, isUnnumbered }: Header): void {
  const describe = (sap: number): string => `${SAP_NAMES.name(sap & ~SAP_FLAG)} (0x${hex(sap & ~SAP_FLAG, 2)})`;
  out.print`LLC, dsap ${describe(dsap)} ${dsap & SAP_FLAG ? "Group" : "Individual"}`;
  out.print`, ssap ${describe(ssap)} ${ssap & SAP_FLAG ? "Response" : "Command"}`;
  out.print`, ctrl 0x${hex(control, isUnnumbered ? 2 : 4)}: `;
}

function printEndpoints(out: Emitter, header: Header, { source, destination }: Frame): void {
  const dsap = header.dsap & ~SAP_FLAG, ssap = header.ssap & ~SAP_FLAG;
  const from = SAP_NAMES.name(ssap, `Unknown SSAP 0x${hex(ssap, 2)}`);
  const to = SAP_NAMES.name(dsap, `Unknown DSAP 0x${hex(dsap, 2)}`);
  if (source === undefined || destination === undefined) out.text(ssap === dsap ? `${to} ` : `${from} > ${to} `);
  else if (ssap === dsap) out.print`${source} > ${destination} ${to} `;
  else out.print`${source} ${from} > ${destination} ${to} `;
}

function role(ssap: number, poll: number): string {
  if (ssap & SAP_FLAG) return poll ? "Final" : "Response";
  return poll ? "Poll" : "Command";
}

/** Returns whether that was all there is to say. */
function printUnnumbered(data: Bytes, out: Emitter, { ssap, control }: Header): boolean {
  const command = control & ~UNNUMBERED_POLL;
  out.print`Unnumbered, ${UNNUMBERED_COMMANDS.name(command)}, Flags [${role(ssap, control & UNNUMBERED_POLL)}]`;
  out.print`, length ${data.length}`;
  if (command !== EXCHANGE_ID) return false;
  const information = data.from(UNNUMBERED_LENGTH);
  if (information.length === 0) return true;
  if (information.has(0, 1) && information.u8(0) !== BASIC_XID_FORMAT) return false;
  if (information.has(0, 3)) out.print`: ${hex(information.u8(1), 2)} ${hex(information.u8(2), 2)}`;
  else {
    out.truncated();
    out.hexAsciiDump(information);
  }
  return true;
}

/** Returns whether that was all there is to say. */
function printNumbered(data: Bytes, out: Emitter, field: Fields<typeof FIELDS>, { ssap, control }: Header): boolean {
  const isSupervisory = (control & SUPERVISORY) !== 0;
  if (isSupervisory) out.print`Supervisory, ${SUPERVISORY_COMMANDS.name(control >> 2 & 0x3)}`;
  else out.print`Information, send seq ${field.sendSequence(control >> 1 & 0x7f)}`;
  out.print`, rcv seq ${field.receiveSequence(control >> 9)}, Flags [${role(ssap, control & NUMBERED_POLL)}]`;
  out.print`, length ${data.length}`;
  return isSupervisory;
}
