/** The volume server, which creates, moves and dumps volumes within transactions. */

import type { Arguments, Service } from "./arguments.ts";

const NAME_SIZE = 32, REST_OF_SUMMARY_WORDS = 21;

export const VOLUME_SERVER: Service = {
  name: "vol",
  opcode: "vol.opcode",
  operations: {
    100: [
      "create-volume",
      (a) => named(partition(a)).uint("parent", "vol.parent"),
      (a) => transaction(a.uint("volid", "vol.id")),
    ],
    101: ["delete-volume", transaction],
    102: ["restore", (a) => flags(a.uint("totrans", "vol.trans"))],
    103: ["forward", (a) => destination(origin(a)).int("desttrans", "vol.dest_trans")],
    104: ["end-trans", transaction, (a) => a.uint("", "vol.result")],
    105: [
      "clone",
      (a) => transaction(a).uint("purgevol", "vol.id").uint("newtype", "vol.type").string("newname", "vol.name"),
      (a) => a.uint("newvol", "vol.id"),
    ],
    106: ["set-flags", (a) => flags(transaction(a))],
    107: ["get-flags", transaction, (a) => a.uint("", "vol.flags")],
    108: ["trans-create", (a) => flags(partition(a.uint("vol", "vol.id"))), transaction],
    109: ["dump", origin],
    110: ["get-nth-volume", (a) => a.uint("index", "vol.index"), (a) => partition(a.uint("volume", "vol.id"))],
    111: ["set-forwarding", (a) => tid(a).uint("newsite", "vol.site")],
    112: ["get-name", (a) => a.say("tid"), (a) => a.string("", "vol.name")],
    113: ["get-status", (a) => a.say("tid"), status],
    114: ["sig-restore", (a) => named(a).uint("pid", "vol.parent").uint("cloneid", "vol.clone")],
    115: ["list-partitions"],
    116: ["list-volumes", (a) => flags(partition(a)), summaries],
    117: ["set-id-types", (a) => copies(named(tid(a)).uint("pid", "vol.parent"))],
    118: ["monitor"],
    119: ["partition-info", (a) => a.string("name", "vol.name")],
    120: ["reclone", tid],
    121: ["list-one-volume", volume, summaries],
    122: ["nuke", volume],
    123: ["set-date", (a) => tid(a).date("date", "vol.date")],
    124: ["x-list-volumes", volume],
    125: ["x-list-one-volume", volume],
    126: ["set-info", tid],
    127: ["x-list-partitions"],
    128: ["forward-multiple", (a) => origin(a).list(destination, ",")],
    65536: ["convert-ro", volume],
    65537: ["get-size"],
    65538: ["dump-v2", (a) => flags(origin(a))],
  },
};

function transaction(a: Arguments): Arguments {
  return a.uint("trans", "vol.trans");
}

function tid(a: Arguments): Arguments {
  return a.uint("tid", "vol.trans");
}

function partition(a: Arguments): Arguments {
  return a.uint("partition", "vol.partition");
}

function flags(a: Arguments): Arguments {
  return a.uint("flags", "vol.flags");
}

function named(a: Arguments): Arguments {
  return a.string("name", "vol.name").uint("type", "vol.type");
}

function copies(a: Arguments): Arguments {
  return a.uint("clone", "vol.clone").uint("backup", "vol.backup");
}

function volume(a: Arguments): void {
  a.uint("partid", "vol.partition").uint("volid", "vol.id");
}

function origin(a: Arguments): Arguments {
  return a.uint("fromtrans", "vol.trans").date("fromdate", "vol.date");
}

function destination(a: Arguments): Arguments {
  return a.with(3, (words, out, field) => {
    out.print` server ${field["vol.site"](words.u32())}:${field["vol.port"](words.u32())}`;
    out.print`:${field["vol.ssid"](words.u32())}`;
  });
}

function status(a: Arguments): void {
  a.uint("volid", "vol.id").uint("nextuniq", "vol.next_unique").uint("type", "vol.type").uint("parentid", "vol.parent");
  copies(a).uint("restore", "vol.restored_from").uint("maxquota", "vol.max_quota").uint("minquota", "vol.min_quota");
  a.uint("owner", "vol.owner").date("create", "vol.created").date("access", "vol.accessed");
  a.date("update", "vol.updated").date("expire", "vol.expires").date("backup", "vol.backed_up");
  a.date("copy", "vol.copied");
}

function summaries(a: Arguments): void {
  a.list(
    () => a.characters("name", "vol.name", NAME_SIZE).uint("volid", "vol.id").say("type").skip(REST_OF_SUMMARY_WORDS),
    ",",
  );
}
