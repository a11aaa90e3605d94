import { InputError, messageOf } from "../core/errors.js";
import { readFileSync, realpathSync, statSync } from "../platform/node/files.js";
import { fileURLToPath, pathToFileURL } from "../platform/node/paths.js";
import { ownProcess } from "../platform/node/system.js";
import type { Thread } from "../platform/thread-calls.js";
import { ownModule } from "../platform/package-file.js";
import { stoppable, threadCount, ThreadPool, type ThreadOptions } from "../platform/pool.js";
import { noteFile } from "../platform/usage.js";
import type { BatchPart } from "./batch-model.js";
import { cutBatches, inSharingOrder } from "./batches.js";
import type { ShardJob } from "./folder/shard-writer.js";
import type { Rows } from "./level-codes.js";
import type { ModelCalls, ModelDescription, ModelJob, ModelNote } from "./model-worker.js";
import type { LogicTree } from "./types.js";

/** Calls the model in one thread. */
export type Call = <Name extends keyof ModelCalls>(
  name: Name,
  ...given: Parameters<ModelCalls[Name]>
) => Promise<Awaited<ReturnType<ModelCalls[Name]>>>;

export interface Round<Task> {
  readonly tree: LogicTree;
  readonly tasks: readonly Task[];
  /** The most threads that can be kept busy. The default is one for each task. */
  readonly width?: number;
  readonly parts?: readonly BatchPart[];
  readonly job?: ShardJob;
}

/** The URL of the module at `place`: a file URL, or a path from the working folder. */
export function moduleUrl(place: string | URL): string {
  const path = place instanceof URL || place.startsWith("file:") ? fileURLToPath(place) : place;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`There is no model file ${path}. Check its path.`);
  noteFile(path, readFileSync(path));
  return pathToFileURL(realpathSync(path)).href;
}

/** A model in threads. A module is only ever loaded in new threads, so edits to it are seen. */
export class ModelThreads {
  description!: ModelDescription;
  /** Hears how many leaves of a shard are done. */
  onAdvance?: (shard: number, done: number) => void;
  private readonly pool: ThreadPool<ModelJob>;
  private readonly programs = new Set<number>();
  private prepared?: Promise<unknown>;

  private constructor(
    readonly job: ModelJob,
    readonly threads: number,
    readonly signal?: AbortSignal,
  ) {
    this.pool = new ThreadPool({ module: ownModule("tree/model-worker"), shared: job }, (note: ModelNote) => {
      if ("shard" in note) this.onAdvance?.(note.shard, note.done);
      else if (!note.isRunning) this.programs.delete(note.pid);
      else if (this.pool.isStopped) endProgram(note.pid);
      else this.programs.add(note.pid);
    });
  }

  /** Loads the model for `body`. Its threads, and the programs that they run, end with that or with the signal. */
  static async using<T>(
    job: ModelJob,
    { threads, signal }: ThreadOptions,
    body: (model: ModelThreads) => Promise<T>,
  ): Promise<T> {
    const model = new ModelThreads(job, threadCount(threads), signal);
    return stoppable(
      signal,
      () => model.stop(),
      async () => {
        model.description = await callIn(model.pool.thread(0))("describe");
        return body(model);
      },
    );
  }

  /** Cuts `rows` into batches along the model's groups or stages. */
  async cut(leaves: Rows, rows: Int32Array, limits: { size: number; fewest: number }): Promise<Int32Array[]> {
    const { hasGroups, stages } = this.description;
    if (hasGroups)
      return callIn(this.pool.thread(0))("group", { tree: leaves.tree, choices: leaves.choices }, rows);
    return cutBatches(leaves, inSharingOrder(leaves, rows, stages), stages, limits);
  }

  /** Does `work` for each task, in whichever thread is free. */
  async run<Task>(
    { tree, tasks, width = tasks.length, parts = [], job }: Round<Task>,
    work: (call: Call, task: Task) => Promise<void>,
  ): Promise<void> {
    const count = Math.min(this.threads, width);
    if (count === 0) return;
    this.prepared ??= callIn(this.pool.thread(0))("prepare", this.threads);
    const begin = async (thread: Thread, index: number): Promise<void> => {
      // The other threads load the model while the first prepares.
      const [prepared] = await Promise.all([this.prepared, index > 0 && callIn(thread)("describe")]);
      await callIn(thread)(
        "begin",
        tree,
        { prepared, parts, threads: Math.floor(this.threads / count) },
        job,
      );
    };
    await this.pool.share(tasks.length, count, (thread, task) => work(callIn(thread), tasks[task]), begin);
  }

  stop(): void {
    this.pool.stop();
    for (const pid of this.programs) endProgram(pid);
    this.programs.clear();
  }
}

function callIn(thread: Thread): Call {
  return (name, ...given) =>
    thread.run([name, given]).catch((cause: unknown) => {
      throw cause instanceof InputError
        ? cause
        : new InputError(`The model failed: ${messageOf(cause)}`, { cause });
    }) as never;
}

function endProgram(pid: number): void {
  try {
    ownProcess.kill(pid);
  } catch {
    // It has just ended by itself.
  }
}
