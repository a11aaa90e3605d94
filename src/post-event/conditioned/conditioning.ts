// The weights of the ruptures and of their between-event terms, when the shaking is conditioned on the stations.
import type { Catalogue } from "../catalogue.js";
import { isHeavyTailed } from "../likelihood/likelihood.js";
import { modelledSite } from "../likelihood/predictions.js";
import { pgaInG, type Observation } from "../observation.js";
import { summariseWeights, type Summarised } from "../posterior.js";
import { exponentiate } from "../quick-math.js";
import type { Settings } from "../settings.js";
import { shakingAt, type CatalogueSimulation } from "../simulated/simulation.js";
import { addLocalReport, kriged, localReport, type LocalReport } from "./local-reports.js";
import { logMarginal, noStations, withStation, type Network } from "./stations.js";

export interface Conditioning {
  readonly network: Network;
  readonly locals: readonly LocalReport[];
  /** By rupture: the log likelihood of the reports of the source. */
  readonly sourceLogs: Float64Array;
}

/** The events of a rupture, with their ladder of between-event terms moved to where the stations put that term. */
export interface MovedEvents {
  readonly terms: Float64Array;
  /** The log likelihood of the local reports. */
  readonly localLogs: Float64Array;
}

export const noConditioning = ({ size, eventsPerRupture }: Catalogue): Conditioning => ({
  network: noStations(size / eventsPerRupture),
  locals: [],
  sourceLogs: new Float64Array(size / eventsPerRupture),
});

/** `logs` has the observation's log likelihood for each of the catalogue's own events. */
export function conditionedOn(
  before: Conditioning,
  catalogue: Catalogue,
  observation: Observation,
  settings: Settings,
  logs: Float64Array,
): Conditioning {
  if (observation.kind === "source" || observation.kind === "quantity") {
    const sourceLogs = before.sourceLogs.map((log, r) => log + logs[r * catalogue.eventsPerRupture]);
    return { ...before, sourceLogs };
  }
  const isHeavy = isHeavyTailed(observation, settings);
  if (observation.kind !== "station" || isHeavy) {
    const report = kriged(localReport(catalogue, observation, isHeavy), before.network);
    return { ...before, locals: [...before.locals, report] };
  }
  const [simulation, site] = modelledSite(catalogue, observation);
  const network = withStation(before.network, {
    ...shakingAt(simulation, site, "PGA"),
    place: [site.lon, site.lat],
    point: simulation.project([site.lon, site.lat]),
    lnPga: Math.log(pgaInG(observation)),
    sd: observation.sd ?? 0,
  });
  return { ...before, network, locals: before.locals.map((report) => kriged(report, network)) };
}

/** `known` spares the work that the latest observation leaves as it was. */
export function movedEvents(
  { eventTerms, eventsPerRupture }: CatalogueSimulation,
  { network, locals }: Conditioning,
  known?: { readonly conditioning: Conditioning; readonly events: MovedEvents },
): MovedEvents {
  const isSame = known?.conditioning.network === network;
  const terms = isSame ? known.events.terms : new Float64Array(eventTerms.length);
  for (let rupture = 0, event = 0; !isSame && event < terms.length; rupture++) {
    const precision = network.precisions[rupture];
    const [mean, sd] = [network.pulls[rupture] / precision, 1 / Math.sqrt(precision)];
    for (let k = 0; k < eventsPerRupture; k++, event++) terms[event] = mean + sd * eventTerms[event];
  }
  const localLogs = isSame ? known.events.localLogs.slice() : new Float64Array(terms.length);
  for (const report of locals.slice(isSame ? known.conditioning.locals.length : 0))
    addLocalReport(report, terms, localLogs);
  return { terms, localLogs };
}

/** Shares each moved event's weight between the two of the catalogue's own whose terms lie on either side of its. */
function onOwnEvents(
  { eventTerms, eventsPerRupture }: CatalogueSimulation,
  terms: Float64Array,
  weights: Float64Array,
): Float64Array {
  const own = new Float64Array(weights.length);
  const perStep = 1 / (eventTerms[1] - eventTerms[0]);
  for (let first = 0; first < own.length; first += eventsPerRupture) {
    for (let event = first; event < first + eventsPerRupture; event++) {
      if (weights[event] === 0) continue;
      const at = Math.min(Math.max((terms[event] - eventTerms[first]) * perStep, 0), eventsPerRupture - 1);
      const below = Math.min(at | 0, eventsPerRupture - 2);
      own[first + below] += weights[event] * (1 - (at - below));
      own[first + below + 1] += weights[event] * (at - below);
    }
  }
  return own;
}

export interface ConditionedWeights extends Summarised {
  /** Of the moved events, and of the catalogue's own. Neither is normalised. */
  readonly moved: Float64Array;
  readonly own: Float64Array;
}

/** The losses in its summary are still those of the catalogue's own fields. */
export function conditionedWeights(
  catalogue: Catalogue,
  prior: Float64Array,
  { network, sourceLogs }: Conditioning,
  { terms, localLogs }: MovedEvents,
): ConditionedWeights {
  const moved = new Float64Array(catalogue.size);
  let greatest = -Infinity;
  for (let rupture = 0, event = 0; event < moved.length; rupture++) {
    const log = sourceLogs[rupture] + logMarginal(network, rupture);
    for (let k = 0; k < catalogue.eventsPerRupture; k++, event++) {
      moved[event] = prior[event] + log + localLogs[event];
      if (moved[event] > greatest) greatest = moved[event];
    }
  }
  exponentiate(moved, greatest);
  const own = onOwnEvents(catalogue.simulation as CatalogueSimulation, terms, moved);
  return { ...summariseWeights(catalogue, own, greatest), moved, own };
}
