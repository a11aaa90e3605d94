import { InputError, unknownName } from "../../core/errors.js";
import type { Sensitivity, SensitivityIndices, WithStandardErrors } from "../../sensitivity/types.js";
import { sum } from "../../stats/sum.js";
import { distinctLabels, labelledEntries, labeller } from "../../tree/labels.js";
import type { LevelGroupings } from "../../tree/sum/summed-table.js";
import { chart, checkFigureOptions, rounded, titled, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { groupedBars, SPANS_ONE_ERROR, withError } from "./grouped-bars.js";
import { leadingRows, othersName, type PlotRowOptions } from "./leading.js";

export const INDEX_NAMES = { first: "First order", total: "Total", shapley: "Shapley" } as const;

export interface IndexPlotOptions extends ChartOptions, PlotRowOptions {
  /** The one index to draw. */
  readonly index?: keyof SensitivityIndices;
  /** Draws groups in place of levels: one of a summed table's groupings, or the `groups` that `sensitivity` was given. */
  readonly by?: keyof LevelGroupings | "group";
}

export function checkIndex({ index }: IndexPlotOptions): void {
  if (index !== undefined && !Object.hasOwn(INDEX_NAMES, index))
    throw unknownName("index", index, Object.keys(INDEX_NAMES));
}

export const nounFor = (by: IndexPlotOptions["by"]): string => (by === undefined ? "level" : "group");

/** The indices of the levels, by their labels, or of one sort of groups. */
export function indicesBy(
  { levels, groups, groupings, labels }: Sensitivity,
  by: IndexPlotOptions["by"],
): Readonly<Record<string, WithStandardErrors<SensitivityIndices>>> {
  if (by === undefined) return Object.fromEntries(labelledEntries({ levels, labels }));
  const known = new Map(
    Object.entries({ ...groupings, ...(Object.keys(groups).length > 0 && { group: groups }) }),
  );
  const found = known.get(by);
  if (found) return found;
  if (known.size > 0) throw unknownName("grouping", by, [...known.keys()]);
  throw new InputError(
    'This result has no groups of levels. Give `sensitivity` some as `groups`, and draw it by "group".',
  );
}

/** For a figure of a simulation's indices, which have warnings where few years carry them. */
export function fewYearsNote(
  results: readonly (Sensitivity & { readonly warnings?: readonly string[] })[],
): string | false {
  return (
    results.some(({ warnings }) => warnings?.length) &&
    "Too few simulated years carry some of these indices: see the notes of their tables."
  );
}

function bars(result: Sensitivity, options: IndexPlotOptions): Chart {
  const keys = options.index ? [options.index] : (["first", "total", "shapley"] as const);
  const ranked = Object.entries(indicesBy(result, options.by)).sort(([, a], [, b]) => b.shapley - a.shapley);
  const [shown, rest] = leadingRows(ranked, options);
  const values = shown.flatMap(([name, figures]) =>
    keys.map((key) => ({
      name,
      series: INDEX_NAMES[key],
      ...withError(figures[key], figures.standardErrors?.[key]),
    })),
  );
  const others = othersName(rest.length, nounFor(options.by));
  if (rest.length > 0)
    values.push(
      ...keys.map((key) => ({
        name: `${others}, summed`,
        series: INDEX_NAMES[key],
        value: sum(rest.map(([, figures]) => figures[key])),
      })),
    );
  const text = options.title ?? `${result.label}: where its variance comes from`;
  const subtitle = ranked[0][1].standardErrors ? SPANS_ONE_ERROR : "";
  return chart(
    titled(text, subtitle, fewYearsNote([result])),
    groupedBars(values, { title: "Share of variance", format: "~%" }, options),
    options,
  );
}

function grid(results: readonly Sensitivity[], options: IndexPlotOptions): Chart {
  const { index = results.every(({ independent }) => independent) ? "total" : "shapley" } = options;
  const all = results.map((result) => new Map(Object.entries(indicesBy(result, options.by))));
  const total = (level: string): number => sum(all.map((own) => own.get(level)?.[index] ?? 0));
  const names = [...new Set(all.flatMap((own) => [...own.keys()]))];
  const [shown, rest] = leadingRows(
    names.sort((a, b) => total(b) - total(a)),
    options,
  );
  const others = `${othersName(rest.length, nounFor(options.by))}, summed`;
  const outputs = distinctLabels(
    results.map((each) => ({ name: each.output, label: labeller(each).output(each) })),
  );
  const values = outputs.flatMap((output, i) => [
    ...[...all[i]]
      .filter(([level]) => shown.includes(level))
      .map(([level, figures]) => ({ output, level, share: rounded(figures[index]) })),
    ...(rest.length > 0
      ? [{ output, level: others, share: rounded(sum(rest.map((level) => all[i].get(level)?.[index] ?? 0))) }]
      : []),
  ]);
  const levels = new Set(values.map(({ level }) => level)).size;
  return chart(
    titled(
      options.title ?? `Share of each output's variance: ${INDEX_NAMES[index].toLowerCase()} index`,
      fewYearsNote(results),
    ),
    {
      width: options.width ?? Math.max(Math.min(PANEL.width, 90 * results.length), 48 * results.length),
      height: options.height ?? 26 * levels,
      data: { values },
      encoding: {
        x: { field: "output", type: "nominal", sort: null, title: null, axis: { labelAngle: -30 } },
        y: {
          field: "level",
          type: "nominal",
          sort: rest.length > 0 ? [...shown, others] : { field: "share", op: "sum", order: "descending" },
          title: options.by ? null : "Level",
        },
      },
      layer: [
        {
          mark: { type: "rect", stroke: "white" },
          encoding: {
            fill: {
              field: "share",
              type: "quantitative",
              scale: { scheme: "blues", domain: [0, 1] },
              legend: null,
            },
          },
        },
        {
          mark: { type: "text", fontSize: 11 },
          encoding: {
            text: { field: "share", type: "quantitative", format: ".1%" },
            color: { condition: { test: "datum.share > 0.55", value: "white" }, value: COLORS.ink },
          },
        },
      ],
    },
    options,
  );
}

/** Bars of all three indices for one output. For several, a grid of total indices, or of Shapley effects if levels are dependent. */
export function indices(
  results: Sensitivity | readonly Sensitivity[],
  options: IndexPlotOptions = {},
): Chart {
  checkFigureOptions("indices", options, ["index", "by", "top"]);
  checkIndex(options);
  const all = [results].flat();
  if (all.length === 0) throw new InputError("Give at least one result of `sensitivity` to draw.");
  return all.length === 1 ? bars(all[0], options) : grid(all, options);
}
