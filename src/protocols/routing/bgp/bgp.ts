/** The border gateway protocol: RFC 4271. */

import { type Bytes, type Emitter, protocol } from "../../../dissect/mod.ts";
import { familyText } from "./families.ts";
import { type BgpFields, FIELDS, type Printer } from "./fields.ts";
import { printNotification } from "./notification.ts";
import { printOpen } from "./open.ts";
import { printUpdate } from "./update.ts";

const MARKER = "\xff".repeat(16), LENGTH_OFFSET = 16, TYPE_OFFSET = 18, HEADER_LENGTH = 19, REFRESH_LENGTH = 4;

const MESSAGES: Readonly<Record<number, readonly [name: string, print: Printer] | undefined>> = {
  1: ["Open", printOpen],
  2: ["Update", printUpdate],
  3: ["Notification", printNotification],
  4: ["Keepalive", () => {}],
  5: ["Route Refresh", printRouteRefresh],
};

export const bgp = protocol(
  { name: "bgp", title: "Border gateway protocol", fields: FIELDS, carries: "nothing" },
  (data, out, field) => {
    out.text(": BGP");
    if (out.verbosity === 0) return;
    // A segment may begin inside a message, so each one is found by its marker.
    for (let at = 0, expected = 0; at + MARKER.length <= data.captured;) {
      if (!data.startsWith(MARKER, at)) {
        at++;
        continue;
      }
      data.need(at, HEADER_LENGTH);
      if (at !== expected) out.truncated();
      const message = data.window(at, data.u16(at + LENGTH_OFFSET)), type = message.u8(TYPE_OFFSET);
      if (message.length < HEADER_LENGTH) {
        return out.invalid(
          `\nmessage length ${message.length} < ${HEADER_LENGTH} (invalid)`,
        );
      }
      if (!message.isComplete) {
        return out.flag("truncated").problem`\n[|BGP ${MESSAGES[type]?.[0] ?? "Unknown Message Type"}]`;
      }
      field.message(() => printMessage(message, out, field));
      expected = at += message.length;
    }
  },
);

function printMessage(message: Bytes, out: Emitter, field: BgpFields): void {
  const type = field.type(message.u8(TYPE_OFFSET)), [name, print] = MESSAGES[type] ?? ["Unknown"];
  out.print`\n\t${name} Message (${type}), length: ${field.length(message.length)}`;
  if (print === undefined) out.print`\n\t  no Message ${type} decoder`;
  else print(message.from(HEADER_LENGTH), out, field);
  const isDumped = print === printRouteRefresh && out.verbosity > 1 && message.length >= HEADER_LENGTH + REFRESH_LENGTH;
  if (print === undefined || isDumped) out.hexDump(message, "\n\t  ");
}

/** RFC 2918 and RFC 7313. */
function printRouteRefresh(body: Bytes, out: Emitter, field: BgpFields): void {
  body.need(0, REFRESH_LENGTH);
  if (body.length < REFRESH_LENGTH) return;
  field.refreshSubtype(body.u8(2));
  out.print`\n\t  ${familyText(field.refreshAfi(body.u16(0)), field.refreshSafi(body.u8(3)))}`;
}
