import { formatNumber } from "../../core/text.js";
import type { SourceHazard } from "../../hazard/by-source.js";
import { sum } from "../../stats/sum.js";
import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import { summary } from "../../tree/summary.js";
import { leavesOf } from "../analysis/figure-rows.js";
import { leadingRows, othersName, type PlotRowOptions } from "../analysis/leading.js";
import { panelLayout } from "../analysis/scales.js";
import { chart, rounded, titled, type Chart, type ChartOptions } from "../chart.js";
import { distinctNames, lines, MOST_PARTS, type Series } from "../earthquakes/lines.js";
import { logAxis } from "../style/log-axis.js";
import { chosenFractiles, drawnNote, drawsFor, fractileLayers, type FractileOptions } from "./fractiles.js";
import { curveWindow, measureTitle, RATE_TITLE } from "./measures.js";
import { siteCurves, type CurveChoice } from "./site-curves.js";

/** Level lines at the rates of the return periods, named at the left, where a hazard curve leaves room. */
function returnPeriodLayers(periods: readonly number[]): object[] {
  const data = {
    values: periods.map((years) => ({ y: rounded(1 / years), text: `${formatNumber(years)} years` })),
  };
  return [
    { data, mark: { type: "rule", color: "#777777", strokeWidth: 0.6, clip: true }, encoding: { x: null } },
    {
      data,
      mark: { type: "text", align: "left", dx: 4, dy: -6, fontSize: 10, color: "#555555", clip: true },
      encoding: { x: { value: 0 }, text: { field: "text" } },
    },
  ];
}

/** The mean and fractile hazard curves of one site, with a panel for each measure. */
export function fractileCurves(
  table: AnyLeafTable,
  options: ChartOptions & CurveChoice & FractileOptions,
): Chart {
  const { curves, where, note, returnPeriods } = siteCurves(table, options);
  const probabilities = chosenFractiles(options);
  const names = curves.flatMap(({ points }) => points.map(({ output }) => output));
  const { outputs } = summary(table, names, {
    quantiles: probabilities,
    seed: options.seed,
    draws: drawsFor(probabilities),
  });
  const { columns, ...size } = panelLayout(curves.length, options);
  const concat = curves.map(({ name, axis, points }) => {
    const every = points.map(({ output }) => outputs[output]);
    const { kept, domain } = curveWindow(
      points.map(({ x }) => x),
      every.map(({ mean, quantiles }) => Math.max(mean, ...Object.values(quantiles))),
      options,
      Math.max(0, ...returnPeriods),
    );
    const x = kept.map((i) => rounded(points[i].x, 6));
    const mean = kept.map((i) => every[i].mean);
    const fractiles = probabilities.map((p) => kept.map((i) => every[i].quantiles[p]));
    const log = { type: "log", nice: false };
    return {
      ...size,
      encoding: {
        x: {
          field: "x",
          type: "quantitative",
          title: axis,
          scale: log,
          axis: logAxis(x, curves.length > 1 ? 1 : 3),
        },
        y: {
          field: "y",
          type: "quantitative",
          title: name,
          scale: { ...log, domain },
          axis: logAxis(domain),
          stack: null,
        },
      },
      layer: [
        ...fractileLayers({ x, mean, fractiles }, probabilities, domain[0] / 1000),
        ...returnPeriodLayers(returnPeriods),
      ],
    };
  });
  const title = options.title ?? `Hazard curves${where} over ${leavesOf(table)}`;
  return chart(titled(title, note, drawnNote(table, probabilities)), { columns, concat } as never, options);
}

/** A hazard curve, and the parts of it from the leading sources. */
export function curvesBySource(
  { site, measure, levels, rates, sources }: SourceHazard,
  { top = MOST_PARTS, ...options }: ChartOptions & PlotRowOptions,
): Chart {
  const { kept, domain } = curveWindow(levels, rates, options);
  const [shown, rest] = leadingRows(sources, { top });
  const line = (
    name: string,
    members: readonly { rates: readonly number[] }[],
    role?: Series["role"],
  ): Series => ({
    name,
    role,
    points: kept.map((i) => [
      levels[i],
      Math.max(domain[0] / 1000, sum(members.map(({ rates }) => rates[i]))),
    ]),
  });
  const names = distinctNames(shown.map(({ name }) => name));
  return lines(
    [
      line("All sources", [{ rates }], "total"),
      ...shown.map((source, i) => line(names[i], [source])),
      ...(rest.length > 0 ? [line(othersName(rest.length, "source"), rest, "rest")] : []),
    ],
    { x: { title: measureTitle(measure), isLog: true }, y: { title: RATE_TITLE, isLog: true, domain } },
    { title: `Hazard at ${site.id ?? `${site.lon}, ${site.lat}`}, by source`, ...options },
  );
}
