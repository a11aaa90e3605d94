import { normalisedWeights } from "../../stats/samples.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";

/**
 * Each fault's model weights laid end to end: Page and Carlson's Figure 4. `draw` marks one uniform number,
 * which picks the model that it crosses on every fault. `labels` are shown in place of the models' names.
 */
export function modelWeights(
  weights: Readonly<Record<string, Readonly<Record<string, number>>>>,
  options: ChartOptions & { readonly draw?: number; readonly labels?: Readonly<Record<string, string>> } = {},
): Chart {
  checkFigureOptions("modelWeights", options, ["draw", "labels"]);
  const labels = new Map(Object.entries(options.labels ?? {}));
  const values = Object.entries(weights).flatMap(([fault, byModel]) => {
    const models = Object.keys(byModel);
    const shares = normalisedWeights(models.length, Object.values(byModel));
    let reached = 0;
    return models.map((model, i) => ({
      fault,
      model: labels.get(model) ?? model,
      x: rounded(reached),
      x2: rounded((reached += shares[i])),
    }));
  });
  const x = { field: "x", type: "quantitative", title: "Cumulative weight" } as const;
  return chart(
    options.title ?? "Model weights by fault",
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? 28 * Object.keys(weights).length,
      layer: [
        {
          data: { values },
          mark: "bar",
          encoding: {
            x,
            x2: { field: "x2" },
            y: { field: "fault", type: "nominal", sort: null, title: null, axis: { labelLimit: 260 } },
            color: { field: "model", sort: null, legend: { title: null, orient: "top" } },
          },
        },
        {
          data: { values: options.draw === undefined ? [] : [{ x: options.draw }] },
          mark: { type: "rule", color: COLORS.ink, strokeWidth: 2 },
          encoding: { x },
        },
      ],
    },
    options,
  );
}
