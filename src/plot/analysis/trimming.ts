import { formatLeafCount } from "../../core/text.js";
import { outputLabeller, treeLabeller } from "../../tree/labels.js";
import { distanceBound } from "../../trim/criteria.js";
import type { Trimming } from "../../trim/results.js";
import { chart, checkFigureOptions, rounded, type Chart, type ChartOptions } from "../chart.js";
import { COLORS, PANEL } from "../theme.js";
import { logAxis } from "../style/log-axis.js";

const BOUND_POINTS = 60;
/** A longer path is drawn for its last sizes only, where the levels that matter are. */
const MOST_SIZES = 20;

interface Point {
  readonly leaves: number;
  readonly distance: number;
  readonly step: string;
}

/** A point for each size on the path. To move a fixed level changes the distance at that size. */
function pathPoints({ steps, fullLeaves, fullTable }: Trimming): Point[] {
  const say = treeLabeller(fullTable.tree);
  const points: Point[] = [{ leaves: fullLeaves, distance: 0, step: "" }];
  for (const { action = "fix", level, branch, leaves, distance } of steps) {
    const step =
      action === "move"
        ? points.pop()?.step
        : `${say.level(level)} ${action === "fix" ? "=" : "without"} ${say.branch(level, branch)}`;
    points.push({ leaves, distance, step: step ?? "" });
  }
  return points;
}

/** The largest distance allowed at each size; where the rows are a sample, only the cap depends on no row count. */
function limitLine(
  { tests, fullLeaves, fullTable }: Trimming,
  [least, most]: readonly number[],
): { leaves: number; distance: number }[] {
  return Array.from({ length: BOUND_POINTS + 1 }, (_, i) => {
    const leaves = least * (most / least) ** (i / BOUND_POINTS);
    const bound = fullTable.size === fullLeaves ? distanceBound(tests, leaves, fullLeaves) : 1;
    return { leaves: rounded(leaves), distance: rounded(Math.min(bound, tests.maxDistance)) };
  });
}

/** A number at each step, and a key to the numbers: the steps' names would lie across the lines, and one another. */
function stepLayers(points: readonly Point[]): never[] {
  const values = points
    .filter(({ step }) => step)
    .map((point, i) => ({ ...point, number: i + 1, key: `${i + 1}. ${point.step}` }));
  if (values.length === 0) return [];
  const mark = { type: "text", align: "right", dx: -3, dy: -10, fontSize: 10 };
  const key = {
    field: "key",
    scale: { domain: values.map(({ key }) => key), range: ["circle"] },
    legend: {
      title: "Steps",
      symbolSize: 1,
      symbolOpacity: 0,
      labelOffset: 0,
      symbolLimit: 0,
      labelLimit: 380,
    },
  };
  return [
    ...[{ stroke: "white", strokeWidth: 4, strokeJoin: "round", aria: false }, { color: COLORS.ink }].map(
      (paint) => ({
        data: { values },
        mark: { ...mark, ...paint },
        encoding: { text: { field: "number" } },
      }),
    ),
    { data: { values }, mark: { type: "point", size: 0, aria: false }, encoding: { shape: key } },
  ] as never[];
}

/** Size against distance: the steps of a path search, or the frontier of an exact one. */
export function trimming(result: Trimming, options: ChartOptions = {}): Chart {
  checkFigureOptions("trimming", options);
  const isPath = result.method === "path";
  const series = isPath ? "Steps of the search" : "Least distance at each size";
  const path = pathPoints(result);
  const isCut = path.length > MOST_SIZES;
  const points = isPath ? path.slice(-MOST_SIZES) : result.frontier.map((point) => ({ ...point, step: "" }));
  const values = points.map(({ leaves, distance, step }) => ({ leaves, distance: rounded(distance), step }));
  const least = Math.min(...values.map(({ leaves }) => leaves)) / 1.5;
  const most = isCut ? 20 * points[0].leaves : result.fullLeaves;
  const cap = result.summed && result.fullTable.sampling ? result.distanceBound : 0;
  const limit = limitLine(result, [least, most]);
  // The limit shows at least where it is lowest.
  const lowest = Math.min(...limit.map(({ distance }) => distance));
  const top = Math.min(
    1,
    1.35 *
      Math.max(0.01, Math.min(cap, 0.1), lowest < 1 ? lowest : 0, ...values.map(({ distance }) => distance)),
  );
  const names = [series, "Largest distance allowed", "Chosen subtree"];
  const color = (name: string): object => ({
    datum: name,
    scale: { domain: names, range: [COLORS.blue, COLORS.grey, COLORS.vermilion] },
    legend: { title: null, orient: "top" },
  });
  const outputs = Object.keys(result.outputs).map(outputLabeller(result.fullTable));
  return chart(
    {
      text:
        options.title ??
        `Trimming from ${formatLeafCount(result.fullLeaves)} to ${formatLeafCount(result.leaves)} leaves`,
      subtitle: `${isPath ? "Path" : "Exact"} search on ${outputs.length > 6 || outputs.join().length > 80 ? `${outputs.length} outputs` : outputs.join(", ")}${isCut ? `: the last ${MOST_SIZES} of ${path.length - 1} sizes` : ""}`,
    },
    {
      width: options.width ?? PANEL.width,
      height: options.height ?? PANEL.height,
      data: { values },
      encoding: {
        x: {
          field: "leaves",
          type: "quantitative",
          title: "Leaves in the subtree",
          scale: { type: "log", domain: [least, most], reverse: true, nice: false },
          axis: logAxis([least, most], 2),
        },
        y: {
          field: "distance",
          type: "quantitative",
          title: outputs.length > 1 ? "Largest distance from the full tree" : "Distance from the full tree",
          scale: { domain: [0, top], nice: false },
        },
      },
      layer: [
        {
          data: { values: limit },
          mark: { type: "line", strokeDash: [5, 3], clip: true },
          encoding: { color: color(names[1]) },
        },
        ...(isPath ? [{ mark: "line" as const, encoding: { color: color(series) } }] : []),
        {
          mark: { type: "circle", opacity: 1, size: isPath ? 50 : 24, tooltip: true },
          encoding: { color: color(series) },
        },
        {
          data: { values: values.filter(({ leaves }) => leaves === result.leaves) },
          mark: { type: "circle", opacity: 1, size: 130 },
          encoding: { color: color(names[2]) },
        },
        ...stepLayers(values),
      ],
    },
    options,
  );
}
