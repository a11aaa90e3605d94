import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { Site } from "../../geo/site.js";
import { sum } from "../../stats/sum.js";
import { FIELD_BOUNDS } from "../check-observation.js";
import type { CatalogueSimulation } from "../simulated/simulation.js";
import type { EstimatedShaking } from "../types.js";
import type { Draws } from "./draws.js";
import { BLOCK, krigedSites } from "./kriged-sites.js";
import type { Station } from "./stations.js";

function checkSites(sites: readonly Site[]): void {
  if (!Array.isArray(sites)) throw new InputError("Give a list of sites, each with lon and lat.");
  sites.forEach((site: Site, i) => {
    for (const name of ["lon", "lat", "vs30"] as const) {
      if (name !== "vs30" || site.vs30 !== undefined)
        checkNumber(`The ${name} of site ${i + 1}`, site?.[name], FIELD_BOUNDS[name]);
    }
  });
}

/** The mean and the deviation of ln PGA over the drawn events, with what the stations leave unknown of each field. */
export function estimatedShaking(
  simulation: CatalogueSimulation,
  stations: readonly Station[],
  { ruptures, terms, weights }: Omit<Draws, "stations">,
  sites: readonly Site[],
): EstimatedShaking[] {
  checkSites(sites);
  const shaking: EstimatedShaking[] = [];
  for (let first = 0; first < sites.length; first += BLOCK) {
    const places = sites.slice(first, first + BLOCK).map((site) => ({ ...site, measure: "PGA" }));
    const block = krigedSites(simulation, stations, places, Infinity);
    const [means, squares, withins] = [0, 1, 2].map(() => new Float64Array(places.length));
    weights.forEach((weight, draw) => {
      const { lnMedians, slopes, phis } = block.under(ruptures[draw], stations.length);
      for (let i = 0; i < places.length; i++) {
        const mean = lnMedians[i] + slopes[i] * terms[draw];
        means[i] += weight * mean;
        squares[i] += weight * mean * mean;
        withins[i] += weight * phis[i] * phis[i];
      }
    });
    places.forEach(({ lon, lat }, i) => {
      const explained = sum(block.weights().map((row) => row[i] ** 2));
      const variance = Math.max(0, squares[i] - means[i] ** 2) + withins[i] * (1 - explained);
      shaking.push({ lon, lat, median: Math.exp(means[i]), sigma: Math.sqrt(variance) });
    });
  }
  return shaking;
}
