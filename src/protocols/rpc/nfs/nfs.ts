/** The network file system, versions 2 and 3: RFC 1094 and RFC 1813. */

import { protocol } from "../../../dissect/mod.ts";
import type { Call, Exchange } from "../message.ts";
import { Body, ENDED_QUIETLY, printEntry, printHandle } from "./body.ts";
import * as calls from "./calls.ts";
import { NFS_FIELDS } from "./fields.ts";
import * as replies from "./replies.ts";

export const NFS_PORT = 2049, NFS_PROGRAM = 100003;

interface Procedure {
  readonly name: string;
  readonly call?: (body: Body) => void;
  readonly reply?: (body: Body) => void;
}

/** By their numbers in version 3. */
const PROCEDURES: readonly Procedure[] = [
  { name: "null" },
  { name: "getattr", call: printHandle, reply: replies.getattr },
  { name: "setattr", call: calls.setattr, reply: replies.setattr },
  { name: "lookup", call: printEntry, reply: replies.lookup },
  { name: "access", call: calls.access, reply: replies.access },
  { name: "readlink", call: printHandle, reply: replies.readlink },
  { name: "read", call: calls.range, reply: replies.read },
  { name: "write", call: calls.write, reply: replies.write },
  { name: "create", call: printEntry, reply: replies.create },
  { name: "mkdir", call: printEntry, reply: replies.create },
  { name: "symlink", call: calls.symlink, reply: replies.symlink },
  { name: "mknod", call: calls.mknod, reply: replies.create },
  { name: "remove", call: printEntry, reply: replies.change },
  { name: "rmdir", call: printEntry, reply: replies.change },
  { name: "rename", call: calls.rename, reply: replies.rename },
  { name: "link", call: calls.link, reply: replies.link },
  { name: "readdir", call: calls.readdir, reply: replies.readdir },
  { name: "readdirplus", call: (body) => calls.readdir(body, true), reply: replies.readdir },
  { name: "fsstat", call: printHandle, reply: replies.fsstat },
  { name: "fsinfo", call: printHandle, reply: replies.fsinfo },
  { name: "pathconf", call: printHandle, reply: replies.pathconf },
  { name: "commit", call: calls.range, reply: replies.commit },
];

/** For each procedure of version 2, its number in version 3. Two were never used. */
const FROM_V2 = [0, 1, 2, undefined, 3, 5, 6, undefined, 7, 8, 12, 14, 15, 10, 9, 13, 16, 18];
/** What tcpdump makes of the unused numbers up to this one. */
const NOP = 25;

/** tcpdump reads every version but 3 as version 2. */
export function nfsProcedure({ version, procedure }: Call): Procedure {
  const number = version === 3 || procedure > NOP ? procedure : FROM_V2[procedure] ?? NOP;
  return PROCEDURES[number] ?? { name: number === NOP ? "nop" : `proc-${number}` };
}

export const nfs = protocol({
  name: "nfs",
  title: "Network file system",
  fields: NFS_FIELDS,
  carries: "nothing",
}, (data, out, field, { call, isReply }: Exchange) => {
  const { version, procedure } = call;
  if (version === 2) field.procedureV2(procedure);
  else if (version === 3) field.procedureV3(procedure);
  else if (out.recording) {
    if (version !== 4) return;
    if (field.procedureV4(procedure) !== 0 && isReply) field.status(data.u32(0));
    return;
  }
  try {
    nfsProcedure(call)[isReply ? "reply" : "call"]?.(new Body(data, out, field, version === 3));
  } catch (error) {
    if (error !== ENDED_QUIETLY) throw error;
  }
});
