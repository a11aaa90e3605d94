// What the engine's maps share: their frame, the sources' outlines, and names.
import type { LonLat } from "../../geo/place.js";
import type { Site } from "../../geo/site.js";
import { sourceOutline, type SeismicSource } from "../../sources/source.js";
import { chart, type Chart, type ChartOptions } from "../chart.js";
import { BORDER_MARK, LINE_ENCODING, mapFrame, stateLines, type MapFrame } from "../earthquakes/map-frame.js";
import { COLORS } from "../theme.js";

export interface MapOptions extends ChartOptions {
  /** Places to name. */
  readonly labels?: Readonly<Record<string, { readonly lon: number; readonly lat: number }>>;
}

/** More names than this hide a map. */
export const MOST_NAMED = 30;
/** Of the longer side of what is drawn. A few places get twice as much, as room for their names. */
const MARGIN = 0.06;
/** Degrees. */
const LEAST_MARGIN = 0.05;

/** The frame around some places, with a margin in proportion. No side is under a third of the other. */
export function frameAround(
  places: readonly LonLat[],
  { width = 480, height = 440 }: ChartOptions,
  margin?: number,
): MapFrame {
  const tight = mapFrame(places, { width, height }, LEAST_MARGIN);
  const [[west, east], [south, north]] = [tight.encoding.x, tight.encoding.y].map(
    ({ scale }) => scale.domain,
  );
  const longer = Math.max(east - west, north - south);
  const [lon, lat] = [(west + east) / 2, (south + north) / 2];
  const corners = [-1, 1].map((side): LonLat => [lon + (side * longer) / 6, lat + (side * longer) / 6]);
  return mapFrame(
    [...places, ...corners],
    { width, height },
    margin ?? Math.max(LEAST_MARGIN, (places.length > MOST_NAMED ? 1 : 2) * MARGIN * longer),
  );
}

/** Names with a white edge, so that they can be read on anything. */
export function nameLayers(
  values: readonly { name: string; lon: number; lat: number }[],
  mark: object = {},
): object[] {
  if (values.length === 0) return [];
  return [{ stroke: "white", strokeWidth: 3, opacity: 0.8, aria: false }, { color: COLORS.ink }].map(
    (paint) => ({
      data: { values },
      mark: { type: "text", fontSize: 11, dy: -12, clip: true, ...mark, ...paint },
      encoding: { text: { field: "name" } },
    }),
  );
}

/** Triangles for sites, with their ids; or dots, where they are many. */
export function siteLayers(frame: MapFrame, sites: readonly Site[], most: number = MOST_NAMED): object[] {
  if (sites.length > most) {
    const values = frame.gather(sites, 6).map(({ lon, lat }) => ({ lon, lat }));
    return [
      { data: { values }, mark: { type: "circle", size: 5, color: COLORS.ink, clip: true, aria: false } },
    ];
  }
  const values = sites.map(({ id = "", lon, lat }) => ({ name: id, ...frame.at([lon, lat]) }));
  const mark = {
    type: "point",
    shape: "triangle-up",
    size: 90,
    fill: COLORS.ink,
    stroke: "white",
    strokeWidth: 1,
    opacity: 1,
    clip: true,
  };
  return [
    { data: { values }, mark },
    ...nameLayers(
      values.filter(({ name }) => name),
      { fontWeight: "bold", dy: 14 },
    ),
  ];
}

/** The faults' traces and the areas' edges in one colour, to lie over a map of something else. */
export function outlineLayers(frame: MapFrame, sources: readonly SeismicSource[]): object[] {
  const areas = sources
    .filter(({ kind }) => kind === "area")
    .flatMap((source) => sourceOutline(source).polygons);
  const line = { type: "line", color: COLORS.ink, clip: true, aria: false };
  return [
    {
      values: frame.lineRows(areas.map((ring) => [...ring, ring[0]])),
      mark: { ...line, strokeWidth: 0.6, strokeDash: [4, 3] },
    },
    {
      values: frame.lineRows(sources.flatMap((source) => sourceOutline(source).traces)),
      mark: { ...line, strokeWidth: 1.4 },
    },
  ].map(({ values, mark }) => ({ data: { values }, mark, encoding: LINE_ENCODING }));
}

/** A map of `under`, then the borders that we have, then `over` and the named places. */
export function mapChart(
  title: Parameters<typeof chart>[0],
  frame: MapFrame,
  { under, over = [] }: { readonly under: readonly object[]; readonly over?: readonly object[] },
  options: MapOptions,
): Chart {
  const { labels = {} } = options;
  const layer = [
    ...under,
    { data: { values: stateLines(frame) }, mark: BORDER_MARK, encoding: LINE_ENCODING },
    ...over,
    ...siteLayers(
      frame,
      Object.entries(labels).map(([id, { lon, lat }]) => ({ id, lon, lat })),
      Infinity,
    ),
  ].filter((each) => (each as { data: { values: unknown[] } }).data.values.length > 0);
  const { width, height, encoding } = frame;
  return chart(title, { width, height, encoding, layer: layer as never, view: { stroke: "#888" } }, options);
}
