/** Timings that real processes cannot be made to hit. Times are in milliseconds, and sockets are listed every 20. */

import assert from "node:assert/strict";
import { Batch } from "../../src/packet/batch.ts";
import { LinkType } from "../../src/packet/link_types.ts";
import { Attribution } from "../../src/process/attribution.ts";
import { containerIn } from "../../src/process/description.ts";
import { commentOf, endsIn, NO_ENDS } from "../../src/process/process.ts";
import { Sockets } from "../../src/process/sockets.ts";
import { bytes } from "../../testdata/recipes/_bytes.ts";
import { FROM_SERVER, ipv4, ipv6, tcp, udp } from "../../testdata/recipes/_frames.ts";

const SYN = 0x02, ACK = 0x10, RST = 0x04;
const segment = (flags: number, seq: number) => ipv4(6, tcp(4000, 80, "", { flags, seq }));
const query = ipv4(17, udp(4000, 80, "00")), answer = ipv4(17, udp(80, 4000, "00"), FROM_SERVER);

/** A socket of port 4000 that was in the listings from `first` to `last`. */
function listed(pid: number, first: number, last: number, overrides = {}) {
  const endpoints = { address: "192.0.2.1", port: 4000, peerAddress: "192.0.2.2", peerPort: 80 };
  return { pid, first: first / 1000, last: last / 1000, ...endpoints, ...overrides };
}

/** The pid that each packet gets, on a link without a header. */
function owners(isTcp: boolean, known: ReturnType<typeof listed>[], packets: [number, Uint8Array][], time = 10) {
  const sockets = new Sockets(), batch = new Batch();
  sockets.apply({
    time,
    addresses: ["192.0.2.1", "2001:db8::1"],
    opened: known.map((socket, id) => ({
      ...socket,
      id,
      isTcp,
      openedAfter: socket.first - 0.02,
      openedBy: socket.first,
    })),
    connected: known.map(({ first }, id) => ({ id, by: first })),
    owners: known.map(({ pid, first }, id) => ({ id, since: 0, foundAt: first, process: { pid, name: "p", uid: 0 } })),
    closed: known.flatMap(({ last }, id) => last === Infinity ? [] : { id, after: last, by: last + 0.02 }),
  });
  batch.reset(bytes(packets.map(([, data]) => data)));
  let offset = 0;
  for (const [at, { length }] of packets) {
    const origin = { linkType: LinkType.RAW, snapLength: 0 };
    Object.assign(batch.add(), { offset, length, capturedLength: length, nanoseconds: at * 1e6, interface: origin });
    offset += length;
  }
  new Attribution(sockets).note(batch)(10);
  return batch.records.map(({ comment = "" }) => endsIn(comment).find(Boolean)?.pid ?? null);
}

Deno.test("connections that follow each other on one port between two listings keep their own processes", () => {
  const life = (start: number, end: number, seq: number): [number, Uint8Array][] => [
    [start, segment(SYN, seq)],
    [start + 1, segment(ACK, seq + 1)],
    [end, segment(RST, seq + 1)],
  ];
  const packets = [...life(5, 102, 1000), ...life(104, 108, 9000), ...life(110, 250, 20000)];
  assert.deepEqual(owners(true, [listed(1, 20, 100), listed(3, 120, 240)], packets), [
    1,
    1,
    1,
    null,
    null,
    null,
    3,
    3,
    3,
  ]);
});

Deno.test("without SYNs, a closed socket keeps only the segments that continue its connection", () => {
  const packets: [number, Uint8Array][] = [[50, segment(ACK, 1)], [103, segment(ACK, 1)], [106, segment(ACK, 9000)]];
  assert.deepEqual(owners(true, [listed(1, 20, 100)], [...packets, [107, segment(ACK, 9000)]]), [1, 1, null, null]);
});

Deno.test("after its last listing, a UDP socket gets only the answer to what it sent", () => {
  const packets: [number, Uint8Array][] = [[5, query], [99, query], [102, answer], [105, query], [106, answer]];
  assert.deepEqual(owners(false, [listed(1, 20, 100)], packets), [1, 1, 1, null, null]);
  const handedOver = [listed(1, 20, 100), listed(2, 120, 200)];
  assert.deepEqual(owners(false, handedOver, [[90, query], [110, query], [130, query]]), [1, null, 2]);
});

Deno.test("a packet that is later than the last report is given to nobody", () => {
  assert.deepEqual(owners(false, [listed(1, 20, Infinity)], [[50, query], [150, query]], 0.1), [1, null]);
});

Deno.test("a UDP socket without an address takes its own families, unless another process could", () => {
  const bound = (pid: number, address: string) => listed(pid, 20, Infinity, { address, peerPort: 0 });
  const withOptions = ipv6(60, ["1100010400000000", udp(4000, 80, "00")]);
  const packets: [number, Uint8Array][] = [[50, query], [51, withOptions]];
  assert.deepEqual(owners(false, [bound(1, "0.0.0.0"), bound(2, "::")], packets), [1, 2]);
  assert.deepEqual(owners(false, [bound(1, "0.0.0.0"), bound(2, "*")], packets), [null, 2]);
});

const ID = "0123456789abcdef".repeat(4), POD = "pod7d1c2f0e_5b3a_4c8d_9e6f_0a1b2c3d4e5f";

Deno.test("a container is found in the cgroup paths of each runtime", () => {
  for (
    const text of [
      `0::/system.slice/docker-${ID}.scope\n`,
      `12:rdma:/\n11:memory:/docker/${ID}\n0::/\n`,
      `0::/docker/${"f".repeat(64)}/docker/${ID}\n`,
      `0::/kubepods.slice/kubepods-burstable.slice/kubepods-burstable-${POD}.slice/cri-containerd-${ID}.scope\n`,
      `4:cpu,cpuacct:/kubepods/besteffort/${POD}/${ID}\n`,
      `0::/system.slice/containerd.service/kubepods-${POD}.slice:cri-containerd:${ID}\n`,
      `0::/kubepods.slice/kubepods-${POD}.slice/crio-${ID}.scope/container\n`,
      `0::/user.slice/user-1000.slice/user@1000.service/user.slice/libpod-${ID}.scope/container\n`,
      `0::/libpod_parent/libpod-${ID}\n`,
    ]
  ) assert.equal(containerIn(text), ID, text);
  for (
    const path of ["", "system.slice/docker.service", `machine.slice/libpod-conmon-${ID}.scope`, `crio-conmon-${ID}`]
  ) {
    assert.equal(containerIn(`0::/${path}\n`), undefined, path);
  }
});

Deno.test("a comment gives back its processes, and any other text gives none", () => {
  const named = { pid: 7, name: '" pid=1; receiver \\é', uid: 4294967294, container: ID };
  const user = { pid: undefined, name: undefined, uid: 33, container: undefined };
  for (const ends of [[named, user], [undefined, named], [user, undefined]] as const) {
    assert.deepEqual(endsIn(commentOf(ends)!), ends);
  }
  for (const text of ["process: the next step", 'process: sender name="\\x" pid=1 uid=0']) {
    assert.deepEqual(endsIn(text), NO_ENDS);
  }
});
