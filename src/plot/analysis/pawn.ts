import type { PawnIndices } from "../../sensitivity/pawn.js";
import { labelledEntries } from "../../tree/labels.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { groupedBars, SPANS_ONE_ERROR, withError } from "./grouped-bars.js";

const SERIES = { mean: "Weighted mean over branches", max: "Largest" } as const;

/** The PAWN index of each level. */
export function pawn({ label, levels, labels }: PawnIndices, options: ChartOptions = {}): Chart {
  checkFigureOptions("pawn", options);
  const ranked = labelledEntries({ levels, labels }).sort(([, a], [, b]) => b.mean - a.mean);
  const bars = ranked.flatMap(([name, figures]) =>
    (["mean", "max"] as const).map((key) => ({
      name,
      series: SERIES[key],
      ...withError(figures[key], figures.standardErrors?.[key]),
    })),
  );
  const text = options.title ?? `${label}: how far knowing each level moves its distribution`;
  const subtitle = ranked[0][1].standardErrors ? SPANS_ONE_ERROR : "";
  return chart(
    { text, subtitle },
    groupedBars(bars, { title: "Distance between distribution functions" }, options),
    options,
  );
}
