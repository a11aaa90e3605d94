// A thread that holds a model. Its tasks are calls of `ModelCalls`.
import { InputError, messageOf } from "../core/errors.js";
import { FileWatch } from "../platform/file-watch.js";
import { modelImporter } from "../platform/node/import-model.js";
import { fileURLToPath } from "../platform/node/paths.js";
import { printToStandardError } from "../platform/node/system.js";
import { tellParent } from "../platform/node/thread.js";
import { setModelListener } from "../run/model-listener.js";
import {
  batchingOf,
  evaluatePart,
  groupRows,
  type BatchPart,
  type OutputDescriptions,
  type SharedWork,
  type TreeModel,
} from "./batch-model.js";
import type { StageLevels } from "./batches.js";
import { InputKeeper } from "./folder/inputs.js";
import { ownPaths, readParts } from "./folder/layout.js";
import { shardWriter, type ShardJob, type ShardOutcome, type ShardTask } from "./folder/shard-writer.js";
import { leafRunner, type LeafRunner } from "./leaf-runner.js";
import type { Rows } from "./level-codes.js";
import { homeOf, type ModelLocation } from "./model-location.js";
import { modelOfProgram, type Program } from "./program-model.js";
import type { Columns } from "./results.js";
import { stagesOf, type LeafFunction } from "./stages.js";
import type { LogicTree, TreeLevel } from "./types.js";

export interface ModelJob {
  readonly source: ModelLocation;
  /** The run folder, if there is one. The files that the model uses are then watched. */
  readonly out?: string;
  readonly inputs?: readonly string[];
}

export interface ModelDescription {
  readonly levels?: readonly TreeLevel[];
  readonly stages: StageLevels;
  readonly hasGroups: boolean;
  readonly parts: number;
  readonly describe?: OutputDescriptions;
  /** The checksums of the files that it had used once it was loaded. */
  readonly files: Readonly<Record<string, string>>;
}

/** What the model gave for a batch: columns, or each leaf's outputs up to the one at which it threw, if it did. */
export interface BatchResult {
  given: unknown[];
  columns?: Columns;
  error?: Error;
}

export type ModelNote =
  { readonly pid: number; readonly isRunning: boolean } | { readonly shard: number; readonly done: number };

export interface ModelCalls {
  describe(): ModelDescription;
  group(leaves: Rows, rows: Int32Array): Int32Array[];
  prepare(threads: number): Promise<unknown>;
  /** Comes before any batch or shard. */
  begin(tree: LogicTree, shared: SharedWork, job?: ShardJob): Promise<void>;
  part(index: number): Promise<BatchPart>;
  /** `choices` has a column of branches for each level. */
  batch(choices: readonly Int32Array[]): Promise<BatchResult>;
  shard(task: ShardTask): Promise<ShardOutcome>;
}

const tell = (note: ModelNote): void => tellParent(note);

interface Exports {
  readonly default?: unknown;
  readonly tree?: LogicTree;
  readonly inputs?: readonly string[];
}

async function load({
  source,
  out,
  inputs = [],
}: ModelJob): Promise<{ model: LeafFunction; tree?: LogicTree; keeper?: InputKeeper }> {
  const importer = typeof source === "string" ? await modelImporter(source) : undefined;
  const watch = out === undefined ? undefined : new FileWatch(ownPaths(out));
  setModelListener({
    declareInput: (path) => watch?.declare(path),
    noteRead: (path) => watch?.add(path, "read"),
    noteProgram: (pid, isRunning) => tell({ pid, isRunning }),
  });
  watch?.start();
  // Standard output is for the results.
  if (watch) printToStandardError();
  const loaded: Exports = importer ? await importer.load() : { default: modelOfProgram(source as Program) };
  // The exports of a CommonJS module come wrapped in the default one.
  const exported = (typeof loaded.default === "object" && (loaded.default as Exports)) || loaded;
  if (typeof exported.default !== "function") {
    throw new InputError(
      `${fileURLToPath(source as string)} must export the function of a leaf by default: export default (leaf) => ({ ... }).`,
    );
  }
  for (const path of [inputs, exported.inputs ?? []].flat()) watch?.declare(path);
  const keeper = watch && new InputKeeper(watch, () => importer?.imported() ?? [], homeOf(source));
  return {
    model: exported.default as LeafFunction,
    tree: exported.tree ?? (exported.default as Partial<TreeModel>).tree,
    keeper,
  };
}

async function runBatch(run: LeafRunner, leaves: Rows): Promise<BatchResult> {
  const result: BatchResult = { given: [] };
  try {
    await run(
      leaves,
      leaves.choices[0].map((_, row) => row),
      {
        store: (_, given) => result.given.push(structuredClone(given)),
        storeColumns: (_, columns) => (result.columns = columns),
        failure: (_, cause) => cause as Error,
      },
    );
  } catch (error) {
    // An error passes between threads with its message and stack only if it is a plain one.
    result.error = Object.assign(new Error(messageOf(error)), { stack: (error as Error)?.stack });
  }
  return result;
}

export default async function setUp(
  job: ModelJob,
): Promise<(call: [keyof ModelCalls, unknown[]]) => unknown> {
  const { model, tree: own, keeper } = await load(job);
  const files = (await keeper?.atLoad()) ?? {};
  const batching = batchingOf(model);
  const calls: Partial<ModelCalls> = {
    describe: () => ({
      levels: own?.levels,
      stages: stagesOf(model).map(({ levels }) => ({ levels })),
      hasGroups: batching !== undefined,
      parts: batching?.parts?.count ?? 0,
      describe: batching?.describe,
      files,
    }),
    group: (leaves, rows) => (batching ? groupRows(batching, leaves, rows) : [rows]),
    prepare: async (threads) => batching?.prepare?.({ threads }),
    async begin(tree, shared, shardJob) {
      const parts = shardJob?.stored ? await readParts(shardJob, shardJob.stored) : shared.parts;
      const run = leafRunner(model, { ...shared, parts });
      const part = (index: number): Promise<BatchPart> => evaluatePart(batching, index, shared.prepared);
      calls.part = part;
      calls.batch = (choices) => runBatch(run, { tree, choices });
      if (shardJob && keeper) calls.shard = shardWriter(shardJob, { tree, run, part, keeper, files, tell });
    },
  };
  return ([name, given]) => (calls[name] as (...given: unknown[]) => unknown)(...given);
}
