/** `--grep`: the lines of payloads that match a pattern, each with its connection. */

import { type Match, PayloadSearch } from "../../analysis/payload_search.ts";
import { UDP } from "../../connections/headers.ts";
import type { ConnectionTable } from "../../connections/table.ts";
import { Style } from "../../dissect/line_writer.ts";
import { among } from "../../fields/field.ts";
import { decodedString, wireString } from "../../fields/values.ts";
import { visible } from "../../output/cells.ts";
import { endpointText } from "../../report/flow_records.ts";
import { localClock } from "../../report/units.ts";
import { Regex } from "../../where/regex/matcher.ts";
import { describeError } from "../errors.ts";
import { usesColor, warn } from "../terminal.ts";
import type { OutputContext, OutputPlan } from "./output.ts";

/** Of a long line, this much is shown up to the end of the match, and this much after it. */
const SHOWN_BEFORE = 160, SHOWN_AFTER = 80;

export function grepPlan({ run: { settings, terminal }, catalogue, out }: OutputContext, source: string): OutputPlan {
  const pattern = compile(source), clock = localClock(), color = usesColor(settings.color, terminal);
  return {
    wants: settings.dissect.keyLog && among([catalogue.get("tls")]),
    locates: true,
    tracking: true,
    start({ tracker }) {
      const search = new PayloadSearch(tracker!, pattern, (match) => {
        const place = `${clock(match.time)}  ${connectionText(tracker!.table, match)}`;
        out.unicode(`${color ? Style.FAINT + place + Style.PLAIN : place}  ${excerpt(match)}\n`);
      });
      return {
        take: (inspection) => search.add(inspection),
        close() {
          if (search.evicted === 0) return;
          warn(terminal, `connections whose unfinished lines were cut to save memory: ${search.evicted}`);
        },
      };
    },
  };
}

function compile(source: string): Regex {
  try {
    return new Regex(wireString(source));
  } catch (error) {
    throw new Error(`--grep: ${describeError(error)}`);
  }
}

/** Names a connection and its endpoints. The name, such as `tcp:3`, is what `--follow` takes. */
function connectionText(table: ConnectionTable, { slot, side, isDecrypted }: Match): string {
  const kind = isDecrypted ? "tls" : table.protocolOf(slot) === UDP ? "udp" : "tcp";
  const ends = [side, side ^ 1].map((end) => endpointText(table.addressOf(slot, end), table.portOf(slot, end)));
  return `${kind}:${table.numberOf(slot)}  ${ends.join(" > ")}`;
}

function excerpt({ line, end }: Match): string {
  const from = Math.max(0, Math.min(end - SHOWN_BEFORE, line.length - SHOWN_BEFORE - SHOWN_AFTER));
  const start = startOfCharacter(line, from), stop = startOfCharacter(line, from + SHOWN_BEFORE + SHOWN_AFTER);
  return `${start > 0 ? "…" : ""}${visible(decodedString(line.slice(start, stop)))}${stop < line.length ? "…" : ""}`;
}

/** A cut inside a character of UTF-8 would make the whole text pass for Latin-1. */
function startOfCharacter(line: string, at: number): number {
  return at === 0 ? 0 : at + /^[\x80-\xbf]{0,3}/.exec(line.slice(at, at + 3))![0].length;
}
