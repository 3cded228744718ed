import { bytes, padded, type Part, size, text, u16, u32, u64, u8, zeros } from "./_bytes.ts";
import { overTcp, overUdp, replyOverTcp, replyOverUdp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";

const opaque = (content: Part) => [u32(size(content)), padded(4, content)];
const string = (value: string) => opaque(text(value));
const counting = (count: number, from = 1) => u32(...Array.from({ length: count }, (_, index) => from + index));

const CREDENTIALS = [u32(1), opaque([u32(0), string("client"), u32(1000, 100, 0)]), u32(0, 0)];
const call = (xid: number, program: number, version: number, procedure: number, body: Part = "") => [
  u32(xid, 0, 2, program, version, procedure),
  CREDENTIALS,
  body,
];
const reply = (xid: number, body: Part = "", status = 0) => [u32(xid, 1, 0, 0, 0, status), body];
const marked = (message: Part) => [u32(0x80000000 + size(message)), message];

type Exchange = readonly [procedure: number, call: Part, reply: Part];
const nfs = (version: number, exchanges: readonly Exchange[]) =>
  exchanges.flatMap(([procedure, request, results], xid) => [
    overUdp(2049, call(xid, 100003, version, procedure, request)),
    replyOverUdp(2049, reply(xid, results)),
  ]);

const HANDLE = counting(8), OK = u32(0), YES = u32(1), NO = u32(0), STALE = u32(70);
const V2 = { entry: [HANDLE, string("notes")], attributes: [u32(1, 0o100644), counting(15)] };
const handle = opaque(HANDLE), entry = [handle, string("notes")];
const attributes = [u32(2, 0o40755), counting(19)], after = [YES, attributes], change = [YES, counting(6), after];
const created = [OK, YES, handle, after, change];
const newAttributes = u32(1, 0o644, 1, 1000, 1, 100, 0, 2, 5, 6, 2, 7, 8);

const HANDLES = [
  "0000 0801",
  "0000 0000 0000 0802 0000 0000 0000 0009",
  "0108 0000 0000 0000 0000 0000 0900",
  "0108 0000 0900 0001",
  [u8(1), text("DKA100", 21), u8(9)],
  "0100 0601 ea2c",
  "0000 0801 0008 0000 0000 0007 0000 0009",
  "0000 0801 0100 0000 0c00 0000 0900",
  "0000 0801 0101 0000 0c00 0000 0900",
  "0500 3001 0100 0000 0c00 0000 0900",
  "0080 0007 0000 0002 000a 0000 0000 0009",
  "4002 0003 0000 0000 000a 0000 0000 0009",
  [u16(0x0084, 0, 0, 2, 10), zeros(5), u8(9), zeros(5), u8(10)],
].map((start) => bytes(start, zeros(32 - size(start))));

const rx = (type: number, flags: number, callNumber: number, body: Part, sequence = 1) => [
  u32(1, 0xabc, callNumber, sequence, 7),
  u8(type, flags, 0, 2),
  u16(0, 52),
  body,
];
type Operation = readonly [opcode: number, call?: Part, reply?: Part];
const service = (port: number, operations: readonly Operation[]) =>
  operations.flatMap(([opcode, request = counting(14), results], number) => [
    overUdp(port, rx(1, 5, number, [u32(opcode), request])),
    ...results === undefined ? [] : [replyOverUdp(port, rx(1, 4, number, results))],
  ]);
const abort = (port: number, code: number) => replyOverUdp(port, rx(4, 0, 0, u32(code)));
const characters = (value: string, width: number) => u32(...text(value, width));
const FID = u32(536870912, 2, 3),
  STATUS = u32(0x41f, 1e9, 1000, 100, 0o755, 8),
  ACL = string("1 1\nall 127\nguest 9\n");
const VOLUME = characters("root.cell", 65), PRINCIPAL = [string("admin"), string("ops")];
const ack = (reason: number, states: number[], trailer: Part = "") =>
  overUdp(7000, rx(2, 0x21, 1, [u16(1, 2), u32(10, 9, 5), u8(reason, states.length, ...states), trailer]));

export default {
  nfs2: {
    packets: nfs(2, [
      [0, "", ""],
      [1, HANDLE, [OK, V2.attributes]],
      [2, [HANDLE, counting(8)], STALE],
      [3, "", ""],
      [4, V2.entry, [OK, HANDLE, V2.attributes]],
      [5, HANDLE, [OK, string("../var")]],
      [6, [HANDLE, u32(8192, 512, 0)], [OK, V2.attributes, string("data")]],
      [8, [HANDLE, u32(0, 8192, 4), string("data")], [OK, V2.attributes]],
      [9, V2.entry, u32(13)],
      [10, V2.entry, OK],
      [11, [V2.entry, V2.entry], OK],
      [12, [HANDLE, V2.entry], u32(3)],
      [13, [V2.entry, string("../var"), counting(8)], OK],
      [16, [HANDLE, u32(-1, 4096)], [OK, YES, u32(9), string("notes"), u32(1, 0, 1)]],
      [17, HANDLE, [OK, counting(5)]],
      [30, "", ""],
    ]),
  },
  nfs3: {
    packets: nfs(3, [
      [1, handle, [OK, attributes]],
      [2, [handle, newAttributes, NO], [OK, change]],
      [3, entry, [OK, handle, after, after]],
      [3, entry, [u32(2), NO]],
      [4, [handle, u32(0x1d)], [OK, after, u32(0x0d)]],
      [4, [handle, u32(0x3f)], [STALE, NO]],
      [5, handle, [OK, NO, string("../var")]],
      [6, [handle, u64(2n ** 33n), u32(512)], [OK, after, u32(4, 1), string("data")]],
      [7, [handle, u64(512), u32(4, 2), string("data")], [OK, change, u32(4, 2), u64(99)]],
      [8, [entry, NO, newAttributes], created],
      [9, [entry, newAttributes], [u32(17), NO, NO]],
      [10, [entry, newAttributes, string("../var")], [OK, YES, handle, NO, NO, NO]],
      [11, [entry, u32(4), newAttributes, u32(1, 3)], [OK, NO, NO, NO, NO]],
      [12, entry, [OK, NO, after]],
      [14, [entry, entry], [OK, change, NO, NO]],
      [15, [handle, entry], [OK, after, NO, NO]],
      [16, [handle, u64(3, 99), u32(4096)], [OK, after, u64(99), NO, YES]],
      [17, [handle, u64(3, 99), u32(512, 4096)], [u32(10003), NO]],
      [18, handle, [OK, NO, counting(13)]],
      [19, handle, [OK, NO, counting(12)]],
      [20, handle, [OK, NO, u32(32000, 255, 1, 0, 0, 1)]],
      [21, [handle, u64(0), u32(0)], [OK, NO, NO, u64(99)]],
    ]),
  },
  nfs_framing: {
    flags: ["-u"],
    packets: [
      ...[...HANDLES, counting(2)].map((each) => overUdp(2049, call(1, 100003, 3, 1, opaque(each)))),
      ...[1, 2, 6].map((status) => replyOverUdp(2049, reply(1, u32(2, 3), status))),
      ...[[0, 2, 2], [1, 5], [2]].map((reason) => replyOverUdp(2049, u32(1, 1, 1, ...reason))),
      replyOverUdp(2049, reply(77, OK)),
      overUdp(2049, reply(1, OK)),
      overTcp(2049, marked(call(2, 100003, 3, 3, entry))),
      replyOverTcp(2049, marked(reply(2, [u32(2), NO]))),
      overTcp(2049, marked(call(3, 100003, 4, 1, [string(""), u32(0, 1, 24), zeros(24)]))),
      replyOverTcp(2049, marked(reply(3, [u32(10008), string(""), u32(0)]))),
      overTcp(2049, text("the middle of a long write")),
    ],
  },
  portmap: {
    flags: ["-T rpc", "-T rpc -v"],
    packets: [
      ...[0, 1, 2, 4, 5, 6, 3].map((procedure) =>
        overUdp(111, call(procedure, 100000, 2, procedure, u32(100003, 3, 6, 0)))
      ),
      replyOverUdp(111, reply(3, u32(2049))),
      replyOverUdp(111, reply(4, u32(1, 100005, 3, 17, 635, 0))),
    ],
  },
  tftp: {
    flags: ["-T tftp"],
    packets: [
      overUdp(69, u16(1), text("boot.img\0octet\0blksize\x001428\0")),
      overUdp(69, u16(2), text("log\0netascii\0")),
      overUdp(69, u16(1), text("unfinished")),
      replyOverUdp(69, u16(6), text("blksize\x001428\0")),
      replyOverUdp(3000, u16(3, 1), text("data")),
      overUdp(69, u16(4, 1)),
      ...[1, 7, 8].map((code) => replyOverUdp(69, u16(5, code), text("no\0"))),
      overUdp(69, u16(9)),
    ],
  },
  rx: {
    packets: [
      ...[3, 5, 6, 7, 8, 9, 13, 14].map((type) => overUdp(7009, rx(type, 0x3f, 1, ""))),
      overUdp(7000, rx(1, 0x29, 1, zeros(8), 2)),
      ack(1, [1, 1, 0, 1, 0, 0, 1], [zeros(3), counting(4)]),
      ack(8, [], [zeros(3), counting(2)]),
      ack(12, [0]),
    ],
  },
  afs_files: {
    packets: [
      ...service(7000, [
        [130],
        [131, FID, ACL],
        [133, [FID, STATUS, counting(3)]],
        [134, [FID, ACL]],
        [137, [FID, string("notes"), STATUS], FID],
        [138, [FID, string("old"), FID, string("new")], ""],
        [139, [FID, string("link"), string("target")]],
        [140, [FID, string("link"), FID]],
        [151, "", string("root.afs")],
        [153, "", u32(1e9)],
        [155, [u32(2), FID, FID]],
        [65538],
        [999],
      ]),
      abort(7000, 103),
      ...service(7001, [[204, [u32(1), FID, u32(1, 1, 1e9, 2)]], [213, "", counting(11)], [214]]),
      ...service(7005, [
        [100, [u32(1), string("home"), u32(0, 5)], counting(2)],
        [103],
        [113, u32(1), counting(16)],
        [116, u32(0, 1), [u32(1), characters("home", 32), counting(22)]],
        [117, [u32(1), string("home"), counting(4)]],
        [128, u32(1, 1e9, 0)],
      ]),
      ...service(7007, [[80, PRINCIPAL], [84], [105, [string("/bin/fs"), counting(3)]]]),
      abort(7007, -1),
    ],
  },
  afs_databases: {
    packets: [
      ...service(7002, [[10000, u32(1, 1e9, 1, 2, 3, 4), OK], [20002], [20004, "", u32(1, 2)], [20006], [20012]]),
      abort(7002, 1e9),
      ...service(7002, [
        [500, [string("guest"), u32(5, -204)]],
        [504, [u32(1), characters("guest", 64)], u32(1, 5)],
        [505, u32(0), u32(0)],
        [510, "", u32(5, -204)],
        [515],
      ]),
      ...service(7003, [
        [503, u32(7, 1), [VOLUME, u32(0, 2), counting(27)]],
        [521, u32(0), [u32(1, 2), VOLUME, u32(1), counting(42, 14)]],
        [527, string("root.cell"), [VOLUME, u32(1), counting(11), zeros(4 * 171), counting(3)]],
      ]),
      ...service(7004, [[22, PRINCIPAL], [23, [u32(1), string("cell"), opaque(zeros(8)), PRINCIPAL]]]),
    ],
  },
} satisfies Recipes;
