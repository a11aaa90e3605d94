import type { HazardTornado } from "../../sensitivity/site/hazard-tornado.js";
import type { Tornado } from "../../sensitivity/tornado.js";
import { labelledEntries, labeller } from "../../tree/labels.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { hazardTornadoChart } from "./hazard-tornado.js";
import { leadingRows, type PlotRowOptions } from "./leading.js";
import { valueAxis } from "./scales.js";
import { END_LABEL } from "../../core/figure/fit-text.js";

/**
 * A tornado diagram: each level's lowest and highest output, and the branches that give them. The result of
 * `hazardTornado` has a mark for each branch, sized by its weight.
 */
export function tornado(result: Tornado | HazardTornado, options: ChartOptions & PlotRowOptions = {}): Chart {
  checkFigureOptions("tornado", options, ["top"]);
  if ("onMeanCurve" in result) return hazardTornadoChart(result, options);
  const ranked = labelledEntries(result).sort(([, a], [, b]) => b.swing - a.swing);
  const [bars, rest] = leadingRows(ranked, options);
  const least = Math.min(result.centre, ...bars.map(([, { low }]) => low.value));
  const most = Math.max(result.centre, ...bars.map(([, { high }]) => high.value));
  const { title, show } = valueAxis(result.label, result.unit, Math.max(most, -least));
  const say = labeller(result);
  const values = bars.map(([level, { low, high, swing }, name]) => ({
    level,
    low: show(low.value),
    high: show(high.value),
    lowBranch: swing > 0 ? say.branch(name, low.branch) : "",
    highBranch: swing > 0 ? say.branch(name, high.branch) : "",
  }));
  const margin = 0.2 * (most - least) || 1;
  const x = (field: string): object => ({
    field,
    type: "quantitative",
    title,
    scale: { domain: [show(least - margin), show(most + margin)], nice: false, zero: false },
  });
  const y = { field: "level", type: "nominal", sort: null, title: null, axis: { ticks: false } } as const;
  const around = result.baseline
    ? "One level at a time, from the baseline leaf (the line)"
    : "The mean of each branch's leaves, around the mean of all (the line)";
  const subtitle =
    rest.length > 0 ? `${around}. The ${bars.length} leading levels of ${ranked.length}.` : around;
  return chart(
    { text: options.title ?? `${result.label}: how far each level moves it`, subtitle },
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? 26 * values.length,
      data: { values },
      layer: [
        { mark: { type: "bar", color: COLORS.sky }, encoding: { y, x: x("low"), x2: { field: "high" } } },
        ...(["low", "high"] as const).map((end) => ({
          mark: {
            type: "text",
            style: END_LABEL,
            align: end === "low" ? "right" : "left",
            dx: end === "low" ? -5 : 5,
            color: COLORS.ink,
          } as const,
          encoding: { y, x: x(end), text: { field: `${end}Branch` } },
        })),
        {
          data: { values: [{ at: show(result.centre) }] },
          mark: { type: "rule", color: COLORS.ink },
          encoding: { x: x("at") },
        },
      ],
    },
    options,
  );
}
