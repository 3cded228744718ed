export interface Measurement {
  readonly seconds: number;
  /** Of all its threads, on Linux. Other work on the machine hardly changes it. */
  readonly cpuSeconds: number;
  /** The peak resident size, on Linux. */
  readonly megabytes: number;
}

const SAMPLE_MILLISECONDS = 20, TICKS_A_SECOND = 100;

/** The CPU time of the children that have ended: `cutime` and `cstime` in proc_pid_stat(5). */
function childSeconds(): number {
  const [user, system] = Deno.readTextFileSync("/proc/self/stat").split(") ")[1].split(" ").slice(13);
  return (Number(user) + Number(system)) / TICKS_A_SECOND;
}

/** Runs a whole process with its output thrown away. */
export async function measure(
  [command, ...args]: readonly string[],
  input?: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<Measurement> {
  const began = performance.now(), spent = childSeconds();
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
  return { seconds: (performance.now() - began) / 1000, cpuSeconds: childSeconds() - spent, megabytes };
}
