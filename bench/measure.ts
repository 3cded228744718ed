export interface Measurement {
  readonly seconds: number;
  /** The peak resident size, on Linux. */
  readonly megabytes: number;
}

const SAMPLE_MILLISECONDS = 20;

/** Runs a whole process with its output thrown away. */
export async function measure(
  [command, ...args]: readonly string[],
  input?: Iterable<Uint8Array>,
): Promise<Measurement> {
  const began = performance.now();
  const child = new Deno.Command(command, {
    args,
    env: { TZ: "GMT0" },
    stdin: input ? "piped" : "null",
    stdout: "null",
    stderr: "null",
  }).spawn();
  let megabytes = NaN;
  const sampler = setInterval(async () => {
    const status = await Deno.readTextFile(`/proc/${child.pid}/status`).catch(() => "");
    megabytes = Number(/VmHWM:\s*(\d+)/.exec(status)?.[1]) / 1024 || megabytes;
  }, SAMPLE_MILLISECONDS);
  if (input) await ReadableStream.from(input).pipeTo(child.stdin);
  const { success } = await child.status;
  clearInterval(sampler);
  if (!success) throw new Error(`failed: ${command} ${args.join(" ")}`);
  return { seconds: (performance.now() - began) / 1000, megabytes };
}
