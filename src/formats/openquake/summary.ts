import { withReport, type Report } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { logCrossing } from "../../stats/interpolate.js";
import { eventNoise, noiseNotes, type EventNoise } from "../../tree/leaf-noise.js";
import { outputNames, type LeafTable, type LeafTableOutput } from "../../tree/leaf-table.js";
import {
  DEFAULT_QUANTILES,
  summary,
  summaryReport,
  type OutputSummary,
  type Summary,
  type SummaryOptions,
  type SummaryStatistics,
} from "../../tree/summary.js";
import { curveBehind, curvesAmong } from "./hazard-columns.js";
import { originOf } from "./run-origin.js";

export type { EventNoise };

export interface OpenQuakeSummaryOptions extends SummaryOptions {
  /** Takes the statistics of probabilities over their rates. The default is the run's `use_rates`, where that is known. */
  readonly useRates?: boolean;
}

/** For a hazard map, `mean` and `quantiles` are those of the realizations' own motions. */
export interface OpenQuakeOutputSummary extends OutputSummary {
  /** For a hazard map: the motion on each fractile curve, by its probability. OpenQuake's own maps are these, and `onMeanCurve`. */
  readonly onFractileCurves?: Readonly<Record<string, number>>;
  /** Set for the results of simulated events. */
  readonly eventNoise?: EventNoise;
}

export interface OpenQuakeSummary extends Summary {
  readonly outputs: Readonly<Record<string, OpenQuakeOutputSummary>>;
}

/** A probability of 1 has no finite rate, so it counts as the nearest number below. */
const toRate = (probability: number): number => -Math.log1p(-Math.min(probability, 1 - Number.EPSILON));
const toProbability = (rate: number): number => -Math.expm1(-rate);

const TWO_WAYS =
  'A hazard map has two rows. "Over realizations" has the statistics of the realizations\' own motions. ' +
  '"On the mean and fractile curves" has the motions that are read off those curves, which are OpenQuake\'s maps and spectra.';
const ONE_WAY =
  "The statistics of hazard maps are those of the realizations' own motions. OpenQuake's maps differ, as it reads them off " +
  "the mean and fractile curves: for those, the table needs the hazard curves too.";

function ratesNote(useRates: boolean | undefined): string {
  if (useRates === undefined)
    return "Assumed use_rates = false, which the files do not show. If the run had it on, set useRates (--use-rates).";
  return useRates
    ? "Means and quantiles of probabilities are taken over their rates (use_rates = true); the SD and the errors are not."
    : "Means and quantiles are taken over the probabilities (use_rates = false).";
}

/** As `summary`, by OpenQuake's conventions, so that it gives the numbers in the run's own statistics files. */
export function openQuakeSummary(leaves: LeafTable, options: OpenQuakeSummaryOptions = {}): OpenQuakeSummary {
  const origin = originOf(leaves.tree);
  const recorded = origin?.settings.use_rates;
  const { quantiles = DEFAULT_QUANTILES, quantileRule = "openquake" } = options;
  const useRates = options.useRates ?? (recorded === undefined ? undefined : recorded === "true");
  const plain = summary(leaves, undefined, { quantiles, quantileRule });
  // A table that was made from the run's may have other rows.
  const kept = Object.entries(origin?.curves ?? {}).filter(([, { values }]) => values.length === leaves.size);
  const curves = curvesAmong({ ...Object.fromEntries(kept), ...leaves.outputs });
  const hasOwnWeights = [...curves.values()].some(({ points }) => points[0].weights);
  if (useRates && hasOwnWeights)
    throw new InputError(
      "OpenQuake does not combine use_rates with weights by intensity measure. Leave it off.",
    );

  const known = new Map<LeafTableOutput, Omit<SummaryStatistics, "sd">>();
  const statisticsOf = (point: LeafTableOutput): Omit<SummaryStatistics, "sd"> => {
    if (!known.has(point)) {
      const [there, back] = useRates ? [toRate, toProbability] : [Number, Number];
      const own = { ...point, values: point.values.map((poe) => there(poe)) };
      // Marked so, a sample is spared its standard errors.
      const table = { ...leaves, kind: "reweighted", sampling: undefined, outputs: { own } } as const;
      const { mean, quantiles: found } = summary(table, "own", { quantiles, quantileRule }).outputs.own;
      const turned = Object.entries(found).map(([quantile, value]) => [quantile, back(value)]);
      known.set(point, { mean: back(mean), quantiles: Object.fromEntries(turned) });
    }
    return known.get(point) as Omit<SummaryStatistics, "sd">;
  };
  const names = outputNames(leaves);
  const outputs = Object.fromEntries(
    names.map((name): [string, OpenQuakeOutputSummary] => {
      const noise = eventNoise(leaves, name);
      const own = { ...plain.outputs[name], ...(noise && { eventNoise: noise }) };
      if (useRates && name.startsWith("poe:"))
        return [name, { ...own, ...statisticsOf(leaves.outputs[name]) }];
      const curve = curveBehind(name, curves, origin?.years);
      if (!curve || curve.levels.length < 2) return [name, own];
      const points = curve.points.map(statisticsOf);
      const motion = (poes: number[]): number => logCrossing(curve.levels, poes, curve.poe);
      const fractiles = quantiles.map((q) => [q, motion(points.map((point) => point.quantiles[q]))]);
      const onMeanCurve = motion(points.map(({ mean }) => mean));
      return [name, { ...own, onMeanCurve, onFractileCurves: Object.fromEntries(fractiles) }];
    }),
  );

  const maps = names.filter((name) => /^(?!loss)[^:@]+:(poe|rp)=/.test(name));
  const notes = [
    ...plain.notes,
    quantileRule === "openquake" && "Quantiles are interpolated between realizations, by OpenQuake's rule.",
    maps.some((name) => outputs[name].onFractileCurves) && TWO_WAYS,
    maps.some((name) => !outputs[name].onFractileCurves) && ONE_WAY,
    !hasOwnWeights &&
      (maps.length > 0 || names.some((name) => name.startsWith("poe:"))) &&
      ratesNote(useRates),
    ...noiseNotes(leaves, names),
  ].filter((note) => note !== false);
  const result = { leaves: plain.leaves, outputs, notes };
  return withReport(result, () => twoWayReport(result, leaves, quantiles));
}

/** The usual table, with a second row for each hazard map. */
function twoWayReport(result: OpenQuakeSummary, leaves: LeafTable, quantiles: readonly number[]): Report {
  const reportOf = (figures: (own: OpenQuakeOutputSummary) => OutputSummary): Report => {
    const outputs = Object.entries(result.outputs).map(([name, own]) => [name, figures(own)]);
    return summaryReport({ ...result, outputs: Object.fromEntries(outputs) }, leaves, quantiles);
  };
  const first = reportOf(({ mean, sd, quantiles, standardErrors }) => ({
    mean,
    sd,
    quantiles,
    standardErrors,
  }));
  const second = reportOf(({ mean, sd, onMeanCurve = mean, quantiles: own, onFractileCurves = own }) => ({
    mean: onMeanCurve,
    sd,
    quantiles: onFractileCurves,
  }));
  const all = Object.values(result.outputs);
  const rows = first.rows.flatMap((row, i) => {
    if (!all[i].onFractileCurves) return [row];
    const [name, mean, , ...fractiles] = second.rows[i];
    return [
      [`${row[0]}, over realizations`, ...row.slice(1)],
      [`${name}, on the mean and fractile curves`, mean, "", ...fractiles],
    ];
  });
  return { ...first, rows };
}
