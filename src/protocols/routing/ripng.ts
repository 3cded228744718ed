/** RIP for IPv6: RFC 2080. */

import { type Bytes, protocol } from "../../dissect/mod.ts";

const HEADER_LENGTH = 4, ENTRY_LENGTH = 20, VERSION = 1, REQUEST = 1, RESPONSE = 2, INFINITY = 16;

export const ripng = protocol({
  name: "ripng",
  title: "RIP for IPv6",
  carries: "nothing",
  fields: {
    cmd: "uint",
    version: "uint",
    rte: "group",
    prefix: ["ipv6", "rte.ipv6_prefix"],
    tag: ["uint", "rte.route_tag"],
    prefixLength: ["uint", "rte.prefix_length"],
    metric: ["uint", "rte.metric"],
  },
}, (data, out, field) => {
  const version = field.version(data.u8(1)), command = field.cmd(data.u8(0)), list = data.from(HEADER_LENGTH);
  if (version !== VERSION) return out.invalid(` [vers ${version}] (invalid)`);
  if (command !== REQUEST && command !== RESPONSE) return out.invalid(` ripng-${command} ?? ${data.length} (invalid)`);
  if (list.length < 0) return out.invalid();
  if (command === REQUEST && asksForEverything(list)) return void out.text(" ripng-req dump");
  const count = Math.floor(list.length / ENTRY_LENGTH), isWhole = list.length % ENTRY_LENGTH === 0;
  out.print` ripng-${command === REQUEST ? "req" : "resp"} ${count}${isWhole ? "" : `[${data.length}]`}:`;
  for (let entry = list; entry.length >= ENTRY_LENGTH; entry = entry.from(ENTRY_LENGTH)) {
    out.text(out.verbosity > 1 ? "\n\t" : " ");
    field.rte(() => {
      out.print`${field.prefix(entry.ipv6(0))}/${field.prefixLength(entry.u8(18))}`;
      if (field.tag(entry.u16(16)) !== 0) out.print` [${entry.u16(16)}]`;
      if (command === RESPONSE && field.metric(entry.u8(19)) !== 0) out.print` (${entry.u8(19)})`;
    });
  }
  if (!isWhole) out.invalid();
});

function asksForEverything(list: Bytes): boolean {
  return Math.floor(list.length / ENTRY_LENGTH) === 1 && list.u8(19) === INFINITY &&
    list.array(0, 16).every((byte) => byte === 0);
}
