import type { FaultSection } from "../../geo/fault-sections.js";
import type { LonLat } from "../../geo/place.js";
import type { Asset } from "../../risk/types.js";
import { sum } from "../../stats/sum.js";
import { valueAxis } from "../analysis/scales.js";
import { checkFigureOptions, rounded, type Chart } from "../chart.js";
import { COLORS } from "../theme.js";
import { LINE_ENCODING, mapFrame } from "../map/frame.js";
import { mapChart, type MapOptions } from "../map/layers.js";

const SLIP_CLASSES = ["under 1", "1 to 5", "5 to 15", "over 15"];
const slipClass = (mmPerYear: number): string =>
  SLIP_CLASSES[[1, 5, 15, Infinity].findIndex((limit) => mmPerYear < limit)];

/** A study's faults, by slip rate, over its portfolio. Nearby assets are drawn as one. */
export function faultMap(
  { faults, portfolio }: { readonly faults: readonly FaultSection[]; readonly portfolio: readonly Asset[] },
  options: MapOptions = {},
): Chart {
  checkFigureOptions("faultMap", options, ["labels"]);
  const { title = "Faults and the portfolio", width = 520, height = 560 } = options;
  const parents = [...new Set(faults.map(({ parentId }) => parentId))].map((id) =>
    faults.filter(({ parentId }) => parentId === id),
  );
  const traces = parents.map((sections) => sections.flatMap(({ trace }) => trace));
  const slips = parents.map((sections) =>
    slipClass(sum(sections.map(({ slipRate = 0 }) => slipRate)) / sections.length),
  );
  const frame = mapFrame([...traces.flat(), ...portfolio.map(({ lon, lat }): LonLat => [lon, lat])], {
    ...options,
    width,
    height,
  });
  const clusters = frame
    .gather(portfolio, 9)
    .map(({ lon, lat, members }) => ({ lon, lat, value: sum(members.map(({ value }) => value)) }));
  const value = valueAxis(
    "Value",
    "USD",
    clusters.reduce((most, cluster) => Math.max(most, cluster.value), 0),
  );

  return mapChart(
    title,
    frame,
    {
      over: [
        {
          data: {
            values: clusters.map((cluster) => ({ ...cluster, value: rounded(value.show(cluster.value), 2) })),
          },
          mark: { type: "circle", color: COLORS.blue, opacity: 0.45, aria: false },
          encoding: {
            size: {
              field: "value",
              type: "quantitative",
              title: value.title,
              scale: { range: [4, 600] },
              legend: { tickCount: 3 },
            },
          },
        },
        {
          data: { values: frame.lineRows(traces).map((row) => ({ ...row, slip: slips[row.line] })) },
          mark: { type: "line", strokeWidth: 1.4, aria: false },
          encoding: {
            ...LINE_ENCODING,
            color: {
              field: "slip",
              title: "Slip rate (mm/yr)",
              scale: { domain: SLIP_CLASSES, range: ["#E8C77B", COLORS.orange, COLORS.vermilion, "#5A1A00"] },
            },
          },
        },
      ],
    },
    options,
  );
}
