import type { TopLevelSpec } from "vega-lite";
import { unknownName } from "../../core/errors.js";
import type { SolutionSet } from "../../inversion/solution-set.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { PANEL } from "../theme.js";
import { logExtent, logQuantity, quantity } from "./panel.js";

const SOLUTION_QUANTITIES = {
  participationRates: { title: "How often each section breaks", y: "Participation rate (per year)" },
  slipRates: { title: "Slip rates", y: "Slip rate (mm/yr)" },
  magnitudeRates: { title: "Ruptures by magnitude", y: "Rate in a bin of 0.1 (per year)" },
};

export interface SolutionRangeOptions extends ChartOptions {
  /** For participation rates, the least magnitude that counts. */
  readonly magnitude?: number;
  /** For magnitude rates, the section that a rupture must break. */
  readonly section?: number;
}

/** The mean of a set of solutions, with its 5% to 95% range. */
export function solutionRanges(
  set: SolutionSet,
  name: keyof typeof SOLUTION_QUANTITIES = "participationRates",
  options: SolutionRangeOptions = {},
): Chart {
  checkFigureOptions(
    "solutionRanges",
    options,
    name === "slipRates" ? [] : [name === "magnitudeRates" ? "section" : "magnitude"],
  );
  if (!Object.hasOwn(SOLUTION_QUANTITIES, name))
    throw unknownName("quantity", name, Object.keys(SOLUTION_QUANTITIES));
  const { title = SOLUTION_QUANTITIES[name].title, width = PANEL.width, height = PANEL.height } = options;
  const spreads = name === "slipRates" ? set.slipRates() : set[name](options);
  const [least, most] = logExtent(spreads.flatMap(({ low, mean, high }) => [low, mean, high]));
  const values = spreads.map((spread, section) => {
    const [low, mean, high] = [spread.low, spread.mean, spread.high].map((rate) =>
      rounded(Math.max(rate, least), 3),
    );
    return { x: "magnitude" in spread ? spread.magnitude : section, low, mean, high };
  });
  const x = quantity("x", name === "magnitudeRates" ? "Magnitude" : "Section", {
    scale: { zero: false, nice: false },
  });
  const y = (field: string): object => logQuantity(field, SOLUTION_QUANTITIES[name].y, [least, most]);
  return chart(
    { text: title, subtitle: `The mean of ${set.solutions.length} solutions, with 5% to 95% of them.` },
    {
      width,
      height,
      data: { values },
      layer: [
        { mark: { type: "area", opacity: 0.3 }, encoding: { x, y: y("low"), y2: { field: "high" } } },
        { mark: { type: "line", strokeWidth: 1.5 }, encoding: { x, y: y("mean") } },
      ],
    } as TopLevelSpec,
    options,
  );
}
