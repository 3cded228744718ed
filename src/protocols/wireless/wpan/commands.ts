/** The MAC commands of IEEE 802.15.4: clause 7.5. */

import { bitNames, type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { fail, type Field, reserved, spacedBytes } from "./common.ts";

const Command = { ASSOCIATE: 1, ASSOCIATED: 2, DISASSOCIATE: 3, REALIGN: 8, REQUEST_SLOTS: 9 } as const;
const FIRST_BARE_COMMAND = 4, LAST_BARE_COMMAND = 7;

const COMMANDS = valueNames({
  0x01: "Association Request",
  0x02: "Association Response",
  0x03: "Disassociation Notification",
  0x04: "Data Request",
  0x05: "PAN ID Conflict Notification",
  0x06: "Orphan Notification",
  0x07: "Beacon Request",
  0x08: "Coordinator realignment",
  0x09: "GTS request",
  0x0a: "TRLE Management Request",
  0x0b: "TRLE Management Response",
  0x13: "DSME Association Request",
  0x14: "DSME Association Response",
  0x15: "DSME GTS Request",
  0x16: "DSME GTS Response",
  0x17: "DSME GTS Notify",
  0x18: "DSME Information Request",
  0x19: "DSME Information Response",
  0x1a: "DSME Beacon Allocation Notification",
  0x1b: "DSME Beacon Collision Notification",
  0x1c: "DSME Link Report",
  0x20: "RIT Data Request",
  0x21: "DBS Request",
  0x22: "DBS Response",
  0x23: "RIT Data Response",
  0x24: "Vendor Specific",
});

const FULL_FUNCTION = 0x02;
const CAPABILITIES = bitNames([
  [0x04, "AC powered, "],
  [0x08, "Receiver on when idle, "],
  [0x10, "Fast association, "],
  [0x40, "Security supported, "],
  [0x80, "Allocate address, "],
], { none: "", separator: "" });
const ASSOCIATION_STATUSES = valueNames({
  0x00: "Association successful",
  0x01: "PAN at capacity",
  0x02: "PAN access denied",
  0x03: "Hooping sequence offset duplication",
  0x80: "Fast association successful",
}, (status) => `Status = 0x${hex(status, 2)}`);
const LEAVING_REASONS = valueNames({
  0: "Reserved",
  1: "Reason = The coordinator wishes the device to leave PAN",
  2: "Reason = The device wishes to leave the PAN",
});
const RECEIVE_ONLY = 0x10, ALLOCATION = 0x20;

/** Returns what is left to dump. */
export function printCommand(data: Bytes, out: Emitter, field: Field): Bytes | undefined {
  if (data.length < 1) return fail(out, "Truncated before Command ID");
  const command = field.cmd(data.u8(0)), content = data.from(1), { length } = content;
  out.print`Command ID = ${COMMANDS.has(command) ? `${COMMANDS.name(command)} command` : reserved(command)} `;
  if (length === 0 || (command >= FIRST_BARE_COMMAND && command <= LAST_BARE_COMMAND)) return content;
  const invalid = (name: string): Bytes => {
    out.invalid(`Invalid ${name} command length`);
    return content;
  };
  const first = content.u8(0);

  switch (command) {
    case Command.ASSOCIATE:
      if (length !== 1) return invalid("Association request");
      return void out.print`${field.capabilities(first) & FULL_FUNCTION ? "FFD" : "RFD"}, ${CAPABILITIES.list(first)}`;
    case Command.ASSOCIATED:
      if (length !== 3) return invalid("Association response");
      out.print`Short address = ${hex(field.assignedAddress(content.u16le(0)), 4)}, `;
      return void out.text(ASSOCIATION_STATUSES.name(field.associationStatus(content.u8(2))));
    case Command.DISASSOCIATE:
      if (length !== 1) return invalid("Disassociation Notification");
      return void out.text(
        LEAVING_REASONS.get(field.disassociationReason(first)) ?? `Reason = 0x${hex(content.u8(2), 2)}`,
      );
    case Command.REALIGN:
      if (length < 7 || length > 8) return invalid("Coordinator Realignment");
      out.print`Pan ID = 0x${hex(field.realignedPan(content.u16le(0)), 4)}`;
      out.print`, Coordinator short address = ${hex(content.u16le(2), 4)}`;
      out.print`, Channel Number = ${field.realignedChannel(content.u8(4))}`;
      if (length > 7) out.print`, page = ${content.u8(7)}`;
      return void out.print`, Short address = ${hex(field.assignedAddress(content.u16le(5)), 4)}`;
    case Command.REQUEST_SLOTS:
      if (length !== 1) return invalid("GTS Request");
      out.print`GTS Length = ${field.gtsLength(first & 0xf)}, ${
        first & RECEIVE_ONLY ? "Receive" : "Transmit"
      }-only GTS`;
      return void out.text(first & ALLOCATION ? ", GTS allocation" : ", GTS deallocations");
  }
  out.print`Command Data = ${spacedBytes(content)}`;
  return content;
}
