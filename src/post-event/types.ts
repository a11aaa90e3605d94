import type { Site } from "../geo/site.js";
import type { Catalogue } from "./catalogue.js";
import type { LossEstimateErrors } from "./monte-carlo-errors.js";
import type { Observation } from "./observation.js";
import type { PosteriorLossSummary } from "./posterior.js";
import type { EstimateOptions } from "./settings.js";

export type NamedObservation = Observation & { readonly id: string };

/** The estimate as it stood after one observation. */
export interface EstimateStep extends PosteriorLossSummary {
  /** Undefined before the first. */
  readonly observation?: NamedObservation;
  readonly warning?: string;
}

/** The PGA at a place, given the observations so far. */
export interface EstimatedShaking {
  readonly lon: number;
  readonly lat: number;
  /** In g: the exponential of the mean of ln PGA. */
  readonly median: number;
  /** The standard deviation of ln PGA. */
  readonly sigma: number;
}

/** The loss, given the observations so far. It never changes: `observe` and `withdraw` give a new one. */
export interface LossEstimate extends PosteriorLossSummary {
  /** The Monte Carlo errors of the mean, the median and the intervals' ends. An event-loss table has none. */
  readonly errors?: LossEstimateErrors;
  /** The number of stations on which the shaking is conditioned. */
  readonly conditioningStations: number;
  readonly catalogue: Catalogue;
  /** With the defaults filled in. */
  readonly options: Required<EstimateOptions>;
  readonly observations: readonly NamedObservation[];
  readonly withdrawn: readonly NamedObservation[];
  /** The prior, and then the estimate after each observation. */
  readonly steps: readonly EstimateStep[];
  readonly warnings: readonly string[];
  /** Takes in one observation, or several in turn. */
  observe(observations: Observation | readonly Observation[]): LossEstimate;
  /** The estimate as if these observations had never come. */
  withdraw(...ids: readonly string[]): LossEstimate;
  /** Of each event. They sum to 1. Once the shaking is conditioned, the events' losses are not the catalogue's. */
  weights(): Float64Array;
  /** The PGA at any sites. It needs a simulated catalogue. */
  shakingAt(sites: readonly Site[]): EstimatedShaking[];
}
