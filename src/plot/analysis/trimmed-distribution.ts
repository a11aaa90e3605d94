import { InputError } from "../../core/errors.js";
import { formatLeafCount } from "../../core/text.js";
import { ascendingOrder, weightedQuantiles, withWeight } from "../../stats/weighted.js";
import { weightedOutput, type LeafTable } from "../../tree/leaf-table.js";
import { worstFirst } from "../../trim/report.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";
import { panelLayout, panelTitle, valueAxis } from "./scales.js";

/** What `trim`, `subtree` and `representativeLeaves` all give. */
export interface ReducedTree {
  readonly leaves: number;
  readonly table: LeafTable;
  readonly fullTable: LeafTable;
  readonly outputs: Readonly<Record<string, { readonly distance: number; readonly passes?: boolean }>>;
}

/** Of a result with more outputs than MOST_PANELS, the worst are drawn. */
const MOST_PANELS = 12;
const WORST_PANELS = 6;
const SERIES = ["Full", "Trimmed"];
/** Steps of a distribution function smaller than this are merged. */
const LEAST_STEP = 1 / 150;

/** An axis title that is wider than its small panel would crowd the others. */
const inLines = (title: string): string[] => title.match(/\S.{0,27}(?=\s|$)|\S+/g) ?? [];

function steps(table: LeafTable, name: string): { x: number; share: number }[] {
  const { values, weights } = weightedOutput(table, name);
  const order = withWeight(ascendingOrder(values), weights);
  const points = [{ x: values[order[0]], share: 0 }];
  let share = 0;
  order.forEach((row, i) => {
    share += weights[row];
    const isLast = i === order.length - 1;
    if (isLast || share - points[points.length - 1].share >= LEAST_STEP)
      points.push({ x: values[row], share });
  });
  return points;
}

/** The distribution functions of the full and the trimmed tree: a panel for each output of each result. */
export function trimmedDistribution(
  results: ReducedTree | readonly ReducedTree[],
  options: ChartOptions = {},
): Chart {
  checkFigureOptions("trimmedDistribution", options);
  const shown = [results].flat().flatMap((result) => {
    const all = Object.entries(result.outputs);
    const drawn = all.length > MOST_PANELS ? worstFirst(result.outputs).slice(0, WORST_PANELS) : all;
    return drawn.map(([name]) => ({ result, name }));
  });
  const count = [results].flat().reduce((total, { outputs }) => total + Object.keys(outputs).length, 0);
  if (shown.length === 0) throw new InputError("Give at least one result of `trim` to draw.");
  const { columns, ...size } = panelLayout(shown.length, options);
  const panels = shown.map(({ result, name }) => {
    const { values, weights, label = name, unit } = weightedOutput(result.fullTable, name);
    const [least, most] = weightedQuantiles(values, weights, [0.001, 0.999]);
    const { title, show } = valueAxis(label, unit, Math.max(most, -least));
    const lines = [result.fullTable, result.table].flatMap((table, i) =>
      [{ x: least, share: 0 }, ...steps(table, name), { x: most, share: 1 }].map(({ x, share }) => ({
        x: show(Math.min(most, Math.max(least, x))),
        p: rounded(share, 3),
        tree: SERIES[i],
      })),
    );
    const distance = result.outputs[name].distance.toFixed(3);
    return {
      ...size,
      title: panelTitle(`${formatLeafCount(result.leaves)} leaves, distance ${distance}`),
      data: { values: lines },
      mark: { type: "line", interpolate: "step-after", strokeWidth: 1.5 } as const,
      encoding: {
        x: {
          field: "x",
          type: "quantitative",
          title: shown.length > 2 && title.length > 34 ? inLines(title) : title,
          scale: { zero: false },
        } as const,
        y: { field: "p", type: "quantitative", title: "Cumulative weight" } as const,
        order: { field: "p" },
        color: {
          field: "tree",
          scale: { domain: SERIES, range: [COLORS.ink, COLORS.vermilion] },
          legend: { title: null, orient: "top" } as const,
        },
      },
    };
  });
  const text = options.title ?? "Full against trimmed distributions";
  const subtitle = `The ${shown.length} of ${count} outputs that are farthest from the full tree`;
  return chart(shown.length < count ? { text, subtitle } : text, { columns, concat: panels }, options);
}
