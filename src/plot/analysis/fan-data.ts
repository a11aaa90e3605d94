import { seededRandom } from "../../stats/random.js";
import { weightedMoments, weightedQuantiles } from "../../stats/weighted.js";
import { curveOf, type Curve } from "../../tree/curves.js";
import { weightedOutput, type LeafTable } from "../../tree/leaf-table.js";
import { isSummed, type AnyLeafTable } from "../../tree/sum/summed-table.js";
import { rounded, type ChartOptions } from "../chart.js";
import { curveWindow } from "../hazard/measures.js";
import { firstHazardCurves } from "../hazard/site-curves.js";
import { COLORS } from "../theme.js";
import { figureRows, leavesOf } from "./figure-rows.js";
import { scaleFor, valueAxis } from "./scales.js";

export interface FanPlotOptions extends ChartOptions {
  /** Which curve, when the table has several. */
  readonly curve?: string;
  /** How many single leaves to draw, picked by weight; the default is 20. */
  readonly leaves?: number;
  readonly seed?: number;
}

export interface FanAxis {
  readonly title: string;
  readonly type: "log" | "linear";
  /** Set where values beyond it are cut off. */
  readonly domain?: readonly [number, number];
}

/** The fan of one curve, in the units of its axes. Each list has a number for each `x`. */
export interface FanPanel {
  readonly xAxis: FanAxis;
  readonly yAxis: FanAxis;
  readonly x: readonly number[];
  /** Widest first. */
  readonly bands: readonly { readonly low: readonly number[]; readonly high: readonly number[] }[];
  readonly singles: readonly { readonly row: number; readonly y: readonly number[] }[];
  readonly mean: readonly number[];
}

export interface FanData {
  readonly title: string;
  readonly notes: readonly (string | undefined)[];
  /** The names of the three bands, the single leaves and the mean. */
  readonly series: readonly string[];
  /** What the rows of `singles` belong to. */
  readonly rows: LeafTable;
  readonly panels: readonly FanPanel[];
}

export const FAN_SHADES = ["#E6F1F8", "#B9DAEE", "#7DBBE0", "#555555", COLORS.vermilion];
/** A logarithmic axis spans at most this ratio. */
const WIDEST_RATIO = 1e7;

function fanPanel(
  table: LeafTable,
  curve: Curve,
  singles: readonly number[],
  isHazard: boolean,
  options: ChartOptions,
): FanPanel {
  const every = curve.points.map(({ output, x }) => {
    const { values, weights, unit } = weightedOutput(table, output);
    const quantiles = weightedQuantiles(values, weights, [0, 0.05, 0.25, 0.75, 0.95, 1]);
    return { x: rounded(x, 6), values, unit, quantiles, mean: weightedMoments(values, weights).mean };
  });
  const window = isHazard
    ? curveWindow(
        every.map(({ x }) => x),
        every.map(({ quantiles }) => quantiles[5]),
        options,
      )
    : undefined;
  const points = window?.kept.map((i) => every[i]) ?? every;
  const all = points.flatMap(({ quantiles }) => quantiles);
  const most = Math.max(...all);
  const domain = window?.domain;
  // A hazard curve falls to 0 where the shaking is truncated, so it runs off the foot of its axis.
  const floor = domain
    ? domain[0] / 1000
    : Math.max(most / WIDEST_RATIO, Math.min(...all.filter((value) => value > 0)));
  // An axis that was asked for may reach below the floor, so its values stay as they are.
  const isAsked = !domain && [options.y ?? []].flat().some(({ range, scale }) => range ?? scale);
  const type = domain ? "log" : Math.min(...all) < 0 ? "linear" : scaleFor(floor, most);
  const { title, show } = valueAxis(curve.name, isHazard ? undefined : points[0].unit, most);
  const y = (value: number): number =>
    rounded(show(type === "log" && !isAsked ? Math.max(value, floor) : value));
  const quantile = (index: number): number[] => points.map(({ quantiles }) => y(quantiles[index]));
  return {
    xAxis: {
      title: curve.axis,
      type: isHazard ? "log" : scaleFor(points[0].x, 10 * points[points.length - 1].x),
    },
    yAxis: { title, type, domain },
    x: points.map(({ x }) => x),
    bands: [0, 1, 2].map((band) => ({ low: quantile(band), high: quantile(5 - band) })),
    singles: singles.map((row) => ({ row, y: points.map(({ values }) => y(values[row])) })),
    mean: points.map(({ mean }) => y(mean)),
  };
}

export function fanData(table: AnyLeafTable, options: FanPlotOptions, mostPanels?: number): FanData {
  const { leaves = 20, seed = 1 } = options;
  const hazard = options.curve === undefined ? firstHazardCurves(table, mostPanels) : undefined;
  // The engine's tables always have several curves, and put the main one first.
  const first = isSummed(table)
    ? Object.values(table.outputs).find(({ point }) => point)?.point?.curve
    : undefined;
  const curves = hazard?.curves ?? [curveOf(table, options.curve ?? first)];
  const { rows, note } = figureRows(table, seed);
  const random = seededRandom(seed);
  const draws = Array.from({ length: leaves }, (_, i) => (i + random()) / leaves);
  const picked = weightedQuantiles(
    rows.weights.map((_, row) => row),
    rows.weights,
    draws,
  );
  return {
    title:
      options.title ?? `${hazard ? `Hazard curves${hazard.where}` : curves[0].name} over ${leavesOf(table)}`,
    notes: [hazard?.note, note],
    series: [note ? "All drawn leaves" : "All leaves", "5% to 95%", "25% to 75%", "Single leaves", "Mean"],
    rows,
    panels: curves.map((curve) => fanPanel(rows, curve, [...new Set(picked)], Boolean(hazard), options)),
  };
}
