/** DCCP options: RFC 4340 section 5.8. */

import { type Bytes, type Emitter, type Fields, fields, hexBytes, valueNames } from "../../../dissect/mod.ts";

const FIRST_WITH_LENGTH = 32, LAST_FEATURE_OPTION = 35, FIRST_CCID_OPTION = 128;
const Option = {
  COOKIE: 36,
  COUNT: 37,
  VECTOR_0: 38,
  VECTOR_1: 39,
  DROPPED: 40,
  TIMESTAMP: 41,
  ECHO: 42,
  ELAPSED: 43,
  CHECKSUM: 44,
} as const;

const NAMES = valueNames({
  0: "nop",
  1: "mandatory",
  2: "slowreceiver",
  32: "change_l",
  33: "confirm_l",
  34: "change_r",
  35: "confirm_r",
  [Option.COOKIE]: "initcookie",
  [Option.COUNT]: "ndp_count",
  [Option.VECTOR_0]: "ack_vector0",
  [Option.VECTOR_1]: "ack_vector1",
  [Option.DROPPED]: "data_dropped",
  [Option.TIMESTAMP]: "timestamp",
  [Option.ECHO]: "timestamp_echo",
  [Option.ELAPSED]: "elapsed_time",
  [Option.CHECKSUM]: "data_checksum",
}, (type) => type >= FIRST_CCID_OPTION ? `CCID option ${type}` : `Option ${type}`);
// deno-fmt-ignore
const FEATURES = valueNames([
  "reserved", "ccid", "allow_short_seqno", "sequence_window", "ecn_incapable", "ack_ratio", "send_ack_vector",
  "send_ndp_count", "minimum checksum coverage", "check data checksum",
]);

export const OPTION_FIELDS = fields({
  optionType: "uint",
  optionData: "bytes",
  featureNumber: "uint",
  timestamp: "uint",
  timestampEcho: "uint",
  elapsedTime: "uint",
});
type OptionFields = Fields<typeof OPTION_FIELDS>;

export function dissectOptions(options: Bytes, out: Emitter, field: OptionFields): void {
  out.text(" <");
  for (let at = 0; at < options.length;) {
    if (at > 0) out.text(", ");
    const type = field.optionType(options.u8(at)), length = type < FIRST_WITH_LENGTH ? 1 : options.u8(at + 1);
    const fault = type >= FIRST_WITH_LENGTH && length < 2
      ? "too short"
      : at + length > options.length
      ? "goes past header length"
      : "";
    if (fault) {
      out.invalid(`${NAMES.name(type)} optlen ${fault}`);
      break;
    }
    if (!options.has(at, length)) {
      out.truncated();
      break;
    }
    out.text(NAMES.name(type));
    if (length > 1) printValue(options.slice(at + 2, length - 2), out, field, type);
    at += length;
  }
  out.text(">");
}

/** A value of two or four bytes. */
function shortOrLong(value: Bytes): number | undefined {
  return value.length === 2 ? value.u16(0) : value.length === 4 ? value.u32(0) : undefined;
}

function printValue(value: Bytes, out: Emitter, field: OptionFields, type: number): void {
  const bytes = field.optionData(value.capturedBytes()), number = shortOrLong(value);
  if (type >= FIRST_CCID_OPTION) return void out.text(number === undefined ? "" : ` ${number}`);
  if (type <= LAST_FEATURE_OPTION) {
    if (value.length === 0) out.invalid(" optlen too short");
    else if (FEATURES.has(field.featureNumber(bytes[0]))) {
      out.print` ${[FEATURES.name(bytes[0]), ...bytes.subarray(1)].join(" ")}`;
    }
    return;
  }
  switch (type) {
    case Option.COOKIE:
    case Option.VECTOR_0:
    case Option.VECTOR_1:
    case Option.DROPPED:
      return void out.text(value.length > 0 ? ` 0x${hexBytes(bytes)}` : "");
    case Option.COUNT:
      return void out.text(value.length > 0 ? ` ${bytes.join(" ")}` : "");
    case Option.CHECKSUM:
      return void out.text(value.length > 0 ? ` ${hexBytes(bytes)}` : "");
    case Option.TIMESTAMP:
      return value.length === 4 ? out.print` ${field.timestamp(value.u32(0))}` : out.invalid(" [optlen != 6]");
    case Option.ELAPSED:
      return number === undefined ? out.invalid(" [optlen != 4 or 6]") : out.print` ${field.elapsedTime(number)}`;
    case Option.ECHO: {
      const elapsed = shortOrLong(value.from(4));
      if (value.length !== 4 && elapsed === undefined) return out.invalid(" [optlen != 6 or 8 or 10]");
      out.print` ${field.timestampEcho(value.u32(0))}`;
      if (elapsed !== undefined) out.print` (elapsed time ${field.elapsedTime(elapsed)})`;
    }
  }
}
