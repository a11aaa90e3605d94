import { InputError } from "../../core/errors.js";
import type { Sensitivity } from "../../sensitivity/types.js";
import { groupedBars, SPANS_ONE_ERROR } from "../analysis/grouped-bars.js";
import {
  checkIndex,
  fewYearsNote,
  INDEX_NAMES,
  indicesBy,
  type IndexPlotOptions,
} from "../analysis/indices.js";
import { chart, checkFigureOptions, titled, type Chart } from "../chart.js";
import { leadingRows } from "../analysis/leading.js";
import { sum } from "../../stats/sum.js";

/** One index of each level, by default the first-order one, with a bar for each named case: places, say. */
export function indicesByCase(
  cases: Readonly<Record<string, Sensitivity>>,
  options: IndexPlotOptions = {},
): Chart {
  checkFigureOptions("indicesByCase", options, ["index", "by", "top"]);
  checkIndex(options);
  const { index = "first" } = options;
  const results = Object.values(cases);
  if (results.length === 0) throw new InputError("Give at least one named result of `sensitivity` to draw.");
  const all = results.map((result) => indicesBy(result, options.by));
  const total = (name: string): number => sum(all.map((own) => own[name]?.[index] ?? 0));
  const ranked = [...new Set(all.flatMap(Object.keys))].sort((a, b) => total(b) - total(a));
  const [shown] = leadingRows(ranked, { top: options.top ?? ranked.length });
  const bars = Object.keys(cases).flatMap((series, i) =>
    Object.entries(all[i])
      .filter(([name]) => shown.includes(name))
      .map(([name, figures]) => {
        const [value, error = 0] = [figures[index], figures.standardErrors?.[index]];
        return { name, series, value, low: Math.max(0, value - error), high: Math.min(1, value + error) };
      }),
  );
  return chart(
    titled(
      options.title ?? `${results[0].label}: where its variance comes from`,
      bars.some(({ low, high }) => low !== high) && SPANS_ONE_ERROR,
      fewYearsNote(results),
    ),
    groupedBars(
      bars,
      { title: `Share of variance (${INDEX_NAMES[index].toLowerCase()} index)`, format: "~%" },
      options,
    ),
    options,
  );
}
