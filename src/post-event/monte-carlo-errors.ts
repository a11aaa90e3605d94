import type { Interval } from "../stats/distribution.js";
import { ascendingOrder } from "../stats/order.js";
import { sum } from "../stats/sum.js";
import { weightedQuantiles } from "../stats/weighted.js";
import type { PosteriorLossSummary } from "./posterior.js";

/** The standard error of each figure, from one seed of the catalogue to another. */
export type LossEstimateErrors = Pick<PosteriorLossSummary, "mean" | "median" | "intervals">;

/** Simulated losses. Those of one rupture are not independent, and nor are those of one field. */
export interface LossSample {
  readonly losses: Float64Array;
  /** They sum to 1. */
  readonly weights: Float64Array;
  readonly ruptures: Uint32Array;
  readonly fields?: Uint32Array;
}

const SHARES = [0.5, 0.25, 0.75, 0.15, 0.85, 0.05, 0.95];

const figuresOf = (mean: number, [median, ...ends]: readonly number[]): LossEstimateErrors => {
  const interval = (i: number): Interval => [ends[2 * i], ends[2 * i + 1]];
  return { mean, median, intervals: { 50: interval(0), 70: interval(1), 90: interval(2) } };
};

export function lossFigures({ losses, weights }: LossSample): LossEstimateErrors {
  return figuresOf(
    sum(losses.map((loss, i) => loss * weights[i])),
    weightedQuantiles(losses, weights, SHARES),
  );
}

/** The standard error of the weighted mean of `values`, with the terms of one rupture, or field, summed first. */
function errorOfMean(values: Float64Array, { weights, ruptures, fields }: LossSample): number {
  let mean = 0;
  for (let i = 0; i < values.length; i++) mean += weights[i] * values[i];
  const variance = (groups: Uint32Array): number => {
    let last = 0;
    for (let i = 0; i < groups.length; i++) last = Math.max(last, groups[i]);
    const totals = new Float64Array(last + 1);
    for (let i = 0; i < groups.length; i++) totals[groups[i]] += weights[i] * (values[i] - mean);
    return sum(totals.map((total) => total * total));
  };
  if (!fields) return Math.sqrt(variance(ruptures));
  // Each draw's own noise is in both groupings, and must count once.
  const [ofRuptures, ofFields, ofDraws] = [ruptures, fields, fields.map((_, i) => i)].map(variance);
  return Math.sqrt(Math.max(ofRuptures, ofFields, ofRuptures + ofFields - ofDraws));
}

/** A quantile's error is that of the share below it, carried through the distribution (Woodruff, 1952). */
export function monteCarloErrors(sample: LossSample): LossEstimateErrors {
  const { losses, weights } = sample;
  const [order, isBelow] = [ascendingOrder(losses), new Float64Array(losses.length)];
  const shares = weightedQuantiles(losses, weights, SHARES, order).flatMap((quantile, i) => {
    for (let event = 0; event < losses.length; event++) isBelow[event] = losses[event] <= quantile ? 1 : 0;
    const error = errorOfMean(isBelow, sample);
    return [SHARES[i] - error, SHARES[i] + error];
  });
  const ends = weightedQuantiles(losses, weights, shares, order);
  return figuresOf(
    errorOfMean(losses, sample),
    SHARES.map((_, i) => (ends[2 * i + 1] - ends[2 * i]) / 2),
  );
}
