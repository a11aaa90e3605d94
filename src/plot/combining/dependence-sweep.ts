import type { ModelSources } from "../../combine/model-source.js";
import type { Distribution } from "../../stats/distribution.js";
import { chart, checkFigureOptions, type Chart } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { named, quantityAxis, type DensityPlotOptions } from "./density-lines.js";

/** The mean and 95% range of a combination against Kendall's τ, beside the means of `references`. */
export function dependenceSweep(
  sweep: readonly { readonly tau: number; readonly result: Distribution }[],
  references: ModelSources,
  options: DensityPlotOptions = {},
): Chart {
  checkFigureOptions("dependenceSweep", options, ["label", "unit", "range"]);
  const lines = named(references);
  const { title, show } = quantityAxis([...lines, ...named(sweep.map(({ result }) => result))], options);
  const values = sweep.map(({ tau, result }) => ({
    tau,
    mean: show(result.mean),
    low: show(result.quantile(0.025)),
    high: show(result.quantile(0.975)),
    isDoubtful: result.warnings.length > 0,
  }));
  const x = { field: "tau", type: "quantitative", title: "Kendall's τ between the models" } as const;
  const scale = options.range ? { domain: options.range.map(show) } : { zero: false };
  const y = { field: "mean", type: "quantitative", title, scale } as const;
  const crosses = values.some(({ isDoubtful }) => isDoubtful)
    ? " A cross marks a result with a warning."
    : "";
  return chart(
    {
      text: options.title ?? "The combination as dependence grows",
      subtitle: `Its mean and 95% range; dashed lines are means to compare.${crosses}`,
    },
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? PANEL.height,
      data: { values },
      layer: [
        {
          mark: { type: "area", color: COLORS.grey, opacity: 0.25, clip: true },
          encoding: { x, y: { ...y, field: "low" }, y2: { field: "high" } },
        },
        {
          data: { values: lines.map(([name, { mean }]) => ({ name, mean: show(mean) })) },
          mark: { type: "rule", strokeDash: [5, 3], strokeWidth: 1.5, clip: true },
          encoding: {
            y,
            color: { field: "name", sort: null, legend: { title: null, symbolType: "stroke" } },
          },
        },
        { mark: { type: "line", color: COLORS.ink, strokeWidth: 2.5, clip: true }, encoding: { x, y } },
        {
          transform: [{ filter: "datum.isDoubtful" }],
          mark: {
            type: "point",
            shape: "M-1,-1L1,1M-1,1L1,-1",
            color: COLORS.ink,
            size: 90,
            opacity: 1,
            clip: true,
          },
          encoding: { x, y },
        },
      ],
    },
    options,
  );
}
