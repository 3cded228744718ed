import assert from "node:assert/strict";
import { build, dissect } from "../../mod.ts";
import { hex, tshark } from "./support.ts";

const { packet, bytes, ethernet, vlan, arp, ipv4, ipv6, icmp, icmpv6, udp, tcp, dns, checksummed } = build;
const questions = [{ name: "example.com." }];

Deno.test("tshark finds the fields that were given, and judges the checksums as meant", async () => {
  const answers = [
    { type: "A", data: "192.0.2.7", ttl: 5 },
    { type: "aaaa", data: "::ffff:1.2.3.4" },
    { name: "www.example.com", type: "CNAME", data: "example.com" },
    { type: "MX", data: [10, "mail.example.com"] },
    { name: "_sip._udp.example.com", type: "SRV", data: [1, 2, 5060, "sip.example.com"] },
    { type: "TXT", data: ["one", "two"] },
  ];
  const authorities = [{ type: "SOA", data: ["ns.example.com", "root.example.com", 0xfffffffe, 1, 2, 3, 4] }];
  const options = { mss: 1400, sackPermitted: true, timestamps: [0xffffffff, 2], windowScale: 9, sack: [[3, 4]] };
  // deno-fmt-ignore
  const cases = [
    [[ethernet({ src: "A-B-C-D-E-F", type: 0x88a8 }), vlan({ id: 5 }), vlan({ id: 4095, priority: 7, dei: true }), arp({ opcode: "reply", src: "10.0.0.1" })], "",
      { "eth.src": "0a:0b:0c:0d:0e:0f", "ieee8021ad.id": "5", "vlan.id": "4095", "vlan.priority": "7", "vlan.dei": "1", "arp.opcode": "2", "arp.src.proto_ipv4": "10.0.0.1" }],
    [[ipv4({ ttl: 3, tos: 0xb8, id: 0xbeef, df: true }), icmp({ id: 0xffff, seq: 2 }), "odd"], "11",
      { "ip.ttl": "3", "ip.dsfield": "0xb8", "ip.id": "0xbeef", "ip.flags.df": "1", "icmp.type": "8", "icmp.ident": "65535", "icmp.seq": "2" }],
    [[ipv4(), icmp({ type: "unreachable", code: 4, mtu: 1400 }), ipv4(), udp(), "x"], "1111", { "icmp.mtu": "1400" }],
    [[ipv6({ tos: 0xff, flow: 0xfffff, ttl: 1 }), icmpv6({ type: "echo-reply" }), "é"], "1",
      { "ipv6.tclass": "0x000000ff", "ipv6.flow": "0x0fffff", "ipv6.hlim": "1", "ipv6.plen": "10", "icmpv6.type": "129" }],
    [[ethernet(), ipv6(), tcp({ flags: "S.EW", seq: 0xffffffff, ack: 9, ...options })], "1",
      { "tcp.flags": "0x00d2", "tcp.seq_raw": "4294967295", "tcp.options.mss_val": "1400", "tcp.options.wscale.shift": "9", "tcp.options.timestamp.tsval": "4294967295", "tcp.options.sack.count": "1" }],
    [[ipv4({ options: hex("830704 0a000009") }), udp(), "routed"], "11", { "ip.hdr_len": "28", "ip.dst": "10.0.0.9" }],
    [[ipv4(), udp(), dns({ id: 7, aa: true, questions, answers, authorities })], "11",
      { "udp.srcport": "53", "dns.flags": "0x8580", "dns.a": "192.0.2.7", "dns.aaaa": "::ffff:1.2.3.4", "dns.cname": "example.com", "dns.mx.mail_exchange": "mail.example.com", "dns.srv.port": "5060", "dns.txt": "one,two", "dns.soa.serial_number": "4294967294" }],
    [[ipv4(), tcp(), dns({ questions, rcode: "NXDOMAIN" })], "11", { "dns.length": "29", "dns.flags.rcode": "3" }],
    [[ipv4(), udp({ dstport: 4789 }), hex("08000000 00002a00"), ethernet(), ipv4(), ipv6(), tcp()], "1111", { "vxlan.vni": "42" }],
    [[ipv6({ proto: 58 }), checksummed({ at: 2, pseudoHeader: true }), hex("8000 ffff 0001 0001")], "1", {}],
    [[ipv4({ checksum: 1 }), tcp({ srcport: 1, checksum: 2 })], "00", { "tcp.checksum": "0x0002" }],
    [[ipv4({ proto: 17, mf: true, offset: 1480 }), "12345678"], "1", { "ip.flags.mf": "1", "ip.frag_offset": "185" }],
  ];
  const names = [...new Set(cases.flatMap(([, , fields]) => Object.keys(fields)))];
  const rows = await tshark(cases.map(([parts]) => packet(...parts)), names);
  for (const [index, [, checksums, fields]] of cases.entries()) {
    const { values, ...row } = rows[index];
    const found = Object.fromEntries(Object.keys(fields).map((name) => [name, values[names.indexOf(name)]]));
    assert.deepEqual({ index, ...row, found }, { index, checksums, isMalformed: false, found: fields });
  }
});

Deno.test("a UDP checksum that comes to zero is sent as all ones", () => {
  const checksumWith = (payload) => bytes(ipv4(), udp(), payload).subarray(26, 28);
  assert.deepEqual(checksumWith(checksumWith(hex("0000"))), hex("ffff"));
});

Deno.test("a packet has its time, cut and link type, and shares no memory with what made it", () => {
  const payload = hex("0102"), options = hex("01010101"), ip = ipv4({ options });
  const cut = packet({ time: 1_700_000_000.000001, snapLength: 30 }, ethernet(), ip, udp(), payload);
  assert.deepEqual([cut.data.length, cut.length, cut.linkType], [30, 48, 1]);
  assert.deepEqual(cut.timestamp, { seconds: 1_700_000_000, nanoseconds: 1000 });
  assert.deepEqual(packet({ time: new Date(1500) }, ip, udp()).timestamp, { seconds: 1, nanoseconds: 5e8 });
  const loopback = packet({ linkType: 0 }, hex("02000000"), ip, udp(), payload);
  payload.fill(0), options.fill(0);
  assert.deepEqual(bytes(hex("02000000"), ip, udp(), hex("0102")), loopback.data);
  assert.equal(`${dissect(loopback)}`, "IP 192.0.2.1.40000 > 192.0.2.2.9: UDP, length 2");
});

Deno.test("what would make a wrong packet is refused with its cause", () => {
  const mistakes = [
    [() => tcp({ dstPort: 80 }), /tcp: unknown key 'dstPort'; did you mean 'dstport'/],
    [() => udp({ dstport: 65536 }), /udp: dstport must be a whole number from 0 to 65535, not 65536/],
    [() => udp({ dstport: "53" }), /not "53"/],
    [() => udp(53), /expected an object of settings, not 53/],
    [() => udp({}, "payload"), /udp: .*beside/],
    [() => ipv4(udp()), /ipv4: .*beside/],
    [() => tcp({ seq: -1 }), /seq must be/],
    ...["SYN", "ACK", "ECE", "CWR", "sa"].map((flags) => [() => tcp({ flags }), /flags must be letters/]),
    [() => tcp({ options: new Uint8Array(37), mss: 1 }), /41 bytes of options/],
    ...["10.1", "10.0.0.256", "010.0.0.1", "::1", "host"].map((src) => [() => ipv4({ src }), /src must be an IPv4/]),
    [() => ipv6({ dst: "10.0.0.1" }), /dst must be an IPv6 address/],
    [() => ipv4({ offset: 185 }), /a multiple of 8/],
    [() => ethernet({ dst: "ff:ff" }), /dst must be a MAC address/],
    [() => vlan({ id: 4096 }), /0 to 4095/],
    [() => icmp({ id: 1, mtu: 2 }), /the same four bytes/],
    [() => dns({ questions: [{ name: "a..b" }] }), /questions\[0\]: name must be/],
    [() => dns({ questions: [{ name: "bücher.example" }] }), /xn--/],
    [() => dns({ questions: [{ name: "a", type: "AAA" }] }), /did you mean 'AAAA'/],
    [() => dns({ questions, answers: [{ type: "AAAA", data: "10.0.0.1" }] }), /answers\[0\]: data must be an IPv6/],
    [() => dns({ questions, answers: [{ type: "MX", data: "mail" }] }), /\[preference, exchange\]/],
    [() => packet(ethernet(), udp()), /ethernet\(\) cannot carry udp\(\)/],
    [() => packet(ipv6(), icmp()), /ipv6\(\) cannot carry icmp\(\)/],
    [() => packet(ipv4(), "bytes"), /ipv4: give proto/],
    [() => packet(ipv6({ proto: 43 }), hex("1100000000000000"), udp()), /checksum needs ipv4\(\) or ipv6\(\) directly/],
    [() => packet(ethernet, ipv4()), /call it, as in ethernet\(\)/],
    [() => packet(dns()), /begin with ethernet/],
    [() => packet(ipv4(), udp(), new Uint8Array(65508)), /ipv4: a length of 65536 bytes does not fit/],
    [() => packet({ time: Date.now() }, ipv4(), udp()), /milliseconds/],
  ];
  for (const [mistake, message] of mistakes) assert.throws(mistake, message);
});
