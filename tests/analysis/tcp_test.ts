import assert from "node:assert/strict";
import { bytes, u16, u32, zeros } from "../../testdata/recipes/_bytes.ts";
import { ACK, ethernet, FIN, ipv4, overUdp, PSH, RST, SYN, tcp, udp } from "../../testdata/recipes/_frames.ts";
import { flowRecords, runOnPackets, timed } from "../support/packets.ts";

const CLIENT = { src: "192.0.2.1", dst: "192.0.2.2" },
  SERVER = { src: "192.0.2.2", dst: "192.0.2.1" };
/** The server's numbers wrap after its first thousand bytes. */
const SERVER_ORIGIN = 2 ** 32 - 1001;

/** Segments with relative numbers. */
function segment(
  isClient,
  seq,
  ack,
  length,
  { flags = length > 0 ? PSH | ACK : ACK, window = 5000, options = "" } = {},
) {
  const [own, other] = isClient ? [0, SERVER_ORIGIN] : [SERVER_ORIGIN, 0],
    [from, to] = isClient ? [40000, 9] : [9, 40000];
  const settings = { seq: own + seq >>> 0, ack: other + ack >>> 0, flags, window, options };
  return ethernet(0x0800, ipv4(6, tcp(from, to, zeros(length), settings), isClient ? CLIENT : SERVER));
}
const client = (...args) => segment(true, ...args), server = (...args) => segment(false, ...args);
const syn = (options = "") => client(0, 0, 0, { flags: SYN, options });
const synAck = (options = "") => server(0, 1, 0, { flags: SYN | ACK, options });
const OPENING = [syn(), synAck(), client(1, 1, 0)];
const sack = (
  ...edges
) => ["0101 05", Uint8Array.of(2 + 4 * edges.length), u32(...edges.map((edge) => SERVER_ORIGIN + edge >>> 0))];

async function column(name, ...frames) {
  const { lines } = await runOnPackets(timed(...frames), ["--json", "--fields", name]);
  return lines.map((line) => JSON.parse(line)[name]);
}

const FINDINGS =
  `retransmission out_of_order lost_segment keep_alive zero_window fast_retransmission spurious_retransmission
  duplicate_ack ack_lost_segment window_full window_update keep_alive_ack zero_window_probe zero_window_probe_ack`
    .split(/\s+/);

/** After the opening, each step is a pause or a frame with the findings that it must have. */
async function assertFindings(...steps) {
  const packets = timed(...OPENING, ...steps.map((step) => step[0] ?? step));
  const names = ["flags", ...FINDINGS].map((name) => `tcp.analysis.${name}`).join();
  const { lines } = await runOnPackets(packets, ["--json", "--fields", names]);
  const found = lines.slice(OPENING.length).map((line) => {
    const row = JSON.parse(line), findings = FINDINGS.filter((name) => row[`tcp.analysis.${name}`]).join(" ");
    assert.equal(row["tcp.analysis.flags"], findings !== "" || null);
    return findings;
  });
  assert.deepEqual(found, steps.filter(Array.isArray).map(([, findings = ""]) => findings));
}

/** The waits of a tenth of a second or more. */
async function waitsOf(...frames) {
  const [flow] = await flowRecords(timed(...frames));
  const waits = ["server", "client", "loss", "window", "network"].map((
    wait,
  ) => [wait, +flow[`${wait}_time`].toFixed(1)]);
  return Object.fromEntries(waits.filter(([, seconds]) => seconds !== 0));
}

Deno.test("duplicate acknowledgements make a retransmission fast, and an acknowledgement makes it spurious", () =>
  assertFindings(
    [server(1, 1, 1000)],
    [client(1, 1001, 0)],
    [server(2001, 1, 1000), "lost_segment"],
    [client(1, 1001, 0), "duplicate_ack"],
    [client(1, 1001, 0), "duplicate_ack"],
    [server(1001, 1, 1000), "retransmission fast_retransmission"],
    0.1,
    [server(1001, 1, 1000), "retransmission"],
    [client(1, 3001, 0)],
    [server(2001, 1, 1000), "retransmission spurious_retransmission"],
  ));

Deno.test("a window fills, closes, is probed and opens", () =>
  assertFindings(
    [server(1, 1, 5000), "window_full"],
    [client(1, 5001, 0, { window: 0 }), "zero_window"],
    [server(5001, 1, 1), "zero_window_probe"],
    [client(1, 5001, 0, { window: 0 }), "zero_window zero_window_probe_ack"],
    [server(5001, 1, 1), "zero_window_probe"],
    [client(1, 5001, 0), "window_update"],
    [server(5001, 1, 100)],
    [client(1, 5101, 0)],
    [server(5100, 1, 0), "keep_alive"],
    [client(1, 5101, 0), "keep_alive_ack"],
  ));

Deno.test("an acknowledgement tells of what the capture missed", () =>
  assertFindings(
    [server(101, 1, 100), "lost_segment"],
    [client(1, 201, 0), "ack_lost_segment"],
    [server(301, 1, 100), "lost_segment"],
    [server(201, 1, 100), "out_of_order"],
    [client(1, 401, 0)],
    [client(1, 501, 0), "ack_lost_segment"],
  ));

Deno.test("windows are scaled only if both sides agree", async () => {
  const rest = [client(1, 1, 0), server(1, 1, 0)], agreed = [syn("030302"), synAck("0303ff"), ...rest];
  assert.deepEqual(await column("tcp.window_size", ...agreed), [5000, 5000, 20000, 5000 << 14]);
  assert.deepEqual(await column("tcp.window_size_scalefactor", ...agreed), [null, null, 4, 1 << 14]);
  assert.deepEqual(await column("tcp.window_size_scalefactor", syn("030302"), synAck(), ...rest), [null, null, -2, -2]);
  assert.deepEqual(await column("tcp.window_size_scalefactor", ...rest), [-1, -1]);
});

Deno.test("segments are measured until they are acknowledged", async () => {
  const frames = [
    ...OPENING,
    server(1, 1, 1000),
    server(1001, 1, 1000),
    client(1, 1, 0, { options: sack(1001, 2001) }),
    0.25,
    server(1, 1, 1000),
    client(1, 2001, 0, { options: sack(1, 1001) }),
    server(2001, 1, 10, { flags: FIN | ACK }),
  ];
  const present = async (name) => (await column(name, ...frames)).filter((value) => value !== null).flat().map(Number);
  assert.deepEqual(await present("tcp.analysis.bytes_in_flight"), [1000, 2000, 1000, 10]);
  assert.deepEqual(await present("tcp.analysis.ack_rtt"), [0.001, 0.001, 0.253]);
  assert.deepEqual(await present("tcp.analysis.rto"), [0.253]);
  assert.deepEqual(await present("tcp.options.sack_re"), [2001, 1001]);
  assert.deepEqual(await present("tcp.completeness"), [1, 3, 7, 15, 15, 15, 15, 15, 31]);
  assert.equal((await present("tcp.time_relative")).at(-1), 0.258);
});

Deno.test("a checksum is good, bad or beyond checking", async () => {
  const good = client(1, 1, 10), [badIp, badTcp] = [22, 60].map((at) => good.with(at, good[at] ^ 1));
  const packets = timed(good, badIp, badTcp, good);
  packets[3].data = good.subarray(0, 58);
  const { lines } = await runOnPackets(packets, ["--fields", "ip.checksum.status,tcp.checksum.status"]);
  assert.deepEqual(lines, ["1\t1", "0\t1", "1\t0", "1\t2"]);
});

Deno.test("the network's round trips are not held against either end, wherever the capture was made", async () => {
  const expected = { server: 2, network: 1.5 }, request = client(1, 1, 10);
  const [first, second] = [server(1, 11, 100), server(101, 11, 100)], ack = client(11, 101, 0);
  const atClient = [syn(), 0.5, synAck(), client(1, 1, 0), request, 0.5, server(1, 11, 0), 2, first, ack, 0.5, second];
  const atServer = [syn(), synAck(), 0.5, client(1, 1, 0), request, server(1, 11, 0), 2, first, 0.5, ack, second];
  assert.deepEqual(await waitsOf(...atClient), expected);
  assert.deepEqual(await waitsOf(...atServer), { ...expected, network: 1 });
});

Deno.test("a pause after a full segment is the path's, and after a short one the sender's", async () => {
  assert.deepEqual(await waitsOf(...OPENING, server(1, 1, 1460), 1, server(1461, 1, 9), 2, server(1470, 1, 9)), {
    network: 1,
    server: 2,
  });
});

Deno.test("silence before the end counts only if the server owes an answer", async () => {
  const asked = [...OPENING, client(1, 1, 10), server(1, 11, 0)];
  assert.deepEqual(await waitsOf(...asked, 5, client(11, 1, 0, { flags: RST })), { server: 5 });
  assert.deepEqual(await waitsOf(...asked, 1, server(1, 11, 9), 60, server(10, 11, 0, { flags: FIN | ACK })), {
    server: 1,
  });
  assert.deepEqual(await waitsOf(syn(), 1, syn(), 2, syn()), { server: 3 });
  assert.deepEqual(await waitsOf(syn(), 1, ...OPENING), { loss: 1 });
  assert.deepEqual(await waitsOf(client(1, 1, 10), 5, client(11, 1, 10)), {});
});

Deno.test("recovery lasts from a hole until that is acknowledged, and a window holds until it has room", async () => {
  const hole = [server(101, 1, 100), client(1, 1, 0), 1, server(1, 1, 100), client(1, 201, 0)];
  assert.deepEqual(await waitsOf(...OPENING, ...hole, 2, server(201, 1, 9)), { loss: 1, server: 2 });
  const nearlyFull = [server(1, 1, 1460), client(1, 1461, 0, { window: 300 }), 3, client(1, 1461, 0)];
  assert.deepEqual(await waitsOf(...OPENING, ...nearlyFull, 2, client(1, 1461, 9)), { window: 3, client: 2 });
});

Deno.test("a flow that wakes begins its waits afresh, and so does one that takes another's place", async () => {
  const frames = [...OPENING, 1, client(1, 1, 9), 400, server(1, 10, 9), 2, server(10, 10, 9)];
  const waits = (rows) => rows.map((row) => [row.main_wait, Math.round(row[`${row.main_wait}_time`] ?? 0)]);
  assert.deepEqual(waits(await flowRecords(timed(...frames))), [["client", 1], ["server", 2]]);
  const replaced = timed(...frames.slice(0, 5), overUdp(1), client(10, 1, 0), ...frames.slice(6));
  assert.deepEqual(waits(await flowRecords(replaced, "--max-flows", "1")), [["client", 1], [null, 0], ["server", 2]]);
});

const tagged = (frame, ...tags) =>
  bytes(frame.subarray(0, 12), tags.map((tag) => u16(0x8100, tag)), frame.subarray(12));
const vxlan = (vni, frame) => udp(50000, 4789, "08000000", u32(vni << 8), frame);

Deno.test("--separate keeps apart the connections of each VLAN and virtual network", async () => {
  const frame = client(1, 1, 10), inTunnel = (vni) => ethernet(0x0800, ipv4(17, vxlan(vni, frame)));
  const packets = timed(
    frame,
    tagged(frame, 0),
    tagged(frame, 7),
    tagged(frame, 9, 7),
    inTunnel(0),
    tagged(inTunnel(5), 7),
  );
  const rows = async (...args) =>
    (await flowRecords(packets, ...args)).map((row) => `${row.vlan} ${row.vni} ${row.packets}`);
  assert.deepEqual(await rows(), ["null null 6"]);
  assert.deepEqual((await rows("--separate", "vni")).sort(), ["null 0 1", "null 5 1", "null null 4"]);
  assert.deepEqual((await rows("--separate", "VLAN, vni")).sort(), [
    "7 5 1",
    "7 null 1",
    "9.7 null 1",
    "null 0 1",
    "null null 2",
  ]);
  assert.match((await runOnPackets(packets, ["--flows", "--separate", "mpls"])).stderr, /cannot separate by 'mpls'/);
});

Deno.test("--separate puts together each network's own fragments", async () => {
  const fragments = (vlan) => {
    const whole = vxlan(vlan * 10, client(1, 1, 100));
    return [[whole.subarray(0, 96), { mf: true }], [whole.subarray(96), { offset: 96 }]]
      .map(([part, fragment]) => tagged(ethernet(0x0800, ipv4(17, part, fragment)), vlan));
  };
  const [one, two] = [fragments(1), fragments(2)];
  const rows = await flowRecords(timed(one[0], two[0], two[1], one[1]), "--separate", "vlan,vni");
  const brief = rows.map((row) => `${row.protocol} ${row.vlan} ${row.vni}`).sort();
  assert.deepEqual(brief, ["tcp 1 10", "tcp 2 20", "udp 1 null", "udp 2 null"]);
});
