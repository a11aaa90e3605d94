import type { Random } from "../../stats/random.js";
import { shuffled } from "../../stats/random.js";
import { effectiveCount, normalisedWeights } from "../../stats/samples.js";
import { weightedMoments } from "../../stats/weighted.js";
import type { CodedInput } from "./sample.js";

/** The runs that the estimate rests on: of positive weight, and in random order, as a file may be sorted. */
export interface Runs {
  readonly inputs: readonly CodedInput[];
  readonly values: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
  /** Kish's effective number of runs. */
  readonly effective: number;
  /** How many rows were copies of others, and how many were left out for speed. */
  readonly copies: number;
  readonly spare: number;
}

/** Beyond this many runs the errors are a few thousandths, and time and memory go on growing. */
const MOST_RUNS = 50_000;

/**
 * Adds the weight of each copy of a row to the first, since a copy would be its own nearest neighbour. Where the
 * inputs have few values, equal rows are separate draws, and stay.
 */
function mergeCopies(inputs: readonly CodedInput[], values: Float64Array, weights: Float64Array): number {
  const firsts = new Map<number, number[]>();
  const copies: [copy: number, first: number][] = [];
  values.forEach((value, row) => {
    if (weights[row] === 0) return;
    const key = inputs.reduce((key, input) => key * 1.618 + input.values[row], value);
    const alike = firsts.get(key) ?? [];
    const first = alike.find(
      (other) =>
        values[other] === value && inputs.every((input) => input.values[other] === input.values[row]),
    );
    if (first !== undefined) copies.push([row, first]);
    else if (alike.length < 8) firsts.set(key, [...alike, row]);
  });
  const isContinuous = (input: CodedInput): boolean =>
    !input.isCategorical && new Set(input.values).size > Math.max(50, firsts.size / 2);
  if (copies.length === 0 || !inputs.some(isContinuous)) return 0;
  for (const [copy, first] of copies) [weights[first], weights[copy]] = [weights[first] + weights[copy], 0];
  return copies.length;
}

export function runsOf(
  inputs: readonly CodedInput[],
  values: Float64Array,
  given: Float64Array,
  random: Random,
): Runs {
  const all = given.slice();
  const copies = mergeCopies(inputs, values, all);
  const weighted = shuffled(values.length, random).filter((row) => all[row] > 0);
  // Where weights differ much, the heavy runs are the sample: those that are left out are drawn by lightness.
  const { rows, floor } = thinned(weighted, all, random);
  const pick = (column: Float64Array): Float64Array => Float64Array.from(rows, (row) => column[row]);
  const weights = normalisedWeights(
    rows.length,
    pick(all).map((weight) => Math.max(weight, floor)),
  );
  return {
    inputs: inputs.map((input) => ({ ...input, values: pick(input.values) })),
    values: pick(values),
    weights,
    effective: effectiveCount(weights),
    copies,
    spare: weighted.length - rows.length,
  };
}

/** Keeps a run that is lighter than `floor` with the chance that makes up for raising it to that weight. */
function thinned(
  rows: Int32Array,
  weights: Float64Array,
  random: Random,
): { rows: Int32Array; floor: number } {
  if (rows.length <= MOST_RUNS) return { rows, floor: 0 };
  const floor = 1 / MOST_RUNS;
  return { rows: rows.filter((row) => weights[row] > floor * random()), floor };
}

/** `values` with a weighted mean of 0 and variance of 1; all 0 if they do not vary. */
export function standardised(values: Float64Array, weights: Float64Array): Float64Array {
  const { mean, variance } = weightedMoments(values, weights);
  const scale = variance > 0 ? 1 / Math.sqrt(variance) : 0;
  return values.map((value) => (value - mean) * scale);
}
