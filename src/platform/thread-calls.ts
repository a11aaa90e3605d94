// What a thread and the one that started it say to each other, in Node and in a browser alike.
import { InputError } from "../core/errors.js";
import { noteUse, watchUsage, type Use } from "./usage.js";

/** The default export of a module that a pool runs: called once a thread, it returns the task's function. */
export type WorkerSetup<Shared, Task, Result> = (
  shared: Shared,
) => ((task: Task) => Result | Promise<Result>) | Promise<(task: Task) => Result | Promise<Result>>;

export interface ThreadJob<Shared> {
  /** A module whose default export is a `WorkerSetup`. */
  readonly module: URL;
  /** Copied to each thread, except for arrays on a SharedArrayBuffer. */
  readonly shared: Shared;
}

/** A `note` is what a task says before its end. */
export type WorkerReply =
  | { readonly result: unknown }
  | { readonly use: Use }
  | { readonly note: unknown }
  | { readonly error: Error; readonly isInput: boolean };

export interface Thread {
  /** One task at a time. */
  run(task: unknown): Promise<unknown>;
  /** Ends the thread, and fails its task if it has one. */
  stop(): void;
}

/** What a thread is told at its start. */
export interface ThreadStart {
  readonly module: string;
  readonly shared: unknown;
  readonly isWatched: boolean;
}

/** The starter's end. The worker's replies go to `receive`, and its failure to `end`. */
export function threadOver(
  worker: { send(task: unknown): void; stop(): void },
  onNote?: (note: never) => void,
): { thread: Thread; receive(reply: WorkerReply): void; end(error: unknown): void } {
  let waiting: { resolve(result: unknown): void; reject(error: unknown): void } | undefined;
  let ending: unknown;
  const end = (error: unknown): void => {
    ending ??= error;
    waiting?.reject(ending);
  };
  const receive = (reply: WorkerReply): void => {
    if ("result" in reply) return waiting?.resolve(reply.result);
    if ("use" in reply) return noteUse(reply.use);
    if ("note" in reply) return onNote?.(reply.note as never);
    const { error, isInput } = reply;
    waiting?.reject(
      isInput ? new InputError(error.message, error.cause ? { cause: error.cause } : {}) : error,
    );
  };
  const thread: Thread = {
    run: (task) =>
      new Promise((resolve, reject) => {
        if (ending) return reject(ending);
        waiting = { resolve, reject };
        worker.send(task);
      }),
    stop() {
      end(new Error("The thread was stopped."));
      worker.stop();
    },
  };
  return { thread, receive, end };
}

/** The thread's end: gives the function that does a task and replies. */
export function taskServer(
  { module, shared, isWatched }: ThreadStart,
  load: (url: string) => Promise<Record<string, unknown>>,
  reply: (message: WorkerReply) => void,
): (task: unknown) => Promise<void> {
  if (isWatched) watchUsage((use) => reply({ use }));
  let ready: Promise<(task: unknown) => unknown> | undefined;
  return async (task) => {
    try {
      ready ??= load(module).then((loaded) =>
        (loaded.default as WorkerSetup<unknown, unknown, unknown>)(shared),
      );
      reply({ result: await (await ready)(task) });
    } catch (error) {
      reply({
        error: error instanceof Error ? error : new Error(String(error)),
        isInput: error instanceof InputError,
      });
    }
  };
}
