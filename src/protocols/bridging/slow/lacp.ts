/** Link aggregation control and its marker protocol: IEEE 802.1AX clauses 6.4 and 6.5. */

import { bitNames, type Bytes, type Emitter, type Fields, fields, hex, protocol } from "../../../dissect/mod.ts";
import { tlvs } from "../../common/tlv.ts";

const TERMINATOR = 0, TLV_HEADER_LENGTH = 2;

const STATES = bitNames([
  [0x01, "Activity"],
  [0x02, "Timeout"],
  [0x04, "Aggregation"],
  [0x08, "Synchronization"],
  [0x10, "Collecting"],
  [0x20, "Distributing"],
  [0x40, "Default"],
  [0x80, "Expired"],
]);

const FIELDS = fields({
  actorSystemPriority: ["uint", "actor.sys_priority"],
  actorSystem: ["mac", "actor.sysid"],
  actorKey: ["uint", "actor.key"],
  actorPortPriority: ["uint", "actor.port_priority"],
  actorPort: ["uint", "actor.port"],
  actorState: ["uint", "actor.state"],
  partnerSystemPriority: ["uint", "partner.sys_priority"],
  partnerSystem: ["mac", "partner.sysid"],
  partnerKey: ["uint", "partner.key"],
  partnerPortPriority: ["uint", "partner.port_priority"],
  partnerPort: ["uint", "partner.port"],
  partnerState: ["uint", "partner.state"],
  maxDelay: ["uint", "collector.max_delay"],
});

const PARTY_FIELDS = {
  actor: ["actorSystem", "actorSystemPriority", "actorKey", "actorPort", "actorPortPriority", "actorState"],
  partner: [
    "partnerSystem",
    "partnerSystemPriority",
    "partnerKey",
    "partnerPort",
    "partnerPortPriority",
    "partnerState",
  ],
} as const;

type Kinds = Readonly<Record<number, readonly [name: string, length: number, print: (value: Bytes) => void]>>;

export const lacp = protocol({
  name: "lacp",
  title: "Link aggregation control protocol",
  label: "slow",
  fields: FIELDS,
}, (data, out, field) => {
  printTlvs(data, out, {
    1: ["Actor Information", 20, (value) => printParty(value, out, field, "actor")],
    2: ["Partner Information", 20, (value) => printParty(value, out, field, "partner")],
    3: ["Collector Information", 16, (value) => out.print`\n\t  Max Delay ${field.maxDelay(value.u16(0))}`],
  });
});

export const marker = protocol({
  name: "marker",
  title: "Link aggregation marker protocol",
  label: "slow",
  fields: { requesterPort: "uint", requesterSystem: "mac", requesterTransId: "uint" },
}, (data, out, field) => {
  function printRequest(value: Bytes): void {
    out.print`\n\t  Request System ${field.requesterSystem(value.mac(2))}`;
    out.print`, Request Port ${field.requesterPort(value.u16(0))}`;
    out.print`, Request Transaction ID 0x${hex(field.requesterTransId(value.u32(8)), 8)}`;
  }
  printTlvs(data, out, { 1: ["Marker Information", 16, printRequest] });
});

function printTlvs(data: Bytes, out: Emitter, kinds: Kinds): void {
  for (
    const { type, length, value, rest, undersized, overruns } of tlvs(data, {
      typeSize: 1,
      lengthSize: 1,
      inclusive: true,
    })
  ) {
    const [name = type === TERMINATOR ? "Terminator" : "Unknown", expected, print] = kinds[type] ?? [];
    out.print`\n\t${name} TLV (0x${hex(type, 2)}), length ${length}`;
    if (type === TERMINATOR) return;
    if (undersized) return out.invalid(`\n\t    ERROR: illegal length - should be >= ${TLV_HEADER_LENGTH}`);
    if (overruns) return out.invalid("\n\t\t packet is too short");
    rest.need(0, length);
    if (length === expected) print?.(value);
    else if (expected !== undefined) out.invalid(`\n\t    ERROR: illegal length - should be ${expected}`);
    if (out.verbosity > 1 || expected === undefined) out.hexDump(value, "\n\t  ");
  }
}

function printParty(value: Bytes, out: Emitter, field: Fields<typeof FIELDS>, party: keyof typeof PARTY_FIELDS): void {
  const [system, systemPriority, key, port, portPriority, state] = PARTY_FIELDS[party];
  out.print`\n\t  System ${field[system](value.mac(2))}`;
  out.print`, System Priority ${field[systemPriority](value.u16(0))}, Key ${field[key](value.u16(8))}`;
  out.print`, Port ${field[port](value.u16(12))}, Port Priority ${field[portPriority](value.u16(10))}`;
  out.print`\n\t  State Flags [${STATES.list(field[state](value.u8(14)))}]`;
}
