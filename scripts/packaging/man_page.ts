/** The manual page, from the option table. */

import { EXAMPLES } from "../../src/cli/help.ts";
import type { Option } from "../../src/cli/options/option.ts";
import { OPTION_GROUPS } from "../../src/cli/options/table.ts";
import { VERSION } from "../../src/cli/program.ts";

function roff(text: string): string {
  return text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replaceAll("'", "\\(aq").replace(/^\./, "\\&.");
}

function entry(term: string, meaning: string): string {
  return `.TP\n${term}\n${roff(meaning)}.`;
}

const bold = (text: string): string => `\\fB${roff(text)}\\fR`;

function optionEntry({ short, long, value, optional, help, note }: Option): string[] {
  if (help === undefined) return [];
  const names = [short && `-${short}`, long && `--${long}`].flatMap((name) => name ? bold(name) : []).join(", ");
  const argument = value === undefined ? "" : optional ? `[=\\fI${value}\\fR]` : ` \\fI${roff(value)}\\fR`;
  return [entry(names + argument, note ? `${help}. ${note}` : help)];
}

export function manPage(): string {
  return `.\\" Made by "deno task packaging" from the option table.
.TH WIREDUMP 1 "" "wiredump ${VERSION}"
.SH NAME
wiredump \\- capture, print and analyse network traffic
.SH SYNOPSIS
.B wiredump
.RI [ options ]
.RI [ "filter expression" ]
.SH DESCRIPTION
.B wiredump
takes the options and the filter language of
.BR tcpdump (8),
and prints what that prints.
Its long options show requests with their status and latency, connections, processes and decrypted TLS,
as text, JSON, CSV, Parquet or an HTML report.
Without
.B \\-r
or
.B \\-V
it captures live, which needs libpcap, and root or the capability CAP_NET_RAW.
.SH OPTIONS
${OPTION_GROUPS.flatMap(({ title, options }) => [`.SS ${title}`, ...options.flatMap(optionEntry)]).join("\n")}
.SH SIGNALS
${
    entry(
      bold("SIGINT, SIGTERM, SIGHUP"),
      "Process the packets still in the kernel's buffer, close every file, and stop",
    )
  }
${entry(bold("SIGUSR1"), "Print the counts of a live capture")}
${entry(bold("SIGUSR2"), "Flush the output")}
.SH ENVIRONMENT
${entry(bold("TZ"), "The time zone of printed times and of rotated file names")}
${entry(bold("NO_COLOR"), "Turns automatic colour off")}
${entry(bold("WIREDUMP_CACHE"), "Where the self-extracting build unpacks itself")}
.SH EXIT STATUS
0 on success, and 1 after any error.
.SH EXAMPLES
${EXAMPLES.map(([args, purpose]) => entry(bold(`wiredump ${args}`), purpose)).join("\n")}
.SH SEE ALSO
.BR pcap\\-filter (7),
.BR tcpdump (8),
.BR tshark (1)
`;
}
