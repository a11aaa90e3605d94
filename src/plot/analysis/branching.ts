import { InputError } from "../../core/errors.js";
import { BOX_LABEL } from "../../core/figure/fit-text.js";
import { formatCount, formatLeafCount, formatNumber } from "../../core/text.js";
import { restrictionOf, type DroppedBranches } from "../../tree/fix-levels.js";
import { levelIndex } from "../../tree/logic-tree.js";
import type { Choices, LevelName, LogicTree } from "../../tree/types.js";
import { chart, checkFigureOptions, rounded, titled, type Chart, type ChartOptions } from "../chart.js";
import { COLORS } from "../theme.js";
import { branchRows, mergedRows, type BranchRow, type BranchState } from "./branch-rows.js";
import { leavesText } from "./figure-rows.js";
import { leadingRows, type PlotRowOptions } from "./leading.js";

/** What a diagram needs of a result of `trim` or `subtree`. */
export interface TrimmedTree<C extends Choices = Choices> {
  readonly fixed: Partial<C>;
  readonly dropped?: DroppedBranches<C>;
  readonly leaves: number;
  readonly fullTable: { readonly tree: LogicTree<C> };
}

export interface BranchingOptions<C extends Choices = Choices> extends ChartOptions, PlotRowOptions {
  /** The branch to mark as fixed, by the name of its level. */
  readonly fixed?: Partial<C>;
  /** The levels to draw. The default is all of up to 16. */
  readonly levels?: readonly LevelName<C>[];
}

/** Down a row, as shares of its height: the fork, the top and the foot of its boxes, and where the branches join again. */
const [FORK, TOP, FOOT, JOIN] = [0.1, 0.23, 0.77, 0.9];
const ROW_HEIGHT = 56;
/** Shares of the width. */
const [WIDEST_SLOT, GAP] = [0.3, 0.016];
const MOST_ROWS = 16;
const FILLS: Record<BranchState, string> = { Free: "#DCECF7", Fixed: COLORS.blue, "Left out": "#FFFFFF" };

function shapesOf(rows: readonly BranchRow[]): Record<"links" | "corners" | "labels", object[]> {
  const shapes = { links: [] as object[], corners: [] as object[], labels: [] as object[] };
  rows.forEach(({ name: level, boxes, isConditional }, row) => {
    const slot = Math.min(WIDEST_SLOT, 1 / boxes.length);
    boxes.forEach(({ label, weight, state }, i) => {
      const x = 0.5 + (i - (boxes.length - 1) / 2) * slot;
      const path = (id: string, points: number[][]): object[] =>
        points.map(([x, down], order) => ({
          level,
          x: rounded(x),
          down,
          order,
          state,
          isConditional,
          line: `${row} ${i} ${id}`,
        }));
      const [left, right] = [x - (slot - GAP) / 2, x + (slot - GAP) / 2];
      shapes.links.push(
        ...path("in", [
          [0.5, 0],
          [0.5, FORK],
          [x, FORK],
          [x, TOP],
        ]),
      );
      if (row < rows.length - 1 && state !== "Left out")
        shapes.links.push(
          ...path("out", [
            [x, FOOT],
            [x, JOIN],
            [0.5, JOIN],
            [0.5, 1],
          ]),
        );
      shapes.corners.push(
        ...path("box", [
          [left, TOP],
          [right, TOP],
          [right, FOOT],
          [left, FOOT],
        ]),
      );
      const box = { share: rounded(slot - GAP), boxHeight: rounded(FOOT - TOP) };
      shapes.labels.push({
        level,
        x: rounded(x),
        down: 0.5,
        state,
        label,
        tail: `(${formatNumber(weight, weight < 0.1 && boxes.length > 5 ? 2 : 3)})`,
        ...box,
      });
    });
  });
  return shapes;
}

/** Of a long tree, rows that are alike are merged, and those that a trimmed tree leaves free are kept first. */
function chosenRows(
  all: readonly BranchRow[],
  { top, levels }: BranchingOptions,
): { rows: BranchRow[]; note?: string } {
  const isLong = all.length > MOST_ROWS && !levels && (top ?? 0) < all.length;
  const merged = isLong ? mergedRows(all) : all.map((row) => ({ ...row, count: 1 }));
  const isFixed = ({ boxes }: BranchRow): number => Number(boxes.some(({ state }) => state === "Fixed"));
  const [shown, rest] = leadingRows(
    merged.toSorted((a, b) => isFixed(a) - isFixed(b)),
    { top: top ?? (levels && all.length) },
  );
  const hidden = rest.reduce((total, { count }) => total + count, 0);
  return {
    rows: merged.filter((row) => shown.includes(row)),
    note:
      hidden > 0
        ? `Not shown: ${formatCount(hidden)} of ${formatCount(all.length)} sets of branches${rest.every(isFixed) ? ", all fixed" : ""}.`
        : undefined,
  };
}

/**
 * A logic tree as papers print it: a fork for each level, with each branch's label and weight. Of a result of `trim`,
 * it draws the full tree and marks the branches that were fixed or left out.
 *
 * @example
 * plot.branching(trim(leaves, "loss"));
 */
export function branching<C extends Choices>(
  given: LogicTree<C> | TrimmedTree<C>,
  options: NoInfer<BranchingOptions<C>> = {},
): Chart {
  const trimmed = "fullTable" in Object(given) ? (given as TrimmedTree<C>) : undefined;
  checkFigureOptions("branching", options, ["top", "levels", ...(trimmed ? [] : ["fixed"])]);
  const tree = trimmed?.fullTable.tree ?? (given as LogicTree<C>);
  if (!Array.isArray(tree?.levels) || tree.levels.length === 0)
    throw new InputError("This figure takes a logic tree, such as leaves.tree, or a result of trim.");
  const wanted = options.levels?.map((name) => levelIndex(tree, name));
  if (wanted?.length === 0) throw new InputError('Name at least one level in the option "levels".');
  const all = branchRows(tree, restrictionOf(tree, trimmed?.fixed ?? options.fixed ?? {}, trimmed?.dropped));
  const { rows, note } = chosenRows(
    all.filter(({ level }) => wanted?.includes(level) ?? true),
    options as BranchingOptions,
  );
  const { links, corners, labels } = shapesOf(rows);
  const states = (Object.keys(FILLS) as BranchState[]).filter((state) =>
    rows.some(({ boxes }) => boxes.some((box) => box.state === state)),
  );
  const path = { detail: { field: "line" }, order: { field: "order" } };
  const where = (test: string, value: unknown, otherwise: unknown): object => ({
    condition: { test, value },
    value: otherwise,
  });
  const [isOut, isFixed] = ["Left out", "Fixed"].map((state) => `datum.state === '${state}'`);
  const dashes = { strokeDash: where("datum.isConditional", [3, 2], [1, 0]) };
  const linkLayer = (filter: string, mark: object): object => ({
    data: { values: links },
    transform: [{ filter }],
    mark: { type: "line", aria: false, ...mark },
    encoding: { ...path, ...dashes },
  });
  const layer = [
    linkLayer(isOut, { color: "#BBBBBB", strokeWidth: 1 }),
    linkLayer(`!(${isOut})`, { color: "#444444", strokeWidth: 1.2 }),
    {
      data: { values: corners },
      mark: { type: "line", interpolate: "linear-closed", strokeWidth: 0.8, aria: false },
      encoding: {
        ...path,
        stroke: where(isOut, "#BBBBBB", "#444444"),
        fill: {
          field: "state",
          scale: { domain: states, range: states.map((state) => FILLS[state]) },
          legend:
            states.length > 1
              ? {
                  title: null,
                  orient: "top",
                  symbolType: "square",
                  symbolStrokeColor: "#444444",
                  symbolStrokeWidth: 0.8,
                }
              : null,
        },
      },
    },
    {
      data: { values: labels },
      mark: { type: "text", style: BOX_LABEL, fontSize: 10 },
      encoding: {
        text: { field: "text" },
        color: {
          condition: [
            { test: isFixed, value: "white" },
            { test: isOut, value: "#666666" },
          ],
          value: COLORS.ink,
        },
        tooltip: [{ field: "level" }, { field: "label", title: "branch" }],
      },
    },
  ];
  return chart(
    titled(
      options.title ??
        `Logic tree of ${leavesText(tree)}${trimmed ? `, trimmed to ${formatLeafCount(trimmed.leaves)}` : ""}`,
      `Weights are in brackets.${rows.some(({ isConditional }) => isConditional) ? " A dashed fork applies only where its condition holds." : ""}`,
      wanted && `These are ${new Set(wanted).size} of its ${formatCount(tree.levels.length)} levels.`,
      note,
    ),
    {
      width: options.width ?? 560,
      height: options.height ?? ROW_HEIGHT * rows.length,
      encoding: {
        x: { field: "x", type: "quantitative", axis: null, scale: { domain: [0, 1], nice: false } },
        y: {
          field: "level",
          type: "nominal",
          title: null,
          scale: { type: "band", domain: rows.map(({ name }) => name), paddingInner: 0, paddingOuter: 0 },
          axis: { ticks: false, domain: false, labelPadding: 8 },
        },
        yOffset: { field: "down", type: "quantitative", scale: { domain: [0, 1], nice: false } },
      },
      layer,
    } as never,
    options,
  );
}
