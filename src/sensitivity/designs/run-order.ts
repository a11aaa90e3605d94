// Tests whether outputs that were computed elsewhere still stand beside their own inputs.
import { InputError } from "../../core/errors.js";
import { normalQuantile } from "../../stats/gaussian.js";
import { ascendingOrder } from "../../stats/order.js";
import { midRanks } from "../../stats/rank-correlation.js";
import { sum } from "../../stats/sum.js";
import type { DesignColumn, SensitivityDesign } from "./design.js";

/** For the analyses of designs. */
export interface RunOrderOptions {
  /** False accepts outputs that seem not to be in the design's order, as those of a very noisy model may. */
  readonly checkOrder?: boolean;
}

const CURE =
  "Give the value of each of this design's runs, in its order. If they are, set checkOrder to false.";
const UNRELATED =
  "The values do not follow this design's inputs: they were shuffled, or come from another design.";
/** With fewer rows than this, chance hides the signs. */
const FEWEST_ROWS = 64;
const MOST_ROWS = 4096;
const BINS = 8;

/** Chi-squared in standard deviations of a normal: Wilson and Hilferty's cube root. */
const asNormal = (statistic: number, df: number): number =>
  df > 0 ? (Math.cbrt(statistic / df) - 1 + 2 / (9 * df)) / Math.sqrt(2 / (9 * df)) : 0;

/** How clearly groups differ in their values' ranks, as a normal deviate: Kruskal and Wallis's test. */
function groupsDiffer(values: readonly number[], groups: readonly unknown[]): number {
  const ranks = midRanks(Float64Array.from(values));
  const mean = sum(ranks) / ranks.length;
  const cells = new Map<unknown, [total: number, count: number]>();
  ranks.forEach((rank, i) => {
    const [total, count] = cells.get(groups[i]) ?? [0, 0];
    cells.set(groups[i], [total + rank - mean, count + 1]);
  });
  const between = sum([...cells.values()].map(([total, count]) => total ** 2 / count));
  const variance = sum(ranks.map((rank) => (rank - mean) ** 2)) / (ranks.length - 1);
  return variance > 0 ? asNormal(between / variance, cells.size - 1) : Infinity;
}

export function checkNotSorted(values: Float64Array): void {
  let [rises, falls] = [0, 0];
  for (let run = 1; run < values.length && !(rises && falls); run++) {
    if (values[run] > values[run - 1]) rises++;
    if (values[run] < values[run - 1]) falls++;
  }
  if (rises && falls) return;
  // A rare event in the first or last run alone also looks sorted.
  const odd = Math.min(...[0, -1].map((end) => values.filter((value) => value !== values.at(end)).length));
  const isClear = rises + falls >= 8 || (odd >= 8 && values.length >= 64);
  if (isClear) throw new InputError(`The values are sorted by size. ${CURE}`);
}

/** An input's rank between 0 and 1 in each of `runs`, or its branch. */
function placesOf(column: DesignColumn, runs: readonly number[]): (number | string)[] {
  if (!(column instanceof Float64Array)) return runs.map((run) => column[run]);
  return Array.from(
    midRanks(Float64Array.from(runs, (run) => column[run])),
    (rank) => rank / (runs.length + 1),
  );
}

/**
 * Where a row's runs A and C differ little in their one input, a model's outputs differ little, and values from
 * elsewhere as much as ever. So do a random model's, but those still follow the inputs on average. Gives any notes.
 */
export function checkSaltelliOrder(design: SensitivityDesign, rows: number, values: Float64Array): string[] {
  checkNotSorted(values);
  if (rows < FEWEST_ROWS) return [];
  const [block, used] = [design.size / rows, Math.min(rows, MOST_ROWS)];
  const columns = design.columns(0, used * block);
  const starts = Array.from({ length: used }, (_, row) => row * block);
  const ranks = midRanks(values.slice(0, used * block));
  let [near, usual, close] = [0, 0, 0];
  columns.forEach((column, input) => {
    const others = starts.map((run) => run + 2 + 2 * input);
    const places = placesOf(column, [...starts, ...others]);
    const gaps = starts.map((_, row) => {
      const [a, c] = [places[row], places[used + row]];
      return typeof a === "number" ? Math.abs(a - (c as number)) : +(a !== c);
    });
    const changes = starts.map((run, row) => Math.abs(ranks[run] - ranks[others[row]]));
    const nearest = [...ascendingOrder(gaps)].filter(
      (row, i) => gaps[row] === 0 || (i < Math.max(6, used / 32) && gaps[row] < 1),
    );
    if (nearest.length === 0 || nearest.length === used) return;
    near += sum(nearest.map((row) => changes[row])) / nearest.length;
    usual += sum(changes) / used;
    close += nearest.filter((row) => changes[row] > 0).length;
  });
  if (near <= 0.6 * usual || close < 5) return [];
  // Another scramble of the same sequence follows the inputs too, but one way in one replicate and another in the next.
  const follows = columns.some((column) => {
    const bins = placesOf(column, starts).map((place) =>
      typeof place === "number" ? Math.floor(BINS * place) : place,
    );
    const parts = [0, 1, 2, 3].map((part) => {
      const means = new Map<unknown, number[]>();
      for (let row = Math.floor((part * used) / 4); row < ((part + 1) * used) / 4; row++)
        if (!means.get(bins[row])?.push(ranks[starts[row]])) means.set(bins[row], [ranks[starts[row]]]);
      return [...means].map(([bin, own]) => ({ bin, mean: sum(own) / own.length }));
    });
    const cells = parts.flat();
    const byRow = groupsDiffer(
      starts.map((run) => ranks[run]),
      bins,
    );
    const byPart = groupsDiffer(
      cells.map(({ mean }) => mean),
      cells.map(({ bin }) => bin),
    );
    return byRow > 3 && byPart > (new Set(bins).size < BINS ? 1.5 : 2.7);
  });
  if (!follows) throw new InputError(`${UNRELATED} ${CURE}`);
  return [
    "Warning: the output changes even between runs whose inputs barely differ. Either the model is random, and its " +
      "noise adds to every total index, or some values are out of the design's order.",
  ];
}

/** One elementary effect: whose it is, between which two of that input's values, and how large. */
export interface Step {
  readonly input: number;
  readonly ends: string;
  readonly effect: number;
}

const FEWEST_TRAJECTORIES = 10;

/** A model's effects differ by input, or by where the step was taken, and its runs at one point agree. Gives any notes. */
export function checkMorrisOrder(
  design: SensitivityDesign,
  values: Float64Array,
  steps: readonly Step[],
): string[] {
  checkNotSorted(values);
  if (steps.length < FEWEST_TRAJECTORIES * design.inputs.length) return [];
  const columns = design.columns();
  const firsts = new Map<string, number>();
  let [repeats, conflicts] = [0, 0];
  values.forEach((value, run) => {
    const point = columns.map((column) => column[run]).join();
    const first = firsts.get(point);
    if (first === undefined) return void firsts.set(point, value);
    repeats++;
    if (Math.abs(first - value) > 1e-6 * Math.abs(first)) conflicts++;
  });
  if (repeats >= 5 && conflicts === 0) return [];
  const effects = steps.map(({ effect }) => effect);
  const clarity = Math.max(
    groupsDiffer(
      effects.map(Math.abs),
      steps.map(({ input }) => input),
    ),
    groupsDiffer(
      effects,
      steps.map(({ input, ends }) => `${input} ${ends}`),
    ),
  );
  const isRelated = clarity > -normalQuantile(conflicts > 0 ? 0.001 : 0.01);
  if (conflicts > 0 && !isRelated) throw new InputError(`${UNRELATED} ${CURE}`);
  if (conflicts > 0)
    return [
      "Warning: runs at the same point have different values. The model is random, or some are out of order.",
    ];
  return isRelated
    ? []
    : [
        "Warning: the effects do not differ by input more than chance would. Check that the values are in the design's order.",
      ];
}
