import type { MagnitudeRate } from "../../forecast/steps/types.js";
import type { PlotRowOptions } from "../analysis/leading.js";
import { checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import type { SomeSources } from "../hazard/some-sources.js";
import { sourceRatesChart } from "../hazard/source-rates.js";
import { lines } from "./lines.js";

/**
 * Magnitude-frequency distributions: of a source, a list of them, or one leaf of a model. For a forecast of
 * California, it shows the fault ruptures against their target, and the background.
 */
export function magnitudeRates(
  given: { readonly magnitudeRates: readonly MagnitudeRate[] } | SomeSources,
  options: ChartOptions & PlotRowOptions = {},
): Chart {
  if (!("magnitudeRates" in Object(given))) {
    checkFigureOptions("magnitudeRates", options, ["top"]);
    return sourceRatesChart(given as SomeSources, options);
  }
  checkFigureOptions("magnitudeRates", options);
  const bins = (given as { magnitudeRates: readonly MagnitudeRate[] }).magnitudeRates;
  const pointsOf = (key: keyof MagnitudeRate): [number, number][] =>
    bins.map((bin) => [bin.magnitude, bin[key]]);
  return lines(
    [
      { name: "Faults, long term", points: pointsOf("fitted") },
      { name: "Faults, in the forecast", points: pointsOf("forecast") },
      { name: "Faults, target", points: pointsOf("target"), isDashed: true },
      { name: "Background", points: pointsOf("background") },
    ],
    {
      x: { title: "Magnitude" },
      y: { title: "Rate in a bin of 0.1 (per year)", isLog: true, domain: [1e-5, 3] },
    },
    {
      title: "Earthquakes by magnitude",
      subtitle: "From magnitude 7.8 the target is only an upper bound.",
      ...options,
    },
  );
}
