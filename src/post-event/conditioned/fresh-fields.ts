// A field over the assets and the stations together, less its own kriging from the stations, is a draw of what
// the stations leave unknown. Each field also serves with its sign turned.
import type { LonLat } from "../../geo/place.js";
import { exponentialFields } from "../../ground-motion/gaussian-field.js";
import { seededRandom } from "../../stats/random.js";
import { fillNormal } from "../../stats/variates.js";
import { CORRELATION_RANGE } from "../simulated/event-losses.js";
import type { CatalogueSimulation } from "../simulated/simulation.js";
import { whitened, type Station } from "./stations.js";

export interface FreshField {
  /** Not yet conditioned, at each asset. */
  readonly values: Float32Array;
  /** L⁻¹ times what the stations would record of it. */
  readonly recorded: Float64Array;
  /** The between-event term of what PGA does not tell of other measures. */
  readonly ownTerm: number;
}

/** A large portfolio gets fewer fields, so that they hold no more values than this. */
const MOST_VALUES = 2e7;
const LEAST_FIELDS = 50;
/** Those of the catalogue itself are 0 and 1. */
const STREAM = 2;

const latest = new WeakMap<CatalogueSimulation, { key: string; fields: FreshField[] }>();

/** Half of `count`, for the turned signs. They do not depend on the order of the stations. */
export function freshFields(
  simulation: CatalogueSimulation,
  stations: readonly Station[],
  count: number,
  seed: number,
): FreshField[] {
  const key = JSON.stringify([count, stations.map(({ place, noise }) => [place, noise])]);
  const known = latest.get(simulation);
  if (known?.key === key) return known.fields;

  const [lons, lats] = simulation.sites;
  const sorted = stations.toSorted(
    (a, b) => a.place[0] - b.place[0] || a.place[1] - b.place[1] || a.noise - b.noise,
  );
  const ranks = stations.map((station) => sorted.indexOf(station));
  const places = [
    ...Array.from(lons, (lon, i): LonLat => [lon, lats[i]]),
    ...sorted.map(({ place }) => place),
  ];
  const [draw, random] = [exponentialFields(places, CORRELATION_RANGE), seededRandom(seed, STREAM)];
  const length = Math.min(
    Math.ceil(count / 2),
    Math.max(LEAST_FIELDS, Math.floor(MOST_VALUES / lons.length)),
  );
  const errors = new Float64Array(stations.length + 1);
  const fields = Array.from({ length }, (): FreshField => {
    const field = draw(random);
    fillNormal(random, errors);
    const recorded = new Float64Array(stations.length);
    stations.forEach((station, i) => {
      recorded[i] = whitened(
        station,
        field[lons.length + ranks[i]] + station.noise * errors[ranks[i]],
        recorded,
      );
    });
    return {
      values: new Float32Array(field.subarray(0, lons.length)),
      recorded,
      ownTerm: errors[stations.length],
    };
  });
  latest.set(simulation, { key, fields });
  return fields;
}
