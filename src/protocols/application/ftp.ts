/** The control connection of the file transfer protocol: RFC 959. */

import { protocol } from "../../dissect/mod.ts";
import { dissectLines } from "./text_protocol.ts";

const REPLY = /^(\d{3})(?:[ -](.*))?$/, REQUEST = /^([A-Za-z]+)(?: (.*))?$/;

export const ftp = protocol({
  name: "ftp",
  title: "File transfer protocol",
  carries: "nothing",
  fields: {
    command: ["string", "request.command"],
    argument: ["string", "request.arg"],
    code: ["uint", "response.code"],
    text: ["string", "response.arg"],
  },
}, (data, out, field) => {
  dissectLines(data, out, { title: ": FTP" }, (line) => {
    const reply = REPLY.exec(line), request = REQUEST.exec(line);
    if (reply) field.code(Number(reply[1]));
    if (reply?.[2]) field.text(reply[2]);
    if (request) field.command(request[1]);
    if (request?.[2]) field.argument(request[2]);
    return false;
  });
});
