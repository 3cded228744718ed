/** The fields of IS-IS. Those of TLVs that several kinds of PDU carry are named without the kind. */

import { type Bytes, type Emitter, type Fields, fields, hexBytes, hexGroups } from "../../../dissect/mod.ts";

export const FIELDS = fields({
  len: "uint",
  version: "uint",
  sysidLen: "uint",
  type: "uint",
  version2: "uint",
  maxAreaAdr: "uint",
  pduLength: "uint",
  circuitType: ["uint", "hello.circuit_type"],
  helloSource: ["string", "hello.source_id"],
  holdingTimer: ["uint", "hello.holding_timer"],
  priority: ["uint", "hello.priority"],
  lanId: ["string", "hello.lan_id"],
  circuitId: ["uint", "hello.local_circuit_id"],
  snpa: ["mac", "hello.is_neighbor"],
  adjacencyState: ["uint", "hello.adjacency_state"],
  extendedCircuitId: ["uint", "hello.extended_local_circuit_id"],
  neighborSystem: ["string", "hello.neighbor_systemid"],
  neighborCircuitId: ["uint", "hello.neighbor_extended_local_circuit_id"],
  restartFlags: ["uint", "hello.clv_restart_flags"],
  restartTime: ["uint", "hello.clv_restart.remain_time"],
  restartNeighbor: ["string", "hello.clv_restart.neighbor"],
  helloSequence: ["uint", "hello.sequence_number"],
  lspId: ["string", "lsp.lsp_id"],
  sequence: ["uint", "lsp.sequence_number"],
  lifetime: ["uint", "lsp.remaining_life"],
  lspChecksum: ["uint", "lsp.checksum"],
  attached: ["uint", "lsp.att"],
  overload: ["bool", "lsp.overload"],
  partitionRepair: ["bool", "lsp.partition_repair"],
  isType: ["uint", "lsp.is_type"],
  csnpSource: ["string", "csnp.source_id"],
  psnpSource: ["string", "psnp.source_id"],
  startLspId: ["string", "csnp.start_lsp_id"],
  endLspId: ["string", "csnp.end_lsp_id"],
  entry: ["group", "csnp.entry"],
  entryId: ["string", "csnp.lsp_id"],
  entrySequence: ["uint", "csnp.lsp_seq_num"],
  entryLifetime: ["uint", "csnp.lsp_remain_life"],
  entryChecksum: ["uint", "csnp.lsp_checksum"],

  clv: "group",
  tlvType: ["uint", "clv.type"],
  tlvLength: ["uint", "clv.length"],
  subTlvType: ["uint", "subclv.type"],
  subTlvLength: ["uint", "subclv.length"],
  areaAddress: "string",
  nlpid: "uint",
  ipv4Interface: ["ipv4", "clv_ipv4_int_addr"],
  ipv6Interface: ["ipv6", "clv_ipv6_int_addr"],
  mtid: "uint",
  iid: "uint",
  supportedItid: "uint",
  checksum: "uint",
  oui: "uint",
  authType: ["uint", "auth.type"],
  password: ["string", "auth.password"],
  digest: ["bytes", "auth.digest"],
  keyId: ["uint", "clv.key_id"],
  hostname: ["string", "lsp.hostname"],
  teRouterId: ["ipv4", "lsp.clv_te_router_id"],
  bufferSize: ["uint", "lsp.originating_lsp_buffer_size"],
  purgeOriginator: ["string", "lsp.purge_originator_id.system_id"],
  partitionDis: ["string", "lsp.partition_designated_l2_is"],
  interDomainType: ["uint", "lsp.idrp.type"],
  asNumber: ["uint", "lsp.idrp.as_number"],
  routerId: ["ipv4", "lsp.rt_capable.router_id"],
  routerFlags: ["uint", "lsp.rt_capable.flags"],
  srFlags: ["uint", "lsp.sr_cap.flags"],
  srRange: ["uint", "lsp.sr_cap.range"],
  srSid: ["uint", "lsp.sr_cap.sid"],

  neighbor: ["group", "lsp.neighbor"],
  isNeighbor: ["string", "lsp.eis_neighbors.is_neighbor"],
  esNeighbor: ["string", "lsp.eis_neighbors.es_neighbor_id"],
  neighborPrefix: ["string", "lsp.prefix_neighbors.address"],
  neighborMetric: ["uint", "lsp.eis_neighbors.default_metric"],
  delayMetric: ["uint", "lsp.delay_metric"],
  expenseMetric: ["uint", "lsp.expense_metric"],
  errorMetric: ["uint", "lsp.error_metric"],
  wideNeighbor: ["string", "lsp.ext_is_reachability.is_neighbor_id"],
  wideMetric: ["uint", "lsp.ext_is_reachability.metric"],
  localLink: ["uint", "lsp.ext_is_reachability.link_local_identifier"],
  remoteLink: ["uint", "lsp.ext_is_reachability.link_remote_identifier"],
  linkAddress: ["ipv4", "lsp.ext_is_reachability.ipv4_interface_address"],
  peerAddress: ["ipv4", "lsp.ext_is_reachability.ipv4_neighbor_address"],
  teMetric: ["uint", "lsp.ext_is_reachability.traffic_engineering_default_metric"],
  adminGroup: ["uint", "lsp.admin_group"],
  maxBandwidth: ["float", "lsp.te.max_bandwidth"],
  reservableBandwidth: ["float", "lsp.te.reservable_bandwidth"],
  unreservedBandwidth: ["float", "lsp.te.unreserved_bandwidth"],
  constraintModel: ["uint", "lsp.bw_ct.model"],
  constraint: ["float", "lsp.te.bandwidth_constraint"],
  linkAttributes: ["uint", "lsp.te.link_attributes"],
  protection: ["uint", "lsp.te.protection"],
  switching: ["uint", "lsp.te.switching_capability"],
  encoding: ["uint", "lsp.te.encoding"],
  lspBandwidth: ["float", "lsp.te.max_lsp_bandwidth"],
  minLspBandwidth: ["float", "lsp.te.min_lsp_bandwidth"],
  mtu: ["uint", "lsp.te.mtu"],
  adjacencyFlags: ["uint", "lsp.adj_sid.flags"],
  adjacencyWeight: ["uint", "lsp.adj_sid.weight"],
  adjacencySystem: ["string", "lsp.adj_sid.system_id"],
  sidLabel: ["uint", "lsp.sid.sli_label"],
  sidIndex: ["uint", "lsp.sid.sli_index"],
  srlgSystem: ["string", "lsp.srlg.system_id"],
  srlgLocal: ["ipv4", "lsp.srlg.ipv4_local"],
  srlgRemote: ["ipv4", "lsp.srlg.ipv4_remote"],
  srlg: ["uint", "lsp.srlg.value"],

  prefix: ["group", "lsp.prefix"],
  narrowPrefix: ["ipv4", "lsp.ip_reachability.ipv4_prefix"],
  netmask: ["ipv4", "lsp.ip_reachability.netmask"],
  narrowMetric: ["uint", "lsp.ip_reachability.default_metric"],
  isDown: ["bool", "lsp.distribution"],
  ipv4Prefix: ["ipv4", "lsp.ext_ip_reachability.ipv4_prefix"],
  ipv4PrefixLength: ["uint", "lsp.ext_ip_reachability.prefix_length"],
  ipv4Metric: ["uint", "lsp.ext_ip_reachability.metric"],
  ipv6Prefix: ["ipv6", "lsp.ipv6_reachability.ipv6_prefix"],
  ipv6PrefixLength: ["uint", "lsp.ipv6_reachability.prefix_length"],
  ipv6Metric: ["uint", "lsp.ipv6_reachability.metric"],
  tag: ["uint", "lsp.32_bit_administrative_tag"],
  longTag: ["bigint", "lsp.64_bit_administrative_tag"],
  prefixSidFlags: ["uint", "lsp.ext_ip_reachability.prefix_sid.flags"],
  algorithm: ["uint", "lsp.sr_alg"],

  spbMetric: ["uint", "lsp.spb.link_metric"],
  spbPorts: ["uint", "lsp.spb.port_count"],
  spbPortId: ["uint", "lsp.spb.port_id"],
  regionName: ["string", "spb.mcid.name"],
  regionLevel: ["uint", "spb.mcid.revision"],
  regionDigest: ["bytes", "spb.mcid.digest"],
  agreementDigest: ["bytes", "hello.digest"],
  ect: ["uint", "spb.ect"],
  baseVid: ["uint", "spb.base_vid"],
  spvid: ["uint", "lsp.spb.spvid"],
  rootId: ["bytes", "spb.cist_root_id"],
  rootCost: ["uint", "spb.cist_path_cost"],
  bridgePriority: ["uint", "spb.bridge_priority"],
  spSourceId: ["uint", "spb.spsource_id"],
  backboneMac: ["mac", "spb.b_mac"],
  serviceId: ["uint", "spb.i_sid"],
});
export type IsisFields = Fields<typeof FIELDS>;

export const END_OF_PDU = "end of PDU";
/** False says that a fault was reported which ends the value. */
export type Outcome = boolean | typeof END_OF_PDU | void;

export type ValuePrinter = (value: Bytes, out: Emitter, field: IsisFields) => Outcome;

/** A TLV's name, how to print it if it is decoded, and the length that it needs. */
type TlvKind = readonly [name: string, print?: ValuePrinter, minimumLength?: number];
export type TlvKinds = Readonly<Record<number, TlvKind | undefined>>;

export const SYSTEM_ID_LENGTH = 6, NODE_ID_LENGTH = 7;

export function systemId(data: Bytes, offset: number): string {
  return hexGroups(data.array(offset, SYSTEM_ID_LENGTH), 2, ".");
}

/** A system ID and a pseudonode number. */
export function nodeId(data: Bytes, offset: number): string {
  return `${systemId(data, offset)}.${hexBytes(data.array(offset + SYSTEM_ID_LENGTH, 1))}`;
}

/** A node ID and a fragment number. */
export function lspId(data: Bytes, offset: number): string {
  return `${nodeId(data, offset)}-${hexBytes(data.array(offset + NODE_ID_LENGTH, 1))}`;
}
