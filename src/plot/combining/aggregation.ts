import type { ModelSources } from "../../combine/model-source.js";
import { panelLayout } from "../analysis/scales.js";
import { chart, checkFigureOptions, type Chart } from "../chart.js";
import { COLORS } from "../theme.js";
import {
  densityEncoding,
  densityRows,
  named,
  quantityAxis,
  titleWithWarnings,
  type DensityPlotOptions,
} from "./density-lines.js";

const RESULT = "Combined";

/** A panel for each named way of combining `models`, with the result over them: Page and Carlson's Figure 5. */
export function aggregation(
  models: ModelSources,
  results: ModelSources,
  options: DensityPlotOptions = {},
): Chart {
  checkFigureOptions("aggregation", options, ["label", "unit", "range"]);
  const [inputs, outputs] = [named(models), named(results)];
  const axis = quantityAxis([...inputs, ...outputs], options);
  const { columns, ...size } = panelLayout(outputs.length, options);
  const hues = Object.values(COLORS).filter((hue) => hue !== COLORS.ink);
  const encoding = {
    ...densityEncoding(axis),
    color: {
      field: "name",
      scale: {
        domain: [...inputs.map(([name]) => name), RESULT],
        range: [...inputs.map((_, i) => hues[i % hues.length]), COLORS.ink],
      },
      legend: { title: null, orient: "top" as const },
    },
  };
  return chart(
    titleWithWarnings(options.title ?? "The models, combined", outputs),
    {
      datasets: { models: densityRows(inputs, axis) },
      columns,
      resolve: { scale: { y: "shared" } },
      concat: outputs.map(([name, result]) => ({
        ...size,
        title: { text: name, fontSize: 12, fontWeight: "normal", anchor: "middle" },
        layer: [
          { data: { name: "models" }, mark: { type: "line", strokeWidth: 1.5 }, encoding },
          {
            data: { values: densityRows([[RESULT, result]], axis) },
            mark: { type: "line", strokeWidth: 2.5 },
            encoding,
          },
        ],
      })),
    },
    options,
  );
}
