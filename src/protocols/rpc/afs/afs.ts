/** The services of the Andrew file system: Zayas, "AFS-3 Programmer's Reference". */

import { protocol } from "../../../dissect/mod.ts";
import { Arguments, type Service } from "./arguments.ts";
import { AUTHENTICATION } from "./authentication.ts";
import { BOS } from "./bos.ts";
import { AFS_FIELDS } from "./fields.ts";
import { CALLBACK, FILE_SERVER } from "./file_server.ts";
import { PROTECTION } from "./protection.ts";
import { UBIK } from "./ubik.ts";
import { VOLUME_LOCATION } from "./volume_location.ts";
import { VOLUME_SERVER } from "./volume_server.ts";

const SERVICES: Readonly<Record<number, Service>> = {
  7000: FILE_SERVER,
  7001: CALLBACK,
  7002: PROTECTION,
  7003: VOLUME_LOCATION,
  7004: AUTHENTICATION,
  7005: VOLUME_SERVER,
  7007: BOS,
};

export function serviceOn(port: number): Service | undefined {
  return SERVICES[port];
}

interface Message {
  readonly service: Service;
  readonly opcode: number;
  readonly kind: "call" | "reply" | "abort";
}

export const afs = protocol({
  name: "afs",
  title: "Andrew file system",
  label: "rx",
  fields: AFS_FIELDS,
  carries: "nothing",
}, (data, out, field, { service: server, opcode, kind }: Message) => {
  if (kind !== "call" && data.length <= 0 && !server.showsEmptyReplies && out.printing) return;
  const service = server.isReplicated && opcode in UBIK.operations ? UBIK : server;
  const [name = `op#${opcode}`, call, reply, abort] = service.operations[field[service.opcode](opcode)] ?? [];
  out.print` ${server.name}${service === UBIK ? " ubik" : ""} ${kind === "call" ? "call" : "reply"} ${name}`;
  const body = new Arguments(data, out, field, service.name);
  if (kind !== "abort") (kind === "call" ? call : reply)?.(body);
  else if (abort !== undefined) abort(body);
  else if (service.errors === undefined) body.int("errcode", "errcode");
  else out.print` error ${service.errors.name(field.errcode(data.i32(0)))}`;
});
