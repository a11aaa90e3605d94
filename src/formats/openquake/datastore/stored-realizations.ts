// A datastore lists its source paths, and leaves the ground-motion branches of its realizations to be worked out.
import { mersenne } from "pure-rand/generator/mersenne";
import { InputError } from "../../../core/errors.js";
import type { Hdf5File } from "../../files/hdf5.js";
import { checkLimit, LIMITS } from "../../limits.js";
import { decodePart } from "../branch-paths.js";
import type { NrmlSet } from "../nrml-tree.js";
import { firstMismatch } from "../realizations-file.js";
import { EXPORT_CURE } from "./parameters.js";
import type { StoredTrees } from "./stored-trees.js";

/** By the realizations' ids. */
export interface StoredRealizations {
  readonly weights: Float64Array;
  /** The number of each one's source path. */
  readonly sourcePaths: Int32Array;
  readonly source: readonly Int32Array[];
  readonly gmpe: readonly Int32Array[];
  /** Set for a sample. */
  readonly method?: string;
}

export const otherOrder = ({ source }: Hdf5File): InputError =>
  new InputError(
    `${source} does not number or draw its realizations as OpenQuake 3.24 does, so their branches are not known. ${EXPORT_CURE}`,
  );

/** The last region changes fastest. */
function enumerated(sets: readonly NrmlSet[], size: number): Int32Array[] {
  return sets.map(({ branches }, level) => {
    const stride = sets.slice(level + 1).reduce((count, set) => count * set.branches.length, 1);
    return Int32Array.from({ length: size }, (_, id) => Math.floor(id / stride) % branches.length);
  });
}

/** Draws again what OpenQuake drew: NumPy's Mersenne Twister gives a number for each realization and region. */
function sampled(sets: readonly NrmlSet[], size: number, seed: number, method: string): Int32Array[] {
  const generator = mersenne(seed);
  const all = Float64Array.from(
    { length: size * sets.length },
    () => ((generator.next() >>> 5) * 2 ** 26 + (generator.next() >>> 6)) / 2 ** 53,
  );
  return sets.map(({ branches }, level) => {
    const draws = Float64Array.from({ length: size }, (_, id) => all[id * sets.length + level]);
    const strata = [...draws.keys()].sort((a, b) => draws[a] - draws[b]);
    let total = 0;
    const ends = branches.map(
      ({ weight }) => (total += method.startsWith("late") ? 1 / branches.length : weight),
    );
    return Int32Array.from(draws, (draw, id) => {
      const share = method.endsWith("latin") ? (strata[id] + draw) / size : draw;
      return ends.findIndex((end, branch) => end >= share || branch === ends.length - 1);
    });
  });
}

export function readStoredRealizations(file: Hdf5File, trees: StoredTrees): StoredRealizations {
  const paths = file.records<{ weight: number; path: string; samples: number }>("full_lt/sm_data");
  const samples = Number(file.attribute("full_lt", "num_samples"));
  const method =
    samples > 0 ? String(file.attribute("full_lt/source_model_lt", "sampling_method")) : undefined;
  const each = trees.gmpe.reduce((count, { branches }) => count * branches.length, 1);
  const size = samples || paths.length * each;
  checkLimit(file.source, "realizations", size, LIMITS.rows);
  const counts = paths.map((path) => (!samples ? each : paths.length === 1 ? samples : path.samples));
  const sourcePaths = Int32Array.from(counts.flatMap((count, path) => Array<number>(count).fill(path)));
  const decoded = decodePart(
    trees.source,
    paths.map(({ path }) => (trees.source.length > 0 ? path : ".")),
    { separator: "~", codeOf: (set, branch) => set.branches[branch].id },
  );
  if (!decoded || sourcePaths.length !== size) throw otherOrder(file);
  const seed = Number(file.attribute("full_lt", "seed")) + 1;
  const gmpe = method ? sampled(trees.gmpe, size, seed, method) : enumerated(trees.gmpe, size);
  const products = Float64Array.from(sourcePaths, (path, id) =>
    method?.startsWith("early")
      ? 1
      : trees.gmpe.reduce((weight, set, i) => weight * set.branches[gmpe[i][id]].weight, paths[path].weight),
  );
  const total = products.reduce((a, b) => a + b);
  const weights = products.map((weight) => weight / total);
  const stated = file.has("weights") ? file.numbers("weights") : weights;
  if (stated.length !== size || firstMismatch(stated, weights) >= 0) throw otherOrder(file);
  const source = decoded.choices.map((column) => sourcePaths.map((path) => column[path]));
  return { weights, sourcePaths, source, gmpe, method };
}
