// What every map has: land and sea, coasts, borders and a scale bar.
import { formatCount } from "../../core/text.js";
import { greatCircleDistance } from "../../geo/projection.js";
import { COLORS } from "../theme.js";
import { LINE_ENCODING, type MapFrame } from "./frame.js";
import { outlinesIn, type OutlineKind } from "./outlines.js";

export const SEA = "#E9F1F6";
/** Pixels between the points of a coast, and around the frame, where the outlines are cut. */
const [STEP, BEYOND] = [2, 6];
/** The style that tells these layers from a figure's own. */
export const BASEMAP = "basemap";

const EDGE = {
  data: { values: [{}] },
  mark: { type: "rect", style: BASEMAP, filled: false, stroke: "#888", strokeWidth: 1, aria: false },
  encoding: { x: null, y: null },
};

/** The layers that lie under the data, those between its areas and its symbols, and those on top. */
export function basemap(frame: MapFrame): Record<"ground" | "lines" | "top", object[]> {
  const { extent, pixelsPerDegree } = frame;
  const [across, up] = [BEYOND / pixelsPerDegree.lon, BEYOND / pixelsPerDegree.lat];
  const box = {
    west: extent.west - across,
    east: extent.east + across,
    south: extent.south - up,
    north: extent.north + up,
  };
  // Lists of numbers take a quarter of the room of rows.
  const rowsOf = (kind: OutlineKind): object[] =>
    outlinesIn(kind, box, STEP / pixelsPerDegree.lat).map((points, line) => ({
      line: `${kind} ${line}`,
      lon: points.map(([lon]) => frame.round(lon)),
      lat: points.map(([, lat]) => frame.round(lat)),
    }));
  const layer = (values: object[], mark: object): object => ({
    data: { values },
    transform: [{ flatten: ["lon", "lat"] }, { window: [{ op: "row_number", as: "order" }] }],
    mark: { type: "line", style: BASEMAP, strokeJoin: "round", clip: true, aria: false, ...mark },
    encoding: LINE_ENCODING,
  });
  const [land, water, coasts, borders, states] = (
    ["land", "water", "coasts", "borders", "states"] as const
  ).map(rowsOf);
  const ring = { interpolate: "linear-closed" };
  return {
    ground: [
      layer(land, { ...ring, fill: "white", strokeWidth: 0 }),
      ...(water.length > 0 ? [layer(water, { ...ring, fill: SEA, strokeWidth: 0 })] : []),
    ],
    lines: [
      layer(coasts, { color: "#52626C", strokeWidth: 0.7 }),
      ...(states.length > 0 ? [layer(states, { color: COLORS.grey, strokeWidth: 0.6 })] : []),
      ...(borders.length > 0
        ? [layer(borders, { color: "#666666", strokeWidth: 0.8, strokeDash: [5, 2, 1, 2] })]
        : []),
    ],
    top: [EDGE, ...scaleBar(frame)],
  };
}

/** A round length of at most a quarter of the map, in its lower left corner. It is true at the map's middle latitude. */
function scaleBar({ extent: { west, east, south, north } }: MapFrame): object[] {
  const [lon, lat] = [west + 0.05 * (east - west), south + 0.05 * (north - south)];
  const middle = (south + north) / 2;
  const kmAt = (lat: number): number => 100 * greatCircleDistance([0, lat], [0.01, lat]);
  const kmPerDegree = kmAt(middle);
  const isUneven = [south, north].some((edge) => Math.abs(kmAt(edge) / kmPerDegree - 1) > 0.1);
  const where = isUneven ? ` at ${Math.abs(middle).toFixed(0)}°${middle < 0 ? "S" : "N"}` : "";
  const most = 0.25 * (east - west) * kmPerDegree;
  const power = 10 ** Math.floor(Math.log10(most));
  const km = power * ([5, 2].find((multiple) => multiple * power <= most) ?? 1);
  const place = (degrees: number): number => Number(degrees.toFixed(6));
  const text = km < 1 ? `${Math.round(1000 * km)} m` : `${formatCount(km)} km${where}`;
  const data = { values: [{ lon: place(lon), lon2: place(lon + km / kmPerDegree), lat: place(lat), text }] };
  const paints = (halo: object, ink: object): object[] => [
    { stroke: "white", opacity: 0.8, ...halo },
    { color: COLORS.ink, ...ink },
  ];
  const common = { style: BASEMAP, aria: false };
  return [
    ...paints({ strokeWidth: 5 }, { strokeWidth: 2.5 }).map((paint) => ({
      data,
      mark: { type: "rule", ...common, ...paint },
      encoding: { x2: { field: "lon2" } },
    })),
    ...paints({ strokeWidth: 3, strokeJoin: "round" }, {}).map((paint) => ({
      data,
      mark: { type: "text", align: "left", baseline: "bottom", dy: -4, fontSize: 10, ...common, ...paint },
      encoding: { text: { field: "text" } },
    })),
  ];
}
