// Without individual_rlzs, a datastore still has the rates of exceedance of each group of sources under each
// ground-motion model. A realization's curve is the sum of those that it takes.
import type { Hdf5File, Range } from "../../files/hdf5.js";
import type { StoredRealizations } from "./stored-realizations.js";
import type { StoredTrees } from "./stored-trees.js";

/** A group's code is its source path, plus so many times its region. */
const REGION_CODE = 2 ** 24;
const ROWS_AT_ONCE = 2 ** 20;

/** Calls `visit` with the columns of a table, a stretch of rows at a time. */
export function scanColumns(
  file: Hdf5File,
  table: string,
  names: readonly string[],
  visit: (columns: Float64Array[]) => void,
): void {
  const [rows] = file.shape(`${table}/${names[0]}`);
  for (let start = 0; start < rows; start += ROWS_AT_ONCE) {
    const range: Range = [start, Math.min(rows, start + ROWS_AT_ONCE)];
    visit(names.map((name) => file.numbers(`${table}/${name}`, range)));
  }
}

/** The realizations that take each `gid`. Groups run in the order of their codes as text, and models in that of theirs. */
function realizationsByRate(file: Hdf5File, { gmpe }: StoredTrees, stored: StoredRealizations): number[][] {
  const byPath: number[][] = [];
  stored.sourcePaths.forEach((path, id) => (byPath[path] ??= []).push(id));
  const groups = [
    ...new Set(file.items<ArrayLike<number>>("trt_smrs").map((codes) => Array.from(codes).join())),
  ];
  return groups.sort().flatMap((group) => {
    const byBranch = new Map<number, number[]>();
    for (const code of group.split(",").map(Number)) {
      const region = Math.floor(code / REGION_CODE);
      const [ids = [], choices = [], text] = [
        byPath[code % REGION_CODE],
        stored.gmpe[region],
        (branch: number): string => gmpe[region]?.branches[branch]?.model,
      ];
      const branches = [...new Set(ids.map((id) => choices[id]))].sort((a, b) =>
        text(a) < text(b) ? -1 : 1,
      );
      for (const branch of branches) if (!byBranch.has(branch)) byBranch.set(branch, []);
      for (const id of ids) byBranch.get(choices[id])?.push(id);
    }
    return [...byBranch.values()];
  });
}

/** Gives for each of `sites` its probabilities, by realization and then by the levels of all measures. */
export function rebuildCurves(
  file: Hdf5File,
  trees: StoredTrees,
  stored: StoredRealizations,
  sites: readonly number[],
  levels: number,
): (site: number) => Float64Array {
  const takers = realizationsByRate(file, trees, stored);
  const rates = new Map(sites.map((site) => [site, new Float32Array(takers.length * levels)]));
  scanColumns(file, "_rates", ["sid", "gid", "lid", "rate"], ([sids, gids, lids, values]) => {
    for (let i = 0; i < sids.length; i++) {
      const own = rates.get(sids[i]);
      if (own) own[gids[i] * levels + lids[i]] += values[i];
    }
  });
  return (site) => {
    const own = rates.get(site) as Float32Array;
    const sums = new Float64Array(stored.weights.length * levels);
    takers.forEach((ids, gid) => {
      for (const id of ids) for (let i = 0; i < levels; i++) sums[id * levels + i] += own[gid * levels + i];
    });
    return sums.map((rate) => -Math.expm1(-rate));
  };
}
