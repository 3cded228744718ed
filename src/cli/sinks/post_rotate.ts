import { describeError } from "../errors.ts";
import { PROGRAM } from "../program.ts";
import type { Run } from "../sink.ts";
import { spawnHere } from "../spawn.ts";
import { WAIT_SECONDS } from "../stop.ts";
import { warn } from "../terminal.ts";
import { after, finishesInTime } from "../timer.ts";

const LOWEST_PRIORITY = 19;
/** Commands that upload mostly wait, so even a small machine runs a few. */
const MAX_RUNNING = Math.max(4, navigator.hardwareConcurrency);
const MAX_LISTED = 20;

/** `-z`: runs a command on each finished file, beside the capture and without a shell. */
export class PostRotate {
  readonly #command: string;
  readonly #run: Run;
  /** Files whose command is queued or running, each with the promise of its end. */
  readonly #unfinished = new Map<string, PromiseWithResolvers<void>>();
  /** Oldest first. */
  readonly #queued = new Set<string>();
  #hasWarned = false;

  constructor(command: string, run: Run) {
    this.#command = command;
    this.#run = run;
    // Lowering the priority before the command starts takes nice(1).
    if (Deno.permissions.requestSync({ name: "run", command: "nice" }).state !== "granted") {
      throw new Error("missing permission for -z: run Deno with --allow-run=nice");
    }
  }

  /** Runs the command on a file, as soon as fewer than the limit are running. */
  add(path: string): void {
    this.#unfinished.set(path, Promise.withResolvers());
    this.#queued.add(path);
    this.#startNext();
    if (this.#queued.size > 0 && this.#run.settings.live && !this.#hasWarned) {
      this.#hasWarned = true;
      warn(this.#run.terminal, `-z is falling behind: ${MAX_RUNNING} commands are running, and more files must queue`);
    }
  }

  /** Resolves when the command is done with a file. Undefined if none is queued or running for it. */
  pending(path: string): Promise<void> | undefined {
    return this.#unfinished.get(path)?.promise;
  }

  /** Waits for every command. After a signal it waits only briefly, and names the files that are left. */
  async finish(): Promise<void> {
    if (this.#unfinished.size === 0) return;
    const { terminal, stop } = this.#run, all = Promise.all(this.#unfinished.values().map(({ promise }) => promise));
    const cancel = after(WAIT_SECONDS, () => {
      if (!stop.interrupted.aborted) terminal.report(`${PROGRAM}: waiting for -z to finish ${list(this.#running())}\n`);
    });
    const isDone = await finishesInTime(all, stop.interrupted, WAIT_SECONDS);
    cancel();
    if (isDone) return;
    warn(terminal, `gave up waiting for -z: ${this.#command} is still running on ${list(this.#running())}`);
    if (this.#queued.size > 0) warn(terminal, `${this.#command} was not run on ${list([...this.#queued])}`);
    this.#queued.clear();
  }

  #running(): string[] {
    return [...this.#unfinished.keys()].filter((path) => !this.#queued.has(path));
  }

  async #startNext(): Promise<void> {
    const [path] = this.#queued;
    if (path === undefined || this.#unfinished.size - this.#queued.size >= MAX_RUNNING) return;
    this.#queued.delete(path);
    try {
      const { success, code, signal } = await this.#spawn(path).status;
      if (!success) throw new Error(signal ? `ended by ${signal}` : `exit status ${code}`);
    } catch (error) {
      warn(this.#run.terminal, `${this.#command} ${path}: ${describeError(error)}`);
    }
    this.#unfinished.get(path)?.resolve();
    this.#unfinished.delete(path);
    this.#startNext();
  }

  #spawn(path: string): Deno.ChildProcess {
    const command = this.#command;
    const args = ["-n", String(LOWEST_PRIORITY), "--", command, path.startsWith("-") ? `./${path}` : path];
    const runsAnywhere = path.startsWith("/") && (command.startsWith("/") || !command.includes("/"));
    // It is detached, since the Ctrl-C that stops the capture must not reach it.
    return spawnHere("nice", { args, stdin: "null", detached: true }, runsAnywhere ? "/" : undefined);
  }
}

function list(paths: readonly string[]): string {
  const more = paths.length - MAX_LISTED;
  return paths.slice(0, MAX_LISTED).join(", ") + (more > 0 ? ` and ${more} later files` : "");
}
