import { Analysis } from "../functions/analysis.ts";
import type { CaptureInput } from "../functions/input.ts";
import { checkChoice } from "../choices.ts";
import { Backlog } from "./backlog.ts";
import { Follower } from "./follower.ts";
import { Pump } from "./pump.ts";
import type { CapturedConnection, ConnectionOptions } from "./types.ts";

const DEFAULT_BUFFER_BYTES = 256 << 20, DEFAULT_STALL_SECONDS = 10;
/**
 * About how many bytes a connection takes while it waits for the caller's loop, and how many connections may always
 * wait, since one batch can bring that many.
 */
const CONNECTION_COST = 1024, LEAST_WAITING = 1 << 16;

/**
 * Each connection of a capture as it begins, with a stream of the bytes of each side. The sides may be read in any order,
 * at once or not at all: the capture is read as far as any reader needs, and other bytes wait in `bufferBytes` of memory.
 * A stream never skips bytes in silence. It fails at a gap, unless there is `onGap`, and if its bytes had to be dropped.
 *
 * ```ts
 * import { connections } from "@wiredump/wiredump";
 *
 * for await (const { client, server } of connections("testdata/sample.pcap", { where: "http" })) {
 *   console.log(client.address, server.port, await new Response(client.readable).text());
 * }
 * ```
 */
export async function* connections(
  source: CaptureInput,
  options: ConnectionOptions = {},
): AsyncGenerator<CapturedConnection, void> {
  const analysis = await Analysis.open(source, options, ["protocol", "onGap", "bufferBytes", "stallSeconds"]);
  const { protocol = "tcp", bufferBytes = DEFAULT_BUFFER_BYTES, stallSeconds = DEFAULT_STALL_SECONDS } = options;
  checkChoice("protocol", protocol, ["tcp", "udp", "tls"]);
  for (const [name, limit] of Object.entries({ bufferBytes, stallSeconds })) {
    if (!(limit > 0)) throw new RangeError(`${name} must be above 0, not ${limit}`);
  }
  const fields = protocol === "tls" ? [analysis.catalogue.get("tls")] : [];
  const inspector = analysis.inspector({ tracking: true, locates: true }, fields);
  const maxWaiting = Math.max(LEAST_WAITING, Math.floor(bufferBytes / CONNECTION_COST));
  const pump = new Pump(new Backlog(bufferBytes, stallSeconds), maxWaiting, options.onGap);
  pump.steps = analysis.steps(inspector, new Follower(analysis, inspector.tracker!, protocol, pump));
  try {
    for (let connection; (connection = await pump.next());) yield connection;
  } finally {
    await pump.leave();
  }
}
