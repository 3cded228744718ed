/** `--split`: a savefile for each value of some fields. */

import { among } from "../../fields/field.ts";
import { publicValue } from "../../fields/values.ts";
import { SplitWriter } from "../../savefile/split_writer.ts";
import { plural } from "../../text/format.ts";
import { checkName, withFile } from "../errors.ts";
import type { OutputContext, OutputPlan } from "./output.ts";

/** These can be a name as they are, on a file system that ignores case too. */
const PLAIN = /^[a-z\d][a-z\d.-]{0,63}$/, MAX_STEM_LENGTH = 64, DIGEST_DIGITS = 16;
const ABSENT = "none";
/** File systems allow 255 bytes. */
const MAX_NAME_LENGTH = 200;

export function splitPlan({ run, catalogue }: OutputContext, names: readonly string[]): OutputPlan {
  const { writePath, pcapng, precision, snapLength, live } = run.settings, folder = writePath!;
  const fields = names.map((name) => catalogue.get(name));
  const format = pcapng || run.format?.startsWith("pcapng") ? "pcapng" : "pcap";
  return {
    wants: among(fields),
    locates: true,
    async start() {
      const writer = await withFile(folder, () => {
        checkName(folder);
        return Promise.resolve(new SplitWriter(folder, { format, precision, snapLength }));
      });
      const taken: string[] = [];
      return {
        take({ log }) {
          const values = fields.map((field) => log.findInnermost(field).map(publicValue));
          taken.push(fileName(values.map((own) => own.length === 0 ? undefined : own.map(valueText).join())));
        },
        write: (batch) =>
          withFile(folder, async () => {
            await writer.write(batch, taken.splice(0));
            if (live) await writer.flush();
          }),
        async close() {
          await withFile(folder, () => writer.flush());
          run.terminal.report(`${writer.fileCount} file${plural(writer.fileCount)} written to ${folder}\n`);
        },
      };
    },
  };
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
