import type { Site, SiteParameters } from "../geo/site.js";

/** Buildings of one class at one place. */
export interface Asset extends Pick<Site, "lon" | "lat"> {
  readonly id: string;
  /** The replacement cost of them all. */
  readonly value: number;
  /** Names the asset's vulnerability. */
  readonly buildingClass: string;
  /** M/s. Where it is missing, a study takes it from its own maps. */
  readonly vs30?: number;
}

/** An asset with all that a ground-motion model may ask of its ground. The default Vs30 is 760 m/s. */
export interface LossAsset extends Asset, Partial<SiteParameters> {}

/** A damage state that is reached at a lognormal intensity. */
export interface DamageState {
  readonly name: string;
  readonly median: number;
  /** The standard deviation of the natural logarithm. */
  readonly dispersion: number;
  /** Repair cost over replacement cost, in this state. */
  readonly lossRatio: number;
}

/** Damage states, from least to most severe. */
export interface FragilityModel {
  /** "PGA", or "SA(0.3)" with the period in seconds. Both in g. */
  readonly measure: string;
  readonly states: readonly DamageState[];
}

/** The mean loss ratio at rising intensities: linear between them, 0 below the first, level beyond the last. */
export interface VulnerabilityCurve {
  readonly measure: string;
  readonly intensities: readonly number[];
  readonly lossRatios: readonly number[];
  /** How the loss ratio scatters about its mean. A mean loss does not depend on it. */
  readonly scatter?: LossRatioScatter;
  /** Curves that take this one's place in larger earthquakes, in order of magnitude. */
  readonly byMagnitude?: readonly MagnitudeCurve[];
}

/** A vulnerability curve for the earthquakes `from` a magnitude up to that of the next curve. */
export interface MagnitudeCurve {
  readonly from: number;
  readonly intensities: readonly number[];
  readonly lossRatios: readonly number[];
}

export interface LossRatioScatter {
  readonly distribution: "lognormal" | "beta";
  /** The coefficient of variation at each intensity. */
  readonly variations: readonly number[];
}

export type Vulnerability = FragilityModel | VulnerabilityCurve;

/** The vulnerability of each building class, by its name. */
export type Vulnerabilities = Readonly<Record<string, Vulnerability>>;
