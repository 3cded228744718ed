/** The filter expression of a run. */

import {
  BatchFilter,
  type BatchFilterOptions,
  compileFilter,
  compileKernelFilter,
  expressionFromFile,
  filterHint,
  type Program,
  rejectsEverything,
  resolveFilterHosts,
} from "../filter/mod.ts";
import type { CaptureInterface } from "../packet/packet.ts";
import { PROGRAM } from "./program.ts";
import type { Settings } from "./settings.ts";
import type { Run } from "./sink.ts";
import { type Terminal, warn } from "./terminal.ts";
import { readWholeFile } from "./whole_file.ts";

export interface Expression extends BatchFilterOptions {
  readonly filter: string;
}

/** Gathers the expression from the command line or `-F`, and looks up its host names. */
export async function readExpression(settings: Settings, terminal: Terminal): Promise<Expression> {
  const { filterPath, expression, optimize } = settings;
  const filter = filterPath === undefined ? expression.join(" ") : expressionFromFile(await readWholeFile(filterPath));
  if (filterPath !== undefined && expression.length > 0) {
    warn(terminal, "the expression on the command line is ignored, since -F gives one");
  }
  if (filterPath !== undefined && filter.trim() === "") {
    warn(terminal, `${filterPath}: the -F file is empty or all comments, so every packet passes`);
  }
  const hosts = await resolveFilterHosts(filter);
  const hint = terminal.interactive && filterHint(filter);
  if (hint) terminal.report(`${PROGRAM}: hint: ${hint}\n`);
  // Without -f, tcpdump takes the netmask to be empty rather than unknown.
  return { filter, hosts, optimize, netmask: 0 };
}

export function refuseIfRejectsAll(programs: readonly Program[], { optimize }: Settings): void {
  if (optimize && programs.length > 0 && programs.every(rejectsEverything)) {
    throw new Error("expression rejects all packets");
  }
}

/** The program that a live capture runs: the kernel's, where there is one. */
export function liveProgram(expression: Expression, origin: CaptureInterface): Program {
  const options = { ...expression, ...origin };
  const kernel = Deno.build.os === "linux" ? compileKernelFilter(expression.filter, options) : undefined;
  return kernel?.instructions ?? compileFilter(expression.filter, options).instructions;
}

/** Filters the packets of savefiles. In a live capture the kernel does it. */
export async function savefileFilter({ settings, terminal, interfaces }: Run): Promise<BatchFilter> {
  const expression = await readExpression(settings, terminal);
  const filter = new BatchFilter(expression.filter, expression);
  refuseIfRejectsAll(interfaces.map((origin) => filter.prepare(origin)), settings);
  return filter;
}
