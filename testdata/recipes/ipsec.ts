import { address, bytes, type Part, size, text, u16, u32, u8, zeros } from "./_bytes.ts";
import { ipv4, overIpv4, overIpv6, overUdp, replyOverUdp, udp } from "./_frames.ts";
import { cut, type Recipes } from "./_recipe.ts";
import {
  association,
  association2,
  attribute,
  chain,
  INITIATOR_COOKIE,
  message,
  proposal,
  runOnAssociations,
  transform,
  transform2,
  v1,
  v2,
} from "./_ike.ts";

const upTo = (last: number, first = 0) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const letters = (count: number) => u8(...upTo(64 + count, 65));
const ike = (content: Part) => overUdp(500, content);
const opening = [INITIATOR_COOKIE, zeros(8), "00100200", u32(0, 28)];
const VENDOR = [13, "aabb"] as const;

/** Every key is the start of this text. */
const KEY = "abcdefghijklmnopqrstuvwxyz012345";

/** Encrypts with the openssl program, so that the captures owe nothing to our own use of ciphers. */
function sealed(cipher: string, keySize: number, blockSize: number, content: Part, trailer: Part): Part {
  const padding = (blockSize - (size(content, trailer) + 1) % blockSize) % blockSize, iv = letters(blockSize);
  const input = Deno.makeTempFileSync();
  Deno.writeFileSync(input, bytes(content, u8(...upTo(padding, 1), padding), trailer));
  const key = text(KEY.slice(0, keySize)).toHex();
  const args = `enc -${cipher} -provider legacy -provider default -nopad -K ${key} -iv ${iv.toHex()} -in ${input}`;
  const { stdout, success } = new Deno.Command("openssl", { args: args.split(" ") }).outputSync();
  Deno.removeSync(input);
  if (!success) throw new Error(`openssl cannot encrypt with ${cipher}`);
  return [iv, stdout, zeros(12)];
}

const inner = ipv4(17, udp(1, 2, text("hello")), { src: "10.0.0.1", dst: "10.0.0.2" });
const tunnels = ([
  ["des-cbc", 8, 8],
  ["des-ede3-cbc", 24, 8],
  ["bf-cbc", 16, 8],
  ["cast5-cbc", 16, 8],
  ["aes-128-cbc", 16, 16],
  ["aes-192-cbc", 24, 16],
  ["aes-256-cbc", 32, 16],
] as const).map((
  [cipher, keySize, blockSize],
  index,
) => [u32(index + 1, 1), sealed(cipher, keySize, blockSize, inner, "04")]);

export default {
  esp: {
    packets: [
      ...tunnels.map((tunnel) => overIpv4(50, tunnel)),
      overIpv4(50, [u32(8, 1), inner, "0004"]),
      overIpv6(50, [u32(9, 1), sealed("aes-128-cbc", 16, 16, udp(3, 4, text("hello")), "11")]),
      overUdp(4500, tunnels[0]),
      overUdp(4500, "ff"),
      overUdp(4500, "0000"),
      overUdp(4500, u32(0), v1(VENDOR)),
      overIpv4(50, u32(1, 2)),
      ike(message(
        2,
        46,
        chain([46, sealed("aes-128-cbc", 16, 16, chain([35, ["02000000", text("west")]]), "")])
          .fill(35, 0, 1),
        { exchange: 35, flags: 8 },
      )),
    ],
  },
  ike1: {
    flags: ["-vvvv"],
    packets: [
      ike(v1(VENDOR)),
      ike(opening),
      replyOverUdp(500, v1(VENDOR)),
      ...[0, 1, 3, 4, 5, 32, 33, 38].map((exchange) => ike(message(1, 5, "00000004", { exchange, flags: 3, id: 1 }))),
      ike(message(3, 0, "")),
      ike([v1(VENDOR), "00"]),
      ike(v1(...[4, 6, 7, 8, 9, 10, 13, 14, 20, 46, 130].map((type) => [type, ["04", letters(6)]] as const))),
      ike(v1(
        association(
          ...upTo(5, 1).map((protocol) =>
            proposal(
              protocol,
              "aabbccdd",
              transform(1, upTo(17).map((type) => attribute(type, 2)), u16(12, 4), u32(9)),
              transform(3),
            )
          ),
        ),
        VENDOR,
      )),
      ike(v1([1, [u32(1, 7, 9), chain(proposal(1, "", transform(1)))]])),
      ike(v1([1, u32(2, 1)])),
      ike(runOnAssociations(4)),
      ike(v1(...upTo(12).map((type) => [5, [u8(type, 17), u16(500), letters(32)]] as const), [5, "04000000c000"])),
      ike(v1([5, ["01000000", address("192.0.2.9")]], [5, "01000000"])),
      ...[0, 1].map((doi) =>
        ike(v1(
          ...[14, 8193, 16384, 24576, 24577, 24578, 36136].map((type) =>
            [11, [u32(doi), u8(3, 2), u16(type), "aabb", attribute(1, 1)]] as const
          ),
          [12, [u32(doi), u8(3, 2), u16(2), "aabbccdd"]],
        ))
      ),
      cut(-1, ike(v1(VENDOR))),
    ],
  },
  ike2: {
    flags: ["-vvvv"],
    packets: [
      ike(message(2, 0, "", { exchange: 37, flags: 0x38, id: 1 })),
      ike(v2(
        association2(
          proposal(1, "", ...upTo(6, 1).map((type) => transform2(type, 1, attribute(14, 128)))),
          proposal(3, "aabbccdd", transform2(1, 12), transform2(4, 18)),
        ),
        [34, [u16(14, 0), letters(8)]],
        [40, letters(32), 0x80],
        [43, text("abc\x01")],
        [43, text("abcde")],
        [42, "01"],
      )),
      ike(v2(...[1, 2, 3, 4, 5, 9, 10, 11].map((type) => [35 + type % 2, [u8(type, 0, 0, 0), letters(4)]] as const))),
      ike(v2(...[37, 38, 39, 42, 44, 45, 47, 48, 53, 46, 43].map((type) => [type, ["02000000", letters(4)]] as const))),
      ike(
        v2(
          ...[1, 14, 38, 8192, 16384, 16388, 16390, 16404, 40960].map((type) =>
            [41, [u8(1, 2), u16(type), "aabb", letters(4)]] as const
          ),
        ),
      ),
      ike(v2([41, [u8(0, 0), u16(16390), letters(8)]])),
    ],
  },
} satisfies Recipes;
