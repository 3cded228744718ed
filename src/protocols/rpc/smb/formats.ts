/** The kinds of value in SMB and NetBIOS. Numbers are little-endian unless they are in network order. */

import { bitNames, type Bytes, hex, upperHex } from "../../../dissect/mod.ts";
import { asctime } from "../../../text/calendar.ts";
import { localSeconds } from "../../common/local_time.ts";
import { NAME_LENGTH, NetbiosName, readEncodedName } from "../netbios/name.ts";
import type { Format, SmbCursor } from "./cursor.ts";

type Read = (cursor: SmbCursor) => number;
const u8: Read = (cursor) => cursor.u8();
const u16: Read = (cursor) => cursor.u16le();
const u32: Read = (cursor) => cursor.u32le();
const u64 = (cursor: SmbCursor): bigint => cursor.u64le();
const network16: Read = (cursor) => cursor.u16();

/** A format from a way to read a value and a way to write it. */
function format<Value extends number | bigint | string>(
  read: (cursor: SmbCursor) => Value,
  text: (value: Value, cursor: SmbCursor) => string,
): (cursor: SmbCursor) => Value {
  return (cursor) => {
    const value = read(cursor);
    if (cursor.out.printing) cursor.out.escaped(text(value, cursor));
    return value;
  };
}

const decimal = (value: number | bigint): string => `${value} (0x${hex(value)})`;
const hexadecimal = (value: number | bigint): string => `0x${upperHex(value)}`;

export const DECIMAL8 = format(u8, decimal), DECIMAL16 = format(u16, decimal), DECIMAL32 = format(u32, decimal);
export const HEX8 = format(u8, hexadecimal), HEX16 = format(u16, hexadecimal), HEX32 = format(u32, hexadecimal);
export const DECIMAL64 = format(u64, decimal), HEX64 = format(u64, hexadecimal);
export const NETWORK_DECIMAL16 = format(network16, decimal), NETWORK_HEX16 = format(network16, hexadecimal);
export const NETWORK_DECIMAL32 = format((cursor) => cursor.u32(), decimal);

/** With padding or reserved bytes before and after. */
export function padded(before: number, inner: Format, after: number = 0): Format {
  return (cursor) => {
    cursor.skip(before);
    const value = inner(cursor);
    cursor.skip(after);
    return value;
  };
}

export const ADDRESS: Format = (cursor) => {
  const at = cursor.advance(4);
  cursor.out.text(Array.from(cursor.data.array(at, 4), decimal).join("."));
  return cursor.data.ipv4(at);
};

const ATTRIBUTE_NAMES = bitNames(
  [[0x01, "ReadOnly "], [0x02, "Hidden "], [0x04, "SysFile "], [0x08, "VolumeID "], [0x10, "Directory "], [
    0x20,
    "Archive ",
  ]],
  { separator: "", none: "" },
);
export const ATTRIBUTES = format(u16, (bits) => ATTRIBUTE_NAMES.list(bits));

export function NAME(cursor: SmbCursor): string {
  return printName(cursor, new NetbiosName(cursor.string(NAME_LENGTH)));
}

export function ENCODED_NAME(cursor: SmbCursor): string {
  const { name, end } = readEncodedName(cursor.data, cursor.at);
  cursor.at = end;
  return printName(cursor, name);
}

function printName(cursor: SmbCursor, name: NetbiosName): string {
  name.print(cursor.out);
  return name.toString();
}

/** UTF-16 from the wire as a field holds text: in UTF-8, one character a byte. */
export function utf16(data: Bytes, offset: number, length: number): string {
  const units = new Uint16Array(data.array(offset, length & ~1).slice().buffer);
  const bytes = new TextEncoder().encode(new TextDecoder("utf-16le").decode(units));
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** Up to a NUL, or else the cursor's end. */
function readString(cursor: SmbCursor, isUnicode: boolean = cursor.isUnicode): string {
  const { data } = cursor, unit = isUnicode ? 2 : 1;
  cursor.skip(cursor.at % unit);
  let length = 0;
  while (length + unit <= cursor.remaining && (data.u8(cursor.at + length) | data.u8(cursor.at + length + unit - 1))) {
    length += unit;
  }
  const start = cursor.advance(length + unit);
  return length === 0 ? "" : isUnicode ? utf16(data, start, length) : data.string(start, length);
}

/** A dot stands for each character that is not printable ASCII. */
export function dotted(text: string, isUnicode: boolean): string {
  return text.replace(isUnicode ? /[^ -~][\x80-\xbf]*/g : /[^ -~]/g, ".");
}

export const STRING = format(readString, (text, cursor) => dotted(text, cursor.isUnicode));
export const ASCII = format((cursor) => readString(cursor, false), (text) => dotted(text, false));
/** After a byte that says what kind of buffer follows: [MS-CIFS] section 2.2.2.5. */
export const TYPED_STRING = padded(1, STRING), TYPED_ASCII = padded(1, ASCII);

const TICKS_PER_SECOND = 10_000_000, SECONDS_FROM_1601_TO_1970 = 11_644_473_600, DOS_EPOCH_YEAR = 1980;
const NEVER = 0xffffffff;
/** tcpdump's text drops the lowest three bytes of a time, and adds two seconds. */
const UNSHOWN_TICKS = 0xffffffn, SHOWN_SECONDS_AHEAD = 2;

/** Times are recorded as seconds since 1970, with 0 for none. */
export const NT_TIME: Format = (cursor) => {
  const ticks = BigInt.asIntN(64, u64(cursor));
  const seconds = (count: bigint): number => Number(count) / TICKS_PER_SECOND - SECONDS_FROM_1601_TO_1970;
  const shown = Math.floor(seconds(ticks & ~UNSHOWN_TICKS) + SHOWN_SECONDS_AHEAD);
  if (cursor.out.printing) cursor.out.text(localText(Math.max(0, shown), cursor));
  return ticks <= 0n ? 0 : seconds(ticks);
};

export const UNIX_TIME = format((cursor) => u32(cursor) % NEVER, localText);

/** A time and a date as DOS packs them, which are in the server's zone already. */
export const DOS_TIME = format((cursor) => {
  const time = u16(cursor), date = u16(cursor);
  const day = Date.UTC(DOS_EPOCH_YEAR + (date >> 9), (date >> 5 & 0xf) - 1, date & 0x1f) / 1000;
  return date === 0 ? 0 : day + (time >> 11) * 3600 + (time >> 5 & 0x3f) * 60 + (time & 0x1f) * 2;
}, (seconds) => seconds === 0 ? "NULL" : asctime(seconds));

function localText(seconds: number, { out }: SmbCursor): string {
  return seconds === 0 ? "NULL" : asctime(localSeconds(out, seconds));
}
