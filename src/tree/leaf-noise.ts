// A leaf's output may itself be an estimate, from a finite number of simulated events. The leaves' errors are taken as
// independent of one another.
import { formatNumber } from "../core/text.js";
import { sum } from "../stats/sum.js";
import { weightedMoments } from "../stats/weighted.js";
import { weightedOutput, type LeafTable } from "./leaf-table.js";
import { choicesAt } from "./leaves.js";
import { isSummed, type AnyLeafTable } from "./sum/summed-table.js";

/** The standard error of each leaf's value, by the column of values. */
export const leafNoise = new WeakMap<Float64Array, Float64Array>();

/** What the finite number of a run's events does to one output. */
export interface EventNoise {
  /** The standard error of the weighted mean. */
  readonly meanError: number;
  /** The share of the variance between the leaves that the noise alone would give. It is at most 1. */
  readonly varianceShare: number;
}

const errorOfSum = (factors: Float64Array, errors: Float64Array): number =>
  Math.sqrt(sum(factors.map((factor, row) => (factor * errors[row]) ** 2)));

const percent = (share: number): string => `${formatNumber(100 * share, 2)}%`;

export function eventNoise(table: AnyLeafTable, name: string): EventNoise | undefined {
  const errors = isSummed(table) ? undefined : leafNoise.get(table.outputs[name].values);
  if (!errors) return undefined;
  const { values, weights } = weightedOutput(table as LeafTable, name);
  const added = sum(weights.map((weight, row) => weight * (1 - weight) * errors[row] ** 2));
  const { variance } = weightedMoments(values, weights);
  return {
    meanError: errorOfSum(weights, errors),
    varianceShare: added > 0 ? Math.min(1, added / variance) : 0,
  };
}

/** For a summary: the noise of the first output that has any, and of the noisiest. */
export function noiseNotes(table: AnyLeafTable, names: readonly string[]): string[] {
  const noisy = names.flatMap((name) => {
    const noise = eventNoise(table, name);
    if (!noise?.meanError) return [];
    const { values, weights } = weightedOutput(table as LeafTable, name);
    return [{ name, ...noise, relative: noise.meanError / Math.abs(weightedMoments(values, weights).mean) }];
  });
  if (noisy.length === 0) return [];
  const worst = noisy.reduce((most, each) => (each.relative > most.relative ? each : most));
  const [{ name, relative, varianceShare }] = noisy;
  const others =
    worst.name === name
      ? ""
      : ` The noisiest mean is that of "${worst.name}", at ${percent(worst.relative)}.`;
  return [
    `The run's events are a random sample. That gives the mean of "${name}" a standard error of ${percent(relative)}, ` +
      `and makes about ${percent(varianceShare)} of its variance between realizations.${others}`,
  ];
}

export function sensitivityNoiseNotes(table: AnyLeafTable, name: string): string[] {
  const share = eventNoise(table, name)?.varianceShare;
  if (!share) return [];
  return [
    `About ${percent(share)} of this variance is the sampling noise of the run's events, and belongs to no level. ` +
      "It raises the total indices of all levels, and lowers the first-order indices of those that matter. Simulate more events to lessen it.",
  ];
}

/** The weights of `part`, whose rows are some of those of `table`, at the rows of `table`. */
function weightsAtRows(table: LeafTable, part: LeafTable, name: string): Float64Array {
  const key = ({ tree, choices }: LeafTable, row: number): string =>
    JSON.stringify(choicesAt(tree, choices, row));
  const waiting = new Map<string, number[]>();
  weightedOutput(part, name).weights.forEach((weight, row) => {
    if (!waiting.get(key(part, row))?.push(weight)) waiting.set(key(part, row), [weight]);
  });
  return table.weights.map((_, row) => waiting.get(key(table, row))?.shift() ?? 0);
}

/** How far a new run of a trimmed tree may be from its prediction, for the noisiest of the outputs. */
export function trimNoiseNotes(
  table: AnyLeafTable,
  subtree: { readonly table: LeafTable },
  names: readonly string[],
): string[] {
  if (isSummed(table)) return [];
  const byWeights = new Map<Float64Array, Float64Array>();
  const noisy = names.flatMap((name) => {
    const { values, weights } = weightedOutput(table, name);
    const errors = leafNoise.get(values);
    const mean = errors && Math.abs(weightedMoments(values, weights).mean);
    if (!errors || !mean || !Object.hasOwn(subtree.table.outputs, name)) return [];
    if (!byWeights.has(weights)) byWeights.set(weights, weightsAtRows(table, subtree.table, name));
    const kept = byWeights.get(weights) as Float64Array;
    const gap = errorOfSum(kept.map((weight, row) => weight - weights[row]), errors) / mean; // prettier-ignore
    // The new run has noise of its own, as large as that of the leaves that were kept.
    return [{ name, gap, rerun: (Math.SQRT2 * errorOfSum(kept, errors)) / mean }];
  });
  if (noisy.length === 0) return [];
  const { name, gap, rerun } = noisy.reduce((most, each) => (each.rerun > most.rerun ? each : most));
  return [
    `These errors include the sampling noise of the run's events. For "${name}", it gives the error in the mean a standard error of ${percent(gap)}, ` +
      `and a new run of the trimmed tree will differ from the predicted mean by about ${percent(rerun)}. Four times the events would halve both.`,
  ];
}
