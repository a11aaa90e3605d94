// Within-event residuals, correlated in space and across periods: Markhvida, Ceferino and Baker (2018).
import { checkNumber } from "../core/checks.js";
import type { LonLat } from "../geo/place.js";
import type { Site } from "../geo/site.js";
import { readBundled } from "../platform/usage.js";
import { interpolate } from "../stats/interpolate.js";
import type { Random } from "../stats/random.js";
import { sum } from "../stats/sum.js";
import { fillNormal } from "../stats/variates.js";
import { gaussianFields, type Correlogram } from "./gaussian-field.js";

interface Component {
  readonly nugget: number;
  readonly structures: readonly { readonly sill: number; readonly range: number }[];
  readonly loadings: readonly number[];
}

interface Model {
  readonly periods: readonly number[];
  readonly components: readonly Component[];
}

/** A residual as a weighted sum of the principal components, each of unit variance. */
export type Loadings = readonly number[];

let loaded: Model | undefined;
const model = (): Model => (loaded ??= JSON.parse(readBundled("ground-motion", "Markhvida18.json")));

const varianceOf = ({ nugget, structures }: Component): number =>
  nugget + sum(structures.map(({ sill }) => sill));

function correlogramOf(component: Component): Correlogram {
  const variance = varianceOf(component);
  return (km) =>
    component.structures.reduce((all, { sill, range }) => all + sill * Math.exp((-3 * km) / range), 0) /
    variance;
}

/** Of the residual at `period` seconds, 0 for PGA. They are scaled to unit variance, which the published ones exceed. */
export function loadingsAt(period: number): Loadings {
  const { periods, components } = model();
  checkNumber("The period of a correlated field", period, { atLeast: 0, atMost: periods.at(-1) });
  const raw = components.map(
    (component) => interpolate(periods, component.loadings, period) * Math.sqrt(varianceOf(component)),
  );
  return raw.map((loading) => loading / Math.hypot(...raw));
}

/** Of the mean of the residuals at `periods`, whose deviations are `phis`. Their length is its deviation. */
export function meanLoadings(periods: readonly number[], phis: readonly number[]): Loadings {
  const each = periods.map(loadingsAt);
  return each[0].map((_, k) => sum(each.map((loadings, i) => phis[i] * loadings[k])) / periods.length);
}

/** The model's correlation of two residuals `km` apart. At 0 km they are at one site. */
export function residualCorrelation(a: Loadings, b: Loadings, km: number): number {
  const terms = model().components.map(
    (component, k) => a[k] * b[k] * (km === 0 ? 1 : correlogramOf(component)(km)),
  );
  return sum(terms) / (Math.hypot(...a) * Math.hypot(...b));
}

export interface FieldSite extends Pick<Site, "lon" | "lat"> {
  readonly loadings: Loadings;
}

/** Draws one earthquake's residual at every site, into `out` if it is given. */
export type DrawField = (random: Random, out?: Float64Array) => Float64Array;

/**
 * Does the costly work once, so that each field is quick. Sites of equal coordinates are one place. The first
 * `leadingSites` take their random numbers first, and so have the same residuals when they are drawn alone.
 */
export function withinEventFields(sites: readonly FieldSite[], leadingSites: number = 0): DrawField {
  const places: LonLat[] = [];
  const numbers = new Map<string, number>();
  const placeOf = Int32Array.from(sites, ({ lon, lat }) => {
    const key = `${lon},${lat}`;
    if (!numbers.has(key)) numbers.set(key, places.push([lon, lat]) - 1);
    return numbers.get(key) as number;
  });
  const leading = new Set(placeOf.subarray(0, leadingSites)).size;
  const components = gaussianFields(places, model().components.map(correlogramOf), leading);
  const weights = components.map((_, k) => Float64Array.from(sites, ({ loadings }) => loadings[k]));
  const values = new Float64Array(places.length);
  const [firsts, others] = [new Float64Array(components.length * leading), values.subarray(leading)];

  return (random, out = new Float64Array(sites.length)) => {
    out.fill(0);
    fillNormal(random, firsts);
    for (let k = 0; k < components.length; k++) {
      for (let i = 0; i < leading; i++) values[i] = firsts[k * leading + i];
      fillNormal(random, others);
      components[k](values);
      const weight = weights[k];
      for (let site = 0; site < placeOf.length; site++) out[site] += weight[site] * values[placeOf[site]];
    }
    return out;
  };
}
