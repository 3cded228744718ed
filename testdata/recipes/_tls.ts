/** TLS records and hellos. */

import { bytes, type Part, size, text, u16, u24, u8, zeros } from "./_bytes.ts";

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
