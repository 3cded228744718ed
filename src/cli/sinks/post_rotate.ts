import { describeError } from "../errors.ts";
import { type Terminal, warn } from "../terminal.ts";

const LOWEST_PRIORITY = 19;

/** `-z`: runs a command on each finished file, beside the capture and without a shell. */
export class PostRotate {
  readonly #command: string;
  readonly #terminal: Terminal;
  readonly #running = new Map<string, Promise<void>>();

  constructor(command: string, terminal: Terminal) {
    this.#command = command;
    this.#terminal = terminal;
    // Lowering the priority before the command starts takes nice(1).
    if (Deno.permissions.requestSync({ name: "run", command: "nice" }).state !== "granted") {
      throw new Error("missing permission for -z: run Deno with --allow-run=nice");
    }
  }

  start(path: string): void {
    const job = this.#run(path).catch((error) => {
      warn(this.#terminal, `${this.#command} ${path}: ${describeError(error)}`);
    }).finally(() => this.#running.delete(path));
    this.#running.set(path, job);
  }

  /** Resolves when the command is done with `path`, so that it can be reused. */
  async released(path: string): Promise<void> {
    await this.#running.get(path);
  }

  async finish(): Promise<void> {
    await Promise.all(this.#running.values());
  }

  async #run(path: string): Promise<void> {
    const { success, code, signal } = await this.#spawn(path, workingFolders(this.#command, path)).status;
    if (!success) throw new Error(signal ? `ended by ${signal}` : `exit status ${code}`);
  }

  #spawn(path: string, [cwd, ...others]: readonly (string | undefined)[]): Deno.ChildProcess {
    try {
      return new Deno.Command("nice", {
        args: ["-n", String(LOWEST_PRIORITY), "--", this.#command, path.startsWith("-") ? `./${path}` : path],
        cwd,
        stdin: "null",
        // Out of reach of the Ctrl-C that stops the capture.
        detached: true,
      }).spawn();
    } catch (error) {
      if (others.length === 0) throw error;
      return this.#spawn(path, others);
    }
  }
}

/**
 * Where to try starting the command. Deno enters the current folder anew by its full path, which after `-Z` may be
 * closed to us, as /root is. Linux has another way in, and failing that any folder will do if no name depends on it.
 */
function workingFolders(command: string, path: string): (string | undefined)[] {
  const independent = path.startsWith("/") && (command.startsWith("/") || !command.includes("/"));
  return [undefined, "/proc/self/cwd", ...(independent ? ["/"] : [])];
}
