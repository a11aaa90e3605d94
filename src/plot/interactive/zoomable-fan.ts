import { choicesAt } from "../../tree/leaves.js";
import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import { fanData, type FanPlotOptions } from "../analysis/fan-data.js";
import { fanChart } from "../analysis/fan.js";
import {
  colorsOf,
  drawn,
  interactiveChart,
  plotlyAxis,
  plotlyText,
  type InteractiveChart,
} from "./plotly.js";
import { checkFigureOptions } from "../chart.js";

const [SINGLES, MEAN] = [3, 4];

/** `plot.fan` with zoom. Pointing at a single leaf's curve names its branches. */
export function zoomableFan(table: AnyLeafTable, options: FanPlotOptions = {}): InteractiveChart {
  checkFigureOptions("zoomableFan", options, ["curve", "leaves", "seed"]);
  const data = fanData(table, options, 1);
  const {
    title,
    rows,
    panels: [panel],
  } = data;
  const { x } = panel;
  const picture = fanChart(data, options);
  const shades = colorsOf(drawn(picture, "color").scale);
  const series = (index: number, width: number): object => ({
    type: "scatter",
    mode: "lines",
    name: data.series[index],
    legendgroup: data.series[index],
    line: { color: shades[index], width },
  });
  const bands = panel.bands.map(({ low, high }, band) => ({
    ...series(band, 0),
    x: [...x, ...x.toReversed()],
    y: [...low, ...high.toReversed()],
    fill: "toself",
    fillcolor: shades[band],
    hoveron: "points",
  }));
  const singles = panel.singles.map(({ row, y }, i) => ({
    ...series(SINGLES, 0.6),
    x,
    y,
    showlegend: i === 0,
    hoverinfo: "x+y+text",
    hovertext: Object.entries(choicesAt(rows.tree, rows.choices, row))
      .map(([level, branch]) => plotlyText(`${level} = ${branch}`))
      .join("<br>"),
  }));
  const axis = (name: string): object => ({
    ...plotlyAxis(drawn(picture, name)),
    tickformat: ",~g",
    nticks: 8,
    automargin: true,
  });
  const traces = [...bands, ...singles, { ...series(MEAN, 2.5), x, y: panel.mean }];
  return interactiveChart(picture, { ...options, title }, traces, {
    xaxis: axis("x"),
    yaxis: axis("y"),
    hovermode: "closest",
    legend: { traceorder: "reversed" },
  });
}
