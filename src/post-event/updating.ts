// The state of an estimate, and how each observation changes it.
import { InputError } from "../core/errors.js";
import type { Catalogue } from "./catalogue.js";
import { checkObservation } from "./check-observation.js";
import { checkPlace } from "./check-place.js";
import {
  conditionedOn,
  conditionedWeights,
  movedEvents,
  noConditioning,
  type Conditioning,
  type MovedEvents,
} from "./conditioned/conditioning.js";
import { drawEvents, type Draws } from "./conditioned/draws.js";
import { checkExplained, logLikelihoods } from "./likelihood/likelihood.js";
import {
  addLogLikelihoods,
  addResiduals,
  copyEvidence,
  logPrior,
  logWeights,
  noEvidence,
  type Evidence,
} from "./log-weights.js";
import type { Observation } from "./observation.js";
import { summarise, type Summarised } from "./posterior.js";
import { surpriseWarning } from "./report.js";
import type { Settings } from "./settings.js";
import type { CatalogueSimulation } from "./simulated/simulation.js";
import type { NamedObservation } from "./types.js";

export interface Step extends Summarised {
  readonly observation?: NamedObservation;
  readonly warning?: string;
  /** Set once the shaking is conditioned. The losses of these then replace those of the summary. */
  readonly draws?: Draws;
}

export interface State {
  readonly catalogue: Catalogue;
  readonly settings: Settings;
  readonly prior: Float64Array;
  readonly evidence: Evidence;
  /** Set if stations are to condition the shaking. */
  readonly conditioning?: Conditioning;
  /** Set once one does. */
  readonly events?: MovedEvents;
  readonly steps: readonly Step[];
  readonly withdrawn: readonly NamedObservation[];
}

/** Each conditioned field serves so many events. */
export const DRAWS_PER_FIELD = 2;

export const observationsOf = ({ steps }: State): NamedObservation[] =>
  steps.flatMap(({ observation }) => observation ?? []);

const hasPrediction = (observation: Observation): boolean =>
  (observation as { prediction?: unknown } | undefined)?.prediction !== undefined;

/** Why the shaking cannot be conditioned, if it cannot. */
export function obstacleToConditioning(
  { simulation }: Catalogue,
  { likelihood }: Pick<Settings, "likelihood">,
  observations: readonly NamedObservation[] = [],
): string | undefined {
  if (!simulation) return "an event-loss table has no model of the shaking";
  if (!simulation.assets) return "the catalogue was saved without its portfolio. Simulate it again";
  if (likelihood !== "joint") return 'only the likelihood "joint" can do that';
  const own = observations.find(hasPrediction);
  return own && `the prediction of observation "${own.id}" is for the catalogue's own events`;
}

/** Copies of `given`, each with an id of its own. */
function named(state: State, given: readonly Observation[]): NamedObservation[] {
  const taken = new Set(observationsOf(state).map(({ id }) => id));
  const reserved = new Set([...state.withdrawn, ...given].map((observation) => observation?.id));
  let number = taken.size + state.withdrawn.length;
  return given.map((observation) => {
    number++;
    while (observation?.id === undefined && (taken.has(`${number}`) || reserved.has(`${number}`))) number++;
    const id = observation?.id ?? `${number}`;
    if (taken.has(id)) {
      throw new InputError(
        `There is already an observation "${id}". Withdraw it first, or give this one another id.`,
      );
    }
    taken.add(id);
    return { ...structuredClone(observation), id };
  });
}

/** Adds the observation to the state's evidence, in place, and leaves its log likelihoods in `scratch`. */
function weigh(state: State, observation: NamedObservation, scratch: Float64Array): string | undefined {
  const { catalogue, settings, evidence } = state;
  try {
    checkObservation(observation);
    const { lon, lat } = observation as { lon?: number; lat?: number };
    if (lon !== undefined && lat !== undefined) checkPlace(catalogue, lon, lat);
    const fit = logLikelihoods(catalogue, observation, settings, scratch);
    const warning = checkExplained(observation, settings, fit);
    if (fit.isResiduals) addResiduals(evidence, scratch, settings);
    else addLogLikelihoods(evidence, scratch);
    return warning;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Observation "${observation.id}": ${error.message}`, { cause: error });
  }
}

export function conditionedStep(
  { catalogue, prior, settings }: Pick<State, "catalogue" | "prior" | "settings">,
  conditioning: Conditioning,
  events: MovedEvents,
): Step & { readonly draws: Draws } {
  const { summary, logTotal, leaders, moved } = conditionedWeights(catalogue, prior, conditioning, events);
  const drawn = drawEvents(
    { weights: moved, terms: events.terms, eventsPerRupture: catalogue.eventsPerRupture },
    leaders,
    DRAWS_PER_FIELD * settings.fields,
  );
  return { summary, logTotal, leaders, draws: { ...drawn, stations: conditioning.network.stations.length } };
}

export function observed(state: State, given: readonly Observation[]): State {
  const { catalogue, settings, prior } = state;
  const observations = named(state, given);
  const ids = new Set(given.map((observation) => observation?.id));
  const withdrawn = state.withdrawn.filter(({ id }) => !ids.has(id));
  if (state.conditioning && observations.some(hasPrediction)) {
    const start = { ...unobserved(catalogue, settings, withdrawn), conditioning: undefined };
    return observed(start, [...observationsOf(state), ...observations]);
  }
  const next = { ...state, evidence: copyEvidence(state.evidence), steps: [...state.steps], withdrawn };
  const scratch = new Float64Array(catalogue.size);
  for (const observation of observations) {
    let warning = weigh(next, observation, scratch);
    const known = next.conditioning &&
      next.events && { conditioning: next.conditioning, events: next.events };
    next.conditioning &&= conditionedOn(next.conditioning, catalogue, observation, settings, scratch);
    let step: Step;
    if (next.conditioning?.network.stations.length) {
      next.events = movedEvents(catalogue.simulation as CatalogueSimulation, next.conditioning, known);
      step = conditionedStep(next, next.conditioning, next.events);
    } else step = summarise(catalogue, scratch, logWeights(prior, next.evidence, settings, scratch));
    const before = next.steps[next.steps.length - 1];
    if (next.steps.length > 1) warning ??= surpriseWarning(observation, step.logTotal - before.logTotal);
    next.steps.push({
      ...step,
      observation,
      warning: warning && `Observation "${observation.id}": ${warning}`,
    });
  }
  return next;
}

export function unobserved(
  catalogue: Catalogue,
  settings: Settings,
  withdrawn: readonly NamedObservation[],
): State {
  const [prior, evidence] = [logPrior(catalogue, settings), noEvidence(catalogue)];
  const weights = new Float64Array(catalogue.size);
  const step = summarise(catalogue, weights, logWeights(prior, evidence, settings, weights));
  const isConditioned = settings.conditioned && !obstacleToConditioning(catalogue, settings);
  const conditioning = isConditioned ? noConditioning(catalogue) : undefined;
  return { catalogue, settings, prior, evidence, conditioning, steps: [step], withdrawn };
}
