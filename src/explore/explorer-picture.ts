import type { TopLevelSpec } from "vega-lite";
import { formatCount, formatPercent } from "../core/text.js";
import { tree as treeChart } from "../plot/analysis/tree.js";
import { chart, rounded, type Chart } from "../plot/chart.js";
import { COLORS } from "../plot/theme.js";
import { fixedNames, FREE } from "../tree/fix-levels.js";
import { shownLevels } from "../tree/labels.js";
import { formatDistance } from "../trim/report.js";
import { axisOf, sharesUpTo } from "./curves.js";
import { Exploration } from "./exploration.js";
import type { ExplorerData } from "./explorer-data.js";

type Panel = Extract<TopLevelSpec, { hconcat: unknown }>["hconcat"][number];

const POINTS = 100;

/** What stands for an explorer where it cannot run: its first output, at the start or else at its path's end. */
export function explorerPicture(data: ExplorerData): Chart {
  const { label, indices, independent, path } = data.outputs[0];
  const fixed = data.start.some((branch) => branch !== FREE) ? data.start : (path.at(-1) ?? data.start);
  const exploration = new Exploration(data);
  const { full, factors, rows, errors } = exploration.measure(0, fixed);
  const axis = axisOf(full, POINTS);
  const curve = (tree: string, shares: readonly number[]): object[] =>
    shares.map((share, i) => ({ tree, value: rounded(axis.points[i], 7), share: rounded(share, 3) }));
  const values = [
    ...curve("Full tree", sharesUpTo(full, axis)),
    ...(errors ? curve("Subtree", sharesUpTo(full, axis, factors)) : []),
  ];

  const levels = shownLevels(data.levels).map((level, i) => {
    const share = independent ? indices[i]?.total : indices[i]?.shapley;
    return share === undefined ? level : { ...level, name: `${level.name} (${formatPercent(share, 0)})` };
  });
  const tree = { ...exploration.tree, levels };
  const { title, config, $schema, ...treePanel } = treeChart(tree, {
    fixed: fixedNames(tree, fixed),
    width: 420,
  }).spec;
  const subtitle = [
    `${formatCount(rows)} of ${formatCount(exploration.size)} ${data.isSample ? "sampled " : ""}leaves: ` +
      (errors
        ? `distance ${formatDistance(errors.distance)}, error in mean ${formatPercent(errors.mean)}, error in cv ${formatPercent(errors.cv)}.`
        : "they have no weight."),
    `Dark branches are fixed. Under a branch is its weight, and beside a level its ${independent ? "total Sobol index" : "Shapley effect"}.`,
    "Run this cell in JupyterLab to fix and free branches yourself.",
  ];
  // "20B", as the live explorer writes it.
  const labelExpr = Math.abs(full.mean) >= 1e4 ? "replace(format(datum.value, '~s'), 'G', 'B')" : undefined;
  const scale = { type: axis.isLogarithmic ? "log" : "linear", zero: false, nice: false } as const;
  return chart(
    { text: data.title, subtitle },
    {
      resolve: { scale: { color: "independent" } },
      hconcat: [
        treePanel as Panel,
        {
          data: { values },
          width: 260,
          height: 240,
          mark: { type: "line", interpolate: "step-after" },
          encoding: {
            x: {
              field: "value",
              type: "quantitative",
              title: label,
              scale,
              axis: { tickCount: 4, labelExpr },
            },
            y: { field: "share", type: "quantitative", title: "Cumulative weight" },
            color: {
              field: "tree",
              scale: { domain: ["Full tree", "Subtree"], range: [COLORS.grey, COLORS.blue] },
              legend: { title: null, orient: "bottom-right" },
            },
          },
        },
      ],
    },
  );
}
