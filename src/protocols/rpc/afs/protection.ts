/** The protection server, which knows users and groups. */

import type { Arguments, Service } from "./arguments.ts";

const NAME_SIZE = 64;

export const PROTECTION: Service = {
  name: "pt",
  opcode: "prot.opcode",
  isReplicated: true,
  showsEmptyReplies: true,
  operations: {
    500: ["new-user", (a) => name(a).int("id", "prot.id").int("oldid", "prot.oldid")],
    501: ["where-is-it", id],
    502: ["dump-entry", (a) => a.int("pos", "prot.pos")],
    503: ["add-to-group", membership],
    504: ["name-to-id", names, (a) => ids(a.say("ids:"))],
    505: ["id-to-name", (a) => ids(a.say("ids:")), names],
    506: ["delete", id],
    507: ["remove-from-group", membership],
    508: ["get-cps", id, ids],
    509: ["new-entry", (a) => name(a).int("flag", "prot.flag").int("oid", "prot.oldid")],
    510: ["list-max", undefined, (a) => a.int("maxuid", "prot.maxuid").int("maxgid", "prot.maxgid")],
    511: ["set-max", (a) => id(a).int("gflag", "prot.flag")],
    512: ["list-entry", id],
    513: ["change-entry", (a) => name(id(a)).int("oldid", "prot.oldid").int("newid", "prot.newid")],
    514: ["list-elements", id, ids],
    515: ["same-mbr-of", membership],
    516: ["set-fld-sentry"],
    517: ["list-owned", id, ids],
    518: ["get-cps2", id, ids],
    519: ["get-host-cps", id, ids],
    520: ["update-entry", (a) => name(id(a))],
    521: ["list-entries"],
    530: ["list-super-groups", id],
  },
};

function id(a: Arguments): Arguments {
  return a.int("id", "prot.id");
}

function ids(a: Arguments): void {
  a.list(() => a.int("", "prot.id"));
}

function name(a: Arguments): Arguments {
  return a.string("", "prot.name", NAME_SIZE);
}

function names(a: Arguments): void {
  a.list(() => a.characters("", "prot.name", NAME_SIZE));
}

function membership(a: Arguments): void {
  a.int("uid", "prot.uid").int("gid", "prot.gid");
}
