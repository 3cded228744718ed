/** The Ethernet configuration testing protocol: Ethernet version 2 section 8. */

import { protocol } from "../../dissect/mod.ts";

const REPLY = 1, FORWARD = 2;
const SKIP_COUNT_LENGTH = 2, REPLY_LENGTH = 4, FORWARD_LENGTH = 8;

export const loopback = protocol({
  name: "loop",
  title: "Ethernet configuration testing",
  label: "loopback",
  fields: { skipcount: "uint", function: "uint", receiptNumber: "uint", forwardingAddress: "mac" },
}, (data, out, field) => {
  out.text("Loopback");
  if (data.length < SKIP_COUNT_LENGTH) return out.invalid();
  const skipCount = field.skipcount(data.u16le(0)), message = data.from(SKIP_COUNT_LENGTH + skipCount);
  out.print`, skipCount ${skipCount}`;
  if (skipCount % FORWARD_LENGTH !== 0) out.problem` (bogus)`;
  if (message.length < 2) return out.invalid();
  const code = field.function(message.u16le(0)), length = code === REPLY ? REPLY_LENGTH : FORWARD_LENGTH;
  if (code !== REPLY && code !== FORWARD) out.invalid(`,  invalid (${code})`);
  else {
    out.text(code === REPLY ? ", Reply" : ", Forward Data");
    if (message.length < length) return out.invalid();
    if (code === REPLY) out.print`, receipt number ${field.receiptNumber(message.u16le(2))}`;
    else out.print`, forwarding address ${field.forwardingAddress(message.mac(2))}`;
    out.print`, data (${out.payload(message.from(length)).length} octets)`;
  }
  data.need(0, data.length);
});
