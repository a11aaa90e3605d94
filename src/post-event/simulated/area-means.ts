// Predictions as the thesis makes them: means over notional buildings on a grid around the place.
import type { Point } from "../../geo/projection.js";
import type { Site } from "../../geo/site.js";
import { tabulatedDamage } from "../../risk/damage-table.js";
import { meanDamage } from "../../risk/damage.js";
import type { Vulnerability } from "../../risk/types.js";
import { weightedMoments } from "../../stats/weighted.js";
import { shakingAtPoint, vs30Of, type CatalogueSimulation, type RuptureMotions } from "./simulation.js";

/** Km: the thesis's. A wide area takes a multiple of it. */
const GRID_SPACING = 5;
/** Ln g. */
const NO_DAMAGE = -9;

export function gridNodes(simulation: CatalogueSimulation, site: Site, radius: number): Point[] {
  const centre = simulation.project([site.lon, site.lat]);
  const spacing = GRID_SPACING * Math.ceil(radius / (2 * GRID_SPACING));
  const [columns, rows] = centre.map((km) =>
    [-2, -1, 0, 1, 2].map((i) => spacing * (Math.round(km / spacing) + i)),
  );
  const nodes = columns
    .flatMap((x) => rows.map((y): Point => [x, y]))
    .filter(([x, y]) => Math.hypot(x - centre[0], y - centre[1]) <= radius);
  return nodes.length > 0 ? nodes : [centre];
}

function gridShaking(
  simulation: CatalogueSimulation,
  site: Site,
  radius: number,
  measure: string,
): RuptureMotions[] {
  const vs30 = vs30Of(simulation, site);
  return gridNodes(simulation, site, radius).map((node) => shakingAtPoint(simulation, node, vs30, measure));
}

/** Each event's mean PGA, in g: Torres (2017), equation 3.5. */
export function areaPga(simulation: CatalogueSimulation, site: Site, radius: number): Float32Array {
  const { eventTerms, eventsPerRupture } = simulation;
  return simulation.remember(["pga", site, radius], 4 * eventTerms.length, () => {
    const nodes = gridShaking(simulation, site, radius, "PGA");
    const means = new Float32Array(eventTerms.length);
    for (const { lnMedians, taus } of nodes) {
      for (let rupture = 0, event = 0; rupture < taus.length; rupture++) {
        // The terms are evenly spaced, so each PGA is the one before it times a factor.
        const factor = Math.exp(taus[rupture] * (eventTerms[event + 1] - eventTerms[event]));
        let share = Math.exp(lnMedians[rupture] + taus[rupture] * eventTerms[event]) / nodes.length;
        for (let k = 0; k < eventsPerRupture; k++, share *= factor) means[event++] += share;
      }
    }
    return means;
  });
}

/** Each event's mean damage ratio, over the scatter within the event: Torres (2017), equations 3.10 and 3.12. */
export function areaDamage(
  simulation: CatalogueSimulation,
  site: Site,
  radius: number,
  vulnerability: Vulnerability,
): Float32Array {
  const { eventTerms, eventsPerRupture } = simulation;
  return simulation.remember(["damage", site, radius, vulnerability], 4 * eventTerms.length, () => {
    const damage = simulation.remember(vulnerability, 0, () => tabulatedDamage(meanDamage(vulnerability)));
    const nodes = gridShaking(simulation, site, radius, vulnerability.measure);
    const means = new Float32Array(eventTerms.length);
    for (const { lnMedians, taus, phis } of nodes) {
      for (let rupture = 0, event = 0; rupture < taus.length; rupture++) {
        for (let k = 0; k < eventsPerRupture; k++, event++) {
          const lnMedian = lnMedians[rupture] + taus[rupture] * eventTerms[event];
          if (lnMedian > NO_DAMAGE) means[event] += damage(lnMedian, phis[rupture]) / nodes.length;
        }
      }
    }
    return means;
  });
}

/** Each rupture's mean shaking over the area, and one φ for all: their mean, weighted by their shaking. */
export function areaShaking(
  simulation: CatalogueSimulation,
  site: Site,
  radius: number,
  measure: string,
): RuptureMotions & { phi: number } {
  return simulation.remember(["shaking", site, radius, measure], 12 * simulation.sources.count, () => {
    const nodes = gridShaking(simulation, site, radius, measure);
    const mean = (column: keyof RuptureMotions): Float32Array =>
      nodes[0][column].map(
        (_, i) => nodes.reduce((total, node) => total + node[column][i], 0) / nodes.length,
      );
    const [lnMedians, phis] = [mean("lnMedians"), mean("phis")];
    return {
      lnMedians,
      taus: mean("taus"),
      phis,
      phi: weightedMoments(phis, lnMedians.map(Math.exp)).mean,
    };
  });
}
