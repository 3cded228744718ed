/** The TLVs with which hellos form and keep adjacencies. */

import { bitNames, type Bytes, type Emitter, hex, valueNames } from "../../../dissect/mod.ts";
import { type IsisFields, SYSTEM_ID_LENGTH, systemId, type TlvKinds } from "./fields.ts";
import { each } from "./values.ts";

const STATES = valueNames({ 0: "Up", 1: "Initializing", 2: "Down" }, "unknown");
const RESTART_FLAGS = bitNames([[0x01, "Restart Request"], [0x02, "Restart Acknowledgement"], [
  0x04,
  "Suppress adjacency advertisement",
]]);

export const ADJACENCY_TLVS: TlvKinds = {
  6: ["IS Neighbor(s)", each(SYSTEM_ID_LENGTH, printLanNeighbor)],
  211: ["Restart Signaling", printRestart, 1],
  240: ["Point-to-point Adjacency State", printThreeWayState],
  241: [
    "Hello PDU Sequence Number",
    (value, out, field) => out.print`\n\t      Sequence number: ${field.helloSequence(value.u32(0))}`,
    4,
  ],
};

function printLanNeighbor(address: Bytes, out: Emitter, field: IsisFields): void {
  field.snpa(address.mac(0));
  out.print`\n\t      SNPA: ${systemId(address, 0)}`;
}

/** RFC 8706. */
function printRestart(value: Bytes, out: Emitter, field: IsisFields): void {
  out.print`\n\t      Flags [${RESTART_FLAGS.list(field.restartFlags(value.u8(0)))}]`;
  if (value.length === 1) return;
  if (value.length < 3) return out.truncated();
  out.print`, Remaining holding time ${field.restartTime(value.u16(1))}s`;
  if (value.length === 3 + SYSTEM_ID_LENGTH) out.print`, for ${field.restartNeighbor(systemId(value, 3))}`;
}

/** RFC 5303. */
function printThreeWayState(value: Bytes, out: Emitter, field: IsisFields): void {
  let rest = value;
  if (rest.length >= 1) {
    const state = field.adjacencyState(rest.u8(0));
    out.print`\n\t      Adjacency State: ${STATES.name(state)} (${state})`;
    rest = rest.from(1);
  }
  if (rest.length > 4) {
    out.print`\n\t      Extended Local circuit-ID: 0x${hex(field.extendedCircuitId(rest.u32(0)), 8)}`;
    rest = rest.from(4);
  }
  if (rest.length >= SYSTEM_ID_LENGTH) {
    out.print`\n\t      Neighbor System-ID: ${field.neighborSystem(systemId(value, 5))}`;
    rest = rest.from(SYSTEM_ID_LENGTH);
  }
  if (rest.length < 4) return;
  // tcpdump reads the neighbour's circuit at its usual place even in a TLV that ends after our own.
  const isOwn = value.length === 5;
  if (isOwn) field.extendedCircuitId(value.u32(1));
  if (isOwn && !out.printing) return;
  out.print`\n\t      Neighbor Extended Local circuit-ID: 0x${hex(field.neighborCircuitId(value.u32(11)), 8)}`;
}
