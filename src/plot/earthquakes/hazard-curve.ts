import { InputError } from "../../core/errors.js";
import type { HazardCurve } from "../../forecast/steps/types.js";
import type { SourceHazard } from "../../hazard/by-source.js";
import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import type { PlotRowOptions } from "../analysis/leading.js";
import { checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { curvesBySource, fractileCurves } from "../hazard/curves.js";
import type { FractileOptions } from "../hazard/fractiles.js";
import type { CurveChoice } from "../hazard/site-curves.js";
import { lines } from "./lines.js";

export interface HazardCurveOptions extends ChartOptions, CurveChoice, FractileOptions, PlotRowOptions {}

/**
 * Hazard curves. Of a leaf table, it draws one site's mean and fractiles. Of the result of `hazardBySource`, it draws
 * the leading sources' parts; and of a leaf of California, the parts from faults and from the background.
 */
export function hazardCurve(
  hazard: AnyLeafTable | SourceHazard | HazardCurve,
  options: HazardCurveOptions = {},
): Chart {
  const has = (field: string): boolean => field in Object(hazard);
  if (has("points")) {
    checkFigureOptions("hazardCurve", options);
    return faultsAndBackground(hazard as HazardCurve, options);
  }
  if (has("outputs")) {
    checkFigureOptions("hazardCurve", options, ["site", "measure", "show", "fractiles", "seed"]);
    return fractileCurves(hazard as AnyLeafTable, options);
  }
  if (!has("rates"))
    throw new InputError(
      "This figure takes the result of `await evaluateHazard(…)` or of `await hazardBySource(…)`.",
    );
  checkFigureOptions("hazardCurve", options, ["top"]);
  return curvesBySource(hazard as SourceHazard, options);
}

function faultsAndBackground({ name, measure, vs30, points }: HazardCurve, options: ChartOptions): Chart {
  return lines(
    [
      { name: "All earthquakes", points: points.map(({ intensity, rate }) => [intensity, rate]) },
      {
        name: "Fault ruptures",
        points: points.map(({ intensity, faults }) => [intensity, faults]),
        isDashed: true,
      },
      {
        name: "Background",
        points: points.map(({ intensity, background }) => [intensity, background]),
        isDashed: true,
      },
    ],
    {
      x: { title: `${measure} (g)`, isLog: true },
      y: { title: "Rate of exceedance (per year)", isLog: true, domain: [1e-5, 1] },
    },
    { title: `Hazard at ${name}`, subtitle: `Vs30 is ${Math.round(vs30)} m/s.`, ...options },
  );
}
