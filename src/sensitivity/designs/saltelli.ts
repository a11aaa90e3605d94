import { checkNumber, checkOptions } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { seededRandom } from "../../stats/random.js";
import { studentLaw } from "../../stats/student.js";
import { sum } from "../../stats/sum.js";
import { fillSobolColumn } from "../../stats/unit-points.js";
import { formatShare } from "../report.js";
import { checkOutputs, designOf, isAsEvaluated, type SensitivityDesign } from "./design.js";
import { parseInputs, type DesignInputs, type DesignPoint, type DesignPointOf } from "./inputs.js";
import { dependentBlock, dependentColumns, dependentVariances, type InputDependence } from "./dependent.js";
import { checkSaltelliOrder, type RunOrderOptions } from "./run-order.js";
import { cite } from "../../core/references.js";
import { NO_ERROR } from "../../tree/sampling-error.js";

export interface SaltelliOptions {
  /** The rows of A and of B, in all replicates together; the default is 4,096. With d inputs, each takes 2d + 2 runs. */
  readonly rows?: number;
  /** Independent scrambles, whose spread gives the intervals; the default is 8. */
  readonly replicates?: number;
  /** The default is 1. */
  readonly seed?: number;
  /** Makes the inputs dependent, in their order, and adds Shapley effects. Beyond three inputs a row takes more runs. */
  readonly copula?: InputDependence;
}

/** For each row in turn: A, B, then for each input C (A with that input from B) and D (B with it from A). */
export interface SaltelliDesign<P extends DesignPoint = DesignPoint> extends SensitivityDesign<P> {
  readonly rows: number;
  readonly replicates: number;
  /** Set with a copula. C and D then draw their new inputs given those that they keep from A. */
  readonly dependent?: { readonly seed: number };
}

export interface FirstAndTotal<T> {
  readonly first: T;
  readonly total: T;
}

/** One input's indices. Only a design with a copula gives a Shapley effect. */
export interface SaltelliInputIndices extends FirstAndTotal<number> {
  readonly shapley?: number;
  readonly intervals: FirstAndTotal<readonly [number, number]> & {
    readonly shapley?: readonly [number, number];
  };
}

/** Estimated Sobol indices. */
export interface SaltelliIndices<Name extends string = string> {
  readonly mean: number;
  readonly variance: number;
  /** A constant output has no variance to share: its indices are given as 0. */
  readonly constant: boolean;
  readonly confidence: number;
  readonly inputs: Readonly<Record<Name, SaltelliInputIndices>>;
  readonly notes: readonly string[];
}

const METHOD = "Saltelli";
const MOST_RUNS = 2 ** 28;

/** Writes one input's numbers from the run `start` on, given its columns of A and B. */
function interleave(
  a: Float64Array,
  b: Float64Array,
  input: number,
  block: number,
  start: number,
  numbers: Float64Array,
): void {
  for (let first = 0; first < block; first++) {
    const place = (start + first) % block;
    const isSwapped = place >> 1 === input + 1;
    const source = (place % 2 === 1) === isSwapped ? a : b;
    let row = ((start + first) / block) | 0;
    for (let i = first; i < numbers.length; i += block) numbers[i] = source[row++];
  }
}

/** The design of Saltelli and others (2010). A and B are the two halves of one scrambled Sobol sequence. */
export function saltelliDesign<const I extends DesignInputs>(
  inputs: I,
  options: SaltelliOptions = {},
): SaltelliDesign<DesignPointOf<I> & DesignPoint> {
  checkOptions("saltelliDesign", options, ["rows", "replicates", "seed", "copula"]);
  const { rows = 4096, replicates = 8, seed = 1, copula } = options;
  const parsed = parseInputs(inputs);
  const count = parsed.length;
  const block = copula ? dependentBlock(count) : 2 * count + 2;
  // With a copula every run is stored.
  const mostRows = Math.floor(MOST_RUNS / block / (copula ? 2 * count : 1));
  checkNumber("replicates", replicates, { whole: true, atLeast: 2 });
  checkNumber("rows", rows, { whole: true, atLeast: 2 * replicates, atMost: mostRows });
  if (rows % replicates !== 0) {
    throw new InputError(
      `rows (${rows}) must be a multiple of replicates (${replicates}); a power of two is best.`,
    );
  }
  const columns = [...parsed, ...parsed].map(() => new Float64Array(rows));
  const digits = new Int32Array(rows / replicates);
  for (let replicate = 0; replicate < replicates; replicate++) {
    const random = seededRandom(seed, replicate);
    columns.forEach((column, i) => {
      const part = column.subarray(replicate * digits.length, (replicate + 1) * digits.length);
      fillSobolColumn(part, i, random, digits);
      if (!copula) part.set(parsed[i % count].at(part));
    });
  }
  const runs = copula && dependentColumns(parsed, copula, columns, seed);
  const fill = (input: number, start: number, numbers: Float64Array): void =>
    runs
      ? numbers.set(runs[input].subarray(start, start + numbers.length))
      : interleave(columns[input], columns[count + input], input, block, start, numbers);
  const shape = {
    method: METHOD,
    size: rows * block,
    rows,
    replicates,
    ...(copula && { dependent: { seed } }),
  };
  return designOf(shape, parsed, fill) as never;
}

/** Over one replicate's values: the variance, then each input's first-order and total part of it. */
function partialVariances(values: Float64Array, count: number, centre: number): Float64Array {
  const block = 2 * count + 2;
  const sums = new Float64Array(1 + 2 * count);
  for (let at = 0; at < values.length; at += block) {
    const [a, b] = [values[at] - centre, values[at + 1] - centre];
    sums[0] += (a * a + b * b) / 2;
    for (let i = 0; i < count; i++) {
      const fromA = values[at + 2 * i + 2] - values[at];
      const fromB = values[at + 2 * i + 3] - values[at + 1];
      // The estimator of Iacoletti, Cremen and Galasso (2023), first-order index:
      // Saltelli and others (2010), table 2, (b) and (f), each averaged with its mirror image.
      sums[1 + 2 * i] += (b * fromA + a * fromB) / 2;
      sums[2 + 2 * i] += (fromA * fromA + fromB * fromB) / 4;
    }
  }
  return sums.map((total) => (total * block) / values.length);
}

const FEWEST_CARRIERS = 20;

function sparseNotes(values: Float64Array, rows: number, mean: number, variance: number): string[] {
  let fourths = 0;
  for (let at = 0; at < values.length; at += values.length / rows)
    for (let run = at; run < at + 2; run++) fourths += ((values[run] - mean) ** 2 / variance) ** 2;
  const carriers = (2 * rows) ** 2 / fourths;
  if (carriers >= Math.min(FEWEST_CARRIERS, rows / 5)) return [];
  return [
    `Warning: most of the variance comes from about ${Math.round(carriers)} runs, so the intervals may be far too narrow. Add rows.`,
  ];
}

/** First-order and total indices from one output's `values` at a design's runs, with 95% intervals by default. */
export function saltelliIndices<P extends DesignPoint>(
  design: SaltelliDesign<P>,
  values: ArrayLike<number>,
  options: RunOrderOptions & { readonly confidence?: number } = {},
): SaltelliIndices<keyof P & string> {
  const all = checkOutputs(design, METHOD, values);
  checkOptions("saltelliIndices", options, ["confidence", "checkOrder"]);
  const { confidence = 0.95, checkOrder = true } = options;
  checkNumber("confidence", confidence, { above: 0, below: 1 });
  const { inputs, rows, replicates, size, dependent } = design;
  cite(
    dependent
      ? "Kucherenko, Tarantola and Annoni (2012), Computer Physics Communications 183(4)"
      : "Saltelli and others (2010)",
  );
  let excess = 0;
  for (let at = 0; at < size; at += size / rows) excess += all[at] - all[0] + (all[at + 1] - all[0]);
  const mean = all[0] + excess / (2 * rows);
  const length = size / replicates;
  const parts = Array.from({ length: replicates }, (_, i) =>
    dependent
      ? dependentVariances(all, inputs.length, mean, dependent.seed, [
          (i * rows) / replicates,
          ((i + 1) * rows) / replicates,
        ])
      : partialVariances(all.subarray(i * length, (i + 1) * length), inputs.length, mean),
  );
  const pooled = (k: number): number => sum(parts.map((part) => part[k])) / replicates;
  const variance = pooled(0);
  const constant = variance === 0;
  const spread = Math.exp(studentLaw(replicates - 1).logSize(Math.log((1 - confidence) / 2)));
  const estimate = (k: number): [number, [number, number]] => {
    if (constant) return [0, [0, 0]];
    const index = pooled(k) / variance;
    const squares = sum(parts.map((part) => ((part[k] - index * part[0]) / variance) ** 2));
    const half = spread * Math.sqrt(squares / (replicates - 1) / replicates);
    // Replicates that agree prove nothing of what acts in fewer rows than about three in all.
    const reach = half > NO_ERROR ? half : 3 / rows;
    return [index, [index === 0 && half === 0 ? 0 : index - reach, index + reach]];
  };
  const entries = inputs.map((name, i) => {
    const [first, total] = [estimate(1 + 2 * i), estimate(2 + 2 * i)];
    const shapley = dependent && estimate(1 + 2 * inputs.length + i);
    const intervals = { first: first[1], total: total[1], ...(shapley && { shapley: shapley[1] }) };
    return [name, { first: first[0], total: total[0], ...(shapley && { shapley: shapley[0] }), intervals }];
  });
  const notes = constant
    ? ["The output is the same in every row of A and B, but for any rounding, so it has no indices."]
    : [
        `From ${formatCount(size)} runs. The intervals come from ${replicates} independent scrambles.`,
        ...(dependent ? ["Where inputs depend on one another, rank them by their Shapley effects."] : []),
        ...(checkOrder && !isAsEvaluated(values) ? checkSaltelliOrder(design, rows, all) : []),
        ...sparseNotes(all, rows, mean, variance),
      ];
  const result = { mean, variance, constant, confidence, inputs: Object.fromEntries(entries), notes };
  return withReport(result, () => saltelliReport(result));
}

function saltelliReport({ inputs, confidence, constant, notes }: SaltelliIndices): Report {
  const interval = `${100 * confidence}% interval`;
  const hasShapley = Object.values(inputs)[0].shapley !== undefined;
  const rows = Object.entries(inputs)
    .sort(([, a], [, b]) => (b.shapley ?? b.total) - (a.shapley ?? a.total))
    .map(([name, figures]) => [
      name,
      ...(["first", "total", "shapley"] as const).flatMap((key) => {
        const [value, ends] = [figures[key], figures.intervals[key]];
        if (value === undefined || !ends) return [];
        // Rounded outwards, so that no interval reads as exact.
        const [low, high] = [Math.floor(1e4 * ends[0]) / 1e4, Math.ceil(1e4 * ends[1]) / 1e4];
        return [formatShare(value), `${formatShare(low)} to ${formatShare(high)}`];
      }),
    ]);
  const table = constant
    ? { columns: [], rows: [] }
    : {
        columns: [
          "Input",
          "First order",
          interval,
          "Total",
          interval,
          ...(hasShapley ? ["Shapley", interval] : []),
        ],
        rows,
      };
  return { title: "Sobol indices by Saltelli's design", ...table, notes };
}
