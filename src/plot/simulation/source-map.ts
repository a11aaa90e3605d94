import { InputError } from "../../core/errors.js";
import type { LonLat } from "../../geo/place.js";
import { placeAbove } from "../../simulation/events/fault-planes.js";
import type { CharacteristicFault } from "../../simulation/events/types.js";
import type { RiskModel } from "../../simulation/portfolio/exposure.js";
import { costliestOf, type SimulatedYear } from "../../simulation/results/year.js";
import { sum } from "../../stats/sum.js";
import { valueAxis } from "../analysis/scales.js";
import { rounded, type Chart, type ChartOptions } from "../chart.js";
import { LINE_ENCODING, mapFrame, type MapFrame } from "../map/frame.js";
import { COLORS } from "../theme.js";
import { mapChart } from "../map/layers.js";

export interface SourceMapOptions extends ChartOptions {
  /** Of the assets' values. */
  readonly unit?: string;
  /** Places to name. */
  readonly labels?: Readonly<Record<string, { readonly lon: number; readonly lat: number }>>;
  /** Adds this year's epicentres, and colours the assets by the shaking of its costliest earthquake. */
  readonly year?: SimulatedYear;
}

const KINDS = { dated: "Dated", undated: "Undated", idle: "No rate", broken: "Breaks this year" };
const CORNERS = [
  [0, 0],
  [0, 1],
  [1, 1],
  [1, 0],
];

function faultLayers(
  frame: MapFrame,
  faults: readonly CharacteristicFault[],
  year?: SimulatedYear,
): object[] {
  const kindOf = ({ recurrence, lastEventYear }: CharacteristicFault, fault: number): string => {
    if (year) return year.events.some((event) => event.fault === fault) ? KINDS.broken : "Others";
    if (lastEventYear !== undefined) return KINDS.dated;
    return recurrence === undefined ? KINDS.idle : KINDS.undated;
  };
  const rows = (pointsOf: (fault: CharacteristicFault) => readonly LonLat[]): { values: object[] } => ({
    values: faults.flatMap((fault, line) =>
      pointsOf(fault).map((point, order) => ({ ...frame.at(point), line, order, kind: kindOf(fault, line) })),
    ),
  });
  const scale = year
    ? { domain: [KINDS.broken, "Others"], range: [COLORS.vermilion, COLORS.grey] }
    : {
        domain: [KINDS.dated, KINDS.undated, KINDS.idle],
        range: [COLORS.vermilion, COLORS.ink, COLORS.grey],
      };
  return [
    {
      data: rows((fault) => CORNERS.map(([along, down]) => placeAbove(fault, along, down))),
      mark: {
        type: "line",
        interpolate: "linear-closed",
        fill: "#000000",
        fillOpacity: 0.06,
        strokeWidth: 0,
        aria: false,
      },
      encoding: LINE_ENCODING,
    },
    {
      data: rows(({ trace }) => trace),
      mark: { type: "line", aria: false },
      encoding: {
        ...LINE_ENCODING,
        stroke: { field: "kind", title: "Faults", scale },
        strokeWidth: { condition: { test: `datum.kind === "${KINDS.broken}"`, value: 5 }, value: 1.6 },
      },
    },
  ];
}

/** A risk model's faults, each with its plane's outline, and its portfolio. Nearby assets are drawn as one. */
export function riskModelMap({ sources, portfolio }: RiskModel, options: SourceMapOptions): Chart {
  const { title = "Faults and the portfolio", width = 520, height = 560, unit, year } = options;
  const shaking = year && costliestOf(year).shaking;
  if (shaking && shaking.length !== portfolio.length)
    throw new InputError("The year was simulated for another portfolio. Give the model that it came from.");
  const frame = mapFrame(
    [...sources.faults.flatMap(({ trace }) => trace), ...portfolio.map(({ lon, lat }): LonLat => [lon, lat])],
    { ...options, width, height },
  );
  const clusters = frame
    .gather(
      portfolio.map(({ lon, lat, value }, asset) => ({ lon, lat, value, asset })),
      6,
    )
    .map(({ members, ...place }) => ({
      ...place,
      value: sum(members.map(({ value }) => value)),
      g:
        shaking &&
        rounded(Math.exp(sum(members.map(({ asset }) => Math.log(shaking[asset]))) / members.length), 2),
    }))
    .sort((a, b) => b.value - a.value);
  const value = valueAxis("Value", unit, clusters[0].value);
  const epicentres = (year?.events ?? []).filter(({ fault }) => fault === undefined);

  const [planes, traces] = faultLayers(frame, sources.faults, year);
  const layer = [
    planes,
    {
      data: {
        values: clusters.map((cluster) => ({ ...cluster, value: rounded(value.show(cluster.value), 2) })),
      },
      mark: { type: "circle", color: COLORS.blue, opacity: year ? 0.9 : 0.5, aria: false },
      encoding: {
        size: {
          field: "value",
          type: "quantitative",
          title: value.title,
          scale: { range: [year ? 30 : 10, 700] },
          legend: {
            values: [50, 5, 1].map((part) => rounded(value.show(clusters[0].value) / part, 1)),
            format: "~r",
          },
        },
        ...(year && {
          color: {
            field: "g",
            type: "quantitative",
            title: "Shaking (g)",
            scale: { type: "log", reverse: true },
            legend: { format: "~f" },
          },
        }),
      },
    },
    traces,
    {
      data: { values: epicentres.map(({ lon, lat }) => frame.at([lon, lat])) },
      mark: {
        type: "point",
        shape: "cross",
        size: 25,
        filled: true,
        color: COLORS.ink,
        clip: true,
        aria: false,
      },
    },
  ];
  const subtitle = year
    ? "Crosses are epicentres. Shaking is the costliest earthquake's, as a geometric mean over nearby assets."
    : "Lines are the faults' top edges, and grey areas their planes from above.";
  return mapChart({ text: title, subtitle }, frame, { over: layer }, options);
}
