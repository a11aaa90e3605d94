import { InputError } from "../../core/errors.js";
import type { Sensitivity } from "../../sensitivity/types.js";
import { labeller } from "../../tree/labels.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";
import { groupedBars, withError } from "./grouped-bars.js";

const PAIRS_SHOWN = 10;

/** The largest second-order indices, from `sensitivity` with `pairs: true`. */
export function interactions({ label, pairs, labels }: Sensitivity, options: ChartOptions = {}): Chart {
  checkFigureOptions("interactions", options);
  if (pairs.length === 0)
    throw new InputError("This result has no pairs of levels. Call sensitivity with { pairs: true }.");
  const bars = pairs.slice(0, PAIRS_SHOWN).map(({ levels, second, standardErrors }) => ({
    name: levels.map(labeller({ labels }).level).join(" × "),
    series: "Second order",
    ...withError(second, standardErrors?.second),
  }));
  const title = options.title ?? `${label}: the largest interactions between two levels`;
  return chart(title, groupedBars(bars, { title: "Share of variance", format: "~%" }, options), options);
}
