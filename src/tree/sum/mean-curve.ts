import { logCrossing } from "../../stats/interpolate.js";
import { momentsByWeights } from "./moments.js";
import { probabilityOf, type OutputFormula } from "./terms.js";
import type { SumLayout } from "./variables.js";

export type LevelFormula = Extract<OutputFormula, { kind: "level" }>;

/** As `logCrossing`, for a curve whose points are costly: only a few are asked for, first those `near` a level. */
export function lazyCrossing(
  levels: readonly number[],
  heightAt: (point: number) => number,
  target: number,
  near?: number,
): number {
  let [low, high] = [-1, levels.length];
  const heights = [0, 0];
  const start = near === undefined ? NaN : levels.findLastIndex((level) => level <= near);
  while (high - low > 1) {
    const middle = [start, start + 1].find((point) => point > low && point < high) ?? (low + high) >> 1;
    const height = heightAt(middle);
    if (height >= target) [low, heights[0]] = [middle, height];
    else [high, heights[1]] = [middle, height];
  }
  return low < 0 ? 0 : logCrossing(levels.slice(low, low + 2), heights, target);
}

/** The formula of one point of the curve on which a level is read: what its mean curve is the mean of. */
export function pointFormula({ column, time, useRates }: LevelFormula, point: number): OutputFormula {
  return time === undefined || useRates
    ? { kind: "sum", column: column + point }
    : { kind: "probability", column: column + point, time };
}

/** The height of the mean curve, from the mean of a point's formula. */
export const heightOfMean = ({ time, useRates }: LevelFormula, mean: number): number =>
  useRates && time !== undefined ? probabilityOf(mean, time) : mean;

/** The height of that curve at which the level is read. */
export const targetOf = ({ rate, time }: LevelFormula): number =>
  time === undefined ? rate : probabilityOf(rate, time);

/** The level on the exact mean curve, by the variables' weights. Undefined where that curve must be drawn. */
export function levelOnMeanCurve(
  layout: SumLayout,
  formula: LevelFormula,
): ((weights: Float64Array) => number) | undefined {
  const points = [momentsByWeights(layout, pointFormula(formula, 0))];
  if (!points[0]) return undefined;
  const meanAt = (point: number, weights: Float64Array): number =>
    (points[point] ??= momentsByWeights(layout, pointFormula(formula, point)))?.(weights).mean as number;
  return (weights) =>
    lazyCrossing(formula.levels, (point) => heightOfMean(formula, meanAt(point, weights)), targetOf(formula));
}
