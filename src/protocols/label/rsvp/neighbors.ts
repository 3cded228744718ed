/** The objects that concern two adjacent RSVP nodes: RFC 2205, RFC 2747, RFC 2961, RFC 3473 and RFC 5063. */

import { bitNames, type Bytes, hex, hexBytes } from "../../../dissect/mod.ts";
import { checkHmacMd5, HMAC_MD5_LENGTH } from "../../common/hmac_md5.ts";
import { addressOfSize, IPV4_LENGTH, IPV6_LENGTH } from "../../common/prefix.ts";
import type { Form, Forms, Place } from "./fields.ts";

const DIGEST_OFFSET = 16, KEY_ID_LENGTH = 6, CHECKSUM = [2, 2] as const;

const INTEGRITY_FLAGS = bitNames([[0x80, "Handshake"]]);
const CAPABILITY_FLAGS = bitNames([[0x04, "RecoveryPath Transmit Enabled"], [0x02, "RecoveryPath Desired"], [
  0x01,
  "RecoveryPath Srefresh Capable",
]]);

export const HOPS: Forms = {
  1: hop("IPv4", IPV4_LENGTH),
  2: hop("IPv6", IPV6_LENGTH),
  3: hop("IPv4 plus opt. TLVs", IPV4_LENGTH),
  4: hop("IPv6 plus opt. TLVs", IPV6_LENGTH),
};

export const INTEGRITY: Forms = { 1: ["Unknown", DIGEST_OFFSET + HMAC_MD5_LENGTH, printIntegrity] };

export const TIME_VALUES: Forms = {
  1: [
    "1",
    4,
    (value, { out, field, line }) => out.print`${line}Refresh Period: ${field.refreshInterval(value.u32(0))}ms`,
  ],
};

export const HELLOS: Forms = { 1: ["Hello Request", 8, printInstances], 2: ["Hello Ack", 8, printInstances] };
export const MESSAGE_IDS: Forms = { 1: ["1", 4, printMessageIds], 2: ["Unknown", 4, printMessageIds] };
export const ACKNOWLEDGEMENTS: Forms = {
  1: ["Message id ack", 4, printMessageIds],
  2: ["Message id nack", 4, printMessageIds],
};

export const RESTART: Forms = {
  1: ["IPv4", 8, (value, { out, field, line }) => {
    out.print`${line}Restart  Time: ${field.restartTime(value.u32(0))}ms, Recovery Time: ${
      field.recoveryTime(value.u32(4))
    }ms`;
  }],
};

export const CAPABILITIES: Forms = {
  1: ["1", 4, (value, { out, field, line }) => {
    const flags = field.objectFlags(value.u32(0)), reserved = flags & ~CAPABILITY_FLAGS.mask;
    if (reserved !== 0) out.print`${line}[reserved=0x${hex(reserved, 8)} must be zero]`;
    out.print`${line}Flags: [${CAPABILITY_FLAGS.list(flags)}]`;
  }],
};

function hop(name: string, size: number): Form {
  return [name, size + 4, (value, { out, field, line }) => {
    out.print`${line}Previous/Next Interface: ${field.neighbor(addressOfSize(value, 0, size))}`;
    out.print`, Logical Interface Handle: 0x${hex(field.logicalInterface(value.u32(size)), 8)}`;
    if (size === IPV6_LENGTH || value.length > size + 4) return "partly";
  }];
}

function printIntegrity(value: Bytes, { out, field, line, packet }: Place): void {
  out.print`${line}Key-ID 0x${hexBytes(field.keyId(value.array(2, KEY_ID_LENGTH)))}`;
  out.print`, Sequence 0x${hex(field.sequence(value.u64(8)), 16)}, Flags [${
    INTEGRITY_FLAGS.list(field.objectFlags(value.u8(0)))
  }]`;
  out.print`${line}MD5-sum 0x${hexBytes(field.digest(value.array(DIGEST_OFFSET, HMAC_MD5_LENGTH)))} `;
  out.text(checkHmacMd5(packet, out, value.from(DIGEST_OFFSET), [CHECKSUM]));
}

function printInstances(value: Bytes, { out, field, line }: Place): void {
  out.print`${line}Source Instance: 0x${hex(field.sourceInstance(value.u32(0)), 8)}`;
  out.print`, Destination Instance: 0x${hex(field.destinationInstance(value.u32(4)), 8)}`;
}

function printMessageIds(value: Bytes, { out, field, line }: Place): void {
  out.print`${line}Flags [0x${hex(field.objectFlags(value.u8(0)), 2)}], epoch: ${field.epoch(value.u24(1))}`;
  for (let at = 4; at < value.length; at += 4) {
    out.print`${line}  Message-ID 0x${hex(field.messageId(value.u32(at)), 8)} (${value.u32(at)})`;
  }
}
