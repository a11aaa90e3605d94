import type { Catalogue } from "../catalogue.js";
import type { SourceObservation } from "../observation.js";
import { rjbsTo } from "../simulated/simulation.js";
import { logKernel, type Fit } from "./errors.js";
import { epicentralDistances, magnitudesOf } from "./predictions.js";

// The errors cover the report's own, and the gaps between the catalogue's events.
export const MAGNITUDE_SD = 0.15;
/** Km. */
const TABLE_PLACE_SD = 25;
const DEPTH_SD = 15;

/** How much an extent of `km` thins out an error of deviation `sd`: the log of their joint spread over its own. */
const logSpread = (km: number, sd: number): number => Math.log1p(km / (Math.sqrt(2 * Math.PI) * sd));

/** Magnitude, epicentre and depth. A simulated rupture may have begun anywhere on its surface. */
export function sourceLikelihood(
  catalogue: Catalogue,
  observation: SourceObservation,
  isHeavyTailed: boolean,
  out: Float64Array,
): Fit {
  const { simulation, eventsPerRupture, depths } = catalogue;
  const { magnitude, lon, lat, depth, sd = MAGNITUDE_SD } = observation;
  const placeSd = observation.placeSd ?? simulation?.region.placeSd ?? TABLE_PLACE_SD;
  const squares = new Float64Array(catalogue.size / eventsPerRupture);
  const spreads = new Float64Array(squares.length);
  let dimensions = 0;

  if (magnitude !== undefined) {
    const magnitudes = magnitudesOf(catalogue);
    for (let i = 0; i < squares.length; i++) squares[i] += ((magnitudes[i] - magnitude) / sd) ** 2;
    dimensions += 1;
  }
  if (lon !== undefined && lat !== undefined) {
    const distances = simulation
      ? rjbsTo(simulation, [lon, lat])
      : epicentralDistances(catalogue, [lon, lat]);
    for (let i = 0; i < squares.length; i++) squares[i] += (distances[i] / placeSd) ** 2;
    simulation?.extents.forEach(({ length, breadth }, i) => {
      spreads[i] += logSpread(length, placeSd) + logSpread(breadth, placeSd);
    });
    dimensions += 2;
  }
  if (depth !== undefined && depths) {
    for (let i = 0; i < squares.length; i++) {
      const { top, bottom } = simulation?.extents[i] ?? { top: depths[i], bottom: depths[i] };
      squares[i] += (Math.max(top - depth, depth - bottom, 0) / DEPTH_SD) ** 2;
      spreads[i] += logSpread(bottom - top, DEPTH_SD);
    }
    dimensions += 1;
  }

  let least = Infinity;
  for (let i = 0, event = 0; i < squares.length; i++) {
    least = Math.min(least, squares[i]);
    const logLikelihood = logKernel(squares[i], isHeavyTailed, dimensions) - spreads[i];
    for (let k = 0; k < eventsPerRupture; k++) out[event++] = logLikelihood;
  }
  return { misfit: Math.sqrt(least) };
}
