import { unknownName } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import type { CurveSensitivity } from "../../sensitivity/along-curve.js";
import { sum } from "../../stats/sum.js";
import { labeller } from "../../tree/labels.js";
import { chart, checkFigureOptions, rounded, type Chart } from "../chart.js";
import { MOST_PARTS } from "../earthquakes/lines.js";
import { COLORS, PANEL } from "../theme.js";
import { checkIndex, INDEX_NAMES, indicesBy, nounFor, type IndexPlotOptions } from "./indices.js";
import { leadingRows, othersName } from "./leading.js";
import { scaleFor } from "./scales.js";
import { logAxis } from "../style/log-axis.js";

export interface CurveIndexOptions extends IndexPlotOptions {
  /** Draws a stacked bar at each point, in which the levels that do not lead are summed. */
  readonly stacked?: boolean;
  /** The levels to draw, in place of the leading ones. One list gives several figures the same colours. */
  readonly levels?: readonly string[];
}

const MOST_LINES = 7;

/** The leading levels' indices along a curve; by default, their Shapley effects. */
export function curveIndices(result: CurveSensitivity, options: CurveIndexOptions = {}): Chart {
  checkFigureOptions("curveIndices", options, ["index", "by", "top", "stacked", "levels"]);
  checkIndex(options);
  const { index = "shapley", stacked = false, by, top = stacked ? MOST_PARTS : MOST_LINES } = options;
  const { curve, axis } = result;
  const points = result.points.map((point) => ({ ...point, levels: indicesBy(point, by) }));
  const largest = (level: string): number => Math.max(...points.map(({ levels }) => levels[level].shapley));
  const ranked = Object.keys(points[0].levels).sort((a, b) => largest(b) - largest(a));
  const say = labeller(by ? {} : result.points[0]);
  const shown = options.levels?.map(say.level) ?? leadingRows(ranked, { top })[0];
  for (const level of shown)
    if (!ranked.includes(level))
      throw unknownName(nounFor(by), level, by ? ranked : Object.keys(result.points[0].levels));
  const rest = ranked.filter((level) => !shown.includes(level));
  const varying = points.filter(({ constant }) => !constant);
  const text = options.title ?? `${curve}: where its variance comes from, along the curve`;
  const size = { width: options.width ?? PANEL.width, height: options.height ?? PANEL.height };
  const y = {
    field: "share",
    type: "quantitative",
    title: `Share of variance (${INDEX_NAMES[index]})`,
    axis: { format: "~%" },
  } as const;
  const color = { field: "level", title: (by ?? "level").replace(/^./, (letter) => letter.toUpperCase()) };

  if (stacked) {
    const parts = [...shown.map((level) => [level]), ...(rest.length > 0 ? [rest] : [])];
    const domain = [...shown, ...(rest.length > 0 ? [othersName(rest.length, nounFor(by))] : [])];
    const palette = Object.values(COLORS).filter((each) => each !== COLORS.grey);
    const values = varying.flatMap(({ x, levels }) =>
      parts.map((members, order) => ({
        x: x === 0 && axis === "Period (s)" ? "PGA" : formatNumber(x),
        level: domain[order],
        order,
        // An estimate of a small share can fall just below 0.
        share: rounded(Math.max(0, sum(members.map((level) => levels[level][index])))),
      })),
    );
    return chart(
      text,
      {
        ...size,
        data: { values },
        mark: { type: "bar", tooltip: true, stroke: "white", strokeWidth: 0.5 },
        encoding: {
          x: {
            field: "x",
            type: "ordinal",
            sort: null,
            title: axis,
            axis: { labelAngle: 0, labelOverlap: true },
          },
          y: { ...y, scale: { nice: false } },
          order: { field: "order", type: "quantitative" },
          // The legend runs as the bars do, from the foot up.
          color: {
            ...color,
            scale: {
              domain: domain.toReversed(),
              range: domain
                .map((_, i) => (i < shown.length ? palette[i % palette.length] : "#CCCCCC"))
                .reverse(),
            },
          },
        },
      },
      options,
    );
  }

  const values = varying.flatMap(({ x, levels }) =>
    shown.map((level) => ({ x: rounded(x, 6), level, share: rounded(levels[level][index]) })),
  );
  const subtitle =
    rest.length > 0 && !options.levels
      ? `The ${shown.length} leading ${nounFor(by)}s of ${ranked.length}`
      : "";
  const type = scaleFor(points[0].x, 10 * points[points.length - 1].x);
  return chart(
    { text, subtitle },
    {
      ...size,
      data: { values },
      mark: { type: "line", point: true, tooltip: true },
      encoding: {
        x: {
          field: "x",
          type: "quantitative",
          title: axis,
          scale: { type, nice: false },
          ...(type === "log" && { axis: logAxis(points.map(({ x }) => x)) }),
        },
        y,
        color: { ...color, scale: { domain: [...shown] } },
      },
    },
    options,
  );
}
