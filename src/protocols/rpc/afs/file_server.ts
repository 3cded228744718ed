/** The file server, and the calls with which it tells clients that their copies are stale. */

import { bitNames, valueNames } from "../../../dissect/mod.ts";
import type { Arguments, Service } from "./arguments.ts";

const SET_TIME = 0x01, SET_OWNER = 0x02, SET_GROUP = 0x04, SET_MODE = 0x08, SET_SEGMENT_SIZE = 0x10, SYNC = 0x400;
const MODE_BITS = 0o7777, STATUS_WORDS = 6, LONGEST_ACL = 1024;
const RIGHTS = bitNames(
  [[0x01, "r"], [0x08, "l"], [0x04, "i"], [0x10, "d"], [0x02, "w"], [0x20, "k"], [0x40, "a"]],
  { separator: "", none: "" },
);

const ERRORS = valueNames({
  [-100]: "restarting fileserver",
  101: "salvage volume",
  102: "no such vnode",
  103: "no such volume",
  104: "volume exist",
  105: "no service",
  106: "volume offline",
  107: "voline online",
  108: "diskfull",
  109: "diskquota exceeded",
  110: "volume busy",
  111: "volume moved",
  112: "AFS IO error",
}, (code) => `#${code}`);

export const FILE_SERVER: Service = {
  name: "fs",
  opcode: "fs.opcode",
  errors: ERRORS,
  operations: {
    130: ["fetch-data", (a) => fid(a).uint("offset", "fs.offset").uint("length", "fs.length")],
    131: ["fetch-acl", fid, accessList],
    132: ["fetch-status", fid],
    133: [
      "store-data",
      (a) => status(fid(a)).uint("offset", "fs.offset").uint("length", "fs.length").uint("flen", "fs.flength"),
    ],
    134: ["store-acl", (a) => accessList(fid(a))],
    135: ["store-status", (a) => status(fid(a))],
    136: ["remove-file", entry],
    137: ["create-file", (a) => status(entry(a)), (a) => fid(a.say("new"))],
    138: ["rename", (a) => fid(fid(a.say("old")).string("", "fs.oldname").say("new")).string("", "fs.newname")],
    139: ["symlink", (a) => fid(a).string("", "fs.symlink.name").string("link to", "fs.symlink.content")],
    140: ["link", (a) => fid(entry(a).say("link to"))],
    141: ["makedir", (a) => status(entry(a)), (a) => fid(a.say("new"))],
    142: ["rmdir", entry],
    143: ["oldsetlock", fid],
    144: ["oldextlock", fid],
    145: ["oldrellock", fid],
    146: ["get-stats"],
    147: ["give-cbs"],
    148: ["get-vlinfo", (a) => a.string("", "fs.volname")],
    149: ["get-vlstats", (a) => a.uint("volid", "fs.volid")],
    150: ["set-vlstats", (a) => a.uint("volid", "fs.volid")],
    151: ["get-rootvl", undefined, (a) => a.string("root volume", "fs.volname")],
    152: ["check-token"],
    153: ["get-time", undefined, (a) => a.date("", "fs.timestamp")],
    154: ["nget-vlinfo", (a) => a.string("volname", "fs.volname")],
    155: ["bulk-stat", (a) => a.list(fid, ",")],
    156: ["setlock", fid],
    157: ["extlock", fid],
    158: ["rellock", fid],
    159: ["xstat-ver"],
    160: ["get-xstat"],
    161: ["dfs-lookup"],
    162: ["dfs-flushcps"],
    163: ["dfs-symlink"],
    220: ["residency"],
    65536: ["inline-bulk-status", (a) => a.list(fid, ",")],
    65537: ["fetch-data-64", (a) => range64(fid(a))],
    65538: ["store-data-64", (a) => range64(status(fid(a))).uint64("flen", "fs.flength64")],
    65539: ["give-up-all-cbs"],
    65540: ["get-caps"],
    65541: ["cb-rx-conn-addr", (a) => a.uint("addr", "fs.ipaddr")],
  },
};

export const CALLBACK: Service = {
  name: "cb",
  opcode: "cb.opcode",
  operations: {
    204: ["callback", (a) => promises(a.list((a) => fid(a, "cb"), ","))],
    205: ["initcb"],
    206: ["probe"],
    207: ["getlock"],
    208: ["getce"],
    209: ["xstatver"],
    210: ["getxstat"],
    211: ["initcb2"],
    212: ["whoareyou"],
    213: ["initcb3", undefined, (a) => a.uuid("", "cm.uuid")],
    214: ["probeuuid", (a) => a.uuid("afsuuid", "cm.uuid")],
    215: ["getsrvprefs"],
    216: ["getcellservdb"],
    217: ["getlocalcell"],
    218: ["getcacheconf"],
    65536: ["getce64"],
    65537: ["getcellbynum"],
    65538: ["tellmeaboutyourself"],
  },
};

function fid(a: Arguments, service: "fs" | "cb" = "fs"): Arguments {
  return a.with(3, (words, out, field) => {
    out.print` fid ${field[`${service}.fid.volume`](words.u32())}/${field[`${service}.fid.vnode`](words.u32())}`;
    out.print`/${field[`${service}.fid.uniq`](words.u32())}`;
  });
}

function entry(a: Arguments): Arguments {
  return fid(a).string("", "fs.name");
}

function range64(a: Arguments): Arguments {
  return a.uint64("offset", "fs.offset64").uint64("length", "fs.length64");
}

/** The attributes to set, with a mask of those that count. */
function status(a: Arguments): Arguments {
  return a.with(STATUS_WORDS, (words, out, field) => {
    const mask = field["fs.status.mask"](words.u32());
    if (mask !== 0) a.say("StoreStatus");
    mask & SET_TIME ? a.date("date", "fs.status.clientmodtime") : a.skip(1);
    mask & SET_OWNER ? a.uint("owner", "fs.status.owner") : a.skip(1);
    mask & SET_GROUP ? a.uint("group", "fs.status.group") : a.skip(1);
    mask & SET_MODE ? out.print` mode ${(field["fs.status.mode"](words.u32()) & MODE_BITS).toString(8)}` : a.skip(1);
    mask & SET_SEGMENT_SIZE ? a.uint("segsize", "fs.status.segsize") : a.skip(1);
    if (mask & SYNC) a.say("fsync");
  });
}

/** The list is text: how many entries grant and deny, and then a name and its rights for each. */
function accessList(a: Arguments): void {
  a.with(0, (words, out, field) => {
    const list = words.opaque();
    if (!list.isComplete) return a.end();
    const [granting, denying, ...entries] = list.cString(0, Math.min(list.length, LONGEST_ACL)).trim().split(/\s+/);
    const positive = parseInt(granting), count = Math.max(0, positive) + Math.max(0, parseInt(denying));
    for (let index = 0; index < count; index++) {
      const rights = parseInt(entries[2 * index + 1]);
      if (Number.isNaN(rights)) return;
      out.print` ${index < positive ? "+" : "-"}{${field["fs.acl.entity"](entries[2 * index])} `;
      out.print`${field["fs.acl.rights"](RIGHTS.list(rights))}}`;
    }
  });
}

function promises(a: Arguments): void {
  a.with(0, (words, out) => {
    const count = words.u32();
    if (count > 0) out.text(";");
    a.repeat(
      count,
      () => a.int("ver", "cb.callback.version").date("expires", "cb.callback.expires").unprinted("cb.callback.type"),
    );
  });
}
