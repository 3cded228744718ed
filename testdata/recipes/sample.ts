/** A little of everything that a client does, and of what goes wrong. The README and the examples use it. */

import {
  address,
  bytes,
  ethernet,
  ipv4,
  MAC_A,
  MAC_B,
  overIpv4,
  overIpv6,
  type Part,
  type Recipes,
  text,
  u16,
  u32,
  u8,
  udp,
  withChecksum,
  zeros,
} from "./_build.ts";
import { ACK, clientHello, RST, serverHello, Session, SYN, tlsRecord } from "./_session.ts";

const CLIENT = "192.0.2.1", RESOLVER = "192.0.2.53", WEB = "198.51.100.7", DATABASE = "203.0.113.9";
const MORE_FRAGMENTS = 0x2000;

function lookUp(name: string, port: number, answer: string): Uint8Array[] {
  const question = [name.split(".").map((label) => [u8(label.length), text(label)]), "00 0001 0001"];
  const reply = [u16(port, 0x8180, 1, 1, 0, 0), question, "c00c 0001 0001", u32(300), u16(4), address(answer)];
  return [
    overIpv4(17, udp(port, 53, u16(port, 0x0100, 1, 0, 0, 0), question), { source: CLIENT, destination: RESOLVER }),
    overIpv4(17, udp(53, port, reply), { source: RESOLVER, destination: CLIENT }),
  ];
}

function plainWeb(): Uint8Array[] {
  const session = new Session(80, { server: WEB, clientPort: 40001 });
  return [
    ...session.open(),
    session.send("client", text("GET /hello HTTP/1.1\r\nHost: www.example.com\r\nUser-Agent: sample/1.0\r\n\r\n")),
    session.send("server", text("HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: 6\r\n\r\nhello\n")),
    ...session.close(),
  ];
}

/** The hello spans two segments, and the name is in the second. */
function secureWeb(): Uint8Array[] {
  const session = new Session(443, { client: "2001:db8::1", server: "2001:db8::443", clientPort: 40002 });
  const hello = tlsRecord(22, clientHello("api.example.org", 1300));
  return [
    ...session.open(),
    session.send("client", hello.subarray(0, 1200)),
    session.send("client", hello.subarray(1200)),
    session.send("server", [tlsRecord(22, serverHello()), tlsRecord(20, "01"), tlsRecord(23, zeros(900))]),
    session.send("client", tlsRecord(23, zeros(120))),
    ...session.close(),
  ];
}

/** One segment is overtaken and one sent again, the client's window closes, and the server gives up. */
function troubledTransfer(): Uint8Array[] {
  const session = new Session(5432, { server: DATABASE, clientPort: 40003 }), opening = session.open();
  const [first, second, third] = [..."abc"].map((letter) => session.send("server", text(letter.repeat(400))));
  const stalled = session.send("client", "", { window: 0 });
  return [
    ...opening,
    first,
    third,
    second,
    stalled,
    ...ping(),
    ...ping(),
    first,
    session.send("server", "", { flags: RST | ACK }),
  ];
}

function ping(): Uint8Array[] {
  const echo = (type: number): Part => withChecksum(2, [u8(type, 0), u16(0, 7, 1), zeros(16)]);
  return [overIpv4(1, echo(8), { destination: WEB }), overIpv4(1, echo(0), { source: WEB, destination: CLIENT })];
}

function fragments(): Uint8Array[] {
  const datagram = ipv4(17, udp(40004, 9000, text("fragment".repeat(200))), { destination: WEB }).subarray(20);
  return [
    ethernet(0x0800, ipv4(253, datagram.subarray(0, 1000), { destination: WEB, fragment: MORE_FRAGMENTS })),
    ethernet(0x0800, ipv4(253, datagram.subarray(1000), { destination: WEB, fragment: 1000 / 8 })),
  ].map(asUdp);
}

/** Fragments are built under another protocol number, so that the builder leaves their UDP checksum alone. */
function asUdp(frame: Uint8Array): Uint8Array {
  const header = bytes(frame.subarray(14, 23), "11 0000", frame.subarray(26, 34));
  return bytes(frame.subarray(0, 14), withChecksum(10, header), frame.subarray(34));
}

function tls(): Uint8Array[] {
  const session = new Session(8443), hello = clientHello("split.example");
  return [
    session.send("client", tlsRecord(22, clientHello("www.example.org"))),
    session.send("server", [tlsRecord(22, serverHello()), tlsRecord(20, "01"), tlsRecord(23, zeros(40))]),
    session.send("server", tlsRecord(21, "02 28")),
    new Session(443).send("client", [tlsRecord(22, hello.subarray(0, 50)), tlsRecord(22, hello.subarray(50))]),
  ];
}

export default {
  sample: {
    packets: [
      ...lookUp("www.example.com", 53001, WEB),
      ...plainWeb(),
      ...secureWeb(),
      ...lookUp("db.example.net", 53002, DATABASE),
      ...troubledTransfer(),
      new Session(22, { server: DATABASE, clientPort: 40005 }).send("client", "", { flags: SYN }),
      ...fragments(),
      overIpv6(17, udp(40006, 9000, text("hello"))),
      ethernet(0x0806, "0001 0800 06 04 0001", MAC_A, address(CLIENT), MAC_B, address(RESOLVER)),
    ],
  },
  tls: { packets: tls() },
} satisfies Recipes;
