import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import { sensitivity } from "../../sensitivity/sensitivity.js";
import { weightedQuantiles } from "../../stats/weighted.js";
import { shownLevels } from "../../tree/labels.js";
import { weightedOutput, type LeafTable } from "../../tree/leaf-table.js";
import { levelIndex } from "../../tree/logic-tree.js";
import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import { ABSENT, type Choices, type LevelName, type TreeLevel } from "../../tree/types.js";
import { figureRows } from "../analysis/figure-rows.js";
import { valueAxis } from "../analysis/scales.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { PANEL } from "../theme.js";
import { colorScale, drawn, interactiveChart, plotlyText, type InteractiveChart } from "./plotly.js";

/** The leaves that share their branches at the levels drawn, and their class of the output. */
interface Ribbon {
  readonly branches: readonly number[];
  readonly group: number;
  weight: number;
}

const LEVELS_SHOWN = 4;
/** More ribbons than this stall a browser, and show nothing. */
const MOST_RIBBONS = 20_000;
const QUINTILES = [0.2, 0.4, 0.6, 0.8];
/** From Viridis. */
const SHADES = ["#440154", "#3B528B", "#21918C", "#5EC962", "#E6CF1F"];

const branchName = ({ branches }: TreeLevel, branch: number): string =>
  branch === ABSENT ? "(absent)" : branches[branch].name;

/** The levels of largest Shapley effect, the largest last, where it stands next to the output. */
function mostImportant(table: AnyLeafTable, output: string): string[] {
  const { levels } = sensitivity(table, output);
  return Object.keys(levels)
    .sort((a, b) => levels[a].shapley - levels[b].shapley)
    .slice(-LEVELS_SHOWN);
}

function ribbonsOf(
  table: LeafTable,
  output: string,
  levels: readonly number[],
  edges: readonly number[],
): Ribbon[] {
  const { values, weights } = weightedOutput(table, output);
  const ribbons = new Map<string, Ribbon>();
  for (let row = 0; row < table.size; row++) {
    if (weights[row] === 0) continue;
    const branches = levels.map((level) => table.choices[level][row]);
    const group = edges.filter((edge) => values[row] > edge).length;
    const key = `${group} ${branches}`;
    const ribbon = ribbons.get(key) ?? { branches, group, weight: 0 };
    ribbon.weight += weights[row];
    if (ribbons.set(key, ribbon).size > MOST_RIBBONS) {
      throw new InputError('These levels make too many ribbons to draw. Name fewer in the option "levels".');
    }
  }
  return [...ribbons.values()];
}

/** For each branch, how its weight divides among the classes. */
function picture(
  title: string,
  levels: readonly TreeLevel[],
  ribbons: readonly Ribbon[],
  classes: { title: string; names: string[]; shades: string[] },
  options: ChartOptions,
): Chart {
  const values = levels.toReversed().flatMap((level, fromEnd) =>
    [...level.branches.keys(), ABSENT].flatMap((branch) => {
      const through = ribbons.filter(({ branches }) => branches.at(-1 - fromEnd) === branch);
      return (through.length > 0 ? classes.names : []).map((name, group) => ({
        branch: `${level.name}: ${branchName(level, branch)}`,
        name,
        group,
        weight: rounded(
          through.reduce((total, ribbon) => total + (ribbon.group === group ? ribbon.weight : 0), 0),
        ),
      }));
    }),
  );
  return chart(
    title,
    {
      width: options.width ?? PANEL.width - 140,
      data: { values },
      mark: "bar",
      encoding: {
        y: { field: "branch", type: "nominal", sort: null, title: null, axis: { labelLimit: 260 } },
        x: {
          field: "weight",
          type: "quantitative",
          stack: "normalize",
          title: "Share of the branch's weight",
        },
        color: {
          field: "name",
          title: classes.title,
          scale: { domain: classes.names, range: classes.shades },
        },
        order: { field: "group", type: "quantitative" },
      },
    },
    options,
  );
}

/**
 * Ribbons that follow the leaves' weight through some levels to the fifths of an output: which branches lead to
 * high values? By default the levels are the four that matter most. Its static picture has a bar for each branch.
 */
export function parallelCategories<C extends Choices, O extends string>(
  given: AnyLeafTable<C, O>,
  output: NoInfer<O>,
  options: ChartOptions & { readonly levels?: readonly NoInfer<LevelName<C>>[] } = {},
): InteractiveChart {
  checkFigureOptions("parallelCategories", options, ["levels"]);
  const { rows: table, note } = figureRows(given);
  const { values, weights, label = output, unit } = weightedOutput(table, output);
  const { title = `${label}, by branch${note ? " (drawn leaves)" : ""}` } = options;
  const indices = (options.levels ?? mostImportant(given, output)).map((name) =>
    levelIndex(table.tree, name),
  );
  if (indices.length === 0) throw new InputError('Name at least one level in the option "levels".');
  const levels = indices.map((index) => shownLevels(table.tree.levels)[index]);

  // Ties can make quintiles coincide, which leaves fewer classes.
  const [least, ...upper] = weightedQuantiles(values, weights, [0, ...QUINTILES, 1]);
  const tops = [...new Set(upper)];
  const axis = valueAxis(label, unit, Math.max(-least, ...tops));
  const ends = [least, ...tops].map(axis.show);
  const digits =
    [3, 5].find((n) => new Set(ends.map((end) => formatNumber(end, n))).size === new Set(ends).size) ?? 7;
  const names = tops.map((_, i) =>
    [...new Set([ends[i], ends[i + 1]].map((end) => formatNumber(end, digits)))].join(" to "),
  );
  const shades = tops.map(
    (_, i) => SHADES[Math.round(((SHADES.length - 1) * i) / Math.max(1, tops.length - 1))],
  );
  const ribbons = ribbonsOf(table, output, indices, tops.slice(0, -1));

  const dimension = (name: string, codes: readonly number[], nameOf: (code: number) => string): object => {
    const categories = [...new Set(codes)].sort((a, b) => a - b);
    const ticktext = categories.map((code) => plotlyText(nameOf(code)));
    return {
      label: plotlyText(name),
      values: codes,
      categoryorder: "array",
      categoryarray: categories,
      ticktext,
    };
  };
  const still = picture(title, levels, ribbons, { title: axis.title, names, shades }, options);
  const groups = ribbons.map(({ group }) => group);
  const trace = {
    type: "parcats",
    dimensions: [
      ...levels.map((level, i) =>
        dimension(
          level.name,
          ribbons.map(({ branches }) => branches[i]),
          (branch) => branchName(level, branch),
        ),
      ),
      dimension(axis.title, groups, (group) => names[group]),
    ],
    counts: ribbons.map(({ weight }) => rounded(weight)),
    line: {
      shape: "hspline",
      color: groups,
      cmin: 0,
      cmax: Math.max(1, tops.length - 1),
      colorscale: colorScale(drawn(still, "color").scale),
    },
    tickfont: { size: 12 },
    hoveron: "color",
    hoverinfo: "probability",
  };
  return interactiveChart(still, { ...options, title }, [trace], { margin: { l: 90, r: 130, t: 70, b: 20 } });
}
