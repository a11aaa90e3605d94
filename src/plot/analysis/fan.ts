import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import { chart, checkFigureOptions, titled, type Chart, type ChartOptions } from "../chart.js";
import { logAxis } from "../style/log-axis.js";
import { FAN_SHADES, fanData, type FanData, type FanPanel, type FanPlotOptions } from "./fan-data.js";
import { panelLayout } from "./scales.js";

/**
 * The fan of a curve over all leaves: weighted quantile bands at each point, the mean, and a few single leaves.
 * With no `curve` named, a table of hazard shows the hazard curves of its first site.
 */
export function fan(table: AnyLeafTable, options: FanPlotOptions = {}): Chart {
  checkFigureOptions("fan", options, ["curve", "leaves", "seed"]);
  return fanChart(fanData(table, options), options);
}

function fanPanel({ xAxis, yAxis, x, bands, singles, mean }: FanPanel, series: readonly string[]): object {
  const color = {
    scale: { domain: series, range: FAN_SHADES },
    legend: { title: null, orient: "top", symbolOpacity: 1 },
  } as const;
  const { domain } = yAxis;
  const yScale = { type: yAxis.type, nice: yAxis.type === "linear", ...(domain && { domain }) };
  const clip = domain && { clip: true };
  return {
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        title: xAxis.title,
        scale: { type: xAxis.type, nice: false },
        ...(xAxis.type === "log" && { axis: logAxis(x, 2) }),
      },
      y: {
        field: "y",
        type: "quantitative",
        title: yAxis.title,
        scale: yScale,
        stack: null,
        ...(yAxis.type === "log" && {
          axis: logAxis(domain ?? [...bands[0].low, ...bands[0].high].filter((y) => y > 0), 2),
        }),
      },
    },
    layer: [
      ...bands.map(({ low, high }, band) => ({
        data: { values: x.map((x, i) => ({ x, y: low[i], top: high[i], band: series[band] })) },
        mark: { type: "area", ...clip },
        encoding: { y2: { field: "top" }, color: { datum: series[band], ...color } },
      })),
      {
        data: { values: singles.flatMap(({ row, y }) => x.map((x, i) => ({ x, y: y[i], row }))) },
        mark: { type: "line", strokeWidth: 0.5, strokeOpacity: 0.5, ...clip },
        encoding: { detail: { field: "row" }, color: { datum: series[3], ...color } },
      },
      {
        data: { values: x.map((x, i) => ({ x, y: mean[i] })) },
        mark: { type: "line", strokeWidth: 2.5, ...clip },
        encoding: { color: { datum: series[4], ...color } },
      },
    ],
  };
}

export function fanChart({ title, notes, series, panels }: FanData, options: ChartOptions): Chart {
  const { columns, ...size } = panelLayout(panels.length, options);
  const concat = panels.map((panel) => ({ ...size, ...fanPanel(panel, series) }));
  return chart(
    titled(title, ...notes),
    (concat.length === 1 ? concat[0] : { columns, concat }) as never,
    options,
  );
}
