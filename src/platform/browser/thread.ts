// In a site a thread is a Web Worker. In any other page all work stays in the calling thread.
import { threadOver, type Thread, type ThreadJob } from "../thread-calls.js";
import { isUsageWatched } from "../usage.js";
import { needsNode } from "./needs-node.js";
import { isSite } from "./volume.js";
import { startWorker, tellAbove } from "./workers.js";

export { isSite as hasThreads };

export const tellParent = (note: unknown): void => tellAbove({ note });

export function startThread<Shared>(
  { module, shared }: ThreadJob<Shared>,
  onNote?: (note: never) => void,
): Thread {
  if (!isSite)
    needsNode(
      "Running a model's file, an annealing on several threads, or the parser of Parquet and Arrow",
    )();
  const worker = startWorker("thread", {
    onMessage: (reply) => receive(reply),
    onError: (error) => end(error),
  });
  const { thread, receive, end } = threadOver(worker, onNote);
  worker.send({ module: module.href, shared, isWatched: isUsageWatched() });
  return thread;
}
