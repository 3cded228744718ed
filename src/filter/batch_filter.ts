/** Filters batches of packets in place. */

import type { Batch } from "../packet/batch.ts";
import type { Matcher, RecordLayout, Sieve, Tally } from "../packet/matching.ts";
import type { CaptureInterface } from "../packet/packet.ts";
import type { Program } from "./bpf/instruction.ts";
import { compileMatcher, compileSieve } from "./bpf/jit.ts";
import { compileProgram, type FilterOptions } from "./compile.ts";
import { NameLookup } from "./names.ts";

/** The rest of the options come from each packet's interface. */
export type BatchFilterOptions = Pick<FilterOptions, "netmask" | "optimize" | "hosts">;

interface Compiled {
  readonly program: Program;
  matcher?: Matcher;
}

/** One expression, compiled for each kind of interface when its first packet comes. */
export class BatchFilter {
  readonly #names: NameLookup;
  readonly #byKind = new Map<string, Compiled>();
  readonly #byInterface = new WeakMap<CaptureInterface, Compiled>();
  #delegated: CaptureInterface | undefined;

  constructor(readonly expression: string, readonly options: BatchFilterOptions = {}) {
    this.#names = new NameLookup(options.hosts);
  }

  /**
   * Compiles for an interface now, so that errors come, and system files are read, before any packet.
   *
   * @throws {FilterError} If the expression is invalid, or has no meaning on that link type.
   */
  prepare(origin: CaptureInterface): Program {
    const { linkType, snapLength, bigEndian = false } = origin;
    const key = `${linkType} ${snapLength} ${bigEndian}`;
    let compiled = this.#byKind.get(key);
    if (compiled === undefined) {
      const options = { ...this.options, linkType, snapLength, bigEndian };
      const program = compileProgram(this.expression, options, { names: this.#names });
      this.#byKind.set(key, compiled = { program });
    }
    this.#byInterface.set(origin, compiled);
    return compiled.program;
  }

  /**
   * Keeps, in order, the packets that pass.
   *
   * @throws {FilterError} At a packet whose link type gives the expression no meaning. The batch then holds the
   * packets that passed before it.
   */
  apply(batch: Batch): void {
    const { records, count } = batch;
    if (count > 0 && records[0].interface === this.#delegated) return;
    batch.count = 0;
    for (let index = 0; index < count;) {
      index = keepMatching(batch, index, count, this.#matcherFor(records[index].interface));
    }
  }

  /**
   * Leaves the packets of a source with one prepared interface to the caller, who must drop those that the sieve skips.
   * With `passes`, that is all of them.
   */
  delegate(origin: CaptureInterface, layout: RecordLayout, passes?: Tally): Sieve | undefined {
    const compiled = this.#byInterface.get(origin), sieve = compiled && compileSieve(compiled.program, layout, passes);
    if (sieve !== undefined) this.#delegated = origin;
    return sieve;
  }

  #matcherFor(origin: CaptureInterface): Matcher {
    if (!this.#byInterface.has(origin)) this.prepare(origin);
    const compiled = this.#byInterface.get(origin)!;
    return compiled.matcher ??= compileMatcher(compiled.program);
  }
}

/** Filters the packets from `index` on for as long as they share an interface, and returns where that ends. */
function keepMatching(batch: Batch, index: number, count: number, matches: Matcher): number {
  const { records, bytes } = batch, origin = records[index].interface;
  for (; index < count; index++) {
    const record = records[index];
    if (record.interface !== origin) break;
    if (!matches(bytes, record.offset, record.capturedLength, record.length)) continue;
    records[index] = records[batch.count];
    records[batch.count++] = record;
  }
  return index;
}
