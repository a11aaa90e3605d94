import { InputError } from "../../core/errors.js";
import type { LonLat } from "../../geo/place.js";
import { toRadians } from "../../geo/projection.js";
import { axisOf, type ChartOptions } from "../style/options.js";
import { extentOf } from "../../core/figure/spec-parts.js";
import { near, thinned, type Extent } from "./outlines.js";

/** More names than this hide a map. */
export const MOST_NAMED = 30;
/** Of the longer side of what is drawn. A few places get twice as much, as room for their names. */
const MARGIN = 0.06;
/** Degrees. */
const LEAST_MARGIN = 0.05;
/** The vertices of a line are at least this many pixels apart. */
const LINE_STEP = 3;

const roundTo = (degrees: number, decimals: number): number =>
  Math.round(degrees * 10 ** decimals) / 10 ** decimals;

/** The middle of the shortest run of longitudes that holds all the places, which may cross the 180th meridian. */
function middleLongitude(places: readonly LonLat[]): number {
  const lons = Float64Array.from(places, ([lon]) => near(lon, 0)).sort();
  let [west, east] = [lons[0], lons[lons.length - 1]];
  for (let i = 1; i < lons.length; i++)
    if (lons[i - 1] + 360 - lons[i] < east - west) [west, east] = [lons[i], lons[i - 1] + 360];
  return (west + east) / 2;
}

interface Axis {
  readonly field: string;
  readonly type: "quantitative";
  readonly title: string;
  readonly scale: { domain: number[]; nice: false };
  readonly axis: { grid: false; tickCount: number; labelExpr?: string };
}

/** A map as plain axes of longitude and latitude, true to scale at its middle. */
export interface MapFrame {
  readonly width: number;
  readonly height: number;
  readonly extent: Extent;
  readonly encoding: { readonly x: Axis; readonly y: Axis };
  readonly pixelsPerDegree: { readonly lon: number; readonly lat: number };
  /** To the decimals that a pixel can tell apart. */
  round(degrees: number): number;
  /** A place as a row. East of the 180th meridian, a map that crosses it counts longitudes on from 180. */
  at(place: LonLat): { lon: number; lat: number };
  /** Rows for a line mark, with `line` as its detail and `order` as its order. */
  lineRows(
    lines: readonly (readonly LonLat[])[],
  ): { lon: number; lat: number; line: number; order: number }[];
  /** The lists of `places` that fall in one square of `pixels`, each with its middle. */
  gather<T extends { lon: number; lat: number }>(
    places: readonly T[],
    pixels: number,
  ): { lon: number; lat: number; members: T[] }[];
  readonly contains: (place: LonLat) => boolean;
}

/**
 * The frame of every map: around `places`, with a margin in degrees or else in proportion, and within `width` and
 * `height` pixels. No side is under half of the other. The ranges of `x` and `y` set its edges, where they are given.
 */
export function mapFrame(places: readonly LonLat[], options: ChartOptions, margin?: number): MapFrame {
  const [across, up] = [axisOf(options.x).range, axisOf(options.y).range];
  if (across && across[1] - across[0] > 360)
    throw new InputError("The x range of a map is in degrees of longitude, and may span 360 at most.");
  if (up?.some((lat) => Math.abs(lat) > 90))
    throw new InputError("The y range of a map is in degrees of latitude, from −90 to 90.");
  const middle = across ? (across[0] + across[1]) / 2 : middleLongitude(places);
  const spans = [extentOf(places.map(([lon]) => near(lon, middle))), extentOf(places.map(([, lat]) => lat))];
  const squeeze = Math.max(0.1, Math.cos(toRadians((spans[1][0] + spans[1][1]) / 2)));
  const longer = Math.max((spans[0][1] - spans[0][0]) * squeeze, spans[1][1] - spans[1][0]);
  const around = margin ?? Math.max(LEAST_MARGIN, (places.length > MOST_NAMED ? 1 : 2) * MARGIN * longer);
  const [lons, lats] = spans.map(([low, high], axis) => {
    const reach = Math.min(180, Math.max((high - low) / 2 + around, longer / 4 / (axis === 0 ? squeeze : 1)));
    return [-reach, reach].map((side) => roundTo((low + high) / 2 + side, 3));
  });
  const [[west, east], [south, north]] = [
    across ?? lons,
    up ?? lats.map((lat) => Math.max(-90, Math.min(90, lat))),
  ];
  if (west > spans[0][1] || east < spans[0][0] || south > spans[1][1] || north < spans[1][0])
    throw new InputError(
      `The ranges leave out all that the map shows, which lies at longitudes ${lons.join(" to ")} and latitudes ${lats.join(" to ")}.`,
    );
  return frameOf({ west, east, south, north }, options);
}

/** The frame of exactly `extent`. */
export function frameOf(extent: Extent, { width = 480, height = 440 }: ChartOptions): MapFrame {
  const { west, east, south, north } = extent;
  const middle = (west + east) / 2;
  const unwrapped = ([lon, lat]: LonLat): LonLat => [near(lon, middle), lat];
  const squeeze = Math.cos(toRadians((south + north) / 2));
  const pixelsPerDegree = Math.min(width / ((east - west) * squeeze), height / (north - south));
  const round = (degrees: number): number =>
    roundTo(degrees, Math.max(2, Math.ceil(Math.log10(pixelsPerDegree))));
  const at = ([lon, lat]: LonLat): { lon: number; lat: number } => ({
    lon: round(near(lon, middle)),
    lat: round(lat),
  });
  const labelExpr = "format(datum.value + (datum.value > 180 ? -360 : datum.value < -180 ? 360 : 0), '~f')";
  const axis = (field: string, title: string, domain: number[]): Axis => ({
    field,
    type: "quantitative",
    title,
    scale: { domain, nice: false },
    axis: { grid: false, tickCount: 5, ...(domain.some((end) => Math.abs(end) > 180) && { labelExpr }) },
  });

  return {
    width: Math.round((east - west) * squeeze * pixelsPerDegree),
    height: Math.round((north - south) * pixelsPerDegree),
    encoding: {
      x: axis("lon", "Longitude (°)", [west, east]),
      y: axis("lat", "Latitude (°)", [south, north]),
    },
    pixelsPerDegree: { lon: pixelsPerDegree * squeeze, lat: pixelsPerDegree },
    extent,
    round,
    at,
    contains: ([lon, lat]) =>
      near(lon, middle) >= west && near(lon, middle) <= east && lat >= south && lat <= north,

    lineRows: (lines) =>
      lines.flatMap((points, line) =>
        thinned(points.map(unwrapped), LINE_STEP / pixelsPerDegree).map((place, order) => ({
          ...at(place),
          line,
          order,
        })),
      ),

    gather<T extends { lon: number; lat: number }>(given: readonly T[], pixels: number) {
      const squares = new Map<string, T[]>();
      for (const place of given) {
        const key = [near(place.lon, middle) * squeeze, place.lat]
          .map((degrees) => Math.floor((degrees * pixelsPerDegree) / pixels))
          .join();
        if (!squares.has(key)) squares.set(key, []);
        squares.get(key)?.push(place);
      }
      return [...squares.values()].map((members) => ({
        lon: round(members.reduce((total, { lon }) => total + near(lon, middle), 0) / members.length),
        lat: round(members.reduce((total, { lat }) => total + lat, 0) / members.length),
        members,
      }));
    },
  };
}

export const LINE_ENCODING = { detail: { field: "line" }, order: { field: "order" } } as const;
