import { formatPercent } from "../../core/text.js";
import type { Screening } from "../../trim/screen.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";
import { panelLayout, panelTitle, valueAxis } from "./scales.js";

const MOST_POINTS = 600;

/** Each sampled leaf's value against what the fit without it predicts. */
export function screening({ outputs, table }: Screening, options: ChartOptions = {}): Chart {
  checkFigureOptions("screening", options);
  const count = Object.keys(outputs).length;
  const { columns, ...size } = panelLayout(count, options);
  const panels = Object.entries(outputs).map(([name, { validation, error }]) => {
    const { label = name, unit } = table.outputs[name];
    const points = validation.slice(0, Math.max(100, MOST_POINTS / count));
    const actuals = points.map(({ actual }) => actual);
    const ends = points.length > 0 ? [Math.min(...actuals), Math.max(...actuals)] : [];
    const { title, show } = valueAxis(label, unit, Math.max(0, ...ends.map(Math.abs)));
    return {
      ...size,
      title: panelTitle(`Error ${formatPercent(error)} of the SD`),
      encoding: {
        x: { field: "x", type: "quantitative", title, scale: { zero: false } } as const,
        y: { field: "y", type: "quantitative", title: "Predicted", scale: { zero: false } } as const,
      },
      layer: [
        {
          data: { values: ends.map((end) => ({ x: show(end), y: show(end) })) },
          mark: { type: "line", color: COLORS.grey, strokeWidth: 1 } as const,
        },
        {
          data: {
            values: points.map((point) => ({
              x: rounded(show(point.actual)),
              y: rounded(show(point.predicted)),
            })),
          },
          mark: { type: "circle", size: 14, opacity: 0.6 } as const,
        },
      ],
    };
  });
  return chart(
    options.title ?? "Predictions of leaves that the fit had not seen",
    {
      columns,
      concat: panels,
    },
    options,
  );
}
