/** `-d`: shows the program that would run. */

import { compileFilter, listProgram, type Program } from "../filter/mod.ts";
import { LinkType } from "../packet/link_types.ts";
import { type CaptureInterface, DEFAULT_SNAP_LENGTH } from "../packet/packet.ts";
import { type Expression, liveProgram, readExpression, refuseIfRejectsAll } from "./filter.ts";
import { listInputs, openInput } from "./inputs.ts";
import type { Settings } from "./settings.ts";
import { encode, type Terminal } from "./terminal.ts";

export async function dumpFilter(settings: Settings, terminal: Terminal): Promise<void> {
  const origin = await findOrigin(settings, terminal);
  const expression = await readExpression(settings, terminal);
  const program = chooseProgram(expression, origin, settings);
  refuseIfRejectsAll([program], settings);
  await terminal.output.write(encode(listProgram(program, settings.dumpFilter)));
}

function chooseProgram(expression: Expression, origin: CaptureInterface, { live, interfaces }: Settings): Program {
  if (live && interfaces.length > 0) return liveProgram(expression, origin);
  try {
    return compileFilter(expression.filter, { ...expression, ...origin }).instructions;
  } catch (error) {
    // With no source named, what only the kernel can test, such as `inbound`, is still worth showing.
    if (live) return liveProgram(expression, origin);
    throw error;
  }
}

async function findOrigin(settings: Settings, terminal: Terminal): Promise<CaptureInterface> {
  if (!settings.live) {
    await using file = await openInput((await listInputs(settings))[0], terminal);
    if (file.interfaces.length > 0) return file.interfaces[0];
  } else if (settings.interfaces.length > 0) {
    const { chooseInterfaces, openCapture } = await import("./live/open.ts");
    await using capture = await openCapture(chooseInterfaces(settings), settings, terminal);
    return capture.interfaces[0];
  }
  if (settings.linkType === undefined) terminal.report("Warning: assuming Ethernet\n");
  return { linkType: settings.linkType ?? LinkType.EN10MB, snapLength: settings.snapLength ?? DEFAULT_SNAP_LENGTH };
}
