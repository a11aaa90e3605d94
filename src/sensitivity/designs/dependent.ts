// Saltelli's design for inputs that a copula joins: Kucherenko, Tarantola and Annoni (2012).
import { InputError } from "../../core/errors.js";
import { seededRandom, shuffled } from "../../stats/random.js";
import { shapleyTerms } from "../shapley-terms.js";
import type { Input } from "./inputs.js";

/** The dependence between a design's inputs, in their order. Every copula is one. */
export interface InputDependence {
  conditionalQuantiles(order: readonly number[]): (point: Float64Array, known: number) => void;
}

/** A run that keeps A's values of the first `kept` inputs in `order`, and draws the others given those. */
interface Redraw {
  readonly order: readonly number[];
  readonly kept: number;
}

/** With more inputs than this, the Shapley effects follow random orders in place of all subsets. */
const MOST_EXACT = 4;
/** So many rows in turn share an order, so that they keep the balance of a Sobol sequence. */
const ROWS_AN_ORDER = 16;

const firstOf = (chosen: readonly number[], count: number): Redraw => ({
  order: [...chosen, ...[...Array(count).keys()].filter((input) => !chosen.includes(input))],
  kept: chosen.length,
});

/** The runs of each row: beside Saltelli's 2d + 2, those that only the Shapley effects need. */
export const dependentBlock = (count: number): number =>
  2 * count + 2 + (count === MOST_EXACT ? 6 : Math.max(0, 2 * (count - 3)));

/** The runs after A of the rows in one stretch: B, C and D for each input, and then the Shapley effects'. */
function redraws(count: number, seed: number, stretch: number): Redraw[] {
  const inputs = [...Array(count).keys()];
  const order = Array.from(shuffled(count, seededRandom(seed, 2 ** 30 + stretch)));
  const middle =
    count === MOST_EXACT
      ? inputs.flatMap((b) => inputs.slice(0, b).map((a) => firstOf([a, b], count)))
      : [order, order.toReversed()].flatMap((order) => inputs.slice(2, -1).map((kept) => ({ order, kept })));
  return [
    firstOf([], count),
    ...inputs.flatMap((input) => [firstOf(inputs.toSpliced(input, 1), count), firstOf([input], count)]),
    ...middle,
  ];
}

/** To hold a branch is to know less than to hold the number that drew it, which is all that a copula can do. */
function checkBranchesApart(inputs: readonly Input[], copula: InputDependence): void {
  inputs.forEach(({ name, branches }, input) => {
    if (!branches || branches.length === 1) return;
    const draw = copula.conditionalQuantiles(firstOf([input], inputs.length).order);
    const [low, high] = [0.1, 0.7].map((u) => new Float64Array(inputs.length).fill(0.3).with(input, u));
    for (const point of [low, high]) draw(point, 1);
    if (low.every((u, other) => other === input || Math.abs(u - high[other]) < 1e-9)) return;
    throw new InputError(
      `Input "${name}" has branches, and in a design only continuous inputs can depend on others. Give it correlations ` +
        "of 0 in a Gaussian copula, or run the model on copula.sample and use sampleSensitivity.",
    );
  });
}

/** Each input's numbers in every run, from the independent probabilities of A and then of B. */
export function dependentColumns(
  inputs: readonly Input[],
  copula: InputDependence,
  probabilities: readonly Float64Array[],
  seed: number,
): Float64Array[] {
  const [count, rows] = [inputs.length, probabilities[0].length];
  if (typeof copula?.conditionalQuantiles !== "function" || count < 2)
    throw new InputError("Give a copula, such as gaussian({ correlation: 0.5 }), and at least two inputs.");
  checkBranchesApart(inputs, copula);
  const block = dependentBlock(count);
  const columns = inputs.map(() => new Float64Array(rows * block));
  const [a, point] = [new Float64Array(count), new Float64Array(count)];
  const drawA = copula.conditionalQuantiles([...inputs.keys()]);
  for (let start = 0; start < rows; start += ROWS_AN_ORDER) {
    const runs = redraws(count, seed, start / ROWS_AN_ORDER);
    const draws = runs.map(({ order }) => copula.conditionalQuantiles(order));
    for (let row = start; row < Math.min(rows, start + ROWS_AN_ORDER); row++) {
      for (let i = 0; i < count; i++) a[i] = probabilities[i][row];
      drawA(a, 0);
      for (let i = 0; i < count; i++) columns[i][row * block] = a[i];
      runs.forEach(({ order, kept }, run) => {
        order.forEach((i, place) => (point[i] = place < kept ? a[i] : probabilities[count + i][row]));
        draws[run](point, kept);
        for (let i = 0; i < count; i++) columns[i][row * block + 1 + run] = point[i];
      });
    }
  }
  return columns.map((column, i) => inputs[i].at(column));
}

/**
 * Over the rows from `first` up to `end`: the variance, each input's first-order and total part of it, and then each
 * input's Shapley part.
 */
export function dependentVariances(
  values: Float64Array,
  count: number,
  centre: number,
  seed: number,
  [first, end]: readonly [number, number],
): Float64Array {
  const block = dependentBlock(count);
  const sums = new Float64Array(1 + 3 * count);
  const explained = new Float64Array(block + 1);
  for (let start = first; start < end;) {
    const stretch = Math.floor(start / ROWS_AN_ORDER);
    const runs = redraws(count, seed, stretch);
    explained.fill(0);
    for (const stop = Math.min(end, (stretch + 1) * ROWS_AN_ORDER); start < stop; start++) {
      const at = start * block;
      const [a, b] = [values[at] - centre, values[at + 1] - centre];
      const whole = (a * a + b * b) / 2;
      explained[block] += whole;
      for (let run = 1; run < runs.length; run++) {
        const other = values[at + 1 + run] - centre;
        // Each form is the steadier where it is small: a product for few inputs kept, and Jansen's for many.
        const isTotal = run <= 2 * count ? run % 2 === 1 : runs[run].kept > count / 2;
        explained[run] += isTotal ? whole - (a - other) ** 2 / 2 : a * (other - b);
      }
    }
    const places = new Map(runs.map(({ order, kept }, run) => [order.slice(0, kept).sort().join(), run]));
    const of = (set: readonly number[]): number => explained[places.get(set.toSorted().join()) ?? block];
    const orders = runs.slice(2 * count + 1).flatMap(({ order, kept }) => (kept === 2 ? [order] : []));
    sums[0] += explained[block];
    for (let i = 0; i < count; i++) {
      sums[1 + 2 * i] += explained[2 + 2 * i];
      sums[2 + 2 * i] += explained[block] - explained[1 + 2 * i];
      if (count <= MOST_EXACT) {
        for (const [multiple, set] of shapleyTerms(count, i)) sums[1 + 2 * count + i] += multiple * of(set);
        continue;
      }
      for (const order of orders) {
        const place = order.indexOf(i);
        sums[1 + 2 * count + i] += (of(order.slice(0, place + 1)) - of(order.slice(0, place))) / 2;
      }
    }
  }
  return sums.map((total) => total / (end - first));
}
