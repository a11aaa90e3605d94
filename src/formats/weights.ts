import { InputError } from "../core/errors.js";
import { formatNumber } from "../core/text.js";
import { sum } from "../stats/sum.js";
import { WEIGHT_TOLERANCE } from "../tree/logic-tree.js";

/** Rounding explains no larger gap than this: six weights of 0.17 pass, and three of 0.3 do not. */
export const MOST_ROUNDING = 0.0201;
const WEIGHTS_SAMPLED = 5000;

/** How far each weight may be from its true value, judging by the digits that all were written with. */
export function roundingOf(weights: ArrayLike<number>): (weight: number) => number {
  let figures = 0;
  let decimals = 0;
  const step = Math.ceil(weights.length / WEIGHTS_SAMPLED);
  for (let i = 0; i < weights.length; i += step) {
    const [mantissa, exponent] = weights[i].toExponential(13).split("e");
    const count = mantissa.replace(/0+$/, "").length - 1;
    figures = Math.max(figures, count);
    decimals = Math.max(decimals, count - 1 - Number(exponent));
  }
  const floor = 0.5 * 10 ** -decimals;
  return (weight) => Math.max(floor, 0.5 * 10 ** (Math.floor(Math.log10(weight)) + 1 - figures));
}

/** What the weights were meant to sum to, 1 or 100, if they do so but for rounding. */
export function intendedTotal(weights: ArrayLike<number>): number | undefined {
  const total = sum(weights);
  const target = total > 10 ? 100 : 1;
  const gap = Math.abs(total - target);
  if (gap <= WEIGHT_TOLERANCE * target) return target;
  const rounding = sum(Float64Array.from(weights, roundingOf(weights)));
  return gap <= Math.min(rounding * (1 + 1e-9), MOST_ROUNDING * target) ? target : undefined;
}

/**
 * Weights as people type them, scaled to sum to 1. Percentages and rounding add a line to `notes`.
 * `what` starts a sentence: 'The weights of level "gmm"'.
 */
export function normaliseWeights(
  what: string,
  weights: ArrayLike<number>,
  notes: string[],
  cure: string = "",
): Float64Array {
  const total = sum(weights);
  const target = intendedTotal(weights);
  if (!target) {
    throw new InputError(
      `${what} sum to ${formatNumber(total, 7)}, not 1. Look for a mistyped weight or a missing row. ${cure}`.trimEnd(),
    );
  }
  if (target === 100) notes.push(`${what} were read as percentages.`);
  if (Math.abs(total / target - 1) > WEIGHT_TOLERANCE) {
    notes.push(`${what} sum to ${formatNumber(total, 7)}. They were taken as rounded, and renormalised.`);
  }
  // Weights that are already right keep their last digit.
  return Float64Array.from(weights, (weight) => (Math.abs(total - 1) < 1e-14 ? weight : weight / total));
}

/** Whether `given`, scaled to sum to 1, are `products` but for the digits that they were written with. */
export function agreeButForRounding(given: Float64Array, products: Float64Array): boolean {
  const total = sum(given);
  if (given.every((weight, row) => Math.abs(weight / total - products[row]) <= 1e-6 * products[row]))
    return true;
  const rounding = given.map(roundingOf(given));
  // The products are rounded too, as they come from sums of the rounded weights.
  const slack = 1e-6 + Math.min(sum(rounding) / total, 1e-3);
  const gaps = given.map((weight, row) => Math.abs(weight / total - products[row]));
  return (
    sum(gaps) <= MOST_ROUNDING &&
    gaps.every((gap, row) => gap <= (1.5 * rounding[row]) / total + slack * products[row])
  );
}
