import assert from "node:assert/strict";
import { Bytes, Cursor } from "../../src/dissect/mod.ts";
import { MAX_HEADER_LIST_SIZE } from "../../src/protocols/application/header_compression/header_list.ts";
import { HpackDecoder } from "../../src/protocols/application/header_compression/hpack.ts";
import { decodeHuffman } from "../../src/protocols/application/header_compression/huffman.ts";
import { readInteger } from "../../src/protocols/application/header_compression/primitives.ts";
import { QpackDecoder } from "../../src/protocols/application/header_compression/qpack.ts";
import * as tables from "../../src/protocols/application/header_compression/static_tables.ts";

const hex = (text) => Uint8Array.fromHex(text.replace(/\s/g, ""));
const block = (text) => Bytes.of(hex(text));
const linesOf = (list) => list.headers.map(({ name = "?", value = "?" }) => `${name}: ${value}`);
const decoded = (decoder, text) => linesOf(decoder.decode(block(text)));
/** A short string without Huffman coding. */
const plain = (text) => Uint8Array.of(text.length, ...new TextEncoder().encode(text)).toHex();

Deno.test("integers of RFC 7541, C.1", () => {
  const read = (text, bits) => readInteger(new Cursor(block(text)), bits);
  assert.deepEqual([read("ea", 5), read("1f9a0a", 5), read("2a", 8)], [10, 1337, 42]);
});

Deno.test("single headers of RFC 7541, C.2", () => {
  const decoder = new HpackDecoder();
  assert.deepEqual(decoded(decoder, "40" + plain("custom-key") + plain("custom-header")), [
    "custom-key: custom-header",
  ]);
  assert.deepEqual(decoded(decoder, "040c 2f73 616d 706c 652f 7061 7468"), [":path: /sample/path"]);
  assert.deepEqual(decoded(decoder, "1008 7061 7373 776f 7264 0673 6563 7265 74"), ["password: secret"]);
  assert.deepEqual(decoded(decoder, "82 be bf"), [":method: GET", "custom-key: custom-header", "?: ?"]);
});

const FIRST = [":method: GET", ":scheme: http", ":path: /", ":authority: www.example.com"];
const REQUESTS = [FIRST, [...FIRST, "cache-control: no-cache"], [
  ":method: GET",
  ":scheme: https",
  ":path: /index.html",
  ":authority: www.example.com",
  "custom-key: custom-value",
]];
const CODED_REQUESTS = [
  "8286 8441 8cf1 e3c2 e5f2 3a6b a0ab 90f4 ff",
  "8286 84be 5886 a8eb 1064 9cbf",
  "8287 85bf 4088 25a8 49e9 5ba9 7d7f 8925 a849 e95b b8e8 b4bf",
];

Deno.test("requests of RFC 7541, C.3 and C.4", () => {
  const uncoded = [
    "8286 8441 0f77 7777 2e65 7861 6d70 6c65 2e63 6f6d",
    "8286 84be 5808 6e6f 2d63 6163 6865",
    "8287 85bf 400a 6375 7374 6f6d 2d6b 6579 0c63 7573 746f 6d2d 7661 6c75 65",
  ];
  for (const blocks of [uncoded, CODED_REQUESTS]) {
    const decoder = new HpackDecoder();
    assert.deepEqual(blocks.map((text) => decoded(decoder, text)), REQUESTS);
  }
});

Deno.test("responses of RFC 7541, C.6, which evict from a table of 256 bytes", () => {
  const decoder = new HpackDecoder(), location = "location: https://www.example.com";
  const rest = ["cache-control: private", "date: Mon, 21 Oct 2013 20:13:21 GMT", location];
  const first = `3fe101 4882 6402 5885 aec3 771a 4b61 96d0 7abe 9410 54d4 44a8 2005 9504 0b81 66e0 82a6 2d1b ff6e 919d
    29ad 1718 63c7 8f0b 97c8 e9ae 82ae 43d3`;
  assert.deepEqual(decoded(decoder, first), [":status: 302", ...rest]);
  assert.deepEqual(decoded(decoder, "4883 640e ffc1 c0bf"), [":status: 307", ...rest]);
  const third = `88c1 6196 d07a be94 1054 d444 a820 0595 040b 8166 e084 a62d 1bff c05a 839b d9ab 77ad 94e7 821d d7f2
    e6c7 b335 dfdf cd5b 3960 d5af 2708 7f36 72c1 ab27 0fb5 291f 9587 3160 65c0 03ed 4ee5 b106 3d50 07`;
  const date = "date: Mon, 21 Oct 2013 20:13:22 GMT", encoding = "content-encoding: gzip";
  const cookie = "set-cookie: foo=ASDJKHQKBZXOQWEOPIUAXQWEOIU; max-age=3600; version=1";
  assert.deepEqual(decoded(decoder, third), [":status: 200", rest[0], date, location, encoding, cookie]);
  assert.deepEqual(decoded(decoder, "be bf c0 c1"), [cookie, encoding, date, "?: ?"]);
});

Deno.test("the Huffman code has the RFC's code at the end of each long row, and refuses bad padding", () => {
  const codes = [[126, 0x1ffd, 13], [208, 0x7fff2, 19], [226, 0xfffed, 20], [230, 0x1fffe8, 21], [233, 0x3fffeb, 22]];
  codes.push([239, 0x7ffff4, 23], [237, 0xfffff5, 24], [235, 0x1ffffef, 25], [255, 0x3ffffee, 26]);
  codes.push([254, 0x7fffff0, 27], [249, 0xffffffe, 28], [22, 0x3ffffffe, 30]);
  for (const [symbol, code, length] of codes) {
    const bits = code.toString(2).padEnd(Math.ceil(length / 8) * 8, "1");
    assert.deepEqual(decodeHuffman(Bytes.of(hex(parseInt(bits, 2).toString(16)))), String.fromCharCode(symbol));
  }
  assert.deepEqual(decodeHuffman(Bytes.of(hex(""))), "");
  for (const bad of ["00", "07ff", "ffffffff"]) assert.equal(decodeHuffman(Bytes.of(hex(bad))), undefined);
});

Deno.test("after a missed block, HPACK knows the entries added since and no others", () => {
  const decoder = new HpackDecoder();
  decoded(decoder, CODED_REQUESTS[0]);
  decoder.forget();
  const list = decoder.decode(block(CODED_REQUESTS[2]));
  assert.deepEqual([linesOf(list), list.isWhole], [REQUESTS[2].with(3, "?: ?"), false]);
  // A new value under an unknown name takes its place in the table too.
  assert.deepEqual(decoded(decoder, `7f00 ${plain("v")} be bf`), ["?: v", "?: v", "custom-key: custom-value"]);
});

Deno.test("a malformed HPACK block gives its start, and spoils the table", () => {
  for (const fault of ["80", "ff ffffffffffffffff 01", "4005 61", "0081 00 00"]) {
    const decoder = new HpackDecoder(), list = decoder.decode(block(CODED_REQUESTS[0] + fault));
    assert.deepEqual([linesOf(list), list.isWhole, decoded(decoder, "be")], [FIRST, false, ["?: ?"]]);
  }
});

Deno.test("lists and tables are bounded", () => {
  const decoder = new HpackDecoder(), entry = `40 ${plain("n")} ${plain("v".repeat(95))}`;
  const list = decoder.decode(block("3fffffff7f" + entry.repeat(1000) + "be".repeat(20_000) + `41 ${plain("last")}`));
  assert.deepEqual([list.headers.length, list.isWhole], [MAX_HEADER_LIST_SIZE / 128, false]);
  assert.deepEqual(decoded(decoder, "be ff8006"), [":authority: last", "?: ?"]);
});

Deno.test("the static tables have their entries at the RFCs' numbers", () => {
  assert.deepEqual([tables.HPACK_STATIC_TABLE.length, tables.QPACK_STATIC_TABLE.length], [61, 99]);
  assert.deepEqual(decoded(new HpackDecoder(), "90 9f bd"), [
    "accept-encoding: gzip, deflate",
    "content-type: ",
    "www-authenticate: ",
  ]);
  assert.deepEqual(decoded(new QpackDecoder(), "0000 d1 d9 ee ff00 ff15 ff23"), [
    ":method: GET",
    ":status: 200",
    "content-type: application/json",
    ":status: 100",
    "authorization: ",
    "x-frame-options: sameorigin",
  ]);
});

const INSERTS = "3fbd01 c00f 7777 772e 6578 616d 706c 652e 636f 6d c10c 2f73 616d 706c 652f 7061 7468";

Deno.test("the exchange of RFC 9204, appendix B, with the encoder stream whole and byte by byte", () => {
  for (const [isCut, maxCapacity] of [[false, 220], [true, 220], [false, undefined]] as const) {
    const decoder = Object.assign(new QpackDecoder(), { maxCapacity });
    const insert = (text) => {
      for (const piece of isCut ? text.match(/\w\w/g) : [text]) decoder.readEncoderStream(hex(piece));
    };
    assert.deepEqual(decoded(decoder, "0000 510b 2f69 6e64 6578 2e68 746d 6c"), [":path: /index.html"]);
    assert.ok(decoder.isBlocked(block("0381 10 11")));
    insert(INSERTS);
    assert.deepEqual(decoded(decoder, "0381 10 11"), [":authority: www.example.com", ":path: /sample/path"]);
    insert("4a63 7573 746f 6d2d 6b65 790c 6375 7374 6f6d 2d76 616c 7565");
    const section = "0500 80 c1 81", rest = [":path: /", "custom-key: custom-value"];
    assert.deepEqual([decoder.isBlocked(block(section)), decoded(decoder, section)], [true, ["?: ?", ...rest]]);
    insert("02");
    assert.equal(decoder.isBlocked(block(section)), false);
    assert.deepEqual(decoded(decoder, section), [":authority: www.example.com", ...rest]);
    insert("810d 6375 7374 6f6d 2d76 616c 7565 32");
    assert.deepEqual(decoded(decoder, "0600 80 83 84"), ["custom-key: custom-value2", ":path: /sample/path", "?: ?"]);
  }
});

Deno.test("QPACK's count of inserts wraps, and is unknown without the setting that says where", () => {
  const decoder = new QpackDecoder();
  decoder.readEncoderStream(hex("3f45"));
  for (let number = 0; number < 9; number++) decoder.readEncoderStream(hex(`c1 ${plain(`/${number}`)}`));
  const section = `0480 10 40 ${plain("a")} 00 ${plain("b")} 21 6e ${plain("c")}`;
  assert.deepEqual(decoded(decoder, section), ["?: ?", "?: a", "?: b", "n: c"]);
  decoder.maxCapacity = 100;
  assert.deepEqual(decoded(decoder, section), [":path: /8", ":path: a", ":path: b", "n: c"]);
});

Deno.test("after a gap or a huge instruction in the encoder stream, QPACK knows the static table alone", () => {
  for (const spoil of [(decoder) => decoder.forget(), (decoder) => decoder.readEncoderStream(hex("c1 7fffff7f"))]) {
    const decoder = Object.assign(new QpackDecoder(), { maxCapacity: 220 });
    decoder.readEncoderStream(hex(INSERTS));
    spoil(decoder);
    assert.equal(decoder.isBlocked(block("0500 80")), false);
    assert.deepEqual(decoded(decoder, "0381 10 d1"), ["?: ?", ":method: GET"]);
  }
});
