import { InputError } from "../../core/errors.js";
import type { Catalogue } from "../catalogue.js";
import { pgaInG, type StationObservation } from "../observation.js";
import { takeLogRatios } from "../quick-math.js";
import type { Settings } from "../settings.js";
import { shakingAt } from "../simulated/simulation.js";
import { compare, logKernel, type Fit } from "./errors.js";
import { givenPrediction, modelledSite } from "./predictions.js";

/** G. A table's smaller predictions, such as the 0 of an event out of reach, count as this. */
const LEAST_PGA = 1e-4;
/** Densities are measured against that of an error of 0 with this deviation. */
export const TYPICAL_PHI = 0.55;

/** A simulated event carries its between-event term, and given that term the stations are independent. */
function simulatedStation(
  catalogue: Catalogue,
  station: StationObservation,
  isHeavyTailed: boolean,
  out: Float64Array,
): Fit {
  const [simulation, site] = modelledSite(catalogue, station);
  const { lnMedians, taus, phis } = shakingAt(simulation, site, "PGA");
  const { eventTerms, eventsPerRupture } = simulation;
  const lnPga = Math.log(pgaInG(station));
  const ownVariance = (station.sd ?? 0) ** 2;
  let least = Infinity;
  for (let rupture = 0, event = 0; rupture < lnMedians.length; rupture++) {
    const scale = 1 / Math.sqrt(phis[rupture] * phis[rupture] + ownVariance);
    const logScale = Math.log(TYPICAL_PHI * scale);
    const residual = (lnPga - lnMedians[rupture]) * scale;
    const tau = taus[rupture] * scale;
    for (let k = 0; k < eventsPerRupture; k++, event++) {
      const z = residual - tau * eventTerms[event];
      if (z * z < least) least = z * z;
      out[event] = logScale + logKernel(z * z, isHeavyTailed);
    }
  }
  return { misfit: Math.sqrt(least) };
}

/** On ln PGA. With the user's medians, the term that the stations share is left to `sharedTermGain`. */
export function stationLikelihood(
  catalogue: Catalogue,
  station: StationObservation,
  { tau, phi }: Settings,
  isHeavyTailed: boolean,
  out: Float64Array,
): Fit {
  if (station.prediction === undefined) return simulatedStation(catalogue, station, isHeavyTailed, out);
  if (station.sd !== undefined) {
    throw new InputError(
      "a station with its own prediction takes its error from tau and phi. Remove its sd.",
    );
  }
  out.set(givenPrediction(catalogue, station.prediction));
  const least = takeLogRatios(pgaInG(station), out, LEAST_PGA);
  const sigma = Math.hypot(tau, phi);
  if (isHeavyTailed) return compare(0, out, sigma, true, out);
  return { misfit: least / sigma, isResiduals: true };
}

/**
 * With covariance φ²I + τ²11ᵀ, the joint log density of n residuals is that of independent ones of deviation φ,
 * plus this gain times the square of their sum.
 */
export function sharedTermGain({ tau, phi }: Settings, stations: number): number {
  return tau ** 2 / (2 * phi ** 2 * (phi ** 2 + stations * tau ** 2));
}
