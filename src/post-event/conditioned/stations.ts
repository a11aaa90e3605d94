// Given a rupture, a station's ln PGA is μ + τη + φε: η is the between-event term, and ε a correlated field.
// Over φ, the stations' residuals have one correlation matrix LLᵀ under every rupture, so L is factored only once.
import type { LonLat } from "../../geo/place.js";
import type { Point } from "../../geo/projection.js";
import { sum } from "../../stats/sum.js";
import { TYPICAL_PHI } from "../likelihood/station.js";
import { CORRELATION_RANGE } from "../simulated/event-losses.js";
import type { RuptureMotions } from "../simulated/simulation.js";

/** In ln PGA: what is peculiar to a station. Northridge's that are under 500 m apart scatter by 0.18. */
export const STATION_SD = 0.2;
/** Residuals are divided by φ, which a model of the user's own may set to 0. */
const LEAST_PHI = 1e-3;

export interface StationRecord extends RuptureMotions {
  readonly place: LonLat;
  readonly point: Point;
  readonly lnPga: number;
  /** The record's own error. */
  readonly sd: number;
}

export interface Station extends Pick<StationRecord, "place" | "point"> {
  /** Its error over φ. */
  readonly noise: number;
  /** Its row of L. */
  readonly row: Float64Array;
  /** By rupture: its entries of u = L⁻¹(ln PGA − μ)/φ, and of v = L⁻¹τ/φ. */
  readonly u: Float64Array;
  readonly v: Float64Array;
}

/** The stations so far. Given a rupture, η is normal, with a mean of `pulls` over `precisions`. */
export interface Network {
  readonly stations: readonly Station[];
  /** 1 + vᵀv. */
  readonly precisions: Float64Array;
  /** uᵀv. */
  readonly pulls: Float64Array;
  /** The stations' log density at η = 0. */
  readonly logDensities: Float64Array;
}

export const noStations = (ruptures: number): Network => ({
  stations: [],
  precisions: new Float64Array(ruptures).fill(1),
  pulls: new Float64Array(ruptures),
  logDensities: new Float64Array(ruptures),
});

export const correlation = (a: Point, b: Point): number =>
  Math.exp((-3 / CORRELATION_RANGE) * Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2));

/** Adds `factor` times `values` to `out`. */
export function addMultiple(out: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] += factor * values[i];
}

/** The next entry of L⁻¹x, from x's entry for `station` and the `earlier` entries of L⁻¹x. */
export function whitened({ row }: Station, value: number, earlier: ArrayLike<number>): number {
  const last = row.length - 1;
  for (let i = 0; i < last; i++) value -= row[i] * earlier[i];
  return value / row[last];
}

export function withStation(network: Network, record: StationRecord): Network {
  const { stations } = network;
  const { place, point, lnPga, lnMedians, taus } = record;
  const phis = record.phis.map((phi) => Math.max(phi, LEAST_PHI));
  const noise = Math.hypot(STATION_SD, record.sd) / (sum(phis) / phis.length);
  const row = new Float64Array(stations.length + 1);
  stations.forEach((other, i) => (row[i] = whitened(other, correlation(other.point, point), row)));
  const pivot = Math.sqrt(1 + noise ** 2 - sum(row.map((entry) => entry * entry)));
  row[stations.length] = pivot;

  const [u, v] = [new Float64Array(phis.length), new Float64Array(phis.length)];
  for (let r = 0; r < u.length; r++) {
    u[r] = (lnPga - lnMedians[r]) / (phis[r] * pivot);
    v[r] = taus[r] / (phis[r] * pivot);
  }
  stations.forEach((other, i) => {
    addMultiple(u, -row[i] / pivot, other.u);
    addMultiple(v, -row[i] / pivot, other.v);
  });
  const precisions = network.precisions.slice();
  const pulls = network.pulls.slice();
  const logDensities = network.logDensities.slice();
  for (let r = 0; r < u.length; r++) {
    precisions[r] += v[r] * v[r];
    pulls[r] += u[r] * v[r];
    logDensities[r] -= 0.5 * u[r] * u[r] + Math.log((phis[r] * pivot) / TYPICAL_PHI);
  }
  return { stations: [...stations, { place, point, noise, row, u, v }], precisions, pulls, logDensities };
}

/** The log density of all the stations under a rupture, with η integrated out. */
export const logMarginal = ({ precisions, pulls, logDensities }: Network, rupture: number): number =>
  logDensities[rupture] + 0.5 * (pulls[rupture] ** 2 / precisions[rupture] - Math.log(precisions[rupture]));
