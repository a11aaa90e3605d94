import { checkNumber } from "../core/checks.js";
import { availableParallelism } from "./node/system.js";
import { hasThreads, startThread } from "./node/thread.js";
import { pauser } from "./pause.js";
import type { Thread, ThreadJob, WorkerSetup } from "./thread-calls.js";

export type { WorkerSetup };

export interface PoolJob<Shared, Task, Result> extends ThreadJob<Shared> {
  /** The module's default export, for work that is done in this thread. Without it, threads are always started. */
  readonly setUp?: WorkerSetup<Shared, Task, Result>;
  /** Keeps the work in this thread: it holds a function, or is done sooner than a thread starts. */
  readonly staysHere?: boolean;
  readonly tasks: readonly Task[];
  /** Called as tasks finish, in no fixed order: store by `index` to be the same on any number of threads. */
  readonly onResult: (result: Result, index: number) => void;
}

export interface ThreadOptions {
  /** How many threads to use. The default is one for each core. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
}

/** Threads that run one module. They start as they are needed, and end together. */
export class ThreadPool<Shared> {
  private readonly started: Thread[] = [];
  /** Set once the threads have been ended. */
  isStopped = false;

  constructor(
    private readonly job: ThreadJob<Shared>,
    private readonly onNote?: (note: never) => void,
  ) {}

  thread(index: number): Thread {
    while (this.started.length <= index) this.started.push(startThread(this.job, this.onNote));
    return this.started[index];
  }

  /** Does `work` for each of `count` tasks, in whichever of `width` threads is free. Each does `begin` first. */
  async share(
    count: number,
    width: number,
    work: (thread: Thread, task: number) => Promise<void>,
    begin?: (thread: Thread, index: number) => Promise<void>,
  ): Promise<void> {
    let next = 0;
    const serve = async (index: number): Promise<void> => {
      const thread = this.thread(index);
      await begin?.(thread, index);
      while (next < count) await work(thread, next++);
    };
    await Promise.all(Array.from({ length: width }, (_, index) => serve(index)));
  }

  stop(): void {
    this.isStopped = true;
    for (const thread of this.started) thread.stop();
  }
}

/** `threads` as given and checked, or one for each core. */
export function threadCount(threads: number = availableParallelism()): number {
  return checkNumber("threads", threads, { whole: true, atLeast: 1 });
}

/** Runs `body`, and `stop` when it ends or the signal comes. A failure after the signal is told as the signal. */
export async function stoppable<T>(
  signal: AbortSignal | undefined,
  stop: () => void,
  body: () => Promise<T>,
): Promise<T> {
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    return await body();
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}

/** Runs every task on a pool of threads. The first failure, or the signal, ends them all. */
export async function runInPool<Shared, Task, Result>(
  { module, setUp, staysHere, shared, tasks, onResult }: PoolJob<Shared, Task, Result>,
  { threads, signal }: ThreadOptions = {},
): Promise<void> {
  const width = Math.min(threadCount(threads), tasks.length);
  signal?.throwIfAborted();
  if (setUp && (staysHere || !hasThreads)) {
    const [run, pause] = [await setUp(shared), pauser()];
    for (const [index, task] of tasks.entries()) {
      onResult(await run(task), index);
      await pause();
      signal?.throwIfAborted();
    }
    return;
  }
  const pool = new ThreadPool({ module, shared });
  await stoppable(
    signal,
    () => pool.stop(),
    () =>
      pool.share(tasks.length, width, async (thread, index) =>
        onResult((await thread.run(tasks[index])) as Result, index),
      ),
  );
}
