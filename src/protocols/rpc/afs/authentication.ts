/** The authentication server, AFS's own kind of Kerberos 4. */

import type { Arguments, Service } from "./arguments.ts";

const LONGEST_NAME = 64;

export const AUTHENTICATION: Service = {
  name: "kauth",
  opcode: "kauth.opcode",
  isReplicated: true,
  operations: {
    1: ["auth-old", principal],
    2: ["change-pw", principal],
    3: ["get-ticket-old", ticket],
    4: ["set-pw", (a) => principal(a).int("kvno", "kauth.kvno")],
    5: ["set-fields", principal],
    6: ["create-user", principal],
    7: ["delete-user", principal],
    8: ["get-entry", principal],
    9: ["list-entry"],
    10: ["get-stats"],
    11: ["debug"],
    12: ["get-pw", (a) => a.string("name", "kauth.name", LONGEST_NAME)],
    13: ["get-random-key"],
    14: ["unlock", principal],
    15: ["lock-status", principal],
    21: ["authenticate", principal],
    22: ["authenticate-v2", principal],
    23: ["get-ticket", ticket],
  },
};

function principal(a: Arguments): Arguments {
  return a.string("principal", "kauth.princ", LONGEST_NAME).string("", "kauth.realm", LONGEST_NAME);
}

function ticket(a: Arguments): void {
  a.int("kvno", "kauth.kvno").string("domain", "kauth.domain", LONGEST_NAME);
  principal(a.with(0, (words) => words.opaque().isComplete || a.end()));
}
