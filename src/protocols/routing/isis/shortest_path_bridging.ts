/** The TLVs of IEEE 802.1aq shortest path bridging: RFC 6329. */

import { type Bytes, type Emitter, hex, hexBytes, hexGroups } from "../../../dissect/mod.ts";
import { cutShort } from "../../common/faults.ts";
import { printPaddedText } from "../../common/partial_text.ts";
import { counted } from "../osi/nsap.ts";
import type { IsisFields, TlvKinds } from "./fields.ts";
import { each, TOPOLOGY_MASK } from "./values.ts";

const MCID_LENGTH = 51, NAME_LENGTH = 32, MCID_DIGEST_LENGTH = 16, DIGEST_LENGTH = 32;
const INSTANCE_LENGTH = 19, TREE_LENGTH = 8, SERVICE_LENGTH = 8, VID_MASK = 0x0fff, SOURCE_ID_MASK = 0xfffff;

const PORT_SUB_TLVS: TlvKinds = {
  4: ["SPB MCID", printRegions, 2 * MCID_LENGTH],
  5: ["SPB Digest", printAgreement, 1 + DIGEST_LENGTH],
  6: ["SPB BVID", each(6, printBaseVid)],
};

const NODE_SUB_TLVS: TlvKinds = {
  1: ["SPB Instance", printInstance, INSTANCE_LENGTH],
  3: ["SPBM Service Identifier and Unicast Address", printServices, SERVICE_LENGTH],
};

export const BRIDGING_TLVS: TlvKinds = {
  143: ["Multi-Topology-Aware Port Capability", printPortCapability, 2],
  144: ["Multi-Topology Capability", printNodeCapability, 2],
};

function printPortCapability(value: Bytes, out: Emitter, field: IsisFields): void {
  const bits = value.u16(0);
  out.print`\n\t       RES: ${bits >> 12}, MTID(s): ${field.mtid(bits & TOPOLOGY_MASK)}`;
  printSubTlvs(value.from(2), out, field, PORT_SUB_TLVS);
}

function printNodeCapability(value: Bytes, out: Emitter, field: IsisFields): void {
  const bits = value.u16(0);
  out.print`\n\t      O: ${bits >> 15}, RES: ${bits >> 12 & 7}, MTID(s): ${field.mtid(bits & TOPOLOGY_MASK)}`;
  printSubTlvs(value.from(2), out, field, NODE_SUB_TLVS);
}

function printSubTlvs(data: Bytes, out: Emitter, field: IsisFields, kinds: TlvKinds): void {
  for (let rest = data; rest.length > 2; rest = rest.from(2 + rest.u8(1))) {
    const type = field.subTlvType(rest.u8(0)),
      value = counted(rest, 1),
      [name, print, minimumLength = 0] = kinds[type] ?? ["unknown"];
    out.print`\n\t      ${kinds === PORT_SUB_TLVS ? " " : ""}${name} subTLV #${type}, length: ${
      field.subTlvLength(value.length)
    }`;
    if (2 + value.length > rest.length) return out.invalid(" (> containing TLV length)");
    if (!value.isComplete) return out.truncated();
    if (value.length < minimumLength) return out.invalid(" (too short)");
    if (print?.(value, out, field) === false) return;
  }
}

function printRegions(value: Bytes, out: Emitter, field: IsisFields): void {
  for (const [index, title] of ["MCID", "AUX-MCID"].entries()) {
    const region = value.from(index * MCID_LENGTH);
    out.print`\n\t         ${title}: ID: ${region.u8(0)}, Name: `;
    printPaddedText(region.slice(1, NAME_LENGTH), out, field.regionName);
    out.print`\n\t              Lvl: ${field.regionLevel(region.u16(1 + NAME_LENGTH))}`;
    out.print`, Digest: ${hexBytes(field.regionDigest(region.array(3 + NAME_LENGTH, MCID_DIGEST_LENGTH)), " ")} `;
  }
}

function printAgreement(value: Bytes, out: Emitter, field: IsisFields): void {
  const bits = value.u8(0),
    words = `${hexGroups(field.agreementDigest(value.array(1, DIGEST_LENGTH)), 4, " ")} `;
  out.print`\n\t        RES: ${bits >> 5} V: ${bits >> 4 & 1} A: ${bits >> 2 & 3} D: ${bits & 3}`;
  out.print`\n\t         Digest: ${words.slice(0, words.length / 2)}\n\t                 ${
    words.slice(words.length / 2)
  }`;
}

function printBaseVid(tuple: Bytes, out: Emitter, field: IsisFields): void {
  const bits = tuple.u16(4);
  out.print`\n\t           ECT: ${hex(field.ect(tuple.u32(0)), 8)} BVID: ${field.baseVid(bits >> 4)}, U:${
    bits >> 3 & 1
  } M:${bits >> 2 & 1} `;
}

function printInstance(value: Bytes, out: Emitter, field: IsisFields): boolean | void {
  const bits = value.u32(14), treeCount = value.u8(18);
  field.rootId(value.array(0, 8));
  out.print`\n\t        CIST Root-ID: ${hex(value.u32(0), 8)} ${hex(value.u32(4), 8)}`;
  out.print`, Path Cost: ${hex(field.rootCost(value.u32(8)), 8)}, Prio: ${field.bridgePriority(value.u16(12))}`;
  out.print`\n\t        RES: ${value.u16(14) >> 5}, V: ${bits >>> 20 & 1}`;
  out.print`, SPSource-ID: ${field.spSourceId(bits & SOURCE_ID_MASK)}, No of Trees: ${hex(treeCount)}`;
  for (let index = 0; index < treeCount; index++) {
    const tree = value.from(INSTANCE_LENGTH + index * TREE_LENGTH);
    if (tree.length < TREE_LENGTH) return cutShort(out);
    const flags = tree.u8(0), vids = tree.u24(5);
    out.print`\n\t         U:${flags >> 7}, M:${flags >> 6 & 1}, A:${flags >> 5 & 1}, RES:${flags & 0x1f}`;
    out.print`, ECT: ${hex(field.ect(tree.u32(1)), 8)}, BVID: ${field.baseVid(vids >> 12)}, SPVID: ${
      field.spvid(vids & VID_MASK)
    }`;
  }
}

function printServices(value: Bytes, out: Emitter, field: IsisFields): void {
  const bits = value.u16(6);
  field.backboneMac(value.mac(0));
  out.print`\n\t        BMAC: ${hexBytes(value.array(0, 6))}, RES: ${bits >> 12}, VID: ${
    field.baseVid(bits & VID_MASK)
  }`;
  for (let at = SERVICE_LENGTH; at + 4 <= value.length; at += 4) {
    const flags = value.u8(at);
    out.print`\n\t        T: ${flags >> 7}, R: ${flags >> 6 & 1}, RES: ${flags & 0x3f}, ISID: ${
      field.serviceId(value.u24(at + 1))
    }`;
  }
}
