// A fault whose segments break alone or together, as in the Working Group on California Earthquake Probabilities (2003).
import type { WeightedBranches } from "./branches.js";

export interface FaultSegment {
  readonly name: string;
  /** km. */
  readonly length: number;
  /** km. */
  readonly width: WeightedBranches;
  readonly seismogenicFraction: WeightedBranches;
  /** mm a year. */
  readonly slipRate: WeightedBranches;
  readonly lastEvent: WeightedBranches;
  /** Years. */
  readonly clockChange: WeightedBranches;
}

export interface SegmentSource {
  /** The indices of those that it breaks; for a floating source, of all the fault's. */
  readonly segments: readonly number[];
  readonly floatingMagnitude?: number;
  /** Mean, per year. */
  readonly rate: number;
  /** The mean share of its events that reach the threshold. */
  readonly largeShare: number;
  /** For the time-predictable model: of the earthquakes that start on each of its segments, the share that are this source's. */
  readonly epicentreShares?: readonly number[];
}

export interface SegmentedFault {
  readonly name: string;
  readonly segments: readonly FaultSegment[];
  readonly sources: readonly SegmentSource[];
  /** The years of the forecast, and the least magnitude that it counts. */
  readonly window: number;
  readonly threshold: number;
}
