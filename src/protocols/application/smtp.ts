/** The simple mail transfer protocol: RFC 5321. */

import { protocol } from "../../dissect/mod.ts";
import { dissectLines } from "./text_protocol.ts";

const REPLY = /^(\d{3})(?:[ -](.*))?$/;
const COMMAND = /^(HELO|EHLO|MAIL|RCPT|DATA|BDAT|RSET|VRFY|EXPN|HELP|NOOP|QUIT|AUTH|STARTTLS)(?: (.*))?$/i;

export const smtp = protocol({
  name: "smtp",
  title: "Simple mail transfer protocol",
  carries: "nothing",
  fields: {
    command: ["string", "req.command"],
    parameter: ["string", "req.parameter"],
    code: ["uint", "response.code"],
    text: ["string", "rsp.parameter"],
  },
}, (data, out, field) => {
  dissectLines(data, out, { title: ": SMTP" }, (line, index) => {
    const reply = REPLY.exec(line), command = COMMAND.exec(line);
    if (reply && index === 0) field.code(Number(reply[1]));
    if (reply?.[2]) field.text(reply[2]);
    if (command) field.command(command[1]);
    if (command?.[2]) field.parameter(command[2]);
    return reply !== null || command !== null;
  });
});
