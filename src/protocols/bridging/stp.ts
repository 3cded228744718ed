/** Spanning tree: IEEE 802.1D clause 9, and IEEE 802.1Q clause 14 for multiple trees and shortest path bridging. */

import {
  bitNames,
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  fixed,
  hex,
  hexBytes,
  type Printable,
  protocol,
  valueNames,
} from "../../dissect/mod.ts";
import { printPaddedText } from "../common/partial_text.ts";

const Version = { CLASSIC: 0, RAPID: 2, MULTIPLE: 3, SHORTEST_PATH: 4 } as const;
const Type = { CONFIGURATION: 0x00, RAPID: 0x02, TOPOLOGY_CHANGE: 0x80 } as const;
const HEADER_LENGTH = 4, CONFIGURATION_LENGTH = 35, RAPID_LENGTH = 36;
/** The parts of versions 3 and 4 each begin with their length. */
const LENGTH_SIZE = 2, COMMON_TREE_LENGTH = 64, INSTANCE_LENGTH = 16, MIN_SHORTEST_PATH_LENGTH = 87;
const NAME_LENGTH = 32, DIGEST_LENGTH = 16, AGREEMENT_DIGEST_LENGTH = 20;
const TICKS_PER_SECOND = 256, EXTENSION_MASK = 0x0fff;

const VERSIONS = valueNames({
  [Version.CLASSIC]: "802.1d",
  [Version.RAPID]: "802.1w",
  [Version.MULTIPLE]: "802.1s",
  [Version.SHORTEST_PATH]: "802.1aq",
}, (version) => `Unknown STP protocol (0x${hex(version, 2)})`);
const TYPES = valueNames(
  { [Type.CONFIGURATION]: "Config", [Type.RAPID]: "Rapid STP", [Type.TOPOLOGY_CHANGE]: "Topology Change" },
  (type) => `Unknown BPDU Type (0x${hex(type, 2)})`,
);
const FLAGS = bitNames([
  [0x01, "Topology change"],
  [0x02, "Proposal"],
  [0x10, "Learn"],
  [0x20, "Forward"],
  [0x40, "Agreement"],
  [0x80, "Topology change ACK"],
]);
const ROLES = ["Unknown", "Alternate", "Root", "Designated"];

const FIELDS = fields({
  protocol: "uint",
  version: "uint",
  type: "uint",
  flags: "uint",
  role: ["uint", "flags.port_role"],
  rootPriority: ["uint", "root.prio"],
  rootExtension: ["uint", "root.ext"],
  rootAddress: ["mac", "root.hw"],
  rootCost: ["uint", "root.cost"],
  bridgePriority: ["uint", "bridge.prio"],
  bridgeExtension: ["uint", "bridge.ext"],
  bridgeAddress: ["mac", "bridge.hw"],
  port: "uint",
  msgAge: "float",
  maxAge: "float",
  hello: "float",
  forward: "float",
  configName: "string",
  configRevisionLevel: "uint",
  configDigest: "bytes",
  cistInternalRootPathCost: "uint",
  cistPriority: ["uint", "cist_bridge.prio"],
  cistExtension: ["uint", "cist_bridge.ext"],
  cistAddress: ["mac", "cist_bridge.hw"],
  cistRemainingHops: "uint",
  msti: "group",
  instanceFlags: ["uint", "msti.flags"],
  instancePriority: ["uint", "msti.priority"],
  instanceExtension: ["uint", "msti.msti_id"],
  instanceAddress: ["mac", "msti.root.hw"],
  instanceCost: ["uint", "msti.root_cost"],
  instanceBridgePriority: ["uint", "msti.bridge_priority"],
  instancePortPriority: ["uint", "msti.port_priority"],
  instanceHops: ["uint", "msti.remaining_hops"],
  agreeFlags: "uint",
  edgeCount: "uint",
  agreementDigest: "bytes",
});
type StpFields = Fields<typeof FIELDS>;

export const stp = protocol({ name: "stp", title: "Spanning tree protocol", fields: FIELDS }, (data, out, field) => {
  if (data.length < HEADER_LENGTH) return out.invalid();

  if (field.protocol(data.u16(0)) !== 0) return out.print`unknown STP version, length ${data.length}`;
  const version = field.version(data.u8(2));
  out.print`STP ${VERSIONS.name(version)}`;
  if (!VERSIONS.has(version)) return;
  const type = field.type(data.u8(3));
  out.print`, ${TYPES.name(type)}`;
  if (type === Type.CONFIGURATION || (type === Type.RAPID && version === Version.RAPID)) {
    if (data.length < (type === Type.RAPID ? RAPID_LENGTH : CONFIGURATION_LENGTH)) out.invalid();
    else printConfiguration(data, out, field);
  } else if (type === Type.RAPID && version !== Version.CLASSIC) dissectMultipleTrees(data, out, field);
});

const ID_FIELDS = {
  root: ["rootAddress", "rootPriority", "rootExtension"],
  bridge: ["bridgeAddress", "bridgePriority", "bridgeExtension"],
  cist: ["cistAddress", "cistPriority", "cistExtension"],
  instance: ["instanceAddress", "instancePriority", "instanceExtension"],
} as const;

function bridgeId(data: Bytes, at: number, field: StpFields, whose: keyof typeof ID_FIELDS): Printable {
  const address = data.mac(at + 2), priority = data.u16(at), [addressKey, priorityKey, extensionKey] = ID_FIELDS[whose];
  field[addressKey](address);
  field[priorityKey](priority & ~EXTENSION_MASK);
  field[extensionKey](priority & EXTENSION_MASK);
  return { printTo: (out) => out.hex(priority, 4).text(".").numeric(address) };
}

function roleOf(flags: number): number {
  return flags >> 2 & 0x3;
}

function printConfiguration(data: Bytes, out: Emitter, field: StpFields): void {
  const flags = field.flags(data.u8(4));
  out.print`, Flags [${FLAGS.list(flags)}]`;
  out.print`, bridge-id ${bridgeId(data, 17, field, "bridge")}.${
    hex(field.port(data.u16(25)), 4)
  }, length ${data.length}`;
  if (out.verbosity === 0) return;
  printTimers(data, out, field);
  out.print`\n\troot-id ${bridgeId(data, 5, field, "root")}, root-pathcost ${field.rootCost(data.u32(13))}`;
  if (data.u8(2) === Version.RAPID) out.print`, port-role ${ROLES[field.role(roleOf(flags))]}`;
}

function printTimers(data: Bytes, out: Emitter, field: StpFields): void {
  const [age, maximum, hello, delay] = [field.msgAge, field.maxAge, field.hello, field.forward]
    .map((record, index) => fixed(record(data.u16(27 + 2 * index) / TICKS_PER_SECOND), 2));
  out.print`\n\tmessage-age ${age}s, max-age ${maximum}s, hello-time ${hello}s, forwarding-delay ${delay}s`;
}

function dissectMultipleTrees(data: Bytes, out: Emitter, field: StpFields): void {
  if (data.length < RAPID_LENGTH + LENGTH_SIZE + COMMON_TREE_LENGTH || data.u8(35) !== 0) return out.invalid();
  const trees = data.window(RAPID_LENGTH + LENGTH_SIZE, data.u16(RAPID_LENGTH));
  const rest = data.from(RAPID_LENGTH + LENGTH_SIZE + trees.length);
  if (rest.length < 0) return out.invalid();
  const flags = field.flags(data.u8(4));
  out.print`, CIST Flags [${FLAGS.list(flags)}], length ${data.length}`;
  if (out.verbosity > 0) {
    out.print`\n\tport-role ${ROLES[field.role(roleOf(flags))]}, CIST root-id ${bridgeId(data, 5, field, "root")}`;
    out.print`, CIST ext-pathcost ${field.rootCost(data.u32(13))}`;
    out.print`\n\tCIST regional-root-id ${bridgeId(data, 17, field, "bridge")}`;
    out.print`, CIST port-id ${hex(field.port(data.u16(25)), 4)},`;
    printTimers(data, out, field);
    printTrees(trees, out, field);
  }
  if (data.u8(2) !== Version.SHORTEST_PATH) return;
  const agreement = rest.window(LENGTH_SIZE, rest.u16(0)), size = LENGTH_SIZE + agreement.length;
  if (size > rest.length || size < MIN_SHORTEST_PATH_LENGTH) out.invalid();
  else if (out.verbosity > 0) printShortestPath(agreement, out, field);
}

function printConfigurationId(data: Bytes, out: Emitter, field: StpFields, revision: string): void {
  printPaddedText(data.slice(1, NAME_LENGTH), out, field.configName);
  const level = field.configRevisionLevel(data.u16(33)), digest = field.configDigest(data.array(35, DIGEST_LENGTH));
  out.print`, ${revision} ${level},\n\t\tdigest ${hexBytes(digest)}`;
}

function printTrees(data: Bytes, out: Emitter, field: StpFields): void {
  out.print`\n\tv3len ${data.length}, MCID Name `;
  printConfigurationId(data, out, field, "rev");
  out.text(", ").print`CIST int-root-pathcost ${field.cistInternalRootPathCost(data.u32(51))},`;
  out.print`\n\tCIST bridge-id ${bridgeId(data, 55, field, "cist")}, `;
  out.print`CIST remaining-hops ${field.cistRemainingHops(data.u8(63))}`;
  for (let at = COMMON_TREE_LENGTH; at + INSTANCE_LENGTH <= data.length; at += INSTANCE_LENGTH) {
    field.msti(() => printInstance(data.from(at), out, field));
  }
}

function printInstance(data: Bytes, out: Emitter, field: StpFields): void {
  const flags = field.instanceFlags(data.u8(0));
  out.print`\n\tMSTI ${data.u16(1) & EXTENSION_MASK}, Flags [${FLAGS.list(flags)}], port-role ${ROLES[roleOf(flags)]}`;
  const cost = field.instanceCost(data.u32(9));
  out.print`\n\t\tMSTI regional-root-id ${bridgeId(data, 1, field, "instance")}, pathcost ${cost}`;
  const hops = field.instanceHops(data.u8(15));
  out.print`\n\t\tMSTI bridge-prio ${field.instanceBridgePriority(data.u8(13) >> 4)}`;
  out.print`, port-prio ${field.instancePortPriority(data.u8(14) >> 4)}, hops ${hops}`;
}

function printShortestPath(data: Bytes, out: Emitter, field: StpFields): void {
  out.print`\n\tv4len ${data.length}, AUXMCID Name `;
  printConfigurationId(data, out, field, "Rev");
  const digest = hexBytes(field.agreementDigest(data.array(65, AGREEMENT_DIGEST_LENGTH)));
  const flags = field.agreeFlags(data.u8(51)), format = data.u8(53), convention = data.u8(54);
  // tcpdump takes these flags from the wrong end of the byte.
  out.print`\n\tAgreement num ${flags >> 6}, Discarded Agreement num ${flags >> 4 & 0x3}`;
  out.print`, Agreement valid-flag ${flags >> 3 & 1},\n\tRestricted role-flag: ${flags >> 2 & 1}`;
  out.print`, Format id ${format >> 4} cap ${format}, Convention id ${convention >> 4} cap ${convention}`;
  out.print`,\n\tEdge count ${field.edgeCount(data.u16(55))}, Agreement digest ${digest}`;
}
