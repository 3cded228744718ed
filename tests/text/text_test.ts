import assert from "node:assert/strict";
import { decodeTextFile } from "../../src/text/decode.ts";
import { caretLines, quoted } from "../../src/text/diagnostic.ts";
import { dumpHexAndAscii } from "../../src/text/hex_dump.ts";
import { editDistance, nearestWord } from "../../src/text/suggest.ts";
import { TextBuffer } from "../../src/text/text_buffer.ts";

Deno.test("text files read the same in every encoding and with every line ending", () => {
  const text = "port 80 # café\nor udp\n";
  const utf16 = (content, littleEndian) => {
    const view = new DataView(new ArrayBuffer(2 * content.length));
    for (let i = 0; i < content.length; i++) view.setUint16(2 * i, content.charCodeAt(i), littleEndian);
    return new Uint8Array(view.buffer);
  };
  for (const mark of ["", "\ufeff"]) {
    for (const ending of ["\n", "\r\n", "\r"]) {
      const content = mark + text.replaceAll("\n", ending);
      for (const bytes of [new TextEncoder().encode(content), utf16(content, true), utf16(content, false)]) {
        assert.equal(decodeTextFile(bytes), text);
      }
    }
  }
  assert.equal(decodeTextFile(new Uint8Array()), "");
});

Deno.test("a swap of neighbours is one slip", () => {
  assert.equal(editDistance("prot", "port"), 1);
  assert.equal(editDistance("kitten", "sitting"), 3);
});

Deno.test("only a near word is suggested", () => {
  assert.equal(nearestWord("prot", ["host", "port", "proto"]), "port");
  assert.equal(nearestWord("TCP", ["udp", "tcp"]), "tcp");
  assert.equal(nearestWord("banana", ["host", "port"]), undefined);
});

Deno.test("carets stand under the fault, on its own line", () => {
  const lines = caretLines({
    expression: "a\n\tb cc d\ne",
    span: { start: 5, end: 7 },
    expected: "x",
    suggestion: "y",
  });
  assert.deepEqual(lines, ["  line 2:  b cc d", "             ^^ expected x", "  y"]);
});

Deno.test("a long line is cut around the fault", () => {
  const [line, carets] = caretLines({
    expression: `${"a".repeat(999)}X${"b".repeat(999)}`,
    span: { start: 999, end: 1000 },
  });
  assert.ok(line.length < 120);
  assert.equal(line[carets.indexOf("^")], "X");
});

Deno.test("control characters never reach the terminal", () => {
  assert.equal(quoted("\x1b[2J"), "'?[2J'");
  assert.equal(caretLines({ expression: "\x1b[2J", span: { start: 0, end: 1 } })[0], "  ?[2J");
});

Deno.test("a dump's offsets go on past 64 KiB, and its last line is padded", () => {
  const out = new TextBuffer(true, Infinity);
  dumpHexAndAscii(out, new Uint8Array(0x10007).fill(0x41, 0x10001), "\n");
  assert.deepEqual(new TextDecoder().decode(out.bytes.subarray(0, out.end)).split("\n").slice(-2), [
    "0xfff0:  0000 0000 0000 0000 0000 0000 0000 0000  ................",
    "0x10000:  0041 4141 4141 41                        .AAAAAA",
  ]);
});
