/** Ubik, with which database servers elect a leader and copy its changes. */

import type { Arguments, Service } from "./arguments.ts";

export const UBIK: Service = {
  name: "ubik",
  opcode: "ubik.opcode",
  operations: {
    // A vote in favour is sent as an abort, whose code is a time.
    10000: ["vote-beacon", beacon, (a) => a.say("vote no"), (a) => a.date("vote yes until", "ubik.voteend")],
    10001: ["vote-debug-old"],
    10002: ["vote-sdebug-old"],
    10003: ["vote-getsyncsite", (a) => a.uint("site", "ubik.site")],
    10004: ["vote-debug"],
    10005: ["vote-sdebug"],
    10006: ["vote-xdebug"],
    10007: ["vote-xsdebug"],
    20000: ["disk-begin", transaction],
    20001: ["disk-commit", transaction],
    20002: ["disk-lock", (a) => position(a).int("length", "ubik.length").unprinted("ubik.locktype")],
    20003: ["disk-write", position],
    20004: ["disk-getversion", undefined, (a) => version(a, "dbversion")],
    20005: ["disk-getfile", file],
    20006: ["disk-sendfile", (a) => version(file(a).int("length", "ubik.length"), "dbversion")],
    20007: ["disk-abort", transaction],
    20008: ["disk-releaselocks", transaction],
    20009: ["disk-truncate", (a) => file(transaction(a)).int("length", "ubik.length")],
    20010: ["disk-probe", transaction],
    20011: ["disk-writev"],
    20012: ["disk-interfaceaddr", (a) => version(version(transaction(a), "oldversion"), "newversion")],
    20013: ["disk-setversion"],
  },
};

function version(a: Arguments, label: string): Arguments {
  return a.say(label).with(2, (words, out, field) => {
    out.print` ${field["ubik.version.epoch"](words.u32())}.${field["ubik.version.counter"](words.u32())}`;
  });
}

function transaction(a: Arguments): Arguments {
  return version(a, "tid");
}

function file(a: Arguments): Arguments {
  return a.int("file", "ubik.file");
}

function position(a: Arguments): Arguments {
  return file(transaction(a)).int("pos", "ubik.position");
}

function beacon(a: Arguments): void {
  a.say(a.field["ubik.state"](a.words.u32()) ? "syncsite yes" : "syncsite no").date("votestart", "ubik.votestart");
  transaction(version(a, "dbversion"));
}
