// One leaf's losses, year by year. With importance sampling, only some years are kept, and each has a weight.
import { ascendingOrder } from "../../stats/weighted.js";

export interface Losses {
  readonly annual: Float64Array;
  /** How many simulated years each one stands for. Without weights, each stands for itself. */
  readonly weights?: Float64Array;
}

export interface YearSample extends Losses {
  /** All that were simulated. */
  readonly years: number;
  /** The numbers of those that were kept, if not all were. */
  readonly kept?: Int32Array;
  /** Of the assets. */
  readonly value: number;
}

/** Each year's weight times a function of its loss, by default the loss itself. */
export function weighted({ annual, weights }: Losses, of?: (loss: number) => number): Float64Array {
  if (!weights) return of ? annual.map(of) : annual;
  return annual.map((loss, i) => weights[i] * (of ? of(loss) : loss));
}

/** The years from the worst down, as far as is needed to make up `count` years. */
export function ranked({ annual, weights }: Losses, count: number = Infinity): Losses {
  if (!weights) return { annual: annual.toSorted().reverse().slice(0, Math.ceil(count)) };
  const order = ascendingOrder(annual).toReversed();
  let reached = 0;
  const worst = order.subarray(0, order.findIndex((i) => (reached += weights[i]) >= count) + 1 || undefined);
  return {
    annual: Float64Array.from(worst, (i) => annual[i]),
    weights: Float64Array.from(worst, (i) => weights[i]),
  };
}

/** Of ranked losses, the one that `count` years reach. A part of a year counts as a whole one. */
export function lossAtRank({ annual, weights }: Losses, count: number): number {
  if (!weights) return annual[Math.min(Math.max(Math.ceil(count), 1), annual.length) - 1];
  let rank = 0;
  for (let reached = weights[0]; reached < count && rank < annual.length - 1;) reached += weights[++rank];
  return annual[rank];
}

const WIDEST_REACH = 0.3;

/** The logarithm of the factor, either side of `count`, within which `smoothedLoss` averages. */
const smoothingReach = (count: number): number => Math.min(WIDEST_REACH, 3 / Math.sqrt(count));

/**
 * The loss that `count` ranked years reach, as a mean over the neighbouring ranks, evenly in their logarithm. Years
 * of unequal weight make a rough curve, whose steps would add to the error of an index and unsettle the jackknife.
 */
function smoothedLoss({ annual, weights }: Losses, count: number): number {
  const [low, high] = [-1, 1].map((side) => count * Math.exp(side * smoothingReach(count)));
  // Sums of differences leave a flat curve exactly as it is.
  const middle = lossAtRank({ annual, weights }, count);
  let [reached, total] = [0, 0];
  for (let i = 0; i < annual.length && reached < high; i++) {
    const from = Math.max(reached, low);
    reached += weights?.[i] ?? 1;
    if (reached > from) total += (annual[i] - middle) * Math.log(Math.min(reached, high) / from);
  }
  return middle + total / Math.log(high / low);
}

/** The estimate of the loss that `count` of a sample's years reach, from its `worst`. */
export const lossReached = (sample: Losses, worst: Losses, count: number): number =>
  (sample.weights ? smoothedLoss : lossAtRank)(worst, count);

/** How many of the worst years `lossReached` may read. */
export const yearsRead = (count: number): number => count * Math.exp(WIDEST_REACH);

/** The mean of the first `count` ranked years, which need not be a whole number of them. */
export function meanOfWorst(worst: Losses, count: number): number {
  const { annual, weights } = worst;
  const edge = lossAtRank(worst, count);
  let excess = 0;
  for (let i = 0; annual[i] > edge; i++) excess += (weights?.[i] ?? 1) * (annual[i] - edge);
  return edge + excess / count;
}
