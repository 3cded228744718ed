/**
 * Runs the survey on a thread of its own, so that neither it nor the capture ever waits for the other. The thread loads
 * this same module, which needs no second entry point in a bundle. It starts in its maker's network namespace.
 */

import { CallingThread } from "../../ffi/thread.ts";
import { type Report, Survey } from "./survey.ts";

const THREAD_NAME = "socket watcher";
const ROUND_MILLISECONDS = 20;
/** On a busy machine, sockets would come and go while an ordinary thread waited for its turn. */
const NICENESS = -15;

type Message = { report: Report; unlisted: string[] } | { failure: string };

interface WatcherEvents {
  onReport(report: Report): void;
  onFailure(error: Error): void;
}

/** Resolves after the first report, with the protocols whose sockets the kernel cannot list. */
export async function watchSockets(events: WatcherEvents): Promise<Disposable & { unlisted: readonly string[] }> {
  using cleanup = new DisposableStack();
  const worker = new Worker(import.meta.url, { type: "module", name: THREAD_NAME });
  cleanup.defer(() => worker.terminate());
  const first = Promise.withResolvers<string[]>();
  const fail = (reason: string) => {
    const error = new Error(`--process: ${reason}`);
    first.reject(error);
    events.onFailure(error);
  };
  worker.onerror = (event) => {
    event.preventDefault();
    fail(event.message);
  };
  worker.onmessage = ({ data }: MessageEvent<Message>) => {
    if ("failure" in data) return fail(data.failure);
    events.onReport(data.report);
    first.resolve(data.unlisted);
  };
  const unlisted = await first.promise;
  return Object.assign(cleanup.move(), { unlisted });
}

async function watch(post: (message: Message) => void): Promise<void> {
  try {
    const survey = new Survey(), thread = new CallingThread();
    thread.setNiceness(NICENESS);
    for (;;) {
      const started = performance.now(), used = thread.cpuMilliseconds;
      post({ report: survey.round(), unlisted: survey.unlisted });
      // However many sockets there are, it takes no more than half a core.
      const period = Math.max(ROUND_MILLISECONDS, 2 * (thread.cpuMilliseconds - used));
      const rest = Math.max(0, started + period - performance.now());
      await new Promise((resolve) => setTimeout(resolve, rest));
    }
  } catch (error) {
    post({ failure: error instanceof Error ? error.message : String(error) });
  }
}

const scope = globalThis as unknown as Pick<Worker, "postMessage"> & { name: string };
if (scope.name === THREAD_NAME) watch((message) => scope.postMessage(message));
