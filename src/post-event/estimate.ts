import { withReport } from "../core/display.js";
import { InputError, unknownName } from "../core/errors.js";
import { cite } from "../core/references.js";
import type { Site } from "../geo/site.js";
import { sum } from "../stats/sum.js";
import type { Catalogue } from "./catalogue.js";
import { conditionedWeights } from "./conditioned/conditioning.js";
import { drawEvents } from "./conditioned/draws.js";
import { estimatedShaking } from "./conditioned/estimated-shaking.js";
import { fieldLosses } from "./conditioned/field-losses.js";
import { logWeights } from "./log-weights.js";
import { lossFigures, monteCarloErrors, type LossSample } from "./monte-carlo-errors.js";
import type { Observation } from "./observation.js";
import { collapseWarning, estimateReport, stepsReport } from "./report.js";
import { settingsOf, type EstimateOptions } from "./settings.js";
import type { EstimatedShaking, EstimateStep, LossEstimate, NamedObservation } from "./types.js";
import {
  DRAWS_PER_FIELD,
  observationsOf,
  observed,
  obstacleToConditioning,
  unobserved,
  type State,
  type Step,
} from "./updating.js";

const THESIS =
  "Torres (2017), Reduction of uncertainty in post-event seismic loss estimates using observation data and " +
  "Bayesian updating, PhD thesis, Columbia University";
const CONDITIONING = "Worden, Thompson, Baker, Bradley, Luco and Wald (2018), BSSA 108(2)";

function weightsOf({ catalogue, settings, prior, evidence, conditioning, events }: State): Float64Array {
  let weights: Float64Array = new Float64Array(catalogue.size);
  if (conditioning && events) weights = conditionedWeights(catalogue, prior, conditioning, events).own;
  else {
    const greatest = logWeights(prior, evidence, settings, weights);
    for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(weights[i] - greatest);
  }
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The losses of the steps' draws. Steps without draws come first, and have none. */
function samplesOf(state: State, steps: readonly Step[]): (LossSample | undefined)[] {
  const { catalogue, conditioning, settings } = state;
  const drawn = steps.flatMap(({ draws }) => draws ?? []);
  if (!catalogue.simulation || !conditioning || drawn.length === 0) return [];
  const losses = fieldLosses(catalogue.simulation, conditioning.network.stations, drawn, settings.fields);
  const undrawn = steps.length - drawn.length;
  return steps.map(({ draws }, i) => draws && { ...draws, ...losses[i - undrawn] });
}

function ownSample(state: State): LossSample {
  const { losses, size, eventsPerRupture } = state.catalogue;
  const ruptures = new Uint32Array(size).map((_, event) => event / eventsPerRupture);
  return { losses, ruptures, weights: weightsOf(state) };
}

function finishedStep({ summary, leaders, observation, warning }: Step, sample?: LossSample): EstimateStep {
  const step = { ...summary, ...(observation && { observation }), ...(warning && { warning }) };
  if (!sample) return step;
  const leadingEvents = summary.leadingEvents.map((leader, i) => {
    const losses = sample.losses.filter((_, draw) => sample.ruptures[draw] === leaders[i]);
    return { ...leader, loss: sum(losses) / losses.length };
  });
  return { ...step, ...lossFigures(sample), leadingEvents };
}

function shakingOf(state: State, sites: readonly Site[]): EstimatedShaking[] {
  const { catalogue, conditioning, settings, steps } = state;
  const { simulation, eventsPerRupture } = catalogue;
  if (!simulation)
    throw new InputError("An event-loss table has no model of the shaking. Use simulateCatalogue.");
  const draws =
    steps[steps.length - 1].draws ??
    drawEvents(
      { weights: weightsOf(state), terms: simulation.eventTerms, eventsPerRupture },
      [],
      DRAWS_PER_FIELD * settings.fields,
    );
  return estimatedShaking(simulation, conditioning?.network.stations ?? [], draws, sites);
}

function estimateOf(state: State): LossEstimate {
  const { catalogue, settings, withdrawn } = state;
  const last = state.steps[state.steps.length - 1];
  const [sample] = samplesOf(state, [last]);
  const { observation, warning, ...summary } = finishedStep(last, sample);
  const observations = observationsOf(state);
  const conditioningStations = last.draws?.stations ?? 0;
  const isWanted = settings.conditioned && observations.some(({ kind }) => kind === "station");
  const obstacle = isWanted ? obstacleToConditioning(catalogue, settings, observations) : undefined;
  const warnings = [
    ...state.steps.map((step) => step.warning),
    obstacle && `The shaking is not conditioned on the stations, as ${obstacle}.`,
    collapseWarning(catalogue, settings, summary, conditioningStations > 0),
  ];
  if (sample) cite(CONDITIONING);
  let steps: EstimateStep[] | undefined;
  const estimate: LossEstimate = {
    ...summary,
    ...(catalogue.simulation && { errors: monteCarloErrors(sample ?? ownSample(state)) }),
    conditioningStations,
    catalogue,
    options: settings,
    observations,
    withdrawn,
    // The losses of the earlier steps cost far more than those of the last, and wait until they are asked for.
    get steps() {
      if (steps) return steps;
      const samples = samplesOf(state, state.steps);
      const all = state.steps.map((step, i) => finishedStep(step, samples[i]));
      return (steps = withReport(all, () => stepsReport(all)));
    },
    warnings: warnings.filter((text) => text !== undefined),
    observe: (given) => estimateOf(observed(state, [given].flat())),

    withdraw(...ids) {
      const known = observations.map(({ id }) => id);
      for (const id of ids) if (!known.includes(id)) throw unknownName("observation", id, known);
      const gone = observations.filter(({ id }) => ids.includes(id));
      const kept = observations.filter(({ id }) => !ids.includes(id));
      return resumedEstimate(catalogue, kept, settings, [...withdrawn, ...gone]);
    },

    weights: () => weightsOf(state),
    shakingAt: (sites) => shakingOf(state, sites),
  };
  return withReport(estimate, () => estimateReport(estimate));
}

/** An estimate that remembers what was withdrawn from it. */
export function resumedEstimate(
  catalogue: Catalogue,
  observations: readonly Observation[],
  options: EstimateOptions,
  withdrawn: readonly NamedObservation[],
): LossEstimate {
  if (!(catalogue?.losses instanceof Float64Array && catalogue.size > 0)) {
    throw new InputError(
      "An estimate needs a catalogue from simulateCatalogue, readCatalogue or eventCatalogue.",
    );
  }
  cite(THESIS);
  return estimateOf(
    observed(unobserved(catalogue, settingsOf(catalogue, options), withdrawn), [observations].flat()),
  );
}

/**
 * Torres's estimate of an earthquake's loss: each observation reweights the events of the catalogue.
 *
 * @example
 * let estimate = lossEstimate(catalogue, [{ kind: "source", magnitude: 6.7, lon: -118.54, lat: 34.21 }]);
 * estimate = estimate.observe({ kind: "station", pga: 0.41, lon: -118.61, lat: 34.21 });
 */
export function lossEstimate(
  catalogue: Catalogue,
  observations: readonly Observation[] = [],
  options: EstimateOptions = {},
): LossEstimate {
  return resumedEstimate(catalogue, observations, options, []);
}
