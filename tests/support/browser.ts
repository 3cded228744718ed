/** Headless Chromium, driven through its DevTools protocol on loopback. */

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--remote-debugging-port=0",
  // Chromium refuses to start as root with its sandbox on.
  ...Deno.uid() === 0 ? ["--no-sandbox"] : [],
];

/** Chromium refused a command, as it does one that is under way when its page is left. */
class ProtocolError extends Error {}

export class Browser implements AsyncDisposable {
  readonly #replies = new Map<number, (reply: { result?: never; error?: { message: string } }) => void>();
  #nextId = 0;

  private constructor(private readonly child: Deno.ChildProcess, private readonly socket: WebSocket) {
    socket.onmessage = ({ data }) => {
      const reply = JSON.parse(data);
      this.#replies.get(reply.id)?.(reply);
    };
  }

  static async start(profile: string): Promise<Browser> {
    const args = [...FLAGS, `--user-data-dir=${profile}`, "about:blank"];
    const child = new Deno.Command("chromium", { args, stdout: "null", stderr: "null" }).spawn();
    try {
      const socket = new WebSocket(await eventually(() => pageAddress(profile)));
      await new Promise((resolve) => socket.onopen = resolve);
      return new Browser(child, socket);
    } catch (error) {
      child.kill("SIGKILL");
      throw error;
    }
  }

  send(method: string, params: object = {}): Promise<Record<string, never>> {
    return new Promise((resolve, reject) => {
      this.#replies.set(
        ++this.#nextId,
        ({ result, error }) => error ? reject(new ProtocolError(error.message)) : resolve(result!),
      );
      this.socket.send(JSON.stringify({ id: this.#nextId, method, params }));
    });
  }

  async open(path: string): Promise<void> {
    await this.send("Page.navigate", { url: `file://${path}` });
    const isLoaded = `location.pathname === ${JSON.stringify(path)} && document.readyState === "complete"`;
    await this.until(isLoaded);
  }

  /** Presses Back. A script could not, since leaving its page would lose its reply. */
  async back(): Promise<void> {
    const { entries, currentIndex } = await this.send("Page.getNavigationHistory");
    await this.send("Page.navigateToHistoryEntry", { entryId: entries[currentIndex - 1]["id"] });
  }

  /** Waits until an expression is truthy, in whichever page is then shown. */
  async until(expression: string): Promise<void> {
    await eventually(async () => {
      try {
        return await this.evaluate(expression) || undefined;
      } catch (error) {
        if (!(error instanceof ProtocolError)) throw error;
      }
    });
  }

  /** It counts as something that the user did, and a promise is waited for. */
  async evaluate(expression: string): Promise<unknown> {
    const { result, exceptionDetails } = await this.send("Runtime.evaluate", {
      expression,
      returnByValue: true,
      userGesture: true,
      awaitPromise: true,
    });
    if (exceptionDetails) throw new Error(JSON.stringify(exceptionDetails));
    return result["value"];
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const closed = new Promise((resolve) => this.socket.onclose = resolve);
    this.send("Browser.close");
    await Promise.all([this.child.status, closed]);
  }
}

async function pageAddress(profile: string): Promise<string | undefined> {
  const [port] = (await Deno.readTextFile(`${profile}/DevToolsActivePort`).catch(() => "")).split("\n");
  if (port === "") return undefined;
  const targets: Record<string, string>[] = await (await fetch(`http://127.0.0.1:${port}/json`)).json();
  return targets.find(({ type }) => type === "page")?.webSocketDebuggerUrl;
}

async function eventually<Value>(attempt: () => Promise<Value | undefined>): Promise<Value> {
  for (let tries = 0; tries < 1200; tries++) {
    const value = await attempt();
    if (value !== undefined) return value;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error("Chromium did not answer");
}
