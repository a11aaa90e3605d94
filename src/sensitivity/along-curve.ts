import { withReport, type Report } from "../core/display.js";
import { formatCount } from "../core/text.js";
import { sum } from "../stats/sum.js";
import { curveOf } from "../tree/curves.js";
import { labeller } from "../tree/labels.js";
import { plusMinus } from "../tree/sampling-error.js";
import type { DrawingOptions } from "../tree/sum/drawn-statistics.js";
import { isSummed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices, LevelName } from "../tree/types.js";
import { formatShare } from "./report.js";
import { sensitivity } from "./sensitivity.js";
import type { Sensitivity } from "./types.js";

/** The indices at each point of a curve. */
export interface CurveSensitivity<L extends string = string> {
  readonly curve: string;
  readonly axis: string;
  readonly points: readonly (Sensitivity<L> & { readonly x: number })[];
}

export interface CurveSensitivityOptions extends DrawingOptions {
  /** The curve's name, or that of any output on it. It is needed if the table has several curves. */
  readonly curve?: string;
}

const LEVELS_SHOWN = 6;

/** The levels by their largest Shapley effect anywhere on the curve. */
export function rankedLevels({ points }: CurveSensitivity): string[] {
  return Object.keys(points[0].levels)
    .map((level) => ({ level, largest: Math.max(...points.map(({ levels }) => levels[level].shapley)) }))
    .sort((a, b) => b.largest - a.largest)
    .map(({ level }) => level);
}

/** `sensitivity` along a curve, such as loss by return period. Name the `curve` if the table has several. */
export function curveSensitivity<C extends Choices>(
  table: AnyLeafTable<C>,
  { curve, ...drawing }: CurveSensitivityOptions = {},
): CurveSensitivity<LevelName<C>> {
  const isOutput = curve !== undefined && Object.hasOwn(table.outputs, curve);
  const isCurve = isOutput && Object.values(table.outputs).some(({ point }) => point?.curve === curve);
  const { name, axis, points } = curveOf(
    table,
    (isOutput && !isCurve && table.outputs[curve].point?.curve) || curve,
  );
  const result = {
    curve: name,
    axis,
    points: points.map(({ output, x }) => ({ x, ...sensitivity(table, output, drawing) })),
  };
  return withReport(result, () => curveReport(result, isSummed(table)));
}

export function curveReport(result: CurveSensitivity, isOfSum: boolean): Report {
  const ranked = rankedLevels(result);
  const [shown, rest] = [ranked.slice(0, LEVELS_SHOWN), isOfSum ? ranked.slice(LEVELS_SHOWN) : []];
  const cells = ({ levels }: Sensitivity): string[] => [
    ...shown.map((level) => {
      const { shapley, standardErrors: errors } = levels[level];
      return plusMinus(shapley, isOfSum ? errors?.shapley || undefined : errors?.shapley, formatShare);
    }),
    ...(rest.length > 0 ? [formatShare(sum(rest.map((level) => levels[level].shapley)))] : []),
  ];
  return {
    title: `Shapley effects of the leading levels along ${result.curve}`,
    columns: [
      result.axis,
      ...shown.map(labeller(result.points[0]).level),
      ...(rest.length > 0 ? [`${formatCount(rest.length)} more`] : []),
    ],
    rows: result.points.map((point) => [
      point.x,
      ...cells(point).map((cell) => (point.constant ? "" : cell)),
    ]),
    notes: [
      ...(result.points.some(({ constant }) => constant) ? ["A blank point is the same at every leaf."] : []),
      ...(isOfSum ? new Set(result.points.flatMap(({ constant, notes }) => (constant ? [] : notes))) : []),
    ],
  };
}
