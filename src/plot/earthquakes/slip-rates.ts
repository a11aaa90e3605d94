import type { SlipRate } from "../../forecast/steps/types.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { logAxis } from "../style/log-axis.js";

const DOMAIN = [0.1, 50];

/** Each section's slip rate from the rupture rates, against the one that they were fitted to. */
export function slipRates(
  { slipRates: sections }: { readonly slipRates: readonly SlipRate[] },
  options: ChartOptions = {},
): Chart {
  checkFigureOptions("slipRates", options);
  const {
    title = "Slip rates: the fit against its target",
    width = PANEL.height,
    height = PANEL.height,
  } = options;
  const distinct = new Map(
    sections
      .filter(({ target }) => target >= DOMAIN[0])
      .map(({ target, fitted }) => ({
        target: rounded(target, 2),
        fitted: rounded(Math.max(fitted, DOMAIN[0]), 2),
      }))
      .map((point) => [`${point.target} ${point.fitted}`, point]),
  );
  const scaled = {
    type: "quantitative",
    scale: { type: "log", domain: DOMAIN, nice: false },
    axis: logAxis(DOMAIN),
  } as const;
  return chart(
    {
      text: title,
      subtitle: `Fault sections faster than ${DOMAIN[0]} mm/yr. On the line, the fit is exact.`,
    },
    {
      width,
      height,
      encoding: {
        x: { field: "target", title: "Target (mm/yr)", ...scaled },
        y: { field: "fitted", title: "Fitted (mm/yr)", ...scaled },
      },
      layer: [
        {
          data: { values: [...distinct.values()] },
          mark: { type: "circle", size: 14, opacity: 0.5, clip: true, aria: false },
        },
        {
          data: { values: DOMAIN.map((rate) => ({ target: rate, fitted: rate })) },
          mark: { type: "line", color: COLORS.ink, strokeWidth: 1 },
        },
      ],
    },
    options,
  );
}
