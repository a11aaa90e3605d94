import { formatNumber } from "../../core/text.js";
import type { ResearchValue } from "../../sensitivity/research-value.js";
import { labelledEntries, labeller } from "../../tree/labels.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";
import { leadingRows, type PlotRowOptions } from "./leading.js";
import { valueAxis } from "./scales.js";

/** The standard deviation and the upper quantile after each level is settled: expected, and for each finding. */
export function researchValue(result: ResearchValue, options: ChartOptions & PlotRowOptions = {}): Chart {
  checkFigureOptions("researchValue", options, ["top"]);
  const ranked = labelledEntries(result).sort(([, a], [, b]) => a.sd - b.sd);
  const [levels, rest] = leadingRows(ranked, options);
  const names = { sd: "Standard deviation", quantile: `${formatNumber(100 * result.probability)}% quantile` };
  const panels = (["sd", "quantile"] as const).map((key) => {
    const { title, show } = valueAxis(names[key], result.unit, result[key]);
    const x = { field: "x", type: "quantitative", title, scale: { zero: key === "sd" } } as const;
    const axis = { ticks: false, grid: true, labels: key === "sd" };
    const y = { field: "level", type: "nominal", sort: null, title: null, axis } as const;
    const findings = levels.flatMap(([level, { findings }, name]) =>
      findings.map((one) => ({
        level,
        branch: one.branch && labeller(result).branch(name, one.branch),
        x: show(one[key]),
        chance: rounded(one.probability),
      })),
    );
    return {
      width: options.width ?? 270,
      height: options.height ?? 26 * levels.length,
      layer: [
        {
          data: { values: [{ x: show(result[key]) }] },
          mark: { type: "rule", color: COLORS.ink } as const,
          encoding: { x },
        },
        {
          data: { values: findings },
          mark: { type: "circle", opacity: 0.6, tooltip: { content: "data" } } as const,
          encoding: {
            x,
            y,
            size: {
              field: "chance",
              type: "quantitative" as const,
              scale: { domain: [0, 1], range: [8, 300] },
              legend: null,
            },
          },
        },
        {
          data: { values: levels.map(([level, figures]) => ({ level, x: show(figures[key]) })) },
          mark: { type: "tick", color: COLORS.vermilion, thickness: 2.5, opacity: 1 } as const,
          encoding: { x, y },
        },
      ],
    };
  });
  const subtitle = `Line: today. Circles: each finding, sized by its chance. Ticks: the expected value.${rest.length > 0 ? ` The ${levels.length} leading levels of ${ranked.length}.` : ""}`;
  return chart(
    { text: options.title ?? `${result.label}, if research settled one level`, subtitle },
    { hconcat: panels },
    options,
  );
}
