import { formatNumber } from "../core/text.js";
import { seededRandom, shuffled } from "../stats/random.js";
import { sum } from "../stats/sum.js";
import { weightedMoments } from "../stats/weighted.js";
import { FREE } from "../tree/fix-levels.js";
import { latticeSize, walkLattice } from "../tree/lattice.js";
import { branchCodes, jointCodes, type Coding, type LevelCodes, type Rows } from "../tree/level-codes.js";
import type { VarianceShares } from "./shares.js";
import { orderChances } from "./shapley-terms.js";

/** Beyond this many cells, or levels, Shapley effects average over random orders in place of all. */
const MOST_CELLS = 2e8;
const MOST_LEVELS = 22;
const RANDOM_ORDERS = 200;

/** Weights, and weighted values centred and scaled to a variance of 1. */
type Columns = readonly [weights: Float64Array, weighted: Float64Array];

function explainedBy({ codes, count }: Coding, [weights, weighted]: Columns): number {
  const [mass, moment] = [new Float64Array(count), new Float64Array(count)];
  for (let row = 0; row < codes.length; row++) {
    mass[codes[row]] += weights[row];
    moment[codes[row]] += weighted[row];
  }
  return sum(mass.map((weight, cell) => (weight > 0 ? moment[cell] ** 2 / weight : 0)));
}

/** The explained share of every subset of `levels`, by bit mask. */
function everySubset(levels: readonly LevelCodes[], columns: Columns): Float64Array {
  const explained = new Float64Array(2 ** levels.length);
  walkLattice(levels, columns, (fixed, sums) => {
    let mask = 0;
    for (let i = 0; i < fixed.length; i++) if (fixed[i] !== FREE) mask |= 1 << i;
    if (mask > 0 && sums[1] > 0) explained[mask] += sums[2] ** 2 / sums[1];
  });
  return explained;
}

function exactShapley(explained: Float64Array, count: number): number[] {
  const chance = orderChances(count);
  const effects = new Array<number>(count).fill(0);
  const orders = new Uint8Array(explained.length);
  explained.forEach((share, mask) => {
    orders[mask] = orders[mask >> 1] + (mask & 1);
    for (let i = 0; i < count; i++) {
      if (!(mask & (1 << i))) effects[i] += chance[orders[mask]] * (explained[mask | (1 << i)] - share);
    }
  });
  return effects;
}

function shapleyByOrders(levels: readonly Coding[], columns: Columns): { effects: number[]; error: number } {
  const random = seededRandom(0);
  const gains = levels.map(() => new Float64Array(RANDOM_ORDERS));
  for (let draw = 0; draw < RANDOM_ORDERS; draw++) {
    const order = shuffled(levels.length, random);
    for (const sequence of [order, order.toReversed()]) {
      let cells: Coding | undefined;
      let before = 0;
      for (const level of sequence) {
        cells = cells ? jointCodes(cells, levels[level]) : levels[level];
        const after = explainedBy(cells, columns);
        gains[level][draw] += (after - before) / 2;
        before = after;
      }
    }
  }
  const moments = gains.map((gain) => weightedMoments(gain, new Float64Array(RANDOM_ORDERS).fill(1)));
  const error = Math.sqrt(Math.max(...moments.map(({ variance }) => variance)) / (RANDOM_ORDERS - 1));
  return { effects: moments.map(({ mean }) => mean), error };
}

/** Variance shares of any weighted rows, by their definition. A level's absence counts as one more branch. */
export function rowShares(rows: Rows, values: Float64Array, weights: Float64Array): VarianceShares {
  const { mean, variance } = weightedMoments(values, weights);
  const scale = Math.sqrt(variance * sum(weights)) || 1;
  const columns: Columns = [weights, values.map((value, row) => (weights[row] * (value - mean)) / scale)];
  const codings = rows.tree.levels.map((_, level) => branchCodes(rows, level));
  const varying = codings.flatMap(({ count }, level) => (count > 1 ? [level] : []));
  const levels = varying.map((level): LevelCodes => {
    const { codes, count } = codings[level];
    const factors = Array.from({ length: count }, (_, i) => new Float64Array(count).fill(1, i, i + 1));
    return { codes, count, factors };
  });

  const cells = Math.min(latticeSize(levels), values.length * 2 ** levels.length);
  const subsets = levels.length <= MOST_LEVELS && cells <= MOST_CELLS && everySubset(levels, columns);
  const { effects, error } = subsets
    ? { effects: exactShapley(subsets, levels.length), error: 0 }
    : shapleyByOrders(levels, columns);
  const first = (chosen: readonly number[]): number => {
    const places = chosen.map((level) => varying.indexOf(level)).filter((place) => place >= 0);
    if (subsets) return subsets[places.reduce((mask, place) => mask | (1 << place), 0)];
    if (places.length === 0) return 0;
    return explainedBy(places.map((place): Coding => levels[place]).reduce(jointCodes), columns);
  };
  const notes: string[] = [];
  if (!subsets) {
    notes.push(
      `There are too many orders of the levels to try, so Shapley effects average ${2 * RANDOM_ORDERS} of them, ` +
        `with a standard error of at most ${formatNumber(error, 1)}.`,
    );
  }
  return {
    mean,
    variance,
    first,
    total: (chosen) => Math.max(0, 1 - first(varying.filter((level) => !chosen.includes(level)))),
    shapley: codings.map((_, level) => effects[varying.indexOf(level)] ?? 0),
    independent: false,
    notes,
  };
}
