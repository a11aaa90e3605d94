import { formatAmount } from "../../core/multiples.js";
import { formatPercent } from "../../core/text.js";
import type { HazardTornado } from "../../sensitivity/site/hazard-tornado.js";
import { labelledEntries, labeller } from "../../tree/labels.js";
import { chart, rounded, titled, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { leadingRows, othersName, type PlotRowOptions } from "./leading.js";
import { END_LABEL } from "../../core/figure/fit-text.js";

/** Square pixels, of a branch of weight 1. */
const FULL_MARK = 420;

/** A row for each level, and a mark for each branch whose area is its weight. The outer branches are named. */
export function hazardTornadoChart(
  { label, unit, onMeanCurve, levels, labels }: HazardTornado,
  options: ChartOptions & PlotRowOptions,
): Chart {
  const say = labeller({ labels });
  const [shown, rest] = leadingRows(
    labelledEntries({ levels, labels }).sort(([, a], [, b]) => b.swing - a.swing),
    options,
  );
  const marks = shown.flatMap(([level, { branches }, name]) =>
    branches.map(({ branch, weight, ratio }) => ({
      level,
      branch: say.branch(name, branch),
      weight: rounded(weight),
      ratio: rounded(ratio),
    })),
  );
  const spans = shown.map(([level, { swing, branches }, name]) => {
    const sorted = branches.toSorted((a, b) => a.ratio - b.ratio);
    const [low, high] = [sorted[0], sorted[sorted.length - 1]];
    return {
      level,
      low: rounded(low.ratio),
      high: rounded(high.ratio),
      lowBranch: swing > 0 ? say.branch(name, low.branch) : "",
      highBranch: swing > 0 ? say.branch(name, high.branch) : "",
    };
  });
  const [least, most] = [
    Math.min(1, ...spans.map(({ low }) => low)),
    Math.max(1, ...spans.map(({ high }) => high)),
  ];
  const margin = 0.25 * (most - least) || 0.1;
  const x = (field: string): object => ({
    field,
    type: "quantitative",
    title: `Ratio to the motion on the mean curve, ${formatAmount(rounded(onMeanCurve, 3), unit)}`,
    scale: { domain: [rounded(least - margin), rounded(most + margin)], nice: false, zero: false },
    axis: { tickCount: 8 },
  });
  const y = {
    field: "level",
    type: "nominal",
    scale: { domain: shown.map(([level]) => level) },
    title: null,
    axis: { ticks: false, labelPadding: 6, labelLimit: 260 },
  };
  const layer = [
    { data: { values: [{ at: 1 }] }, mark: { type: "rule", color: COLORS.ink }, encoding: { x: x("at") } },
    {
      data: { values: spans },
      mark: { type: "rule", color: COLORS.grey },
      encoding: { y, x: x("low"), x2: { field: "high" } },
    },
    {
      data: { values: marks },
      mark: {
        type: "circle",
        color: COLORS.blue,
        opacity: 0.65,
        stroke: "white",
        strokeWidth: 0.7,
        tooltip: { content: "data" },
      },
      encoding: {
        y,
        x: x("ratio"),
        size: {
          field: "weight",
          type: "quantitative",
          title: "Weight",
          scale: { domain: [0, 1], range: [4, FULL_MARK] },
          legend: { values: [0.1, 0.2, 0.5] },
        },
      },
    },
    ...(["low", "high"] as const).map((end) => ({
      data: { values: spans },
      mark: {
        type: "text",
        style: END_LABEL,
        align: end === "low" ? "right" : "left",
        dx: end === "low" ? -13 : 13,
        color: COLORS.ink,
      },
      encoding: { y, x: x(end), text: { field: `${end}Branch` } },
    })),
  ];
  return chart(
    titled(
      options.title ?? `${label}: how far each branch moves it`,
      "Each mark is the motion on the mean curve of one branch's leaves.",
      rest.length > 0 &&
        `Not shown: ${othersName(rest.length)}, whose branches lie within ${formatPercent(rest[0][1].swing)} of one another.`,
    ),
    {
      width: options.width ?? PANEL.width - 60,
      height: options.height ?? 26 * shown.length,
      layer: layer as never,
    },
    options,
  );
}
