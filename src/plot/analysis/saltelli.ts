import type { SaltelliIndices } from "../../sensitivity/designs/saltelli.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { groupedBars } from "./grouped-bars.js";
import { INDEX_NAMES } from "./indices.js";

/** Estimated first-order and total indices, with their intervals. */
export function saltelli({ inputs, confidence }: SaltelliIndices, options: ChartOptions = {}): Chart {
  checkFigureOptions("saltelli", options);
  const bars = Object.entries(inputs)
    .sort(([, a], [, b]) => (b.shapley ?? b.total) - (a.shapley ?? a.total))
    .flatMap(([name, figures]) =>
      (["first", "total", "shapley"] as const).flatMap((key) => {
        const [value, [low, high] = []] = [figures[key], figures.intervals[key]];
        return value === undefined ? [] : { name, series: INDEX_NAMES[key], value, low, high };
      }),
    );
  return chart(
    {
      text: options.title ?? "Sobol indices by Saltelli's design",
      subtitle: `Lines are ${100 * confidence}% intervals.`,
    },
    groupedBars(bars, { title: "Share of variance", format: "~%" }, options),
    options,
  );
}
