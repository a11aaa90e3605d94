// Statistics of drawn leaves, with standard errors from the spread of their replicates.
import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { valueAtRank } from "../../stats/weighted.js";
import { tiedQuantileError } from "../../stats/tied-quantile.js";

/** With this many, two standard errors on either side cover the truth 94.6% of the time. */
export const REPLICATES = 32;
const FEWEST_DRAWS = 256;
const MOST_DRAWS = 2 ** 22;
/** A fractile needs this many leaves beyond it. */
const FEWEST_IN_TAIL = 4;

/** How to draw leaves, where a result of a summed table cannot be exact. */
export interface DrawingOptions {
  /** The default is 1. */
  readonly seed?: number;
  /** How many leaves to draw; it is rounded up to a power of two. More give smaller standard errors. */
  readonly draws?: number;
}

/** A drawn figure. */
export interface DrawnFigure {
  readonly value: number;
  readonly error: number;
}

export function checkDrawing({ seed = 1, draws = FEWEST_DRAWS }: DrawingOptions): void {
  checkNumber("seed", seed, { whole: true });
  checkNumber("draws", draws, { whole: true, atLeast: FEWEST_DRAWS, atMost: MOST_DRAWS });
}

const powerOfTwo = (size: number): number => 2 ** Math.ceil(Math.log2(size));

/** How many leaves to draw: as asked, or else `usual`, or as many as the fractiles at `probabilities` need. */
export function drawCount(
  { draws }: DrawingOptions,
  usual: number,
  probabilities: readonly number[] = [],
): number {
  const tail = Math.min(0.5, ...probabilities.map((p) => Math.min(p, 1 - p)));
  const needed = FEWEST_IN_TAIL / tail;
  const size = powerOfTwo(draws ?? Math.max(usual, Math.min(needed, MOST_DRAWS)));
  if (size >= needed) return size;
  throw new InputError(
    `The fractiles of this table come from ${formatCount(size)} drawn leaves, which cannot show a tail of ${Number(tail.toPrecision(6))}. ` +
      `Ask for a less extreme quantile${needed <= MOST_DRAWS ? `, or set draws to ${powerOfTwo(needed)}` : ""}.`,
  );
}

/** The mean of `term` over the rows of each replicate. */
export function replicateMeans(size: number, term: (row: number) => number): Float64Array {
  const means = new Float64Array(REPLICATES);
  const each = size / REPLICATES;
  for (let replicate = 0, row = 0; replicate < REPLICATES; replicate++) {
    let total = 0;
    for (const end = row + each; row < end; row++) total += term(row);
    means[replicate] = total / each;
  }
  return means;
}

export function pooled(means: Float64Array): DrawnFigure {
  const value = sum(means) / means.length;
  const squares = sum(means.map((mean) => (mean - value) ** 2));
  return { value, error: Math.sqrt(squares / (means.length * (means.length - 1))) };
}

export function drawnMoments(values: Float64Array): { mean: DrawnFigure; sd: DrawnFigure } {
  const shift = pooled(replicateMeans(values.length, (row) => values[row] - values[0]));
  const mean = values[0] + shift.value;
  const variance = pooled(replicateMeans(values.length, (row) => (values[row] - mean) ** 2));
  const sd = Math.sqrt(variance.value);
  return {
    mean: { value: mean, error: shift.error },
    sd: { value: sd, error: sd && variance.error / (2 * sd) },
  };
}

/** Fractiles, each with the error of the distribution function there carried back through it (Woodruff, 1952). */
export function drawnQuantiles(values: Float64Array, probabilities: readonly number[]): DrawnFigure[] {
  if (probabilities.length === 0) return [];
  const size = values.length;
  const sorted = values.slice().sort();
  const at = (rank: number): number => valueAtRank(sorted, rank);
  return probabilities.map((probability) => {
    const rank = Math.ceil(probability * size) - 1;
    const value = at(rank);
    const isTied = value === at(rank - 1) || value === at(rank + 1);
    const upTo = pooled(replicateMeans(size, (row) => +(values[row] <= value))).error;
    const below = isTied ? pooled(replicateMeans(size, (row) => +(values[row] < value))).error : upTo;
    const reach = Math.ceil(2 * size * Math.max(upTo, below));
    const [down, up] = [value - at(rank - reach), at(rank + reach) - value];
    // Where many leaves share a value, the fractile can only jump, and the larger jump counts.
    const error = isTied ? Math.max(down, up) / 2 : (down + up) / 4;
    return { value, error: error || tiedQuantileError(sorted, () => 1 / size, size, probability, value) };
  });
}
