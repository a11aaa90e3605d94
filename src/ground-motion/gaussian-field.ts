// Gaussian fields over fixed places: exact for hundreds of them, and by Vecchia's approximation for more.
import type { LonLat } from "../geo/place.js";
import { EARTH_RADIUS, toRadians } from "../geo/projection.js";
import type { Random } from "../stats/random.js";
import { multiplyLower, packedCholesky, rowStart, solveTransposed } from "../stats/triangular.js";
import { fillNormal } from "../stats/variates.js";

/** The correlation of two different places, from the km between them. */
export type Correlogram = (distance: number) => number;

/** Turns independent standard normal numbers, one for each place, into a field of unit variance. */
export type Correlate = (values: Float64Array) => void;

type Distance = (a: number, b: number) => number;

/** The exact factor costs the cube of the number of places. */
export const MOST_EXACT_PLACES = 500;
const NEIGHBOURS = 30;

/** Straight through the Earth, which keeps every correlogram valid. */
function chords(places: readonly LonLat[]): Distance {
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(places.length));
  places.forEach(([lon, lat], i) => {
    x[i] = EARTH_RADIUS * Math.cos(toRadians(lat)) * Math.cos(toRadians(lon));
    y[i] = EARTH_RADIUS * Math.cos(toRadians(lat)) * Math.sin(toRadians(lon));
    z[i] = EARTH_RADIUS * Math.sin(toRadians(lat));
  });
  return (a, b) => Math.sqrt((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 + (z[a] - z[b]) ** 2);
}

/** Each place last in a list of its nearest forerunners. After the `leading`, the next is the farthest from all so far. */
function neighbourhoods(count: number, distance: Distance, leading: number): Int32Array[] {
  const gaps = new Float64Array(count).fill(Infinity);
  const lists: Int32Array[] = [];
  for (let place = 0; lists.length < count;) {
    const nearest: { other: number; km: number }[] = [];
    let next = place;
    gaps[place] = -1;
    for (let other = 0; other < count; other++) {
      if (other === place) continue;
      const km = distance(place, other);
      if (gaps[other] >= 0) {
        if (km < gaps[other]) gaps[other] = km;
        if (gaps[other] > gaps[next]) next = other;
      } else if (nearest.length < NEIGHBOURS || km < nearest[NEIGHBOURS - 1].km) {
        nearest.splice(nearest.findLastIndex((kept) => kept.km <= km) + 1, 0, { other, km });
        if (nearest.length > NEIGHBOURS) nearest.pop();
      }
    }
    lists.push(Int32Array.from([...nearest.map(({ other }) => other), place]));
    place = lists.length < leading ? lists.length : next;
  }
  return lists;
}

/** Draws each place given its neighbours alone (Vecchia, 1988), in the order of Guinness (2018). */
function sequential(lists: readonly Int32Array[], correlation: Distance): Correlate {
  const rows = lists.map((list) => {
    const factor = packedCholesky(list.length, (i, j) => correlation(list[i], list[j]));
    const row = factor.slice(rowStart(list.length - 1));
    solveTransposed(factor, row.subarray(0, -1));
    return row;
  });
  return (values) =>
    lists.forEach((list, step) => {
      const row = rows[step];
      let value = 0;
      for (let i = 0; i < list.length; i++) value += row[i] * values[list[i]];
      values[list[list.length - 1]] = value;
    });
}

/** A field for each correlogram, over distinct `places`. The first `leading` of them depend on no later one. */
export function gaussianFields(
  places: readonly LonLat[],
  correlograms: readonly Correlogram[],
  leading: number = 0,
): Correlate[] {
  const distance = chords(places);
  const lists =
    places.length > MOST_EXACT_PLACES ? neighbourhoods(places.length, distance, leading) : undefined;
  return correlograms.map((correlogram) => {
    if (correlogram(0) === 0) return () => undefined;
    const correlation: Distance = (a, b) => (a === b ? 1 : correlogram(distance(a, b)));
    if (lists) return sequential(lists, correlation);
    const factor = packedCholesky(places.length, correlation);
    return (values) => multiplyLower(factor, values);
  });
}

/** Ordering the places costs the square of their number. Beyond this many, near ones share their value. */
const MOST_PLACES = 10_000;
/** Degrees: about a metre. */
const FINEST_CELL = 1e-5;

/** Draws fields of unit variance whose correlation is exp(−3h / `range`), at any number of places. */
export function exponentialFields(
  places: readonly LonLat[],
  range: number,
): (random: Random) => Float64Array {
  let cells = new Map<string, number>();
  let cellOf: number[] = [];
  const kept: LonLat[] = [];
  for (let size = FINEST_CELL; kept.length === 0 || kept.length > MOST_PLACES; size *= 2) {
    [cells, kept.length] = [new Map(), 0];
    cellOf = places.map((place) => {
      const key = `${Math.round(place[0] / size)} ${Math.round(place[1] / size)}`;
      if (!cells.has(key)) cells.set(key, kept.push(place) - 1);
      return cells.get(key) as number;
    });
  }
  const [correlate] = gaussianFields(kept, [(km) => Math.exp((-3 * km) / range)]);
  const values = new Float64Array(kept.length);
  return (random) => {
    correlate(fillNormal(random, values));
    return Float64Array.from(cellOf, (cell) => values[cell]);
  };
}
