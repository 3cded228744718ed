/** A little of everything that a client does, and of what goes wrong. The README and the examples use it. */

import * as build from "../../src/build/mod.ts";
import type { Packet } from "../../src/packet/packet.ts";
import { address, bytes, text, u16, u32, u8, zeros } from "./_bytes.ts";
import { overIpv4, udp } from "./_frames.ts";
import type { Recipes } from "./_recipe.ts";
import { clientHello, serverHello, tlsRecord } from "./_tls.ts";

const CLIENT = "192.0.2.1", RESOLVER = "192.0.2.53", WEB = "198.51.100.7", DATABASE = "203.0.113.9";
const { packet, ethernet, ipv4, ipv6, icmp, arp } = build;

/** Both sides' frames have the same Ethernet header. */
const connect = (serverPort: number, options?: build.TcpConversationOptions) =>
  new build.TcpConversation({ serverPort, mss: 1460, link: () => [ethernet()], ...options });

/** The answer's name is compressed, which `dns()` does not do. */
function lookUp(name: string, port: number, answer: string): Uint8Array[] {
  const question = [name.split(".").map((label) => [u8(label.length), text(label)]), "00 0001 0001"];
  const reply = [u16(port, 0x8180, 1, 1, 0, 0), question, "c00c 0001 0001", u32(300), u16(4), address(answer)];
  return [
    overIpv4(17, udp(port, 53, u16(port, 0x0100, 1, 0, 0, 0), question), { src: CLIENT, dst: RESOLVER }),
    overIpv4(17, udp(53, port, reply), { src: RESOLVER, dst: CLIENT }),
  ];
}

function plainWeb(): Packet[] {
  const session = connect(80, { server: WEB, clientPort: 40001 });
  return [
    ...session.open(),
    session.segment("client", "GET /hello HTTP/1.1\r\nHost: www.example.com\r\nUser-Agent: sample/1.0\r\n\r\n"),
    session.segment("server", "HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nContent-Length: 6\r\n\r\nhello\n"),
    ...session.close(),
  ];
}

/** The hello spans two segments, and the name is in the second. */
function secureWeb(): Packet[] {
  const session = connect(443, { client: "2001:db8::1", server: "2001:db8::443", clientPort: 40002 });
  const hello = tlsRecord(22, clientHello("api.example.org", 1300));
  return [
    ...session.open(),
    session.segment("client", hello.subarray(0, 1200)),
    session.segment("client", hello.subarray(1200)),
    session.segment("server", bytes(tlsRecord(22, serverHello()), tlsRecord(20, "01"), tlsRecord(23, zeros(900)))),
    session.segment("client", tlsRecord(23, zeros(120))),
    ...session.close(),
  ];
}

/** One segment is overtaken and one sent again, the client's window closes, and the server gives up. */
function troubledTransfer(): Packet[] {
  const session = connect(5432, { server: DATABASE, clientPort: 40003 }), opening = session.open();
  const [first, second, third] = [..."abc"].map((letter) => session.segment("server", letter.repeat(400)));
  const stalled = session.segment("client", "", { window: 0 });
  return [
    ...opening,
    first,
    third,
    second,
    stalled,
    ...ping(),
    ...ping(),
    first,
    session.segment("server", "", { flags: "RA" }),
  ];
}

function ping(): Packet[] {
  return [
    packet(ethernet(), ipv4({ dst: WEB }), icmp({ type: "echo", id: 7, seq: 1 }), zeros(16)),
    packet(ethernet(), ipv4({ src: WEB, dst: CLIENT }), icmp({ type: "echo-reply", id: 7, seq: 1 }), zeros(16)),
  ];
}

function fragments(): Packet[] {
  const whole = build.bytes(ipv4({ dst: WEB }), build.udp({ srcport: 40004, dstport: 9000 }), "fragment".repeat(200));
  const datagram = whole.subarray(20);
  return [
    packet(ethernet(), ipv4({ dst: WEB, proto: 17, mf: true }), datagram.subarray(0, 1000)),
    packet(ethernet(), ipv4({ dst: WEB, proto: 17, offset: 1000 }), datagram.subarray(1000)),
  ];
}

function tls(): Packet[] {
  const session = connect(8443), hello = clientHello("split.example");
  return [
    session.segment("client", tlsRecord(22, clientHello("www.example.org"))),
    session.segment("server", bytes(tlsRecord(22, serverHello()), tlsRecord(20, "01"), tlsRecord(23, zeros(40)))),
    session.segment("server", tlsRecord(21, "02 28")),
    connect(443).segment("client", bytes(tlsRecord(22, hello.subarray(0, 50)), tlsRecord(22, hello.subarray(50)))),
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
      connect(22, { server: DATABASE, clientPort: 40005 }).segment("client", "", { flags: "S" }),
      ...fragments(),
      packet(ethernet(), ipv6(), build.udp({ srcport: 40006, dstport: 9000 }), "hello"),
      packet(ethernet(), arp({ src: CLIENT, dst: RESOLVER, dstMac: "02:00:00:00:00:02" })),
    ],
  },
  tls: { packets: tls() },
} satisfies Recipes;
