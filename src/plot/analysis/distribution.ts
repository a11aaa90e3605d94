import { formatCount } from "../../core/text.js";
import { weightedMoments, weightedQuantiles } from "../../stats/weighted.js";
import { chosenOutputs, weightedOutput } from "../../tree/leaf-table.js";
import { isSummed, type AnyLeafTable } from "../../tree/sum/summed-table.js";
import type { Choices } from "../../tree/types.js";
import { chart, checkFigureOptions, rounded, titled, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";
import { figureRows, leavesOf } from "./figure-rows.js";
import { panelLayout, valueAxis } from "./scales.js";

const MARKS = ["Mean", "5% and 95%"];
/** A summed table may have a million outputs. */
const MOST_PANELS = 6;

/**
 * The weighted histogram of each named output, with its mean and its 5% and 95% quantiles. The default is all
 * outputs, or the first six of a summed table.
 */
export function distribution<O extends string>(
  given: AnyLeafTable<Choices, O>,
  outputs?: NoInfer<O> | readonly NoInfer<O>[],
  options: ChartOptions = {},
): Chart {
  checkFigureOptions("distribution", options);
  const { rows: table, note } = figureRows(given);
  const all = outputs === undefined && isSummed(given) ? (Object.keys(given.outputs) as O[]) : undefined;
  const names = chosenOutputs(table, all?.slice(0, MOST_PANELS) ?? outputs);
  const { columns, ...size } = panelLayout(names.length, options);
  const bins = Math.min(50, Math.max(10, Math.round(1.5 * Math.sqrt(table.size))));
  const panels = names.map((name) => {
    const { values, weights, label = name, unit } = weightedOutput(table, name);
    const [least, low, high, most] = weightedQuantiles(values, weights, [0, 0.05, 0.95, 1]);
    const step = (most - least || Math.abs(most) || 1) / bins;
    const shares = new Float64Array(bins);
    values.forEach((value, row) => {
      if (weights[row] > 0) shares[Math.min(bins - 1, Math.floor((value - least) / step))] += weights[row];
    });
    const { title, show } = valueAxis(label, unit, Math.max(most, -least));
    const bars = Array.from(shares, (share, i) => ({
      x: show(least + i * step),
      end: show(least + (i + 1) * step),
      share: rounded(share, 3),
    }));
    const marks = [weightedMoments(values, weights).mean, low, high].map((x, i) => ({
      x: show(x),
      mark: MARKS[Math.min(i, 1)],
    }));
    const x = {
      field: "x",
      type: "quantitative",
      title,
      scale: { zero: false },
      axis: { grid: false },
    } as const;
    return {
      ...size,
      layer: [
        {
          data: { values: bars },
          mark: { type: "rect", color: COLORS.sky } as const,
          encoding: {
            x,
            x2: { field: "end" },
            y: {
              field: "share",
              type: "quantitative",
              title: "Weight in bin",
              axis: { format: "~%" },
            } as const,
            y2: { datum: 0 },
          },
        },
        {
          data: { values: marks },
          mark: { type: "rule", color: COLORS.ink, strokeWidth: 1.5 } as const,
          encoding: {
            x,
            strokeDash: {
              field: "mark",
              scale: {
                domain: MARKS,
                range: [
                  [1, 0],
                  [4, 3],
                ],
              },
              legend: { title: null, orient: "top" } as const,
            },
          },
        },
      ],
    };
  });
  const text = options.title ?? `Weighted distribution over ${leavesOf(given)}`;
  const isCut = all && all.length > names.length;
  return chart(
    titled(text, note, isCut && `The first ${names.length} of ${formatCount(all.length)} outputs.`),
    { columns, concat: panels },
    options,
  );
}
