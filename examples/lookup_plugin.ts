/**
 * A plugin for a small key-value service. It needs no import: this one is of a type, and only helps an editor.
 *
 *     wiredump -nr testdata/lookup.pcap --plugin examples/lookup_plugin.ts --requests
 *
 * Every message is a kind, an id, the length of a text, and that text:
 *
 *     | kind: 1 | id: 2 | length: 2 | text |
 */

import type { StreamPlugin } from "../mod.ts";

const HEADER_LENGTH = 5;
const GET = 1, DELETE = 2, VALUE = 3, ERROR = 4;
const KINDS: Record<number, string> = { [GET]: "GET", [DELETE]: "DELETE", [VALUE]: "VALUE", [ERROR]: "ERROR" };
const FIELDS = { kind: ["uint", KINDS], id: "uint", text: "string" } as const;

export default {
  name: "lookup",
  title: "A lookup service",
  tcp: 7070,
  fields: FIELDS,

  // This finds the next message after a gap, or in a capture that begins late.
  probe: (data, { isClient }) => (isClient ? [GET, DELETE] : [VALUE, ERROR]).includes(data.u8(0)),

  // A read past the bytes that have come waits for more.
  frame: (data) => HEADER_LENGTH + data.u16(3),

  message(data, field, stream) {
    const kind = field.kind(data.u8(0)), id = field.id(data.u16(1));
    const text = field.text(data.text(HEADER_LENGTH));
    if (kind === GET || kind === DELETE) stream.ask({ id, operation: KINDS[kind], target: text });
    else if (kind === VALUE) stream.answer({ id });
    else if (kind === ERROR) stream.answer({ id, error: text });
    else stream.invalid();
  },
} satisfies StreamPlugin<typeof FIELDS>;
