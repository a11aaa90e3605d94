import type { LossVariation } from "../../forecast/steps/types.js";
import { lossVariation as regression } from "../../risk/loss-curve.js";
import { SPANS_ONE_ERROR } from "../analysis/grouped-bars.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { logAxis } from "../style/log-axis.js";
import { COLORS, PANEL } from "../theme.js";

const SERIES = ["Correlated fields", "Fitted to them", "The paper's regression"];

/** The coefficient of variation of single ruptures' losses against their means, beside the paper's regression. */
export function lossVariation({ value, ruptures, fit }: LossVariation, options: ChartOptions = {}): Chart {
  checkFigureOptions("lossVariation", options);
  const {
    title = "How much the loss in one rupture varies",
    width = PANEL.width,
    height = PANEL.height,
  } = options;
  const points = ruptures.map(({ name, meanLoss, variation, variationError }) => ({
    name,
    series: SERIES[0],
    x: rounded((1000 * meanLoss) / value),
    y: rounded(variation),
    low: rounded(variation - variationError),
    high: rounded(variation + variationError),
  }));
  const [least, most] = [
    Math.min(...points.map(({ x }) => x)) / 1.3,
    Math.max(...points.map(({ x }) => x)) * 1.3,
  ];
  const curves = Array.from({ length: 21 }, (_, i) => least * (most / least) ** (i / 20)).flatMap((x) => [
    { series: SERIES[1], x: rounded(x), y: rounded(fit.c1 * x ** fit.c2) },
    { series: SERIES[2], x: rounded(x), y: rounded(regression(x, 1000)) },
  ]);
  const y = { field: "y", type: "quantitative", title: "Coefficient of variation of the loss" } as const;
  return chart(
    { text: title, subtitle: `A point is one rupture. ${SPANS_ONE_ERROR}` },
    {
      width,
      height,
      encoding: {
        x: {
          field: "x",
          type: "quantitative",
          title: "Mean loss (per 1,000 of the portfolio's value)",
          scale: { type: "log", nice: false },
          axis: logAxis([least, most]),
        },
        color: {
          field: "series",
          scale: { domain: SERIES, range: [COLORS.blue, COLORS.sky, COLORS.vermilion] },
          legend: { title: null, orient: "top" },
        },
      },
      layer: [
        { data: { values: curves }, mark: "line", encoding: { y } },
        {
          data: { values: points },
          mark: "rule",
          encoding: { y: { ...y, field: "low" }, y2: { field: "high" } },
        },
        {
          data: { values: points },
          mark: { type: "circle", size: 50, opacity: 1 },
          encoding: { y, tooltip: { field: "name" } },
        },
      ],
    },
    options,
  );
}
