// Simple kriging of the stations' within-event residuals to other places, under one rupture after another.
import type { Site } from "../../geo/site.js";
import { measureName } from "../../ground-motion/measure.js";
import { NearSites, shakeRupture, siteModels, type SiteModels } from "../../hazard/shake-ruptures.js";
import { vs30Of, type CatalogueSimulation } from "../simulated/simulation.js";
import { correlationWithPga } from "./local-reports.js";
import { addMultiple, correlation, type Station } from "./stations.js";

/** Sites are taken so many at a time, which bounds the memory. */
export const BLOCK = 256;

/** At the sites within a rupture's reach, ln g is expected to be `lnMedians` + η `slopes`. */
export interface KrigedRupture {
  readonly sites: Int32Array;
  readonly lnMedians: Float64Array;
  readonly slopes: Float64Array;
  readonly phis: Float64Array;
  /** The part of τ of which PGA tells nothing. */
  readonly ownTaus: Float64Array;
  /** How many it is kriged on. */
  stations: number;
}

export interface KrigedSites {
  /** By site: the correlation of its measure with PGA. */
  readonly rhos: Float64Array;
  /** By station and site: L⁻¹ times the correlations between them. */
  weights(): readonly Float64Array[];
  /** Kriged on the first `count` stations, which must not fall from one call to the next. */
  under(rupture: number, count: number): KrigedRupture;
}

export function krigedSites(
  simulation: CatalogueSimulation,
  stations: readonly Station[],
  sites: readonly (Site & { readonly measure: string })[],
  reach: number,
): KrigedSites {
  const points = sites.map(({ lon, lat }) => simulation.project([lon, lat]));
  const names = sites.map(({ measure }) => measureName(measure));
  const measures = [...new Set(names)];
  const measureOf = names.map((name) => measures.indexOf(name));
  const rhos = Float64Array.from(names, correlationWithPga);
  const models: SiteModels[] = [];
  const near = new NearSites();

  const rows: Float64Array[] = [];
  const weights = (): readonly Float64Array[] => {
    for (const { point, row } of rows.length > 0 ? [] : stations) {
      const pivot = row[rows.length];
      const own = rhos.map((rho, site) => (rho * correlation(points[site], point)) / pivot);
      rows.forEach((earlier, i) => addMultiple(own, -row[i] / pivot, earlier));
      rows.push(own);
    }
    return rows;
  };

  const shaken = (rupture: number): KrigedRupture => {
    const model = simulation.models[rupture];
    models[model] ??= siteModels(simulation.region.gmms[model], { measures, measureOf }, (site) => ({
      vs30: vs30Of(simulation, sites[site]),
    }));
    const { count } = shakeRupture(simulation.sources, rupture, models[model], { points, reach }, near);
    const within = new Int32Array(count);
    const [slopes, ownTaus] = [new Float64Array(count), new Float64Array(count)];
    for (let i = 0; i < count; i++) {
      const rho = rhos[(within[i] = near.sites[i])];
      slopes[i] = rho * near.taus[i];
      ownTaus[i] = Math.sqrt(1 - rho * rho) * near.taus[i];
    }
    const [lnMedians, phis] = [near.lnMedians.slice(0, count), near.phis.slice(0, count)];
    return { sites: within, lnMedians, slopes, phis, ownTaus, stations: 0 };
  };

  const known = new Map<number, KrigedRupture>();
  return {
    rhos,
    weights,
    under(rupture, count) {
      const kriged = known.get(rupture) ?? shaken(rupture);
      known.set(rupture, kriged);
      const { sites: within, lnMedians, slopes, phis } = kriged;
      for (; kriged.stations < count && within.length > 0; kriged.stations++) {
        const row = weights()[kriged.stations];
        const [u, v] = [stations[kriged.stations].u[rupture], stations[kriged.stations].v[rupture]];
        for (let i = 0; i < within.length; i++) {
          const weight = phis[i] * row[within[i]];
          lnMedians[i] += weight * u;
          slopes[i] -= weight * v;
        }
      }
      return kriged;
    },
  };
}
