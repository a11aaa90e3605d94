import type { SaltelliIndices } from "../../sensitivity/designs/saltelli.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { groupedBars } from "./grouped-bars.js";
import { INDEX_NAMES } from "./indices.js";

/** Estimated first-order and total indices, with their intervals. */
export function saltelli({ inputs, confidence }: SaltelliIndices, options: ChartOptions = {}): Chart {
  checkFigureOptions("saltelli", options);
  const bars = Object.entries(inputs)
    .sort(([, a], [, b]) => b.total - a.total)
    .flatMap(([name, figures]) =>
      (["first", "total"] as const).map((key) => {
        const [low, high] = figures.intervals[key];
        return { name, series: INDEX_NAMES[key], value: figures[key], low, high };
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
