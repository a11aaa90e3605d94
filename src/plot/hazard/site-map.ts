// A map of one value at each site: cells where the sites lie on a grid, and circles where they do not.
import type { LonLat } from "../../geo/place.js";
import type { SeismicSource } from "../../sources/source.js";
import type { chart, Chart } from "../chart.js";
import { mapFrame, MOST_NAMED, type MapFrame } from "../map/frame.js";
import { mapChart, nameLayers, outlineLayers, type MapOptions } from "../map/layers.js";
import { sourcesOf, type SomeSources } from "./some-sources.js";

export interface SiteMapOptions extends MapOptions {
  /** Sources whose outlines are drawn over the map. */
  readonly sources?: SomeSources;
}

export const SITE_MAP_OPTIONS = ["sources", "labels"];

/** Light enough throughout that the faults' black lines show on it. */
export const SHAKING_SCALE = { scheme: { name: "yelloworangered", extent: [-0.1, 0.95] } };

export interface SiteValue {
  readonly place: LonLat;
  /** Shown where there are few sites. */
  readonly name?: string;
  readonly value: number | string;
}

/** A site's name, unless that is only its coordinates. */
export const idOf = (site: string): string | undefined =>
  /^[-\d.e]+,[-\d.e]+$/.test(site) ? undefined : site;

/** So many sites tell whether all lie on a grid. */
const SITES_TRIED = 100;

/** Degrees between the columns and between the rows, if most sites have neighbours at those steps. */
function gridSteps(places: readonly { lon: number; lat: number }[]): [number, number] | undefined {
  if (places.length < 9) return undefined;
  const tried = places.filter((_, i) => i % Math.ceil(places.length / SITES_TRIED) === 0);
  const steps = (
    [
      ["lon", "lat"],
      ["lat", "lon"],
    ] as const
  ).map(([along, across]) => {
    const gaps = tried.map((from) => {
      let least = Infinity;
      for (const to of places) {
        const [gap, aside] = [Math.abs(to[along] - from[along]), Math.abs(to[across] - from[across])];
        // A grid of equal distances has rows that lie along parallels, but columns that do not line up.
        if (gap > 0 && aside <= (along === "lon" ? 0.1 : 1) * gap) least = Math.min(least, gap);
      }
      return least;
    });
    const median = gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
    const like = gaps.filter((gap) => Math.abs(gap / median - 1) < 0.25);
    return like.length >= 0.9 * gaps.length ? Math.max(...like) : undefined;
  });
  return steps[0] && steps[1] ? [steps[0], steps[1]] : undefined;
}

/** `color` is the encoding of the field "value". `over` gives further layers. */
export function siteMap(
  title: Parameters<typeof chart>[0],
  sites: readonly SiteValue[],
  color: object,
  options: SiteMapOptions,
  over: (frame: MapFrame) => object[] = () => [],
): Chart {
  const places = sites.map(({ place }) => place);
  const loose = mapFrame(places, options);
  const [[west]] = places;
  const steps = gridSteps(
    places.map(([lon, lat]) => ({ lon: lon - 360 * Math.round((lon - west) / 360), lat })),
  );
  const frame = steps ? mapFrame(places, options, Math.max(...steps) / 2) : loose;
  const encoding = { color: { field: "value", ...color } };
  const cell = ({ place: [lon, lat], value }: SiteValue, [across, up]: number[]): object => {
    // Cells overlap by a pixel, which hides the seams.
    const [wide, high] = [across + 1.5 / frame.pixelsPerDegree.lon, up + 1.5 / frame.pixelsPerDegree.lat];
    const [from, to] = [-0.5, 0.5].map((side) => frame.at([lon + side * wide, lat + side * high]));
    return { ...from, lon2: to.lon, lat2: to.lat, value };
  };
  const marks = steps
    ? {
        data: { values: sites.map((site) => cell(site, steps)) },
        mark: { type: "rect", aria: false, clip: true },
        encoding: { ...encoding, x2: { field: "lon2" }, y2: { field: "lat2" } },
      }
    : {
        data: { values: sites.map(({ place, value }) => ({ ...frame.at(place), value })) },
        mark: {
          type: "circle",
          size: Math.round(Math.max(12, Math.min(170, 30_000 / sites.length))),
          opacity: 1,
          stroke: "#555555",
          strokeWidth: 0.4,
        },
        encoding,
      };
  const named =
    steps || sites.length > MOST_NAMED
      ? []
      : sites.flatMap(({ name, place }) => (name ? [{ name, ...frame.at(place) }] : []));
  const sources: readonly SeismicSource[] = options.sources ? sourcesOf(options.sources).sources : [];
  return mapChart(
    title,
    frame,
    {
      under: [marks],
      over: [...outlineLayers(frame, sources), ...over(frame), ...nameLayers(named, { dy: -14 })],
    },
    options,
  );
}
