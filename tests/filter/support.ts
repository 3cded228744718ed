/** Packets and expressions for the filter tests. */

// deno-lint-ignore no-import-prefix
import fc from "npm:fast-check@4";

export const hex = (text) => Uint8Array.fromHex(text.replaceAll(" ", ""));
const word = (value) => value.toString(16).padStart(4, "0");

export const MACS = "020000000002 020000000001";
export const udp = (source, destination, payload = "") => `${word(source)} ${word(destination)} 0008 0000 ${payload}`;
export const tcp = (source, destination, flags = "02") =>
  `${word(source)} ${word(destination)} 00000001 00000000 50${flags} ffff 0000 0000`;
/** From 10.0.0.1 to 10.0.0.2. */
export const ipv4 = (protocol, payload, fragment = "0000") =>
  `4500 0028 0000 ${fragment} 40${protocol} 0000 0a000001 0a000002 ${payload}`;
/** From 2001:db8::1 to 2001:db8::2. */
export const ipv6 = (protocol, payload) =>
  `60000000 0014 ${protocol}40 20010db8${"0".repeat(23)}1 20010db8${"0".repeat(23)}2 ${payload}`;

export const WEB = ipv4("06", tcp(1024, 80));
export const DNS6 = ipv6("11", udp(1024, 53));

const FRAMES = [
  `0800 ${WEB}`,
  `0800 ${ipv4("11", udp(53, 1024))}`,
  `0800 ${ipv4("06", tcp(1024, 80), "0001")}`,
  `0800 ${ipv4("11", udp(1, 6081, `0000 6558 00000500 ${MACS} 0800 ${WEB}`))}`,
  `86dd ${DNS6}`,
  `86dd ${ipv6("00", `0600 000000000000 ${tcp(80, 1)}`)}`,
  `8100 0005 0800 ${WEB}`,
  `88a8 0005 8100 0006 86dd ${DNS6}`,
  `8847 00005140 ${WEB}`,
  "0806 0001 0800 0604 0001 020000000001 0a000001 000000000000 0a000002",
  "0026 424203 0000",
].map((rest) => hex(`${MACS} ${rest}`));

/** Realistic Ethernet frames, often with a few bytes changed, and often cut short. */
export const frames = fc.tuple(
  fc.constantFrom(...FRAMES),
  fc.array(fc.tuple(fc.nat(60), fc.constantFrom(0, 1, 2, 6, 17, 53, 0x45, 0x80, 0xff)), { maxLength: 3 }),
  fc.nat(130),
).map(([frame, changes, length]) => {
  const bytes = frame.slice(0, length);
  for (const [offset, value] of changes) bytes[offset] = value;
  return bytes;
});

const primitives = fc.constantFrom(
  ...("ip,ip6,tcp,udp,arp,stp,vlan,vlan 5,host 10.0.0.1,host 10.0.0.2,src 10.0.0.3,dst net 10.0.0.0/8," +
    "net 2001:db8::/32,port 53,port 80,tcp dst port 1024,portrange 50-100,ether src 2:0:0:0:0:1,multicast," +
    "less 60,tcp[13] & 2 != 0,ether[12:2] = 0x8100,ether[10:4] > 0x18000,ether[13:4] & 0xff00 = 0x500," +
    "ether[ether[5] + 11] > 7,ether[len - 1] = 0,ip[8] < 65").split(","),
);

const { arithmetic } = fc.letrec((tie) => ({
  arithmetic: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom("len", "ether[5]", "ether[12:2]", "ip[0]", "ip[12:4]", "tcp[2:2]", "ether[70]"),
    fc.tuple(tie("arithmetic"), fc.constantFrom(..."+ - * / % & | ^ << >>".split(" ")), tie("operand"))
      .map((parts) => `(${parts.join(" ")})`),
    tie("arithmetic").map((index) => `ether[${index} & 31 : 2]`),
    tie("arithmetic").map((operand) => `(- ${operand})`),
  ),
  operand: fc.oneof(fc.constantFrom("1", "2", "15", "31"), tie("arithmetic")),
}));

const comparisons = fc.tuple(
  arithmetic,
  fc.constantFrom("=", "!=", "<", "<=", ">", ">="),
  fc.oneof(fc.constantFrom("0", "2", "80", "0x80000000"), arithmetic),
).map((parts) => parts.join(" "));

export const expressions = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.oneof({ arbitrary: primitives, weight: 5 }, comparisons),
    tie("expression").map((operand) => `not (${operand})`),
    fc.tuple(fc.array(tie("expression"), { minLength: 2, maxLength: 4 }), fc.constantFrom(" and ", " or "))
      .map(([operands, connective]) => `(${operands.join(connective)})`),
  ),
})).expression;
