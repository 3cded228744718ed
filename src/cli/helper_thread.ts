/** The program as its own worker. A second entry point would have to be listed for every way of building it. */

const NAME = "wiredump-helper";

interface WorkerScope {
  readonly name?: string;
  onmessage: ((event: MessageEvent) => void) | null;
  postMessage(message: unknown): void;
}

const scope = globalThis as unknown as WorkerScope;

export function isHelperThread(): boolean {
  return "postMessage" in globalThis && scope.name === NAME;
}

export function runHelperThread(): void {
  scope.onmessage = async ({ data }) => {
    // Without a helper the main thread does all the work, and meets any error itself.
    const helper = await import("../output/tandem/helper.ts").catch(() => undefined);
    helper?.serve(data, () => scope.postMessage("ready"));
  };
}

/** Nothing, if there is one core, or if Deno would ask for permission to load the program again. */
export function startHelperThread(entry: string): Worker | undefined {
  const name = entry.startsWith("file:") ? "read" : "import";
  const isPermitted = Deno.permissions.querySync({ name } as Deno.PermissionDescriptor).state === "granted";
  return isPermitted && navigator.hardwareConcurrency > 1
    ? new Worker(entry, { type: "module", name: NAME })
    : undefined;
}
