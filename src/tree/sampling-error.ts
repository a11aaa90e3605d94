import { formatCount, formatNumber, formatPercent } from "../core/text.js";
import { weightedOutput, type LeafTable } from "./leaf-table.js";
import { distinctCount, sampleMismatch } from "./sample-check.js";
import { isConstant } from "../stats/rounding.js";
import { weightedMoments } from "../stats/weighted.js";

/** Independent rows are dealt into this many groups. */
const GROUPS = 20;

/** The independent group of each row of a sample: its replicate, or one dealt by a fixed shuffle. */
function independentGroups({ sampling, size }: LeafTable): Int32Array {
  if (sampling?.replicates && new Set(sampling.replicates).size > 1) return sampling.replicates;
  // A file may be sorted, so its order must not decide the groups. The mixing is MurmurHash3's finaliser.
  const mix = (row: number): number => {
    const once = Math.imul(row ^ (row >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return twice ^ (twice >>> 16);
  };
  const groups = new Int32Array(size);
  const shuffled = groups.map((_, row) => row).sort((a, b) => mix(a + 1) - mix(b + 1));
  shuffled.forEach((row, place) => (groups[row] = place % GROUPS));
  return groups;
}

/**
 * The standard errors of the numbers that `statistic` computes from a sample's weights, by the jackknife:
 * each independent group of rows is left out in turn. Undefined unless the table is a sample of two or more.
 */
export function standardErrors(
  table: LeafTable,
  weights: Float64Array,
  statistic: (weights: Float64Array) => readonly number[],
): number[] | undefined {
  if (!table.sampling && table.kind !== "sampled") return undefined;
  const groups = independentGroups(table);
  const weighted = new Set(groups.filter((_, row) => weights[row] > 0));
  if (weighted.size < 2) return undefined;
  const estimates = [...weighted].map((group) => {
    const kept = weights.map((weight, row) => (groups[row] === group ? 0 : weight));
    const total = kept.reduce((a, b) => a + b);
    return statistic(kept.map((weight) => weight / total));
  });
  const errors = jackknifeErrors(estimates);
  return errors.every(Number.isFinite) ? errors : undefined;
}

/** The standard error of each figure, from the figures without each group in turn. */
export function jackknifeErrors(estimates: readonly (readonly number[])[]): number[] {
  const count = estimates.length;
  return estimates[0].map((first, i) => {
    if (estimates.every((estimate) => estimate[i] === first)) return 0;
    const mean = estimates.reduce((total, estimate) => total + estimate[i], 0) / count;
    const squares = estimates.reduce((total, estimate) => total + (estimate[i] - mean) ** 2, 0);
    return Math.sqrt((squares * (count - 1)) / count);
  });
}

/** Whether the table is a sample that lacks some of its tree's leaves, which may differ from all that it has. */
export function lacksLeaves(table: LeafTable): boolean {
  if (!table.sampling && table.kind !== "sampled") return false;
  return table.size < table.tree.leaves || distinctCount(table) < table.tree.leaves;
}

/** The branches of a level that have weight and are in no row, and the weight of those. */
export function unseenBranches(
  { tree, choices }: LeafTable,
  level: number,
): { names: string[]; weight: number } {
  const seen = new Set(choices[level]);
  const unseen = tree.levels[level].branches.filter(({ weight }, branch) => weight > 0 && !seen.has(branch));
  return {
    names: unseen.map(({ name }) => name),
    weight: unseen.reduce((all, { weight }) => all + weight, 0),
  };
}

export function mismatchNotes(table: LeafTable): string[] {
  const mismatch = sampleMismatch(table);
  if (!mismatch) return [];
  return [
    `Warning: ${mismatch.finding} These results are those of the rows as they stand, and not of the tree. ` +
      (mismatch.isDependence
        ? "A level is credited with some of the effect of those that go with it."
        : "For the tree's, analyse the table that `screen` predicts."),
  ];
}

const MOST_UNSEEN_NAMED = 4;

function unseenNotes(table: LeafTable): string[] {
  const unseen = table.tree.levels.flatMap(({ name }, level) =>
    unseenBranches(table, level).names.map((branch) => `${name} = ${branch}`),
  );
  if (unseen.length === 0) return [];
  const more = unseen.length - MOST_UNSEEN_NAMED;
  const named = `${unseen.slice(0, MOST_UNSEEN_NAMED).join(" or ")}${more > 0 ? `, or ${formatCount(more)} other branches` : ""}`;
  return [`No sampled leaf has ${named}. The effect is unknown, and the standard errors do not include it.`];
}

/** Fewer leaves than this cannot show how much an output varies. */
const FEWEST_CARRIERS = 5;

/** Warns where so few of a sample's leaves carry an output that its standard errors mean little. */
export function sparseNotes(table: LeafTable, output: string): string[] {
  if (!lacksLeaves(table)) return [];
  const { values, weights } = weightedOutput(table, output);
  if (isConstant(values, weights)) {
    return [
      `Warning: "${output}" is the same at every sampled leaf, so the sample cannot show its error. ` +
        `Leaves with up to ${formatPercent(Math.min(1, 3 / table.size), 2)} of the weight may differ.`,
    ];
  }
  const { mean, variance } = weightedMoments(values, weights);
  const carriers =
    1 / values.reduce((all, value, row) => all + ((weights[row] * (value - mean) ** 2) / variance) ** 2, 0);
  if (carriers >= Math.min(FEWEST_CARRIERS, table.size / 10)) return [];
  return [
    `Warning: nearly all the variance of "${output}" comes from about ${Math.round(carriers)} of the sampled leaves, ` +
      "so the standard errors may be far too small. Sample more leaves.",
  ];
}

/** What a reader must know of a sampled table's results, and of those for one `output`; nothing for other tables. */
export function samplingNotes(table: LeafTable, output?: string): string[] {
  if (!table.sampling && table.kind !== "sampled") return [];
  return [
    `Estimated from a sample of ${formatCount(table.size)} leaves; ± is one standard error.`,
    ...mismatchNotes(table),
    ...unseenNotes(table),
    ...(output === undefined ? [] : sparseNotes(table, output)),
  ];
}

/** An error below this is that of arithmetic. */
export const NO_ERROR = 1e-12;

/** "0.31 ± 0.02", or the value alone where it has no sampling error. */
export function plusMinus(
  value: number,
  error: number | undefined,
  format: (value: number) => string = formatNumber,
): string {
  if (error === undefined) return format(value);
  const shown = format(Number(error.toPrecision(2)));
  // An error that the format would round to 0 must not read as exact.
  const isLost = error > NO_ERROR && !/[1-9]/.test(shown);
  return `${format(value)} ± ${isLost ? `<${shown.replace(/0(?=\D*$)/, "1")}` : shown}`;
}
