import { formatNumber } from "../../core/text.js";
import { fixedIndices, FREE } from "../../tree/fix-levels.js";
import { shownLevels } from "../../tree/labels.js";
import type { Choices, LogicTree } from "../../tree/types.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";
import { leavesText } from "./figure-rows.js";
import { leadingRows, type PlotRowOptions } from "./leading.js";
import { BOX_LABEL } from "../../core/figure/fit-text.js";

const ROW_HEIGHT = 38;
/** A longer tree shows only its first rows. */
const MOST_ROWS = 40;

/** The levels of a tree, each a bar divided among its branches by weight. `fixed` marks one branch a level. */
export function tree<C extends Choices>(
  logicTree: LogicTree<C>,
  options: ChartOptions & PlotRowOptions & { readonly fixed?: NoInfer<Partial<C>> } = {},
): Chart {
  checkFigureOptions("tree", options, ["top", "fixed"]);
  const levels = shownLevels(logicTree.levels);
  const { width = 640 } = options;
  const fixed = fixedIndices(logicTree, options.fixed ?? {});
  const all = levels.flatMap((level, index) =>
    level.sets.map((set) => {
      const when = set.when.map((c) => c.branches.map((i) => levels[c.level].branches[i].name).join(" or "));
      const name = when.length > 0 ? `${level.name}, if ${when.join(" and ")}` : level.name;
      return { name, set, level, index };
    }),
  );
  const [rows, rest] = leadingRows(all, {
    top: options.top ?? (all.length > MOST_ROWS ? undefined : MOST_ROWS),
  });
  const values = rows.flatMap(({ name, set, level, index }) => {
    // Light branches get a least width, so that their names fit.
    const spans = set.weights.map((weight) => Math.max(weight, 0.7 / Math.max(5, set.weights.length)));
    const scale = width / spans.reduce((a, b) => a + b);
    let end = 0;
    return set.branches.map((branch, i) => {
      const [from, to] = [end, (end += spans[i] * scale)].map(Math.round);
      const full = level.branches[branch].name;
      const state = fixed[index] === FREE ? "free" : fixed[index] === branch ? "fixed" : "dropped";
      const box = { from, to, middle: (from + to) / 2 };
      return {
        level: name,
        branch: full,
        weight: set.weights[i],
        state,
        ...box,
        ...{
          label: full,
          tail: `${formatNumber(100 * set.weights[i], 3)}%`,
          share: rounded((to - from) / width),
          boxHeight: 0.85,
        },
      };
    });
  });
  const x = { type: "quantitative" as const, axis: null, scale: { domain: [0, width], nice: false } };
  const byState = (range: string[]): object => ({
    field: "state",
    scale: { domain: ["free", "fixed", "dropped"], range },
    legend: null,
  });
  return chart(
    {
      text: options.title ?? `Logic tree of ${leavesText(logicTree)}`,
      subtitle: `A leaf takes one branch from each row; percentages are weights.${options.fixed ? " Dark branches are fixed." : ""}${rest.length > 0 ? ` These are the first ${rows.length} rows of ${all.length}.` : ""}`,
    },
    {
      width,
      height: options.height ?? ROW_HEIGHT * rows.length,
      data: { values },
      encoding: {
        y: {
          field: "level",
          type: "nominal",
          sort: null,
          title: null,
          axis: { ticks: false, domain: false, labelPadding: 8, labelLimit: 260 },
          scale: { paddingInner: 0.12 },
        },
        tooltip: [{ field: "level" }, { field: "branch" }, { field: "weight", type: "quantitative" }],
      },
      layer: [
        {
          mark: { type: "bar", stroke: "white", strokeWidth: 2, cornerRadius: 4 },
          encoding: {
            x: { field: "from", ...x },
            x2: { field: "to" },
            fill: byState(["#CFE5F3", COLORS.blue, "#F0F0F0"]),
          },
        },
        {
          mark: { type: "text", fontSize: 10, style: BOX_LABEL },
          encoding: {
            x: { field: "middle", ...x },
            text: { field: "text" },
            color: byState([COLORS.ink, "white", "#777777"]),
          },
        },
      ],
      resolve: { scale: { color: "independent", fill: "independent" } },
    },
    options,
  );
}
