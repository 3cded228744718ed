/** ATM circuits, behind the SunATM pseudo-header: a traffic type, the VPI and the VCI. */

import { and, anyOf, compare, type Condition, equals, load, maskedEquals, START } from "../graph/terms.ts";
import type { FieldTest } from "../syntax/tree.ts";
import type { AtmCircuit, AtmField } from "../syntax/vocabulary.ts";
import { requireFeature } from "./checks.ts";
import type { Layers } from "./layers.ts";

export const ATM_CARRIES_LANE = maskedEquals(load(1, START), 0x0f, 1);
export const ATM_CARRIES_LLC = maskedEquals(load(1, START), 0x0f, 2);

const FIELDS = { vpi: load(1, START, 1), vci: load(2, START, 2) };
const SIGNALLING_MESSAGE_TYPE = load(1, START, 9);

/** Q.2931 message types. */
const Message = {
  CALL_PROCEEDING: 0x02,
  SETUP: 0x05,
  CONNECT: 0x07,
  CONNECT_ACK: 0x0f,
  RELEASE: 0x4d,
  RELEASE_DONE: 0x5a,
};
const CALL_MESSAGES = Object.values(Message);

/** The reserved circuits, all of which are on path 0. */
const CIRCUITS: Readonly<Record<AtmCircuit, { vcis: number[]; messages?: number[] }>> = {
  metac: { vcis: [1] },
  bcc: { vcis: [2] },
  oamf4sc: { vcis: [3] },
  oamf4ec: { vcis: [4] },
  oamf4: { vcis: [3, 4] },
  oam: { vcis: [3, 4] },
  sc: { vcis: [5] },
  ilmic: { vcis: [16] },
  connectmsg: { vcis: [5], messages: CALL_MESSAGES },
  metaconnect: { vcis: [1], messages: CALL_MESSAGES.filter((type) => type !== Message.CONNECT_ACK) },
};

export function atmCircuit(layers: Layers, name: AtmCircuit): Condition {
  requireFeature(layers, "atm", name);
  const { vcis, messages } = CIRCUITS[name];
  const isMessage = messages === undefined || equals(SIGNALLING_MESSAGE_TYPE, ...messages);
  return and(equals(FIELDS.vpi, 0), equals(FIELDS.vci, ...vcis), isMessage);
}

export function atmField(layers: Layers, { field, relation, values }: FieldTest<string, AtmField>): Condition {
  requireFeature(layers, "atm", field);
  return anyOf(values, (value) => compare(FIELDS[field], relation, value));
}
