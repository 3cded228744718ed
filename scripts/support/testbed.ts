/** Real servers and clients in two network namespaces of their own, for scripts that record captures. It takes root. */

import { Namespace } from "../../tests/support/namespace.ts";

/** Addresses from the ranges for private use and for documentation. */
export const CLIENT = { ipv4: "10.1.0.2", ipv6: "2001:db8::2" } as const;
export const SERVER = { ipv4: "10.1.0.1", ipv6: "2001:db8::1" } as const;

const NOBODY = 65534, POLL_MILLISECONDS = 50, DEADLINE_MILLISECONDS = 30_000;
/** Long enough for the last delayed acknowledgement. */
const SETTLE_MILLISECONDS = 500;

interface RunOptions {
  readonly env?: Readonly<Record<string, string>>;
  /** For programs that refuse to run as root. */
  readonly asNobody?: boolean;
}

/**
 * The calling thread is the client's side of a veth pair, and servers run on the other. Neither side has a route to
 * anything else. Disposal stops the servers and removes the folder.
 */
export class Testbed extends Namespace implements AsyncDisposable {
  /** It holds the servers' namespace open, and ends with its input if the script is killed. */
  readonly #holder = new Deno.Command("unshare", {
    args: ["--net", "sh", "-c", "echo; exec cat"],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  readonly #children: Deno.ChildProcess[] = [this.#holder];

  static async open(): Promise<Testbed> {
    const testbed = new Testbed();
    try {
      await testbed.#connect();
      return testbed;
    } catch (error) {
      await testbed[Symbol.asyncDispose]();
      throw error;
    }
  }

  /** Runs a program on the client's side to its end, and gives what it prints. It throws if the program fails. */
  async run(words: readonly string[], options: RunOptions = {}): Promise<string> {
    const signal = AbortSignal.timeout(DEADLINE_MILLISECONDS), decoder = new TextDecoder();
    const { success, stdout, stderr } = await this.#command(words, options, { signal }).output();
    if (!success) throw new Error(`${words.join(" ")}: ${decoder.decode(stderr)}`);
    return decoder.decode(stdout);
  }

  /** Starts a server, which must stay in the foreground, and waits until it listens on a TCP or UDP port. */
  async serve(words: readonly string[], port: number, { env, asNobody }: RunOptions = {}): Promise<void> {
    const user = asNobody ? [`--setuid=${NOBODY}`, `--setgid=${NOBODY}`] : [];
    this.#children.push(this.#command(this.#beside([...user, ...words]), { env }, { stdout: "null" }).spawn());
    const listeners = () => this.run(this.#beside(["ss", "-Hlntu", `sport = :${port}`]));
    await until(`${words[0]} to listen on port ${port}`, async () => await listeners() !== "");
  }

  /** Like {@link Testbed.serve}, but on the client's side, as for a proxy whose onward traffic is to be recorded. */
  async serveNearby(words: readonly string[], port: number): Promise<void> {
    this.#children.push(this.#command(words, {}, { stdout: "null" }).spawn());
    const listeners = () => this.run(["ss", "-Hlntu", `sport = :${port}`]);
    await until(`${words[0]} to listen on port ${port}`, async () => await listeners() !== "");
  }

  /** The TCP and UDP packets that cross the link, or the client's loopback, while `traffic` runs, as a pcap file. */
  async record(traffic: () => Promise<unknown>, device: "left" | "lo" = "left"): Promise<Uint8Array> {
    const name = `${crypto.randomUUID()}.pcap`, options = `-n -i ${device} -Z root -s 1514 -B 65536 --immediate-mode`;
    const words = ["tcpdump", ...options.split(" "), "-w", name, "tcp or udp"];
    const tcpdump = this.#command(words, {}, { stderr: "piped" }).spawn();
    const report = tcpdump.stderr.text();
    try {
      // The file is made once the capture has begun.
      await until("tcpdump to start", () => this.names().includes(name));
      await traffic();
      await delay(SETTLE_MILLISECONDS);
    } finally {
      await stop(tcpdump);
    }
    if (!/^0 packets dropped by kernel/m.test(await report)) throw new Error(`tcpdump lost packets:\n${await report}`);
    return await Deno.readFile(this.path(name));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#children.map(stop));
    this[Symbol.dispose]();
  }

  async #connect(): Promise<void> {
    await Deno.chmod(this.root, 0o1777);
    await this.#holder.stdout.getReader().read();
    this.ip(`link set right netns ${this.#holder.pid}`);
    for (const [name, { ipv4, ipv6 }] of [["left", CLIENT], ["right", SERVER]] as const) {
      const commands = [
        `ip address add ${ipv4}/16 dev ${name}`,
        `ip address add ${ipv6}/64 dev ${name} nodad`,
        `ip link set ${name} up`,
        "ip link set lo up",
        // Without offloads, packets have the sizes and checksums that they would have on a wire.
        `ethtool -K ${name} tx off rx off tso off gso off gro off`,
      ].map((command) => command.split(" "));
      for (const words of commands) await this.run(name === "left" ? words : this.#beside(words));
    }
  }

  /** The words that run a command on the servers' side. */
  #beside(words: readonly string[]): string[] {
    return ["nsenter", `--target=${this.#holder.pid}`, "--net", ...words];
  }

  /** The environment is cleared, so that no proxy or setting of the user's shapes a recording. */
  #command([program, ...args]: readonly string[], options: RunOptions, more: Deno.CommandOptions): Deno.Command {
    const env = { PATH: Deno.env.get("PATH") ?? "", HOME: this.root, ...options.env };
    const user = options.asNobody ? { uid: NOBODY, gid: NOBODY } : {};
    return new Deno.Command(program, { args, env, clearEnv: true, cwd: this.root, stdin: "null", ...user, ...more });
  }
}

function delay(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

async function until(what: string, isDone: () => boolean | Promise<boolean>): Promise<void> {
  for (const deadline = Date.now() + DEADLINE_MILLISECONDS; !await isDone(); await delay(POLL_MILLISECONDS)) {
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`);
  }
}

async function stop(child: Deno.ChildProcess): Promise<void> {
  try {
    child.kill();
  } catch {
    // It has ended already.
  }
  await child.status;
}
