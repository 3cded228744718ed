/** The secure shell's identification string: RFC 4253 section 4.2. */

import { protocol } from "../../dissect/mod.ts";
import { afterLineEnd, endOfText } from "./text_protocol.ts";

const PREFIX = "SSH-";

export const ssh = protocol(
  { name: "ssh", title: "Secure shell", carries: "nothing", fields: { protocol: "string" } },
  (data, out, field) => {
    for (let at = 0; at < PREFIX.length; at++) if (data.u8(at) !== PREFIX.charCodeAt(at)) return;
    const end = endOfText(data, 0);
    if (end === data.length || afterLineEnd(data, end) === undefined) return;
    const line = data.string(0, end);
    if (!line.includes("\t")) out.print`: SSH: ${field.protocol(line)}`;
  },
);
