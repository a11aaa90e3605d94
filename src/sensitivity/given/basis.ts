import { normalQuantile } from "../../stats/gaussian.js";
import { ascendingOrder } from "../../stats/order.js";
import { addMultiple, dot, product, squaredProducts } from "./columns.js";
import { standardised, type Runs } from "./runs.js";
import type { CodedInput } from "./sample.js";

/** Functions of one input, at each run. */
export interface Basis {
  /** Orthonormal under the weights, of mean 0, and the smoothest first. A constant input has none. */
  readonly functions: readonly Float64Array[];
  /** Whether the input has so few values that the functions span all its effects. */
  readonly isComplete: boolean;
  /** Where each run lies between 0 and 1, for finding neighbours: its rank. */
  readonly places: Float64Array;
  /** The number of different values. */
  readonly distinct: number;
}

const MOST_COSINES = 20;
const MOST_CATEGORIES = 40;
/** A numeric input with no more values than this gets an effect for each. */
const FEW_VALUES = 12;

/** The weight below each run's value, with half of its own; and the different values, the heaviest first. */
function ranked(values: Float64Array, weights: Float64Array): { places: Float64Array; kinds: number[] } {
  const order = ascendingOrder(values);
  const places = new Float64Array(values.length);
  const kinds: [value: number, weight: number][] = [];
  for (let start = 0, end = 0, below = 0; start < order.length; start = end) {
    let own = 0;
    while (end < order.length && values[order[end]] === values[order[start]]) own += weights[order[end++]];
    for (let i = start; i < end; i++) places[order[i]] = below + own / 2;
    kinds.push([values[order[start]], own]);
    below += own;
  }
  return { places, kinds: kinds.sort((a, b) => b[1] - a[1]).map(([value]) => value) };
}

/** The input itself, three powers, and cosines of its rank. Powers of a long-tailed input would fit only its extremes. */
function smoothFunctions(values: Float64Array, places: Float64Array, runs: Runs): Float64Array[] {
  const x = standardised(values, runs.weights);
  const moment = (power: number): number => x.reduce((all, z, i) => all + runs.weights[i] * z ** power, 0);
  const edge = 0.25 / values.length;
  const isTame = Math.abs(moment(3)) < 0.4 && moment(4) < 3.6;
  const t = isTame ? x : places.map((place) => normalQuantile(Math.min(1 - edge, Math.max(edge, place))));
  const cosines: Float64Array[] = [places.map(() => 1), places.map((place) => Math.cos(Math.PI * place))];
  for (let k = 2; k <= Math.min(MOST_COSINES, Math.sqrt(runs.effective) / 2); k++) {
    const next = product(cosines[1], cosines[k - 1]);
    for (let i = 0; i < next.length; i++) next[i] = 2 * next[i] - cosines[k - 2][i];
    cosines.push(next);
  }
  return [x, t.slice(), product(t, t), product(t, product(t, t)), ...cosines.slice(1)];
}

/** Gram and Schmidt's process, which overwrites `columns`, and leaves out one that adds nothing. */
function orthonormal(columns: readonly Float64Array[], weights: Float64Array): Float64Array[] {
  const done: Float64Array[] = [weights.map(() => 1)];
  const weighted = [weights];
  const square = (column: Float64Array): number => dot(product(column, weights), column);
  for (const column of columns) {
    const before = square(column);
    done.forEach((other, i) => addMultiple(column, -dot(column, weighted[i]), other));
    const after = square(column);
    if (!(after > 1e-9 * before)) continue;
    addMultiple(column, after ** -0.5 - 1, column);
    done.push(column);
    weighted.push(product(column, weights));
  }
  return done.slice(1);
}

export function basisOf({ values, isCategorical }: CodedInput, runs: Runs): Basis {
  const { places, kinds } = ranked(values, runs.weights);
  const isDiscrete = isCategorical || kinds.length <= FEW_VALUES;
  const trend = isCategorical ? [] : [standardised(values, runs.weights)];
  const columns = isDiscrete
    ? [...trend, ...kinds.slice(0, MOST_CATEGORIES).map((kind) => values.map((value) => +(value === kind)))]
    : smoothFunctions(values, places, runs);
  return {
    functions: orthonormal(columns, runs.weights),
    isComplete: isDiscrete && kinds.length <= MOST_CATEGORIES,
    places,
    distinct: kinds.length,
  };
}

const FUNCTIONS_COMPARED = 4;
const FALSE_ALARMS = 0.002;

/** For each input, those on which it is seen to depend, the strongest first: some functions of the two correlate. */
export function dependences(bases: readonly Basis[], weights: Float64Array): number[][] {
  const leading = bases.map(({ functions }) => functions.slice(0, FUNCTIONS_COMPARED));
  const tests = leading.flat().length ** 2 / 2 || 1;
  const limit = normalQuantile(FALSE_ALARMS / tests / 2) ** 2;
  const strengths = bases.map(() => bases.map(() => 0));
  leading.forEach((functions, a) => {
    for (const own of functions.map((column) => product(column, weights))) {
      for (let b = 0; b < a; b++) {
        for (const other of leading[b]) {
          const square = dot(own, other) ** 2;
          // A rare pair of categories that never met has no variance to show, so chance sets a floor.
          const noise = Math.max(squaredProducts(own, other), dot(own, own));
          if (square > limit * noise) strengths[b][a] = strengths[a][b] += square;
        }
      }
    }
  });
  return strengths.map((row) => [...row.keys()].filter((i) => row[i] > 0).sort((a, b) => row[b] - row[a]));
}
