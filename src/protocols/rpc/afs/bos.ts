/** The basic overseer, which starts and watches a machine's other servers. */

import type { Arguments, Service } from "./arguments.ts";

export const BOS: Service = {
  name: "bos",
  opcode: "bos.opcode",
  operations: {
    80: ["create-bnode", (a) => a.string("type", "bos.type").string("instance", "bos.instance")],
    81: ["delete-bnode", instance],
    82: ["set-status", (a) => instance(a).int("status", "bos.status")],
    83: ["get-status", instance],
    84: ["enumerate-instance", number],
    85: ["get-instance-info", instance],
    86: ["get-instance-parm", (a) => instance(a).int("num", "bos.number")],
    87: ["add-superuser", (a) => a.string("", "bos.user")],
    88: ["delete-superuser", (a) => a.string("", "bos.user")],
    89: ["list-superusers", number],
    90: ["list-keys", number],
    91: ["add-key", (a) => a.int("", "bos.kvno")],
    92: ["delete-key", (a) => a.int("", "bos.kvno")],
    93: ["set-cell-name", (a) => a.string("", "bos.cell")],
    94: ["get-cell-name"],
    95: ["get-cell-host", number],
    96: ["add-cell-host", (a) => a.string("", "bos.host")],
    97: ["delete-cell-host", (a) => a.string("", "bos.host")],
    98: ["set-t-status", (a) => instance(a).int("status", "bos.status")],
    99: ["shutdown-all"],
    100: ["restart-all"],
    101: ["startup-all"],
    102: ["set-noauth-flag"],
    103: ["re-bozo"],
    104: ["restart", instance],
    105: [
      "start-bozo-install",
      (a) => path(a).int("size", "bos.size").int("flags", "bos.flags").int("date", "bos.date"),
    ],
    106: ["uninstall", path],
    107: ["get-dates"],
    108: ["exec", (a) => a.string("", "bos.cmd")],
    109: ["prune"],
    110: ["set-restart-time"],
    111: ["get-restart-time"],
    112: ["start-bozo-log", path],
    113: ["wait-all"],
    114: ["get-instance-strings", instance],
    115: ["get-restricted"],
    116: ["set-restricted"],
  },
};

function instance(a: Arguments): Arguments {
  return a.string("", "bos.instance");
}

function path(a: Arguments): Arguments {
  return a.string("", "bos.path");
}

function number(a: Arguments): void {
  a.int("", "bos.number");
}
