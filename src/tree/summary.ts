import { checkNumber } from "../core/checks.js";
import { withReport, type Report } from "../core/display.js";
import { unknownName } from "../core/errors.js";
import { multipleFor } from "../core/multiples.js";
import { formatCount, formatLeafCount, formatNumber } from "../core/text.js";
import { interpolatedQuantiles, weightedMoments, weightedQuantiles } from "../stats/weighted.js";
import { outputLabeller } from "./labels.js";
import { chosenOutputs, weightedOutput, type LeafTable } from "./leaf-table.js";
import { countLeaves } from "./leaves.js";
import { lacksLeaves, plusMinus, samplingNotes, sparseNotes, standardErrors } from "./sampling-error.js";
import { checkDrawing, type DrawingOptions } from "./sum/drawn-statistics.js";
import { levelOnMeanCurve } from "./sum/mean-curve.js";
import { exactMoments, weightsUnder } from "./sum/moments.js";
import { summedFigures, type OutputFigures } from "./sum/statistics.js";
import { isSummed, listed, type AnyLeafTable, type SummedTable } from "./sum/summed-table.js";
import { layoutOf } from "./sum/variables.js";
import type { Choices } from "./types.js";
import { tiedQuantileError } from "../stats/tied-quantile.js";
import { effectiveCount } from "../stats/samples.js";

export const DEFAULT_QUANTILES: readonly number[] = [0.05, 0.5, 0.95];
const QUANTILE_RULES = { inverse: weightedQuantiles, openquake: interpolatedQuantiles };

export interface SummaryOptions extends DrawingOptions {
  /** Probabilities; the default is 0.05, 0.5 and 0.95. */
  readonly quantiles?: readonly number[];
  /**
   * "inverse" (the default) inverts the distribution function; "openquake" interpolates between leaves as OpenQuake
   * does. Fractiles that are drawn from a summed table always invert.
   */
  readonly quantileRule?: "inverse" | "openquake";
}

export interface SummaryStatistics {
  readonly mean: number;
  readonly sd: number;
  /** By probability: `quantiles["0.95"]`. */
  readonly quantiles: Readonly<Record<string, number>>;
}

/** The figures of one output. */
export interface OutputSummary extends SummaryStatistics {
  /** Set when some figure comes from a sample or from drawn leaves. That of an exact figure is 0. */
  readonly standardErrors?: SummaryStatistics;
  /** For a motion or loss at a return period in a summed table: its value on the mean curve. `mean` is the leaves'. */
  readonly onMeanCurve?: number;
}

/** The weighted mean, spread and quantiles of a table's outputs. */
export interface Summary<O extends string = string> {
  /** The number of rows, or of a summed table's leaves. */
  readonly leaves: number;
  readonly outputs: Readonly<Record<O, OutputSummary>>;
  readonly notes: readonly string[];
}

const SAME_DRAWS =
  "A return-period value with an SD of 0 is the same at every drawn leaf. Leaves too rare to be drawn may differ.";

const TWO_MEANS =
  '"Mean" is the mean of the leaves\' values at the return period. "On mean curve" is read from the mean of their curves.';

function rowFigures(
  table: LeafTable,
  name: string,
  probabilities: readonly number[],
  quantilesOf: (values: Float64Array, weights: Float64Array) => number[],
): OutputFigures {
  const { values, weights } = weightedOutput(table, name);
  const statistic = (weights: Float64Array): number[] => {
    const { mean, variance } = weightedMoments(values, weights);
    return [mean, Math.sqrt(variance), ...quantilesOf(values, weights)];
  };
  const figures = statistic(weights);
  if (figures[1] === 0 && lacksLeaves(table)) return { figures };
  const tied = (i: number): number =>
    i < 2
      ? 0
      : tiedQuantileError(
          values,
          (row) => weights[row],
          effectiveCount(weights),
          probabilities[i - 2],
          figures[i],
        );
  return { figures, errors: standardErrors(table, weights, statistic)?.map((error, i) => error || tied(i)) };
}

/** A level-at-a-rate output's value on the exact mean curve; undefined for any other output. */
export function onMeanCurve(table: SummedTable, name: string): number | undefined {
  const { formula, tree = table.tree } = table.outputs[name];
  if (formula.kind !== "level") return undefined;
  return levelOnMeanCurve(layoutOf(table), formula)?.(weightsUnder(layoutOf(table))(tree));
}

/**
 * The weighted mean, standard deviation and quantiles of the named outputs, or of all. Where a summed table is too
 * large to list, its fractiles and the moments of its return-period values are drawn; the other moments are exact.
 */
export function summary<O extends string, Chosen extends O = O>(
  table: AnyLeafTable<Choices, O>,
  outputs?: Chosen | readonly Chosen[],
  { quantiles = DEFAULT_QUANTILES, quantileRule = "inverse", ...drawing }: SummaryOptions = {},
): Summary<Chosen> {
  for (const probability of quantiles) checkNumber("A quantile", probability, { atLeast: 0, atMost: 1 });
  if (!Object.hasOwn(QUANTILE_RULES, quantileRule)) {
    throw unknownName("quantile rule", quantileRule, Object.keys(QUANTILE_RULES));
  }
  checkDrawing(drawing);
  const names = chosenOutputs<O>(table, outputs);
  const exactly = (name: O): OutputFigures => {
    if (isSummed(table) && quantiles.length === 0) {
      const { formula, tree = table.tree } = table.outputs[name];
      const moments = exactMoments(table, formula)?.(tree);
      if (moments) return { figures: [moments.mean, Math.sqrt(moments.variance)] };
    }
    return rowFigures(listed(table), name, quantiles, (values, weights) =>
      quantiles.length > 0 ? QUANTILE_RULES[quantileRule](values, weights, quantiles) : [],
    );
  };
  const found =
    isSummed(table) && !table.listable
      ? summedFigures(table, names, quantiles, drawing)
      : {
          outputs: names.map(exactly),
          notes: isSummed(table)
            ? []
            : [...samplingNotes(table), ...names.flatMap((name) => sparseNotes(table, name)).slice(0, 5)],
        };
  const named = ([mean, sd, ...rest]: readonly number[]): SummaryStatistics => ({
    mean,
    sd,
    quantiles: Object.fromEntries(quantiles.map((probability, i) => [probability, rest[i]])),
  });
  const entries = found.outputs.map(({ figures, errors }, i): [string, OutputSummary] => {
    const crossing = isSummed(table) ? onMeanCurve(table, names[i]) : undefined;
    const own = { ...named(figures), ...(crossing !== undefined && { onMeanCurve: crossing }) };
    return [names[i], errors ? { ...own, standardErrors: named(errors) } : own];
  });
  const result: Summary = {
    leaves: isSummed(table) ? table.tree.leaves : table.size,
    outputs: Object.fromEntries(entries),
    notes: [
      ...found.notes,
      ...(isSummed(table) &&
      entries.some(
        ([name, own]) =>
          own.standardErrors && own.sd === 0 && table.outputs[name as O].formula.kind === "level",
      )
        ? [SAME_DRAWS]
        : []),
      ...(entries.some(([, own]) => "onMeanCurve" in own) ? [TWO_MEANS] : []),
    ],
  };
  return withReport(result, () => summaryReport(result, table, quantiles));
}

/** A summed table may have a million outputs. */
const SUMMED_OUTPUTS_SHOWN = 100;

export function summaryReport(
  result: Summary,
  table: AnyLeafTable,
  probabilities: readonly number[],
): Report {
  const all = Object.entries(result.outputs);
  const shown = isSummed(table) ? all.slice(0, SUMMED_OUTPUTS_SHOWN) : all;
  const labelOf = outputLabeller(table);
  const hasCurves = shown.some(([, own]) => "onMeanCurve" in own);
  return {
    title: `Weighted summary of ${formatLeafCount(isSummed(table) ? countLeaves(table.tree.levels) : result.leaves)} leaves`,
    columns: [
      ...["Output", "Mean", ...(hasCurves ? ["On mean curve"] : []), "SD"],
      ...probabilities.map((p) => `${formatNumber(100 * p)}%`),
    ],
    rows: shown.map(([name, { mean, onMeanCurve, sd, quantiles, standardErrors: errors }]) => {
      const { size, unit } = multipleFor(Math.max(Math.abs(mean), sd), table.outputs[name].unit);
      const cell = (value: number, error?: number): string =>
        plusMinus(value / size, error === 0 && isSummed(table) ? undefined : error && error / size);
      return [
        unit ? `${labelOf(name)} (${unit})` : labelOf(name),
        cell(mean, errors?.mean),
        ...(hasCurves ? [onMeanCurve === undefined ? "" : cell(onMeanCurve)] : []),
        cell(sd, errors?.sd),
        ...probabilities.map((p) => cell(quantiles[p], errors?.quantiles[p])),
      ];
    }),
    notes: [
      ...(shown.length < all.length
        ? [`Showing ${shown.length} of ${formatCount(all.length)} outputs; the result holds them all.`]
        : []),
      ...result.notes,
    ],
  };
}
