/** RSVP's classes of objects: the IANA registry of RFC 2205. */

import type { Forms } from "./fields.ts";
import { INTEGRATED_SERVICES } from "./integrated_services.ts";
import { LABEL_REQUESTS, LABEL_SETS, LABELS } from "./labels.ts";
import * as neighbor from "./neighbors.ts";
import * as session from "./sessions.ts";
import * as tunnel from "./tunnels.ts";
import { GENERALIZED_UNI } from "./uni.ts";

export const CLASSES: Readonly<Record<number, readonly [name: string, forms: Forms] | undefined>> = {
  1: ["Session", session.SESSIONS],
  3: ["RSVP Hop", neighbor.HOPS],
  4: ["Integrity", neighbor.INTEGRITY],
  5: ["Time Values", neighbor.TIME_VALUES],
  6: ["Error Spec", session.ERRORS],
  7: ["Scope", {}],
  8: ["Style", session.STYLES],
  9: ["Flowspec", { 1: ["obsolete", 0], ...INTEGRATED_SERVICES }],
  10: ["FilterSpec", session.FILTERS],
  11: ["Sender Template", session.SENDERS],
  12: ["Sender TSpec", INTEGRATED_SERVICES],
  13: ["Adspec", INTEGRATED_SERVICES],
  14: ["Policy Data", {}],
  15: ["Confirm", session.CONFIRMATIONS],
  16: ["Label", LABELS],
  19: ["Label Request", LABEL_REQUESTS],
  20: ["ERO", tunnel.ROUTES],
  21: ["RRO", tunnel.ROUTES],
  22: ["Hello", neighbor.HELLOS],
  23: ["Message ID", neighbor.MESSAGE_IDS],
  24: ["Message ID Ack", neighbor.ACKNOWLEDGEMENTS],
  25: ["Message ID List", neighbor.MESSAGE_IDS],
  34: ["Recovery Label", LABELS],
  35: ["Upstream Label", LABELS],
  36: ["Label Set", LABEL_SETS],
  37: ["Protection", {}],
  50: ["Sub-LSP to LSP", session.LEAVES],
  63: ["Detour", tunnel.DETOURS],
  66: ["Class Type", tunnel.CLASS_TYPES],
  125: ["Class Type (old)", tunnel.CLASS_TYPES],
  129: ["Suggested Label", LABELS],
  130: ["Acceptable Label Set", {}],
  131: ["Restart Capability", neighbor.RESTART],
  134: ["Capability", neighbor.CAPABILITIES],
  195: ["Notify Request", session.NOTIFY_REQUESTS],
  196: ["Administrative Status", tunnel.ADMINISTRATIVE_STATUS],
  204: ["Properties", tunnel.PROPERTIES],
  205: ["Fast Re-Route", tunnel.FAST_REROUTE],
  207: ["Session Attribute", tunnel.ATTRIBUTES],
  229: ["Generalized UNI", GENERALIZED_UNI],
  230: ["Call-ID", {}],
  236: ["Call Capability", {}],
};
