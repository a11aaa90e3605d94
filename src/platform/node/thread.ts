import { parentPort, Worker } from "node:worker_threads";
import { ownModule } from "../package-file.js";
import { threadOver, type Thread, type ThreadJob } from "../thread-calls.js";
import { isUsageWatched } from "../usage.js";

export const hasThreads: boolean = true;

/** From within a thread, says something to the one that started it. */
export const tellParent = (note: unknown): void => parentPort?.postMessage({ note });

export const isTypeScript = (url: string): boolean => /\.[cm]?ts$/.test(url);

function startWorker({ module, shared }: ThreadJob<unknown>): Worker {
  const entry = ownModule("platform/node/thread-worker");
  const options = { workerData: { module: module.href, shared, isWatched: isUsageWatched() }, execArgv: [] };
  if (![entry, module].some(({ pathname }) => isTypeScript(pathname))) return new Worker(entry, options);
  // Node 20 does not pass module hooks on to a thread, so each registers its own before its first import.
  const tsx = import.meta.resolve("tsx/esm/api");
  const source = `import(${JSON.stringify(tsx)}).then((tsx) => {
    tsx.register();
    return import(${JSON.stringify(entry.href)});
  });`;
  return new Worker(source, { ...options, eval: true });
}

export function startThread<Shared>(job: ThreadJob<Shared>, onNote?: (note: never) => void): Thread {
  const worker = startWorker(job);
  const { thread, receive, end } = threadOver(
    { send: (task) => worker.postMessage(task), stop: () => void worker.terminate() },
    onNote,
  );
  worker.on("message", receive).on("error", end);
  worker.on("exit", (code) => end(new Error(`A worker thread ended early, with code ${code}.`)));
  return thread;
}
