/** Compares wiredump's fields and streams with tshark's. Each comparison gives its differences as lines of text. */

import { runOn } from "../../tests/support/run.ts";

/** Like us, tshark is to show a first fragment's fields on that fragment. */
const FRAGMENTS_APART = ["ip.defragment", "ipv6.defragment"].flatMap((
  name,
) => ["-o", `${name}:FALSE`]);
/** Streams never expire in tshark. */
const NO_EXPIRY = "--tcp-idle 9999d --idle 9999d";

async function tshark(path: string, ...args: string[]): Promise<string[]> {
  const { stdout, stderr, success } = await new Deno.Command("tshark", { args: ["-n", "-r", path, ...args] }).output();
  if (!success) throw new Error(`tshark failed on ${path}: ${new TextDecoder().decode(stderr)}`);
  return new TextDecoder().decode(stdout).split("\n").slice(0, -1);
}

/** tshark writes some numbers in hexadecimal, and later versions write flags as words. */
function normalized(cell: string): string {
  return cell.replace(/\b0x[\da-f]+\b/g, (digits) => String(BigInt(digits))).replace(/\bTrue\b/g, "1").replace(
    /\bFalse\b/g,
    "0",
  );
}

interface FieldComparison {
  readonly differences: { readonly field: string; readonly text: string }[];
  /** The fields that had a value in some packet. */
  readonly seen: Set<string>;
}

/** Packets that either program finds damaged are left out, since each gives up in its own place. */
export async function compareFields(path: string, fields: readonly string[]): Promise<FieldComparison> {
  const columns = [...fields, "_ws.malformed", "_ws.short", "_ws.unreassembled"].flatMap((field) => ["-e", field]);
  const theirs = await tshark(path, ...FRAGMENTS_APART, "-T", "fields", ...columns);
  const { lines } = await runOn(path, `${NO_EXPIRY} --fields ${fields.join(",")},frame.truncated,frame.invalid`);
  const result: FieldComparison = { differences: [], seen: new Set() };
  for (const [index, line] of theirs.entries()) {
    const wanted = line.split("\t"), got = lines[index]?.split("\t") ?? [];
    if ([...wanted.slice(fields.length), ...got.slice(fields.length)].some(Boolean)) continue;
    for (const [column, field] of fields.entries()) {
      if (normalized(wanted[column] ?? "") !== normalized(got[column] ?? "")) {
        result.differences.push({
          field,
          text: `packet ${index + 1}: ${field} is '${got[column]}', not '${wanted[column]}'`,
        });
      } else if (got[column]) result.seen.add(field);
    }
  }
  return result;
}

interface Conversation {
  readonly [key: string]: string | number;
}

/** Compares the packets of each TCP stream in each direction, its bytes on the wire, and the bytes that it carries. */
export async function compareStreams(path: string): Promise<{ differences: string[]; streams: number }> {
  const { lines } = await runOn(path, `${NO_EXPIRY} --flows --json`);
  const ours: Conversation[] = lines.map((line) => JSON.parse(line)).filter(({ protocol, stream }) =>
    protocol === "tcp" && stream !== null
  );
  const follows = ours.flatMap(({ stream }) => ["-z", `follow,tcp,raw,${stream}`]);
  const report = await tshark(path, "-q", "-z", "conv,tcp", ...follows), differences: string[] = [];

  const theirs = conversationsIn(report).sort();
  const mine = ours.map((row) =>
    describe([`${row.src}:${row.srcport}`, row.packets_forward], [`${row.dst}:${row.dstport}`, row.packets_reverse])
  ).sort();
  if (mine.join() !== theirs.join()) {
    differences.push(
      `only ours: ${mine.filter((row) => !theirs.includes(row))}; only tshark's: ${
        theirs.filter((row) => !mine.includes(row))
      }`,
    );
  }
  const lengths = Map.groupBy(
    await tshark(path, "-T", "fields", "-e", "tcp.stream", "-e", "frame.len"),
    (line) => line.split("\t")[0],
  );
  for (const { stream, src, srcport, bytes } of ours) {
    const total = (lengths.get(String(stream)) ?? []).reduce((sum, line) => sum + Number(line.split("\t")[1]), 0);
    if (total !== bytes) differences.push(`stream ${stream} has ${bytes} bytes, not ${total}`);
    const wanted = followedIn(report, Number(stream), `${src}:${srcport}`);
    for (const side of ["client", "server"] as const) {
      const followed = await runOn(path, `${NO_EXPIRY} --follow ${stream}:${side}`), got = followed.bytes.toHex();
      // tshark stops at a gap that nothing acknowledges, where we warn and go on.
      if (followed.stderr.includes("gap") ? !got.startsWith(wanted[side]) : got !== wanted[side]) {
        differences.push(
          `stream ${stream}: the ${side}'s ${got.length / 2} bytes differ from tshark's ${wanted[side].length / 2}`,
        );
      }
    }
  }
  return { differences, streams: ours.length };
}

function describe(...ends: (string | number)[][]): string {
  return ends.map((end) => end.join(" sent ")).sort().join(" and ");
}

/** The table gives exact packets, but rounds bytes. */
function conversationsIn(report: readonly string[]): string[] {
  return report.flatMap((line) => {
    const [, first, second, back, forth] = /^(\S+) +<-> (\S+) +(\d+) +\S+ \w+ +(\d+) /.exec(line) ?? [];
    return first === undefined ? [] : describe([first, forth], [second, back]);
  });
}

/** tshark puts a note in place of bytes that are missing. We put nothing. */
const MISSING_NOTE = /^5b(3\d)+206279746573206d697373696e6720696e20636170747572652066696c655d(00)?$/;

function followedIn(report: readonly string[], stream: number, client: string): Record<"client" | "server", string> {
  const start = report.indexOf(`Filter: tcp.stream eq ${stream}`) + 1;
  const [firstNode, , ...chunks] = report.slice(
    start,
    report.findIndex((line, index) => index > start && line.startsWith("==")),
  );
  const sent = (isIndented: boolean): string =>
    chunks.filter((line) => line.startsWith("\t") === isIndented).map((line) => line.trim()).filter((line) =>
      !MISSING_NOTE.test(line)
    ).join("");
  const isClientFirst = firstNode?.replace(/[[\]]/g, "") === `Node 0: ${client}`;
  return { client: sent(!isClientFirst), server: sent(isClientFirst) };
}
