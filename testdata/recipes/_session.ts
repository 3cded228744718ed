/** TCP sessions whose numbers add up, and the TLS that they often carry. */

import {
  bytes,
  CLIENT_PORT,
  overIpv4,
  overIpv6,
  type Part,
  size,
  tcp,
  type TcpSettings,
  text,
  u16,
  u24,
  u8,
  zeros,
} from "./_build.ts";

export const FIN = 0x01, SYN = 0x02, RST = 0x04, PSH = 0x08, ACK = 0x10;

export type Side = "client" | "server";

export interface SessionSettings {
  readonly client?: string;
  readonly server?: string;
  readonly clientPort?: number;
  /** The client's first sequence number. */
  readonly origin?: number;
}

export class Session {
  readonly #next: Record<Side, number>;

  constructor(private readonly port: number, private readonly settings: SessionSettings = {}) {
    this.#next = { client: settings.origin ?? 1000, server: 5000 };
  }

  /** The side's next segment. */
  send(side: Side, payload: Part = "", settings: TcpSettings = {}): Uint8Array {
    const { client = "192.0.2.1", server = "192.0.2.2", clientPort = CLIENT_PORT } = this.settings;
    const { flags = size(payload) > 0 ? PSH | ACK : ACK } = settings, isClient = side === "client";
    const numbers = { seq: this.#next[side], ack: flags & ACK ? this.#next[isClient ? "server" : "client"] : 0 };
    this.#next[side] += size(payload) + Number((flags & (SYN | FIN)) !== 0);
    const [from, to] = isClient ? [clientPort, this.port] : [this.port, clientPort];
    const segment = tcp(from, to, payload, { ...numbers, window: 64240, ...settings, flags });
    const hosts = isClient ? { source: client, destination: server } : { source: server, destination: client };
    return (client.includes(":") ? overIpv6 : overIpv4)(6, segment, hosts);
  }

  open(): Uint8Array[] {
    const options = "020405b4 01 030307";
    return [
      this.send("client", "", { flags: SYN, options }),
      this.send("server", "", { flags: SYN | ACK, options }),
      this.send("client"),
    ];
  }

  close(): Uint8Array[] {
    return [
      this.send("client", "", { flags: FIN | ACK }),
      this.send("server", "", { flags: FIN | ACK }),
      this.send("client"),
    ];
  }
}

const short = (...parts: Part[]): Part => [u8(size(parts)), parts],
  long = (...parts: Part[]): Part => [u16(size(parts)), parts];

export const tlsRecord = (type: number, ...body: Part[]): Uint8Array => bytes(u8(type), "0303", long(body));
const handshake = (type: number, ...body: Part[]): Uint8Array => bytes(u8(type), u24(size(body)), body);

/** The message alone, without a record. `padding` bytes come before the server's name. */
export function clientHello(serverName: string, padding: number = 0): Uint8Array {
  const extensions = [
    ["0015", long(zeros(padding))],
    ["0000", long(long("00", long(text(serverName))))],
    ["000a", long(long("001d 0017"))],
    ["000d", long(long("0403 0804"))],
    ["0010", long(long(short(text("h2")), short(text("http/1.1"))))],
    ["002b", long(short("0304 0303"))],
  ];
  return handshake(
    1,
    "0303",
    "11".repeat(32),
    short("22".repeat(32)),
    long("0a0a 1301 1302 c02f"),
    short("00"),
    long(extensions),
  );
}

export function serverHello(): Uint8Array {
  return handshake(2, "0303", "33".repeat(32), short("22".repeat(32)), "1301 00", long("002b", long("0304")));
}
