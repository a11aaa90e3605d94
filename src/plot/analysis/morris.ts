import type { MorrisEffects } from "../../sensitivity/designs/morris.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";

/** Inputs whose μ* is under this share of the largest crowd the origin, and get no label. */
const LEAST_LABELLED = 0.05;

/** Morris's diagram: the size of each input's effects against their spread. */
export function morris({ inputs }: MorrisEffects, options: ChartOptions = {}): Chart {
  checkFigureOptions("morris", options);
  const largest = Math.max(...Object.values(inputs).map(({ muStar }) => muStar));
  const values = Object.entries(inputs).map(([input, { muStar, sigma }]) => ({
    input,
    muStar: rounded(muStar),
    sigma: rounded(sigma),
    label: muStar >= LEAST_LABELLED * largest ? input : "",
  }));
  const subtitle = "Further right matters more; further up means curvature or interactions.";
  return chart(
    { text: options.title ?? "Elementary effects", subtitle },
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? PANEL.height,
      data: { values },
      encoding: {
        x: { field: "muStar", type: "quantitative", title: "Mean size of the effects, μ* (output's unit)" },
        y: { field: "sigma", type: "quantitative", title: "Their standard deviation, σ" },
        tooltip: { field: "input" },
      },
      layer: [
        { mark: { type: "circle", size: 70, opacity: 1 } },
        {
          mark: { type: "text", align: "left", dx: 7, dy: -7, color: COLORS.ink },
          encoding: { text: { field: "label" } },
        },
      ],
    },
    options,
  );
}
