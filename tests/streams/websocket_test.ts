import assert from "node:assert/strict";
import { constants, deflateRawSync } from "node:zlib";
import { bytes, text } from "../../testdata/recipes/_bytes.ts";
import { atEverySplit, brief, client, connection, lost, recording, server, valuesOf } from "../support/streams.ts";

const TEXT = "websocket.payload.text";
const HANDSHAKE = [
  client("GET /chat HTTP/1.1\r\nUpgrade: websocket\r\n\r\n"),
  server("HTTP/1.1 101 Switching\r\nUpgrade: WebSocket\r\n\r\n"),
];
// These frames are the examples of RFC 6455, section 5.7, and RFC 7692, section 7.2.3.
const MASKED_HELLO = bytes("8185 37fa213d 7f9f4d5158");
const DEFLATED_HELLO = bytes("c107 f248cdc9c90700"), HELLO_AGAIN = bytes("c105 f200110000");

const textsOf = async (turns, shape = {}) => (await valuesOf(connection(turns, shape), [TEXT]))[TEXT];

Deno.test("a real WebSocket peer's texts are read, with and without permessage-deflate", async () => {
  const { truth, values } = await recording("websocket", [TEXT, "websocket.payload.close.reason"]);
  assert.deepEqual(Object.values(values), [truth, Array(6).fill("going away")]);
});

Deno.test("masked, fragmented, compressed and control frames, at every split", async () => {
  const { requests, values } = await atEverySplit([
    HANDSHAKE[0],
    server(HANDSHAKE[1].data, bytes("0103 48656c 8902 6869 8002 6c6f")),
    client(MASKED_HELLO),
    server(
      DEFLATED_HELLO,
      HELLO_AGAIN,
      bytes("4103 f248cd 8004 c9c90700 817e007e"),
      "x".repeat(126),
      bytes("8802 03e8"),
    ),
  ], { fields: [TEXT, "websocket.opcode", "websocket.payload.ping", "websocket.payload.close.status_code"] });
  assert.deepEqual(requests.map(brief), ["GET /chat 101"]);
  const texts = [...Array(5).fill("Hello"), "x".repeat(126)];
  assert.deepEqual(Object.values(values), [texts, [1, 9, 0, 1, 1, 1, 1, 0, 1, 8], ["6869"], [1000]]);
});

Deno.test("after a gap, a message that refers to lost text shows none, and later ones do", async () => {
  const other = server(bytes("c10b 0005 00faff"), "Other", bytes("00"));
  const turns = [other, lost(server(DEFLATED_HELLO)), server(HELLO_AGAIN), server(DEFLATED_HELLO), server(HELLO_AGAIN)];
  assert.deepEqual(await textsOf([...HANDSHAKE, ...turns]), ["Other", "Hello", "Hello"]);
});

Deno.test("WebSocket is picked up in the middle at a frame of text", async () => {
  const turns = [server(bytes("8114"), '{"price":123456.789}'), client(MASKED_HELLO)];
  assert.deepEqual(await textsOf(turns, { opens: false }), ['{"price":123456.789}', "Hello"]);
});

Deno.test("a message that inflates past the limit shows no payload", async () => {
  const bomb = deflateRawSync(text("a".repeat(2 << 20)), { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, -4);
  const frame = server(bytes("c17e", bomb.length.toString(16).padStart(4, "0"), new Uint8Array(bomb)));
  assert.deepEqual(await textsOf([...HANDSHAKE, frame, server(DEFLATED_HELLO)]), ["Hello"]);
});

Deno.test("a full window does not count toward what one packet may decompress", async () => {
  const long = deflateRawSync(text("a".repeat(40_000)), { finishFlush: constants.Z_SYNC_FLUSH }).subarray(0, -4);
  const turns = [
    server(bytes("c1", Uint8Array.of(long.length), new Uint8Array(long))),
    server(...Array(1000).fill(DEFLATED_HELLO)),
  ];
  assert.deepEqual((await textsOf([...HANDSHAKE, ...turns])).slice(1), Array(1000).fill("Hello"));
});
