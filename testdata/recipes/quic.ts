import { createCipheriv, createHmac, hkdfSync } from "node:crypto";
import { bytes, counted, type Part, size, text, u16, u24, u32, u8, zeros } from "./_bytes.ts";
import { overUdp, replyOverUdp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const V1 = { number: 1, initial: 0xc0, salt: "38762cf7f55934b34d179ae6a4c80cadccbb7f0a", label: "quic" };
const V2 = { number: 0x6b3343cf, initial: 0xd0, salt: "0dede3def700a6db819381be6e269dcbf9bd2ed9", label: "quicv2" };
const DRAFT_29 = { ...V1, number: 0xff00001d, salt: "afbfec289993d24c9e9786f19c6111e04390a899" };
const DRAFT_27 = { ...V1, number: 0xff00001b, salt: "c3eef712c72ebb5a11a7d2432bb46365bef9f502" };
const FIRST_ID = "0102030405060708", SERVER_ID = "a1a2a3a4";

const varint = (value: number) => u16(0x4000 | value);
const vector = (...parts: Part[]) => [u16(size(parts)), parts];
const handshake = (type: number, ...body: Part[]) => bytes(u8(type), u24(size(body)), body);
const hello = (name: string) =>
  handshake(
    1,
    "0303",
    zeros(32),
    "00",
    vector("1301"),
    "0100",
    vector(u16(0), vector(vector("00", vector(text(name))))),
  );
const crypto = (
  stream: Uint8Array,
  from = 0,
  to = stream.length,
) => ["06", varint(from), varint(to - from), stream.slice(from, to)];

function initial(
  version: typeof V1,
  frames: Part,
  { side = "client", destination = FIRST_ID, source = "", number = 0 } = {},
): Part {
  const info = (label: string, length: number) => bytes(u16(length), counted(text(`tls13 ${label}`)), "00");
  const secret = new Uint8Array(hkdfSync("sha256", bytes(FIRST_ID), bytes(version.salt), info(`${side} in`, 32), 32));
  const derive = (name: string, length: number) =>
    createHmac("sha256", secret).update(bytes(info(`${version.label} ${name}`, length), "01")).digest().subarray(
      0,
      length,
    );
  const plaintext = bytes(frames, zeros(8)), nonce = derive("iv", 12);
  const header = bytes(
    u8(version.initial),
    u32(version.number),
    counted(destination),
    counted(source),
    "00",
    varint(plaintext.length + 17),
    u8(number),
  );
  nonce[11] ^= number;
  const cipher = createCipheriv("aes-128-gcm", derive("key", 16), nonce).setAAD(header);
  const body = bytes(cipher.update(plaintext), cipher.final(), cipher.getAuthTag());
  const mask = createCipheriv("aes-128-ecb", derive("hp", 16), null).update(body.subarray(3, 19));
  header[0] ^= mask[0] & 0x0f;
  header[header.length - 1] ^= mask[1];
  return [header, body];
}

const split = hello("split.example"), serverHello = handshake(2, "0303", zeros(32), "00 1301 00", vector());

export default {
  quic: {
    beyondTcpdump: true,
    packets: [
      overUdp(4433, initial(V1, [crypto(split, 40), "01", crypto(split, 0, 10)])),
      overUdp(4433, initial(V1, ["0000", crypto(split, 10, 40)], { number: 1 })),
      replyOverUdp(
        4433,
        initial(V1, ["0201000001", crypto(serverHello)], { side: "server", destination: "", source: SERVER_ID }),
        ["e0", u32(1), "00", counted(SERVER_ID), varint(20), zeros(20)],
      ),
      overUdp(4433, initial(V1, ["1c0a00", counted(text("bye"))], { destination: SERVER_ID, number: 2 }), zeros(4)),
      overUdp(4433, "41", SERVER_ID, zeros(20)),
      overUdp(4434, initial(V2, crypto(hello("two.example")))),
      overUdp(4435, initial(DRAFT_29, crypto(hello("draft29.example")))),
      overUdp(4436, initial(DRAFT_27, crypto(hello("draft27.example")))),
      replyOverUdp(443, "80", u32(0), "00", counted(FIRST_ID), u32(1, V2.number)),
      replyOverUdp(443, "f0", u32(1), "00", counted(SERVER_ID), "beef", zeros(16)),
      overUdp(443, "d0", u32(1), counted(FIRST_ID), "00", varint(20), zeros(20)),
      overUdp(443, "c0", u32(1), counted(FIRST_ID), "00", counted("beef"), varint(40), zeros(40)),
      overUdp(9, "41", zeros(20)),
    ],
  },
} satisfies Recipes;
