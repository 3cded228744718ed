/** `--while`: the command whose traffic is captured, and the key log that it gets. */

import { findUser, type User } from "../../../ffi/privileges.ts";
import type { Settings } from "../settings.ts";
import { spawnHere } from "../spawn.ts";
import type { Stop } from "../stop.ts";
import { after, finishesInTime } from "../timer.ts";

/** A peer answers the last FIN after the command has ended. */
const LINGER_SECONDS = 0.3;
/** Ctrl-C reaches the command by itself, so it has this long to end in its own way. */
const GRACE_SECONDS = 1;

export class WatchedCommand implements AsyncDisposable {
  readonly #command: string;
  readonly #stop: Stop;
  readonly #env: Record<string, string> = {};
  /** Who ran sudo. After `-Z`, the command simply inherits our identity. */
  readonly #invoker: User | undefined;
  readonly #keyLogPath: string | undefined;
  #child: Deno.ChildProcess | undefined;
  #cancelStop: (() => void) | undefined;

  /** Adds the command's key log to the run's, if the run has a use for keys. */
  constructor(settings: Settings, stop: Stop) {
    this.#command = settings.command!;
    this.#stop = stop;
    const name = Deno.uid() === 0 ? settings.user ?? Deno.env.get("SUDO_USER") : undefined;
    const user = name === undefined ? undefined : findUser(name);
    if (user !== undefined) Object.assign(this.#env, { HOME: user.home, USER: name, LOGNAME: name });
    this.#invoker = settings.user === undefined ? user : undefined;
    if (!settings.needsKeys) return;

    const path = this.#keyLogPath = Deno.makeTempFileSync({ prefix: "wiredump-keys-" });
    if (user !== undefined) Deno.chownSync(path, user.uid, user.gid);
    settings.keyLogPaths.push(path);
    this.#env.SSLKEYLOGFILE = path;
    this.#env.NODE_OPTIONS = `${Deno.env.get("NODE_OPTIONS") ?? ""} --tls-keylog=${JSON.stringify(path)}`.trimStart();
  }

  /** Its end stops the run. */
  start(): void {
    const args = ["-c", 'exec /bin/sh -c "$0" >&2', this.#command], { uid, gid } = this.#invoker ?? {};
    this.#child = spawnHere("/bin/sh", { args, env: this.#env, uid, gid, stdin: "inherit" });
    this.#child.status.then(() => this.#cancelStop = after(LINGER_SECONDS, () => this.#stop.request()));
  }

  /** A capture that has ended first, as with `-c`, lets the command finish. Only a signal ends it. */
  async status(): Promise<number> {
    const child = this.#child;
    if (child === undefined) return 0;
    if (!await finishesInTime(child.status, this.#stop.interrupted, GRACE_SECONDS)) child.kill("SIGTERM");
    return (await child.status).code;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.status();
    this.#cancelStop?.();
    // The command may have removed it.
    if (this.#keyLogPath !== undefined) await Deno.remove(this.#keyLogPath).catch(() => {});
  }
}
