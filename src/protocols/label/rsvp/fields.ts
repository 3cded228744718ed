/** RSVP's fields, and the shape of its table of objects. */

import { type Bytes, type Emitter, type Fields, fields, type Indent } from "../../../dissect/mod.ts";
import { refuse } from "../../common/faults.ts";

export const FIELDS = fields({
  version: "uint",
  flags: "uint",
  msg: "uint",
  messageChecksum: "uint",
  sendingTtl: "uint",
  messageLength: "uint",
  submessage: "group",
  item: "group",
  object: "uint",
  ctype: "uint",
  length: "uint",
  objectFlags: "uint",
  destination: ["ip", "session.ip"],
  protocol: ["uint", "session.proto"],
  port: ["uint", "session.port"],
  tunnelId: ["uint", "session.tunnel_id"],
  extendedTunnelId: ["ip", "session.ext_tunnel"],
  p2mpId: ["uint", "session.p2mp_id"],
  sender: ["ip", "sender.ip"],
  senderPort: ["uint", "sender.port"],
  lspId: ["uint", "sender.lsp_id"],
  flowLabel: ["uint", "sender.flow_label"],
  originator: ["ip", "sender.sub_group_originator"],
  subGroup: ["uint", "sender.sub_group_id"],
  leaf: ["ip", "s2l_sub_lsp.destination"],
  neighbor: ["ip", "hop.neighbor_address"],
  logicalInterface: ["uint", "hop.logical_interface"],
  refreshInterval: "uint",
  errorNode: ["ip", "error.error_node"],
  errorCode: ["uint", "error.error_code"],
  errorValue: "uint",
  style: ["uint", "style.style"],
  receiver: ["ip", "confirm.receiver_address"],
  notifyNode: ["ip", "notify_request.notify_node_address"],
  keyId: ["bytes", "integrity.key_identifier"],
  sequence: ["bigint", "integrity.sequence_number"],
  digest: ["bytes", "integrity.hash"],
  label: ["uint", "label.label"],
  waveband: ["uint", "label.waveband_id"],
  action: ["uint", "label_set.action"],
  labelType: ["uint", "label_set.type"],
  l3pid: ["uint", "label_request.l3pid"],
  vpi: ["uint", "label_request.vpi"],
  vci: ["uint", "label_request.vci"],
  dlci: ["uint", "label_request.dlci"],
  encoding: ["uint", "label_request.lsp_encoding_type"],
  switching: ["uint", "label_request.switching_type"],
  payload: ["uint", "label_request.g_pid"],
  subobject: "group",
  type: "uint",
  loose: ["bool", "loose_hop"],
  hop: ["ipv4", "ero_rro_subobjects.ipv4_hop"],
  hopFlags: ["uint", "ero_rro_subobjects.flags"],
  name: ["string", "session_attribute.name"],
  setupPriority: "uint",
  holdPriority: "uint",
  hopLimit: ["uint", "fast_reroute.hop_limit"],
  bandwidth: ["float", "fast_reroute.bandwidth"],
  includeAny: ["uint", "fast_reroute.include_any"],
  excludeAny: ["uint", "fast_reroute.exclude_any"],
  includeAll: ["uint", "fast_reroute.include_all"],
  repairPoint: ["ipv4", "detour.plr_id"],
  avoidedNode: ["ipv4", "detour.avoid_node_id"],
  classType: ["uint", "dste.classtype"],
  sourceInstance: ["uint", "hello.source_instance"],
  destinationInstance: ["uint", "hello.destination_instance"],
  restartTime: ["uint", "restart_cap.restart_time"],
  recoveryTime: ["uint", "restart_cap.recovery_time"],
  epoch: ["uint", "message_id.epoch"],
  messageId: ["uint", "message_id.message_id"],
  tnaAddress: ["ip", "gen_uni.tna_address"],
  logicalPort: ["uint", "gen_uni.logical_port_id"],
  serviceLevel: ["uint", "gen_uni.service_level"],
  service: ["uint", "intserv.service"],
  parameter: "uint",
  hopCount: ["uint", "intserv.hop_count"],
  pathBandwidth: ["float", "intserv.path_bandwidth"],
  latency: ["uint", "intserv.latency"],
  mtu: ["uint", "intserv.mtu"],
  bucketRate: ["float", "intserv.token_bucket_rate"],
  bucketSize: ["float", "intserv.token_bucket_size"],
  peakRate: ["float", "intserv.peak_data_rate"],
  minimumPolicedUnit: "uint",
  maximumPacketSize: "uint",
  rate: ["float", "intserv.rate"],
  slackTerm: ["uint", "intserv.slack_term"],
  errorTerm: ["uint", "intserv.error_term"],
});
export type RsvpFields = Fields<typeof FIELDS>;

/** Where an object stands. */
export interface Place {
  readonly out: Emitter;
  readonly field: RsvpFields;
  /** Begins each line of the object's contents. */
  readonly line: Indent;
  /** The whole packet, which an integrity object signs. */
  readonly packet: Bytes;
}

/** "partly" asks for a dump of the value, and false abandons the message. */
export type Outcome = void | "partly" | false;
type Printer = (value: Bytes, place: Place) => Outcome;

/** One type within a class of objects, with the least length of its value. */
export type Form = readonly [name: string, length: number, print?: Printer];
export type Forms = Readonly<Record<number, Form | undefined>>;

/** Errors are printed one step less deep than contents. */
export function tooShort({ out, line }: Place, what: string = "object"): false {
  return refuse(out, `${line.text.slice(0, -2)}ERROR: ${what} is too short`);
}
