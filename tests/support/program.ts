/** Programs run as real processes, for what cannot be seen from inside one: signals, users and permissions. */

export const CLI_PATH: string = decodeURIComponent(new URL("../../cli.ts", import.meta.url).pathname);

/** The command that runs wiredump with these permission flags. */
export function wiredumpWith(...permissions: string[]): string[] {
  return [Deno.execPath(), "run", "--no-prompt", ...permissions, CLI_PATH];
}

export const WIREDUMP: readonly string[] = wiredumpWith("-A");

interface Outcome {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

interface ProgramOptions {
  /** With "unread", standard output is a pipe that nobody empties. */
  readonly stdout?: "null" | "unread";
  readonly stdin?: "piped";
  /** When a program that hangs is killed. */
  readonly timeoutSeconds?: number;
}

export class Program implements AsyncDisposable {
  readonly child: Deno.ChildProcess;
  readonly #text = { stdout: "", stderr: "" };
  readonly #outcome: Promise<Outcome>;
  #over = false;

  constructor([command, ...args]: readonly string[], { stdout, stdin, timeoutSeconds = 30 }: ProgramOptions = {}) {
    this.child = new Deno.Command(command, {
      args,
      env: { TZ: "UTC" },
      stdin: stdin ?? "null",
      stdout: stdout === "null" ? "null" : "piped",
      stderr: "piped",
    }).spawn();
    const watchdog = setTimeout(() => this.signal("SIGKILL"), timeoutSeconds * 1000);
    const parts = [this.child.status, this.#collect("stderr"), stdout ?? this.#collect("stdout")] as const;
    this.#outcome = Promise.all(parts).then(async ([{ code }]) => {
      this.#over = true;
      clearTimeout(watchdog);
      if (stdout === "unread") await this.child.stdout.cancel();
      return { code, ...this.#text };
    });
  }

  get pid(): number {
    return this.child.pid;
  }

  /** Waits until it has written `text` to either stream. */
  says(text: string): Promise<void> {
    return this.until(() => this.#text.stderr.includes(text) || this.#text.stdout.includes(text));
  }

  /** Waits for a condition, and fails if the program ends first. */
  async until(condition: () => boolean | Promise<boolean>): Promise<void> {
    while (!await condition()) {
      if (this.#over) throw new Error(`the program ended too soon, saying: ${this.#text.stderr}`);
      await new Promise((resolve) => setTimeout(resolve, 10));
    }
  }

  signal(signal: Deno.Signal): void {
    try {
      this.child.kill(signal);
    } catch {
      // It has ended already.
    }
  }

  ended(): Promise<Outcome> {
    return this.#outcome;
  }

  stop(signal: Deno.Signal = "SIGTERM"): Promise<Outcome> {
    this.signal(signal);
    return this.#outcome;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.stop("SIGKILL");
  }

  async #collect(stream: "stdout" | "stderr"): Promise<void> {
    for await (const text of this.child[stream].pipeThrough(new TextDecoderStream())) this.#text[stream] += text;
  }
}
