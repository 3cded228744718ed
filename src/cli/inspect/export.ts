/** `--export`: the bodies and certificates of the selected requests, as files. */

import { MAX_DECODED_LENGTH } from "../../export/decode.ts";
import { Exporter, INDEX_NAME } from "../../export/exporter.ts";
import { plural } from "../../text/format.ts";
import { checkName, withFile } from "../errors.ts";
import { warn } from "../terminal.ts";
import type { OutputContext, OutputPlan } from "./output.ts";
import { onRequest } from "./requests.ts";

export function exportPlan(context: OutputContext, folder: string): OutputPlan {
  const { where, run: { settings, terminal } } = context,
    isSelective = where !== undefined || !!settings.inspect.requests?.length;
  return {
    tracking: true,
    requests: true,
    locates: true,
    async start(inspector) {
      const exporter = await withFile(folder, () => {
        checkName(folder);
        return new Exporter(folder, isSelective, () => context.collector.check());
      });
      const catchUp = () => withFile(folder, () => exporter.catchUp());
      inspector.tracker!.streams!.context.openFile = (description, request) => exporter.open(description, request);
      onRequest(context, inspector, (request, record) => exporter.endRequest(request, record));
      return {
        catchUp,
        async close() {
          await catchUp().finally(() => exporter.close());
          const { files, partial, undecoded } = exporter.counts, limit = `${MAX_DECODED_LENGTH >> 20} MiB`;
          terminal.report(
            `${files} file${plural(files)} exported${
              partial ? `, ${partial} partial` : ""
            }; see ${folder}/${INDEX_NAME}\n`,
          );
          if (undecoded > 0) {
            warn(
              terminal,
              `bodies left compressed, being corrupt, of an unknown coding or over ${limit}: ${undecoded}`,
            );
          }
        },
      };
    },
  };
}
