import { checkNumber } from "../../core/checks.js";
import { InputError, listNames, messageOf } from "../../core/errors.js";
import { checksum, libraryEdition } from "../../platform/checksums.js";
import { mkdir, readFile, rm } from "../../platform/node/files.js";
import { basename, fileURLToPath } from "../../platform/node/paths.js";
import { writeAtomically } from "../../platform/write-atomically.js";
import type { OutputDescriptions } from "../batch-model.js";
import { equalParts, firstOfEachLeaf } from "../batches.js";
import { completeTable, type LeafTable } from "../leaf-table.js";
import { homeOf } from "../model-location.js";
import type { ModelThreads } from "../model-module.js";
import type { LogicTree } from "../types.js";
import { changedInputs } from "./inputs.js";
import {
  leavesPath,
  manifestPath,
  missingAmong,
  namesIn,
  resultsFolder,
  runsIn,
  type RunPlace,
} from "./layout.js";
import {
  changedError,
  changesBetween,
  differ,
  readManifest,
  shardCount,
  writeManifest,
  type Identity,
  type Manifest,
} from "./manifest.js";
import { describeLeaves, leavesBytes } from "./stored-leaves.js";

export interface OpenRunOptions {
  /** If the folder holds the results of a different model, tree, input or seed, discards them. */
  readonly replace?: boolean;
  /** The most leaves in a shard. It is set when a folder is begun. */
  readonly shardSize?: number;
  readonly describe?: OutputDescriptions;
}

export interface Run extends RunPlace {
  readonly manifest: Manifest;
  readonly leaves: LeafTable;
  /** The rows in each shard. Empty if no shard is missing. */
  readonly shards: readonly Int32Array[];
  readonly missing: readonly number[];
}

/** A run as it would be. Nothing is written before `begin`. */
export interface PlannedRun extends Run {
  /** Whether `begin` discards another run. */
  readonly replaces: boolean;
  begin(): Promise<void>;
}

/** Neither depends on the machine, so that the shards do not. */
const USUAL_SHARDS = 256;
const FEWEST_SHARDS = 16;

export async function cutShards(
  model: ModelThreads,
  leaves: LeafTable,
  most?: number,
): Promise<Int32Array[]> {
  const rows = firstOfEachLeaf(leaves).filter((first, row) => first === row);
  const size = most ?? Math.ceil(rows.length / USUAL_SHARDS);
  const shards = await model.cut(leaves, rows, { size, fewest: most ? 1 : FEWEST_SHARDS });
  return most ? shards.flatMap((shard) => equalParts(shard, most)) : shards;
}

export const cutChecksum = (shards: readonly Int32Array[]): string =>
  checksum(shards.map((rows) => checksum(rows)).join());

/** The files that the run's leaves read, and that have changed since. */
export async function checkInputs(run: RunPlace, model: ModelThreads): Promise<string[]> {
  const paths = await changedInputs(run, homeOf(model.job.source));
  return paths.length > 0 ? [`the input ${listNames(paths)}`] : [];
}

/** With what a module of our own is given, in its URL's query. */
const moduleName = (url: string): string =>
  basename(fileURLToPath(url)) + (new URL(url).searchParams.get("given") ?? "");

const indices = (from: number, count: number): number[] => Array.from({ length: count }, (_, i) => from + i);

const hasResults = async (run: RunPlace): Promise<boolean> =>
  (await namesIn(resultsFolder(run))).some((name) => /\.(shard|partial)$/.test(name));

/** The folder's own run if it can go on as the one wanted, or else what has changed. */
async function goOn(
  folder: string,
  old: Manifest,
  now: Identity,
  model: ModelThreads,
  leaves: LeafTable,
): Promise<Run | string[]> {
  const place = { folder, id: old.id };
  const changes = [...changesBetween(old, now), ...(await checkInputs(place, model))];
  if (changes.length > 0) return changes;
  const missing = await missingAmong(place, indices(0, shardCount(old)));
  // A finished run stays good after an update, as nothing is added to it.
  if (missing.length === 0) return { ...place, manifest: old, leaves, shards: [], missing };
  if (differ(old.library, now.library)) return [`quaketree itself (it was ${old.library.version})`];
  const shards = await cutShards(model, leaves, old.shards.size);
  if (cutChecksum(shards) !== old.shards.checksum) return ["the model's groups or stages"];
  return { ...place, manifest: old, leaves, shards, missing };
}

async function newRun(
  folder: string,
  identity: Identity,
  model: ModelThreads,
  leaves: LeafTable,
  size?: number,
): Promise<Run> {
  const shards = await cutShards(model, leaves, size);
  const parts = model.description.parts || undefined;
  const content = {
    ...identity,
    shards: { count: shards.length, parts, size, checksum: cutChecksum(shards) },
  };
  const id = checksum(JSON.stringify(content)).slice(0, 16);
  const manifest = { id, ...content, describe: {} };
  return { folder, id, manifest, leaves, shards, missing: indices(0, shardCount(manifest)) };
}

async function write(run: Run, old: unknown, discarded: readonly string[], listing?: Buffer): Promise<void> {
  const { folder, manifest } = run;
  try {
    for (const id of discarded)
      await rm(resultsFolder({ folder, id }), { recursive: true, force: true, maxRetries: 3 });
    await mkdir(resultsFolder(run), { recursive: true });
  } catch (error) {
    throw new InputError(`${folder} cannot be used as a run folder (${messageOf(error)}).`, { cause: error });
  }
  if (listing && !(await readFile(leavesPath(run)).catch(() => undefined))?.equals(listing)) {
    await writeAtomically(leavesPath(run), listing);
  }
  if (differ(old, manifest)) await writeManifest(folder, manifest);
}

/** Finds what `folder` lacks of the model's results at `source`. It refuses a folder with other results. */
export async function planRun(
  folder: string,
  model: ModelThreads,
  source: LogicTree | LeafTable,
  { replace, shardSize, describe }: OpenRunOptions,
): Promise<PlannedRun> {
  if (shardSize !== undefined) checkNumber("shardSize", shardSize, { whole: true, atLeast: 1 });
  const leaves = "choices" in source ? source : completeTable(source, {});
  const listing = leaves === source ? leavesBytes(leaves) : undefined;
  const { job, description } = model;
  const identity: Identity = {
    model: typeof job.source === "string" ? moduleName(job.source) : job.source.command,
    files: description.files,
    library: libraryEdition(),
    levels: leaves.tree.levels,
    leaves: describeLeaves(leaves, listing),
  };
  const old = await readManifest(folder);
  const ids = await runsIn(folder);
  if (ids.length === 0 && (old === "foreign" || old === "damaged")) {
    throw new InputError(`${manifestPath(folder)} is not the manifest of a run. Choose another folder.`);
  }
  let found = typeof old === "object" ? await goOn(folder, old, identity, model, leaves) : [];
  let discarded: string[] = [];
  if (Array.isArray(found)) {
    const fresh = await newRun(folder, identity, model, leaves, shardSize);
    // The id finds a run's results again when its manifest is lost.
    const isRegained = typeof old !== "object" && ids.includes(fresh.id);
    if (isRegained) found = await goOn(folder, fresh.manifest, identity, model, leaves);
    if (Array.isArray(found)) {
      const kept = await Promise.all(ids.map((id) => hasResults({ folder, id })));
      if (kept.includes(true) && !replace) {
        throw changedError(folder, found.length > 0 ? found : ["the run (its manifest is lost)"]);
      }
      // Without a manifest, an empty folder may be that of a run which is just starting.
      discarded = ids.filter((_, i) => kept[i] || typeof old === "object");
      found = fresh;
    }
  }
  const run = {
    ...found,
    manifest: {
      ...found.manifest,
      levels: identity.levels,
      describe: { ...description.describe, ...describe },
    },
  };
  return { ...run, replaces: discarded.length > 0, begin: () => write(run, old, discarded, listing) };
}
