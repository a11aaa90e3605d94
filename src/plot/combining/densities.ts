import type { ModelSources } from "../../combine/model-source.js";
import { chart, checkFigureOptions, type Chart } from "../chart.js";
import { PANEL } from "../theme.js";
import {
  densityEncoding,
  densityRows,
  named,
  quantityAxis,
  titleWithWarnings,
  type DensityPlotOptions,
} from "./density-lines.js";

/** The densities of several models or combinations, by name, on one pair of axes. Samples are smoothed. */
export function densities(models: ModelSources, options: DensityPlotOptions = {}): Chart {
  checkFigureOptions("densities", options, ["label", "unit", "range"]);
  const all = named(models);
  const axis = quantityAxis(all, options);
  return chart(
    titleWithWarnings(options.title ?? "Probability densities", all),
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? PANEL.height,
      data: { values: densityRows(all, axis) },
      mark: { type: "line", strokeWidth: 2 },
      encoding: {
        ...densityEncoding(axis),
        color: { field: "name", scale: { domain: all.map(([name]) => name) }, legend: { title: null } },
      },
    },
    options,
  );
}
