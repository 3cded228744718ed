/** The commands at the start of a Telnet segment: RFC 854 and 855, with RFC 2941 and 2946. */

import {
  type Bytes,
  type Emitter,
  type Fields,
  fields,
  hex,
  hexBytes,
  prefixedHex,
  protocol,
} from "../../dissect/mod.ts";

const FIRST_COMMAND = 236, SE = 240, SB = 250, IAC = 255;
const AUTHENTICATION = 37, ENCRYPT = 38;
/** With `-vvvX`, a command of up to this many bytes has its name beside its dump. */
const SHORT_COMMAND = 8, BYTES_PER_LINE = 16;

/** Names from 0 on; an empty one is a gap. */
type Names = readonly string[];
const list = (names: string): Names => names.split(/,\s*/);

const COMMANDS = list(
  "EOF, SUSP, ABORT, EOR, SE, NOP, DMARK, BRK, IP, AO, AYT, EC, EL, GA, SB, WILL, WONT, DO, DONT, IAC IAC",
);
const OPTIONS = list(
  `BINARY, ECHO, RCP, SUPPRESS GO AHEAD, NAME, STATUS, TIMING MARK, RCTE, NAOL, NAOP, NAOCRD, NAOHTS, NAOHTD, NAOFFD,
  NAOVTS, NAOVTD, NAOLFD, EXTEND ASCII, LOGOUT, BYTE MACRO, DATA ENTRY TERMINAL, SUPDUP, SUPDUP OUTPUT, SEND LOCATION,
  TERMINAL TYPE, END OF RECORD, TACACS UID, OUTPUT MARKING, TTYLOC, 3270 REGIME, X.3 PAD, NAWS, TSPEED, LFLOW, LINEMODE,
  XDISPLOC, OLD-ENVIRON, AUTHENTICATION, ENCRYPT, NEW-ENVIRON`,
);

/** The names of the first bytes of an option's parameters. */
const USUAL_PARAMETERS: readonly Names[] = [list("IS, SEND, INFO")];
const PARAMETERS: Readonly<Record<number, readonly Names[]>> = {
  [AUTHENTICATION]: [
    list("IS, SEND, REPLY, NAME"),
    list("NULL, KERBEROS_V4, KERBEROS_V5, SPX, MINK, SRP, RSA, SSL, , , LOKI, SSA, KEA_SJ, KEA_SJ_INTEG, DSS, NTLM"),
  ],
  [ENCRYPT]: [
    list("IS, SUPPORT, REPLY, START, END, REQUEST-START, REQUEST-END, END_KEYID, DEC_KEYID"),
    list(
      "NULL, DES_CFB64, DES_OFB64, DES3_CFB64, DES3_OFB64, , CAST5_40_CFB64, CAST5_40_OFB64, CAST128_CFB64, CAST128_OFB64",
    ),
  ],
};

const FIELDS = fields({ command: "group", cmd: "uint", subcmd: "uint", optionData: "bytes", data: "string" });

export const telnet = protocol(
  { name: "telnet", title: "Telnet", carries: "nothing", fields: FIELDS },
  (data, out, field) => {
    const dumps = out.options.hexAsciiDump > 0 && out.verbosity > 2;
    let at = 0;
    while (at < data.length && data.u8(at) === IAC) {
      const command = commandAt(data.from(at));
      if (command === undefined) break;
      if (at === 0) out.text(dumps ? "\nTelnet:" : " [telnet ");
      else if (!dumps) out.text(", ");
      if (dumps) dumpCommand(command, out, at);
      field.command(() => printCommand(command, out, field));
      at += command.length;
    }
    if (at > 0) out.text(dumps ? "\n" : "]");
    if (out.recording && at < data.length) field.data(data.string(at, data.from(at).capturedBytes().length));
  },
);

/** The command that `data` begins with, if it is one and ends in this segment. */
function commandAt(data: Bytes): Uint8Array | undefined {
  if (data.length < 2 || data.u8(1) < FIRST_COMMAND) return undefined;
  const code = data.u8(1);
  if (code < SB || code === IAC) return data.array(0, 2);
  if (data.length < 3) return undefined;
  if (code !== SB) return data.array(0, 3);
  let end = 3;
  while (end + 1 < data.length && !(data.u8(end) === IAC && data.u8(end + 1) === SE)) end++;
  return data.u8(end) === IAC && end + 1 < data.length ? data.array(0, end + 2) : undefined;
}

function printCommand(command: Uint8Array, out: Emitter, field: Fields<typeof FIELDS>): void {
  const [, code, option] = command;
  out.text(COMMANDS[field.cmd(code) - FIRST_COMMAND]);
  if (command.length > 2) out.print` ${OPTIONS[field.subcmd(option)] ?? prefixedHex(option)}`;
  if (code !== SB) return;
  const names = PARAMETERS[option] ?? USUAL_PARAMETERS;
  field.optionData(command.subarray(3, -2)).forEach((byte, index) =>
    out.print` ${names[index]?.[byte] || prefixedHex(byte)}`
  );
  out.text(" SE");
}

function dumpCommand(command: Uint8Array, out: Emitter, offset: number): void {
  for (let at = 0; at < command.length; at += 2) {
    if (at % BYTES_PER_LINE === 0) out.print`\n0x${hex(offset + at, 4)}: `;
    out.print` ${hexBytes(command.subarray(at, at + 2))}`;
  }
  out.text(command.length > SHORT_COMMAND ? "\n\t\t\t\t" : `${"   ".repeat(SHORT_COMMAND - command.length)}\t`);
}
