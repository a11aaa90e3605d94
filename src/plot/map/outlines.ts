// Coasts and borders from Natural Earth (by way of world-atlas), and the states of the US Census (us-atlas).
import { feature, mesh } from "topojson-client";
import type { LonLat } from "../../geo/place.js";
import { existsSync, readFileSync } from "../../platform/node/files.js";
import { packageFile } from "../../platform/package-file.js";

/** Degrees. `west` is below `east`, and either may lie beyond the 180th meridian. */
export interface Extent {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
}

/** A line whose longitudes run on across the 180th meridian, with the box around it. */
interface Outline extends Extent {
  readonly points: readonly LonLat[];
}

export type OutlineKind = "land" | "water" | "coasts" | "borders" | "states";
type Topology = Parameters<typeof mesh>[0];
type Shapes = Parameters<typeof mesh>[1] & { type: "GeometryCollection" };

/** `lon`, plus or minus whole turns, within half a turn of `middle`. */
export const near = (lon: number, middle: number): number => lon - 360 * Math.round((lon - middle) / 360);

function outline(line: readonly number[][], isRing: boolean): Outline {
  let last = line[0][0];
  const points = line.map(([lon, lat]): LonLat => [(last = near(lon, last)), lat]);
  // Antarctica's coast goes once around the Earth, and is closed through the pole.
  if (isRing && Math.abs(last - line[0][0]) > 180) points.push([last, -90], [line[0][0], -90]);
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [lon, lat] of points) {
    [west, east] = [Math.min(west, lon), Math.max(east, lon)];
    [south, north] = [Math.min(south, lat), Math.max(north, lat)];
  }
  return { points, west, east, south, north };
}

/** A ring without its stretches along the 180th meridian, where the atlas cuts some islands in two. */
function coastsOf(ring: readonly number[][]): Outline[] {
  const isOnCut = ([lon]: number[]): boolean => Math.abs(lon) > 179.995;
  const pieces: number[][][] = [];
  ring.forEach((point, i) => {
    if (i === 0 || (isOnCut(point) && isOnCut(ring[i - 1]))) pieces.push([]);
    pieces[pieces.length - 1].push(point);
  });
  return pieces.map((piece) => outline(piece, false));
}

const read = (path: string): Topology => JSON.parse(readFileSync(path, "utf8")) as Topology;

const inner = (atlas: Topology, name: string): Outline[] =>
  mesh(atlas, atlas.objects[name] as Shapes, (a, b) => a !== b).coordinates.map((line) =>
    outline(line, false),
  );

const GREAT_LAKES: Extent = { west: -92.3, east: -76, south: 41.2, north: 48.3 };

/** Natural Earth's land has no lakes, and the lines between the states would end in the midst of it. */
const lakeShores = (atlas: Topology): Outline[] =>
  mesh(atlas, atlas.objects.states as Shapes, (a, b) => a === b)
    .coordinates.map((line) => clipped(line as unknown as LonLat[], GREAT_LAKES, false))
    .filter((line) => line.length > 1)
    .map((line) => outline(line as unknown as number[][], false));

const loaded = new Map<string, Record<OutlineKind, Outline[]>>();

/** At a scale of 1:10 million, or else of 1:50 million. A file is read when the first map needs it. */
function outlinesOf(isFine: boolean): Record<OutlineKind, Outline[]> {
  const fine = packageFile("dist", "fine-outlines", "world-10m.json");
  const path = isFine && existsSync(fine) ? fine : packageFile("dist", "outlines", "world-50m.json");
  if (!loaded.has(path)) {
    const [world, states] = [path, packageFile("dist", "outlines", "us-states.json")].map(read);
    const polygons = feature(world, world.objects.land as Shapes).features.flatMap(
      ({ geometry }) => (geometry as { coordinates: number[][][][] }).coordinates,
    );
    loaded.set(path, {
      land: polygons.map(([shore]) => outline(shore, true)),
      water: polygons.flatMap(([, ...holes]) => holes.map((hole) => outline(hole, true))),
      coasts: polygons.flat().flatMap(coastsOf),
      borders: inner(world, "countries"),
      states: [...inner(states, "states"), ...lakeShores(states)],
    });
  }
  return loaded.get(path) as Record<OutlineKind, Outline[]>;
}

/** Sutherland and Hodgman's clipping. What lay outside runs along the box's edge, where a map does not show it. */
function clipped(line: readonly LonLat[], box: Extent, isRing: boolean): readonly LonLat[] {
  const edges = [
    [0, box.west, 1],
    [0, box.east, -1],
    [1, box.south, 1],
    [1, box.north, -1],
  ];
  return edges.reduce((points, [axis, limit, side]) => {
    const kept: LonLat[] = [];
    points.forEach((to, i) => {
      const from = i > 0 || isRing ? (points.at(i - 1) as LonLat) : to;
      const [before, after] = [side * (from[axis] - limit), side * (to[axis] - limit)];
      const share = before / (before - after);
      if (before < 0 !== after < 0)
        kept.push([from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]);
      if (after >= 0) kept.push(to);
    });
    return kept;
  }, line);
}

/** Without the points that lie within `step` degrees of the last one kept. */
export function thinned(points: readonly LonLat[], step: number): LonLat[] {
  let last = points[0];
  return points.filter((point, i) => {
    const isFar = Math.abs(point[0] - last[0]) >= step || Math.abs(point[1] - last[1]) >= step;
    if (isFar) last = point;
    return isFar || i === 0 || i === points.length - 1;
  });
}

/** Degrees. The coarse outlines have a point about this often. */
const COARSE_STEP = 0.06;

/** The outlines of one kind within `box`, with a point about every `step` degrees. */
export function outlinesIn(kind: OutlineKind, box: Extent, step: number): (readonly LonLat[])[] {
  const isRing = kind === "land" || kind === "water";
  return outlinesOf(step < COARSE_STEP)[kind].flatMap(({ points, west, east, south, north }) =>
    [-360, 0, 360]
      .filter(
        (turn) => west + turn < box.east && east + turn > box.west && south < box.north && north > box.south,
      )
      .map((turn) =>
        clipped(
          thinned(points, step).map(([lon, lat]) => [lon + turn, lat]),
          box,
          isRing,
        ),
      )
      // An island that shrinks to a point is left out.
      .filter((line) => line.length > (isRing ? 2 : 1) && line.some(([lon]) => lon !== line[0][0])),
  );
}
