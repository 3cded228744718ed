/** Sets up the inspection of a run: loads the protocols and outputs that the command line asks for. */

import { MemoryBudget } from "../../connections/memory_budget.ts";
import { Catalogue } from "../../fields/catalogue.ts";
import { RowBuffer } from "../../output/row_buffer.ts";
import { MAX_HELD_BYTES } from "../../packet/held_batches.ts";
import type { ProtocolLoader } from "../../protocols/loader.ts";
import { Collector } from "../collector.ts";
import { loadProtocols } from "../loading.ts";
import type { Run, Sink } from "../sink.ts";
import type { OutputContext, OutputPlan } from "./output.ts";
import { InspectionSink } from "./sink.ts";

export async function inspectionSink(run: Run): Promise<Sink> {
  const loader = await loadProtocols(run.settings, "everyday", "content");
  const { selection: text, selectsRequests, fields = [], flows = [], split = [] } = run.settings.inspect;
  const listed = [...fields, ...flows, ...split], catalogue = await firstCatalogue(run, loader, listed);
  const where = text === undefined ? undefined : (await import("../../where/compile.ts")).compileWhere(text, catalogue);
  const named = [...where?.fields.map(({ name }) => name) ?? [], ...listed];
  const ofRequests = named.find((name) => /^request\./.test(name));
  if (ofRequests !== undefined && !selectsRequests) {
    throw new Error(`${ofRequests} is a key of requests, so it needs --requests`);
  }
  const { parquetPath: path } = run.settings.inspect;
  const parquet = path ? await (await import("./parquet.ts")).ParquetOutput.load(run, catalogue, path) : undefined;
  const processes = await processOutputs(run, named), budget = new MemoryBudget(run.settings.budgetBytes);
  // Packets that wait for late secrets take their part of the budget.
  if (run.inputMayPause && run.settings.keyLogPaths.length > 0) budget.reserve(MAX_HELD_BYTES);
  parquet?.reserveIn(budget);
  const collector = new Collector(), out = new RowBuffer();
  const context = { run, catalogue, where, parquet, processes, budget, collector, out };
  return new InspectionSink(context, loader, await planOutputs(context));
}

/** A savefile may name processes, but a live capture has to be asked to find them. */
async function processOutputs({ settings }: Run, fields: readonly string[]): Promise<OutputContext["processes"]> {
  const { by = [], sort = "" } = settings.inspect;
  const named = [...fields, ...by, sort].find((name) => /^process(\.|$)/.test(name));
  if (named !== undefined && settings.live && !settings.process) throw new Error(`${named} needs --process`);
  return settings.process || named !== undefined ? new (await import("./processes.ts")).ProcessOutputs() : undefined;
}

/** The everyday protocols will do, unless the command line may name a field of another. */
async function firstCatalogue(
  { settings }: Run,
  loader: ProtocolLoader,
  listed: readonly string[],
): Promise<Catalogue> {
  const catalogue = new Catalogue(loader.tables);
  const isRecorded = (name: string) => catalogue.fields.has(name) && !catalogue.get(name).computation;
  if (settings.inspect.where !== undefined || !listed.every(isRecorded)) {
    await loader.loadAll();
    catalogue.update();
  }
  return catalogue;
}

async function planOutputs(context: OutputContext): Promise<OutputPlan[]> {
  const { flows, follow, requests, json, detail, fields, grep, summary, reportPath, exportPath, split } =
    context.run.settings.inspect;
  const plans: OutputPlan[] = [];
  if (flows) plans.push((await import("./flows.ts")).flowsPlan(context));
  else if (requests) plans.push((await import("./requests.ts")).requestsPlan(context));
  else if (follow) plans.push((await import("./follow.ts")).followPlan(context));
  else if (grep !== undefined) plans.push((await import("./grep.ts")).grepPlan(context, grep));
  else if (summary) plans.push((await import("./summary.ts")).summaryPlan(context));
  else if (json || detail || fields) plans.push((await import("./packets.ts")).packetsPlan(context));
  if (context.parquet) plans[0] = context.parquet.around(plans[0]);
  if (reportPath !== undefined) plans.push((await import("./report.ts")).reportPlan(context, reportPath));
  if (exportPath !== undefined) plans.push((await import("./export.ts")).exportPlan(context, exportPath));
  if (split) plans.push((await import("./split.ts")).splitPlan(context, split));
  return plans;
}
