import { constraintLabel, effectLabel, type EffectCase } from "../../inversion/review/check.js";
import { rounded } from "../chart.js";
import { COLORS } from "../theme.js";
import { LEGEND, quantity } from "./panel.js";

const SHAPES = ["circle", "square", "triangle-up", "diamond", "cross", "triangle-down"];

/** Each case's change in each measure of hazard or loss: the mean, and the range of single runs. */
export function effectsPanel(cases: readonly EffectCase[]): object {
  const percent = (change: number): number => rounded(100 * change, 3);
  const values = cases.flatMap(({ name, changes }) =>
    Object.entries(changes).map(([output, { mean, low, high }]) => ({
      case: constraintLabel(name),
      output: effectLabel(output),
      mean: percent(mean),
      low: percent(low),
      high: percent(high),
    })),
  );
  const domain = [...new Set(values.map(({ output }) => output))];
  const rows = {
    y: {
      field: "case",
      sort: null,
      title: null,
      scale: { paddingInner: 0.35, paddingOuter: 0.175 },
      // Vega does not wrap a label by itself.
      axis: {
        labelExpr: "split(replace(datum.label, regexp('(.{12,}?) (?=.{7})', 'g'), '$1|'), '|')",
        ticks: false,
        grid: true,
        tickBand: "extent",
        labelLimit: 240,
      },
    },
    yOffset: { field: "output", scale: { domain } },
    color: { field: "output", scale: { domain, range: Object.values(COLORS) }, legend: LEGEND },
  };
  const title = "Change in hazard or loss (%)";
  return {
    data: { values },
    layer: [
      {
        data: { values: [{}] },
        mark: { type: "rule", color: COLORS.grey },
        encoding: { x: { datum: 0, type: "quantitative" } },
      },
      {
        mark: { type: "rule", strokeWidth: 1.5 },
        encoding: { ...rows, x: quantity("low", title), x2: { field: "high" } },
      },
      {
        mark: { type: "point", filled: true, opacity: 1, size: 40 },
        encoding: {
          ...rows,
          x: quantity("mean", title, { axis: { tickCount: 6 } }),
          shape: { field: "output", scale: { domain, range: SHAPES }, legend: LEGEND },
        },
      },
    ],
  };
}
