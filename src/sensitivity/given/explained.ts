// Var(E[Y | some inputs]) / Var(Y), from one sample. A regression takes the smooth part. What its residuals share
// with those of their neighbours in these inputs is the rest: in one input, the rank estimator of Gamboa and others
// (2022), and in several that of Broto, Bachoc and Depecker (2020). On the output itself, those two are far off
// beyond three or four inputs, where no neighbour is near.
import type { Random } from "../../stats/random.js";
import { sum } from "../../stats/sum.js";
import type { Basis } from "./basis.js";
import { addMultiple, dot, product } from "./columns.js";
import { nearestNeighbours } from "./neighbours.js";
import type { Regression } from "./regression.js";
import type { Runs } from "./runs.js";

/** A share of the variance, or a sum of multiples of some. */
export interface Share {
  readonly value: number;
  /** What each batch of runs adds to its error. Their squares sum to its variance. */
  readonly errors: Float64Array;
  /** The part of the value that the neighbours found. */
  readonly local: number;
}

const BATCHES = 200;
/** Of many independent inputs, the search for fine detail keeps to the strongest. */
const MOST_SEARCHED = 6;
const MOST_DIMENSIONS = 6;
/** Residuals with less of the variance than this are not searched. */
const NEGLIGIBLE = 0.004;
/** What neighbours share counts from this many standard errors up. */
const CLEAR = 3;

export function combined(parts: readonly (readonly [multiple: number, share: Share])[]): Share {
  const errors = new Float64Array(BATCHES);
  for (const [multiple, share] of parts) addMultiple(errors, multiple, share.errors);
  const total = (key: "value" | "local"): number => sum(parts.map(([by, share]) => by * share[key]));
  return { value: total("value"), errors, local: total("local") };
}

/** The share that each input adds in the regression alone, when they are taken in `order`. */
export function fittedGains(regression: Regression, order: ArrayLike<number>): number[] {
  const places: number[] = [];
  for (let place = 0; place < order.length; place++) places[order[place]] = place;
  const last = regression.terms.map(({ factors }) =>
    Math.max(-1, ...factors.map(({ input }) => places[input])),
  );
  const terms = [...last.keys()].sort((a, b) => last[a] - last[b]);
  const gains = places.map(() => 0);
  regression.factorise(terms).steps.forEach((step, i) => {
    if (last[terms[i]] >= 0) gains[order[last[terms[i]]]] += step * step;
  });
  return gains;
}

/** Each run's part of the unexplained variance. Its leverage makes up for the fit's having seen it. */
function losses({ terms }: Regression, chosen: readonly number[], residuals: Float64Array): Float64Array {
  const leverages = new Float64Array(residuals.length);
  for (const term of chosen) {
    const { column } = terms[term];
    for (let i = 0; i < column.length; i++) leverages[i] += column[i] * column[i];
  }
  for (let i = 0; i < residuals.length; i++)
    leverages[i] = (residuals[i] * residuals[i]) / (1 - Math.min(0.8, leverages[i]));
  return leverages;
}

/** Each run's weighted residual times the weighted mean of its neighbours'. Undefined if chance could explain them. */
function sharedParts(
  residuals: Float64Array,
  roots: Float64Array,
  near: Int32Array,
): Float64Array | undefined {
  const count = near.length / residuals.length;
  const weighted = product(residuals, roots);
  const parts = weighted.map((own, row) => {
    let total = 0;
    let weight = 0;
    for (let i = row * count; i < (row + 1) * count; i++) {
      total += weighted[near[i]];
      weight += roots[near[i]] * roots[near[i]];
    }
    return (own * total) / weight;
  });
  // Most pairs count twice, once from each end.
  return sum(parts) > CLEAR * Math.sqrt(2 * dot(parts, parts)) ? parts : undefined;
}

/** Gives the function that estimates the share which a set of inputs explains. */
export function explainer(
  runs: Runs,
  bases: readonly Basis[],
  partners: readonly number[][],
  regression: Regression,
  random: Random,
): (inputs: readonly number[]) => Share {
  const all = [...bases.keys()];
  const [forward, backward] = [all, all.toReversed()].map((order) => fittedGains(regression, order));
  const scales = all.map((input) => 0.1 + Math.sqrt((forward[input] + backward[input]) / 2));
  const leading = all.toSorted((a, b) => scales[b] - scales[a]).slice(0, MOST_SEARCHED);
  // The jitter breaks ties at random, so that runs with the same inputs do not all take the same neighbours.
  const axes = bases.map(({ places }, input) =>
    places.map((place) => scales[input] * place + 1e-9 * random()),
  );
  const whole = regression.fit(regression.within(all)).residuals;
  const variances = losses(regression, [0], regression.target);
  const variance = sum(variances);

  const ofWhole = new Map<string, Float64Array | undefined>();
  const shared = (inputs: readonly number[], own: Float64Array): Float64Array | undefined => {
    // Where these inputs tell nothing of the others, terms with the others average to 0, and would only add noise.
    const isApart = inputs.every((input) => partners[input].every((other) => inputs.includes(other)));
    const residuals = isApart ? whole : own;
    const chosen = inputs
      .filter((input) => bases[input].distinct > 1)
      .filter((input) => !isApart || inputs.length <= 2 || leading.includes(input))
      .sort((a, b) => scales[b] - scales[a])
      .slice(0, MOST_DIMENSIONS);
    if (chosen.length === 0 || dot(residuals, residuals) < NEGLIGIBLE) return undefined;
    const key = chosen.join();
    if (isApart && ofWhole.has(key)) return ofWhole.get(key);
    const count = chosen.length === 1 ? Math.ceil(Math.cbrt(runs.values.length) / 2) : isApart ? 2 : 4;
    const near = nearestNeighbours(
      chosen.map((input) => axes[input]),
      count,
    );
    const parts = sharedParts(residuals, regression.roots, near);
    if (isApart) ofWhole.set(key, parts);
    return parts;
  };

  const estimate = (inputs: readonly number[]): Share => {
    const { terms, residuals } = regression.fit(regression.within(inputs));
    const left = losses(regression, terms, residuals);
    const parts = shared(inputs, residuals);
    if (parts) addMultiple(left, -1, parts);
    const unexplained = sum(left) / variance;
    const errors = new Float64Array(BATCHES);
    for (let i = 0; i < left.length; i++)
      errors[i % BATCHES] += (unexplained * variances[i] - left[i]) / variance;
    return { value: 1 - unexplained, errors, local: parts ? sum(parts) / variance : 0 };
  };
  const known = new Map<string, Share>();
  return (inputs) => {
    const key = inputs.toSorted((a, b) => a - b).join();
    if (!known.has(key)) known.set(key, estimate(inputs));
    return known.get(key) as Share;
  };
}
