import { firstAtLeast, logCrossing } from "../../stats/interpolate.js";
import type { LeafTableOutput } from "../leaf-table.js";
import type { LogicTree } from "../types.js";
import type { TermCases } from "./cases.js";

/** One term of a sum: a value for each of its cases, in each column to which it adds. */
export interface SumTerm extends TermCases {
  readonly name: string;
  /** Rising. The term is 0 in all other columns, as a source is at sites beyond its reach. */
  readonly columns: Int32Array;
  /** Column by column: case c of `columns[k]` is at `k * count + c`. */
  readonly values: Float64Array;
}

/** A term's value in each of its cases, or undefined if it adds nothing to the column. */
export function termColumn({ columns, values, count }: SumTerm, column: number): Float64Array | undefined {
  const low = firstAtLeast(columns, column);
  return columns[low] === column ? values.subarray(low * count, (low + 1) * count) : undefined;
}

/**
 * How an output follows from the sums of the terms' columns.
 * - `sum`: it is the sum.
 * - `probability`: the sum is a yearly rate, and the output is 1 − exp(−time × rate).
 * - `level`: the sums from `column` on are the yearly rates of exceeding `levels`, and the output is the level that
 *   is exceeded at `rate`. It is linear in log level and log rate or, given a `time`, log probability.
 *
 * With `useRates`, as in OpenQuake, the mean curve is the probability at the mean rate, and not the mean probability.
 */
export type OutputFormula =
  | { readonly kind: "sum"; readonly column: number }
  | {
      readonly kind: "probability";
      readonly column: number;
      readonly time: number;
      readonly useRates?: boolean;
    }
  | {
      readonly kind: "level";
      readonly column: number;
      readonly levels: readonly number[];
      readonly rate: number;
      readonly time?: number;
      readonly useRates?: boolean;
    };

/** How many columns a formula reads, from its `column` on. */
export const formulaWidth = (formula: OutputFormula): number =>
  formula.kind === "level" ? formula.levels.length : 1;

export const probabilityOf = (rate: number, time: number): number => -Math.expm1(-time * rate);

/** The output of one leaf, from the sums of the columns that the formula reads. */
export function applyFormula(formula: OutputFormula, sums: Float64Array): number {
  if (formula.kind === "sum") return sums[0];
  if (formula.kind === "probability") return probabilityOf(sums[0], formula.time);
  const { levels, rate, time } = formula;
  return logCrossing(
    levels,
    sums,
    rate,
    time === undefined ? undefined : (each) => probabilityOf(each, time),
  );
}

/** What an output of a summed table is, apart from its numbers. */
export interface OutputDefinition extends Pick<LeafTableOutput, "label" | "unit" | "point"> {
  readonly formula: OutputFormula;
  /** The table's tree with this output's own weights, where they differ. Outputs that share them share the object. */
  readonly tree?: LogicTree;
  /** The longitude and latitude that it belongs to, for maps. */
  readonly place?: readonly [lon: number, lat: number];
}
