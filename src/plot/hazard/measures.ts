import { measureUnit } from "../../hazard/output-names.js";
import { axisTitle, type ChartOptions } from "../chart.js";
import { rangesOf } from "../style/options.js";

/** "PGA (g)", or "PGV (cm/s)". */
export const measureTitle = (measure: string): string => axisTitle(measure, measureUnit(measure));

export const RATE_TITLE = "Rate of exceedance (per year)";

/** The part of some hazard curves that is worth drawing: the indices of its levels, and the ends of its other axis. */
export interface CurveWindow {
  readonly kept: readonly number[];
  readonly domain: readonly [number, number];
}

/** Below a thousandth of its last level, a curve is level and tells nothing. */
const WIDEST_LEVELS = 1000;

/** `highest` is the highest of the curves at each of `levels`. The axis reaches below the rate of `longest` years. */
export function curveWindow(
  levels: readonly number[],
  highest: readonly number[],
  { x, y }: ChartOptions,
  longest: number = 0,
): CurveWindow {
  const power = (value: number, round: (x: number) => number): number =>
    Number(`1e${round(Math.log10(value))}`);
  const top = power(Math.max(...highest) || 1, Math.ceil);
  const foot = Math.min(
    1e-5,
    top / 1e4,
    longest > 0 ? power(0.3 / longest, Math.floor) : 1,
    ...rangesOf(y).filter((end) => end > 0),
  );
  const last = Math.min(levels.length - 1, highest.findLastIndex((value) => value >= foot) + 1);
  const kept = [...levels.keys()].filter(
    (i) => rangesOf(x).length > 0 || (i <= Math.max(1, last) && levels[i] * WIDEST_LEVELS >= levels[last]),
  );
  return { kept, domain: [foot, power(highest[kept[0]] || top, Math.ceil)] };
}
