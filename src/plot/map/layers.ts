// What all maps share: the order of their layers, the sources' outlines, and names.
import type { Site } from "../../geo/site.js";
import { sourceOutline, type SeismicSource } from "../../sources/source.js";
import { chart, type Chart, type ChartOptions } from "../chart.js";
import { basemap, SEA } from "./basemap.js";
import { LINE_ENCODING, MOST_NAMED, type MapFrame } from "./frame.js";
import { COLORS } from "../theme.js";
import { rangesOf } from "../style/options.js";
import type { Part } from "../../core/figure/spec-parts.js";

export interface MapOptions extends ChartOptions {
  /** Places to name. */
  readonly labels?: Readonly<Record<string, { readonly lon: number; readonly lat: number }>>;
}

/** Names with a white edge, so that they can be read on anything. */
export function nameLayers(
  values: readonly { name: string; lon: number; lat: number }[],
  mark: object = {},
): object[] {
  if (values.length === 0) return [];
  return [
    { stroke: "white", strokeWidth: 3, strokeJoin: "round", opacity: 0.8, aria: false },
    { color: COLORS.ink },
  ].map((paint) => ({
    data: { values },
    mark: { type: "text", fontSize: 11, dy: -12, clip: true, ...mark, ...paint },
    encoding: { text: { field: "name" } },
  }));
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

export interface MapLayers {
  /** Areas of colour, which the coasts and borders are drawn over. */
  readonly under?: readonly object[];
  /** Symbols and lines, which are drawn over the coasts. */
  readonly over?: readonly object[];
}

/** A map's size, axes and layers. Its rows have the fields `lon` and `lat`, as the frame gives them. */
export function mapBody(frame: MapFrame, { under = [], over = [] }: MapLayers): object {
  const { ground, lines, top } = basemap(frame);
  const { width, height, encoding } = frame;
  const layer = [...ground, ...under, ...lines, ...over, ...top];
  return { width, height, encoding, layer, view: { fill: SEA } };
}

/** A map of some layers and the named places, with the land, coasts, borders and a scale bar. */
export function mapChart(
  title: Parameters<typeof chart>[0],
  frame: MapFrame,
  { under = [], over = [] }: MapLayers,
  options: MapOptions,
): Chart {
  const places = Object.entries(options.labels ?? {}).map(([id, { lon, lat }]) => ({ id, lon, lat }));
  const isCut = [options.x, options.y].some((axis) => rangesOf(axis).length > 0);
  const drawn = (layers: readonly Part[]): object[] =>
    layers
      .filter(({ data }) => data?.values?.length !== 0)
      .map((layer) => (isCut ? { ...layer, mark: { ...(layer.mark as object), clip: true } } : layer));
  const layers = { under: drawn(under), over: drawn([...over, ...siteLayers(frame, places, Infinity)]) };
  return chart(title, mapBody(frame, layers) as never, options);
}
