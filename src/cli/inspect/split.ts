/** `--split`: a savefile for each value of some fields. */

import type { Inspection } from "../../analysis/inspector.ts";
import { BoundedMap } from "../../dissect/state.ts";
import { among, type Field } from "../../fields/field.ts";
import type { PacketLog } from "../../fields/log.ts";
import { publicValue } from "../../fields/values.ts";
import type { Batch } from "../../packet/batch.ts";
import { openSavefile } from "../../savefile/reader.ts";
import { SplitWriter } from "../../savefile/split_writer.ts";
import { detached } from "../../text/detach.ts";
import { plural } from "../../text/format.ts";
import { checkName, withFile } from "../errors.ts";
import { savedFormat } from "../sinks/metadata.ts";
import type { NameRecords } from "../sinks/name_records.ts";
import type { Run } from "../sink.ts";
import type { InspectionOutput, OutputContext, OutputPlan } from "./output.ts";

/** Values of this form can be a file's name as they are, even on a file system that ignores case. */
const PLAIN = /^[a-z\d][a-z\d.-]{0,63}$/, MAX_STEM_LENGTH = 64, DIGEST_DIGITS = 16;
const ABSENT = "none";
/** File systems allow 255 bytes. */
const MAX_NAME_LENGTH = 200;
const REMEMBERED_NAMES = 4096;

export function splitPlan({ run, catalogue }: OutputContext, names: readonly string[]): OutputPlan {
  const fields = names.map((name) => catalogue.get(name)), folder = run.settings.writePath!;
  return {
    wants: among(fields),
    locates: true,
    start: () => withFile(folder, () => new SplitOutput(run, folder, fields)),
  };
}

class SplitOutput implements InspectionOutput {
  readonly #writer: SplitWriter;
  /** The file of each packet that has been taken and not yet written. */
  readonly #taken: string[] = [];
  /** The files of recent values, since a name may take a digest. */
  readonly #recent = new BoundedMap<string | undefined, string>(REMEMBERED_NAMES);

  constructor(private readonly run: Run, private readonly folder: string, private readonly fields: readonly Field[]) {
    const { settings: { precision, snapLength }, metadata } = run;
    checkName(folder);
    this.#writer = new SplitWriter(folder, savedFormat(run), { precision, snapLength });
    if (metadata) metadata.output = { readBack: () => this.#readBack() };
  }

  take({ log }: Inspection): void {
    const values = this.fields.map((field) => textOf(log, field));
    const key = values.length === 1 ? values[0] : JSON.stringify(values);
    let file = this.#recent.get(key);
    if (file === undefined) {
      file = detached(fileName(values));
      if ((key ?? "").length <= MAX_NAME_LENGTH) this.#recent.set(key && detached(key), file);
    }
    this.#taken.push(file);
  }

  write(batch: Batch): Promise<void> {
    const { metadata, settings: { live } } = this.run, writer = this.#writer, files = this.#taken.splice(0);
    return withFile(this.folder, () => {
      for (let index = 0; index < batch.count; index++) {
        const file = files[index];
        writer.addPacket(file, batch.records[index], batch.bytes);
        for (const text of metadata?.secrets.logsBefore(file, batch, index, index + 1) ?? []) {
          writer.addKeyLog(file, text);
        }
        if (metadata?.names.early) this.#addNames(metadata.names.early, file, batch, index);
      }
      if (live) writer.flush();
    });
  }

  async close(): Promise<void> {
    const { metadata, terminal } = this.run, writer = this.#writer, lateNames = metadata?.names.late;
    await withFile(this.folder, async () => {
      // Names are often stored last, and only the files themselves know by then which addresses they have.
      for await (const { file, batch } of lateNames ? this.#readBack() : []) {
        for (let index = 0; index < batch.count; index++) this.#addNames(lateNames!, file, batch, index);
        writer.makeRoom();
      }
      for (const { file, text } of metadata?.secrets.lateLogs() ?? []) writer.addKeyLog(String(file), text);
      writer.flush();
    });
    terminal.report(`${writer.fileCount} file${plural(writer.fileCount)} written to ${this.folder}\n`);
  }

  #addNames(names: NameRecords, file: string, { records, bytes }: Batch, index: number): void {
    for (const record of names.of(records[index], bytes)) this.#writer.addNameRecord(file, record);
  }

  async *#readBack(): AsyncGenerator<{ file: string; batch: Batch }> {
    for (const { name, path } of this.#writer.files()) {
      await using saved = await openSavefile(path);
      for await (const batch of saved.batches()) yield { file: name, batch };
    }
  }
}

/** The values of the innermost layer that has the field. */
function textOf(log: PacketLog, field: Field): string | undefined {
  const entries = log.findInnermost(field);
  return entries.length === 0 ? undefined : entries.map((entry) => valueText(publicValue(entry))).join();
}

function valueText(value: unknown): string {
  return value instanceof Uint8Array ? value.toHex() : String(value);
}

/** Different values get different names, none of which can leave the folder, hide, or pass for an option. */
function fileName(values: readonly (string | undefined)[]): string {
  const isPlain = values.every((value) => value === undefined || (PLAIN.test(value) && value !== ABSENT));
  const name = values.map((value) => value ?? ABSENT).join("_");
  if (isPlain && name.length <= MAX_NAME_LENGTH) return name;
  const digest = process.getBuiltinModule("node:crypto").hash("sha256", JSON.stringify(values));
  const stem = name.replace(/[^\w.]+/g, "-").replace(/^[-.]+/, "").slice(0, MAX_STEM_LENGTH);
  return `${stem}+${digest.slice(0, DIGEST_DIGITS)}`;
}
