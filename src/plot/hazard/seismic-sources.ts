import { InputError } from "../../core/errors.js";
import type { LonLat } from "../../geo/place.js";
import { sourceOutline, type SeismicSource, type SourceOutline } from "../../sources/source.js";
import { sum } from "../../stats/sum.js";
import { valueAxis } from "../analysis/scales.js";
import { rounded, titled, type Chart } from "../chart.js";
import { LINE_ENCODING, mapFrame, MOST_NAMED, type MapFrame } from "../map/frame.js";
import { COLORS } from "../theme.js";
import { mapChart, nameLayers, siteLayers, type MapOptions } from "../map/layers.js";
import { sourcesOf, type SomeSources, type SourcesAndSites } from "./some-sources.js";

const KIND_COLORS = { Fault: COLORS.vermilion, Area: COLORS.green, Points: COLORS.purple };
const REGION_COLORS = [
  COLORS.vermilion,
  COLORS.green,
  COLORS.purple,
  COLORS.orange,
  COLORS.sky,
  COLORS.blue,
  COLORS.ink,
  COLORS.yellow,
  COLORS.grey,
  "#7B3F00",
];

const kindOf = ({ kind }: SeismicSource): keyof typeof KIND_COLORS =>
  kind === "area" ? "Area" : kind === "point" || kind === "multiPoint" ? "Points" : "Fault";

/** The middle of a fault's trace, or just inside an area's northern edge, which leaves its middle to the faults. */
function labelPlace(
  frame: MapFrame,
  { traces, polygons, points }: SourceOutline,
): { lon: number; lat: number } {
  const line = (traces[traces.length >> 1] ?? polygons[0] ?? points).map((place) => frame.at(place));
  if (traces.length === 0 && polygons.length > 0) {
    const [lon, lat] = (["lon", "lat"] as const).map(
      (key) => sum(line.map((place) => place[key])) / line.length,
    );
    const top = Math.max(...line.map((place) => place.lat));
    return frame.at([lon, Math.max(lat, top - 30 / frame.pixelsPerDegree.lat)]);
  }
  const [a, b] = [line[(line.length - 1) >> 1], line[line.length >> 1]];
  return frame.at([(a.lon + b.lon) / 2, (a.lat + b.lat) / 2]);
}

function assetLayer(frame: MapFrame, assets: NonNullable<SourcesAndSites["assets"]>, unit?: string): object {
  const clusters = frame
    .gather(assets, 8)
    .map(({ members, ...place }) => ({ ...place, value: sum(members.map(({ value }) => value)) }));
  const axis = valueAxis(
    "Value",
    unit,
    clusters.reduce((most, { value }) => Math.max(most, value), 0),
  );
  return {
    data: {
      values: clusters.map((cluster) => ({ ...cluster, value: rounded(axis.show(cluster.value), 2) })),
    },
    mark: { type: "circle", color: COLORS.blue, opacity: 0.5, aria: false },
    encoding: {
      size: {
        field: "value",
        type: "quantitative",
        title: axis.title,
        scale: { range: [8, 400] },
        legend: { tickCount: 3 },
      },
    },
  };
}

/** A map of seismic sources, coloured by tectonic region where there are several, with the sites or assets. */
export function seismicSourceMap(
  given: SomeSources,
  options: MapOptions & { readonly unit?: string },
): Chart {
  const { sources, names: named, sites = [], assets = [] } = sourcesOf(given);
  if (
    ![sites, assets].every(
      (list) => Array.isArray(list) && list.every(({ lon, lat }) => Number.isFinite(lon + lat)),
    )
  )
    throw new InputError(
      "The sites and assets must be lists of places. Give one leaf of the model: openLeaf(tree, model).",
    );
  const outlines = sources.map(sourceOutline);
  const frame = mapFrame(
    [
      ...outlines.flatMap(({ points, polygons }) => [...points, ...polygons.flat()]),
      ...[...sites, ...assets].map(({ lon, lat }): LonLat => [lon, lat]),
    ],
    options,
  );
  const byRegion = new Set(sources.map(({ region }) => region)).size > 1;
  const classes = sources.map((source) => (byRegion ? (source.region ?? "No region") : kindOf(source)));
  const domain = [...new Set(classes)];
  const range = byRegion
    ? REGION_COLORS
    : domain.map((kind) => KIND_COLORS[kind as keyof typeof KIND_COLORS]);
  const color = {
    field: "kind",
    title: byRegion ? "Tectonic region" : null,
    scale: { domain, range },
    legend: { symbolType: "stroke", symbolStrokeWidth: 4, symbolOpacity: 1 },
  };
  const lineRows = (
    linesOf: (outline: SourceOutline) => readonly (readonly LonLat[])[],
  ): { values: object[] } => {
    const owners = outlines.flatMap((outline, source) => linesOf(outline).map(() => source));
    return {
      values: frame
        .lineRows(outlines.flatMap(linesOf))
        .map((row) => ({ ...row, kind: classes[owners[row.line]] })),
    };
  };
  const points = domain.flatMap((kind) => {
    const own = outlines.flatMap(({ points }, source) => (classes[source] === kind ? points : []));
    return frame
      .gather(
        own.map(([lon, lat]) => ({ lon, lat })),
        6,
      )
      .map(({ lon, lat }) => ({ lon, lat, kind }));
  });
  const names =
    sources.length > MOST_NAMED
      ? []
      : sources.map((source, i) => ({ name: named[i], ...labelPlace(frame, outlines[i]) }));
  const closed = {
    type: "line",
    interpolate: "linear-closed",
    strokeWidth: 0.7,
    fill: "#000000",
    fillOpacity: 0.035,
    aria: false,
  };

  const under = [
    { data: lineRows(({ polygons }) => polygons), mark: closed, encoding: { ...LINE_ENCODING, color } },
    {
      data: { values: points },
      mark: { type: "circle", size: points.length > 100 ? 12 : 50, aria: false },
      encoding: { color },
    },
  ];
  const over = [
    assetLayer(frame, assets, options.unit),
    {
      data: lineRows(({ traces }) => traces),
      mark: { type: "line", strokeWidth: 2.2, aria: false },
      encoding: { ...LINE_ENCODING, color },
    },
    ...nameLayers(names, { fontSize: 10, dy: -8 }),
    ...siteLayers(frame, sites),
  ];
  const hasFaults = outlines.some(({ traces }) => traces.length > 0);
  const note = hasFaults && "Thick lines are the faults' top edges, and thin ones their planes from above.";
  return mapChart(titled(options.title ?? "Seismic sources", note), frame, { under, over }, options);
}
