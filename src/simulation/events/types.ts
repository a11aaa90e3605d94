import type { LonLat } from "../../geo/place.js";
import type { SeismicSource } from "../../sources/source.js";

/** A box of longitudes and latitudes, in degrees. Across the 180th meridian, `east` goes on beyond 180. */
export interface LonLatBounds {
  readonly west: number;
  readonly east: number;
  readonly south: number;
  readonly north: number;
}

/** A plane that breaks as a whole, in earthquakes of one size. Km and degrees. */
export interface CharacteristicFault {
  readonly name: string;
  /** The ends of the top edge. The plane dips to the right of the way from the first to the second. */
  readonly trace: readonly [LonLat, LonLat];
  readonly dip: number;
  readonly rake: number;
  readonly upperDepth: number;
  readonly lowerDepth: number;
  readonly magnitude: number;
  /** The mean years between ruptures. Without it the fault never breaks, though its dated rupture loads others. */
  readonly recurrence?: number;
  readonly lastEventYear?: number;
  /** The year from which the record has every earthquake of this size. With no date, the known quiet starts no earlier. */
  readonly completeSince?: number;
}

/** Mainshocks off the faults: uniform over a box, with a truncated Gutenberg–Richter law. */
export interface SeismicZone {
  readonly region: LonLatBounds;
  /** Per year, from `minMagnitude` up, without aftershocks. */
  readonly rate: number;
  readonly bValue: number;
  readonly minMagnitude: number;
  readonly maxMagnitude: number;
}

/** The epidemic-type aftershock model. Below, m is a parent's magnitude less `minMagnitude`. */
export interface Etas {
  readonly minMagnitude: number;
  readonly maxMagnitude: number;
  readonly bValue: number;
  /** An earthquake has `productivity` × exp(`alpha` × m) direct aftershocks, on average. */
  readonly productivity: number;
  readonly alpha: number;
  /** The share later than t days is (1 + t/c)^(1 − p). */
  readonly c: number;
  readonly p: number;
  /** The share farther than r km is (1 + r²/(d × exp(gamma × m)))^(1 − q). */
  readonly d: number;
  readonly gamma: number;
  readonly q: number;
}

/** All that makes earthquakes in a region. */
export interface SourceModel {
  /** Aftershocks outside it are dropped, and assets must lie in it. */
  readonly region: LonLatBounds;
  readonly faults: readonly CharacteristicFault[];
  readonly zones: readonly SeismicZone[];
  /** Any sources of the engine, such as `faultSource` and `areaSource` make. Their ruptures come as a Poisson process. */
  readonly poissonSources?: readonly SeismicSource[];
  readonly etas: Etas;
  /** Every simulated year is another draw of this one. */
  readonly startYear: number;
  /** For how many years before it the undated faults are known not to have broken. */
  readonly quietYears: number;
  /** Earthquakes off the faults are points of this depth in km, and this rake in degrees. */
  readonly points: { readonly depth: number; readonly rake: number };
  /** The effective friction in the Coulomb stress. The default is 0.4. */
  readonly friction?: number;
}

export const OCCURRENCES = ["Poisson", "BPT low", "BPT mid", "BPT high"] as const;
export const ON_OR_OFF = ["off", "on"] as const;

export type OccurrenceModelName = (typeof OCCURRENCES)[number];
export type OnOrOff = (typeof ON_OR_OFF)[number];

/** The choices that decide which earthquakes happen. */
export interface EventChoices {
  readonly occurrence: OccurrenceModelName;
  readonly interaction: OnOrOff;
  readonly aftershocks: OnOrOff;
  /** The years of known quiet on the undated faults, in place of the model's. */
  readonly quietYears?: `${number}`;
  /** Whether, with interaction, the dated past ruptures act as well as the simulated ones. The default is "off". */
  readonly datedRuptures?: OnOrOff;
}

/**
 * "plain" takes the years as they come. "importance" draws the faults' ruptures more often than they happen, works
 * out one year in 125, chosen mostly from the costly ones, and weighs those so that the results have no bias.
 */
export type YearSampling = "plain" | "importance";

/** One earthquake of a catalogue. */
export interface Earthquake {
  /** Days: from 1970 in a real catalogue, and from the start of its year in a simulated one. */
  readonly day: number;
  readonly lon: number;
  readonly lat: number;
  readonly magnitude: number;
}

export interface SimulatedEarthquake extends Earthquake {
  /** The fault's place in the model's list, if it is a fault's rupture. */
  readonly fault?: number;
  /** If it is of one of `poissonSources`: that source's place in the list, and its own number among all their ruptures. */
  readonly poissonSource?: number;
  readonly rupture?: number;
  /** 0 for a mainshock, 1 for its direct aftershocks, and so on. */
  readonly generation: number;
  /** Fixes its shaking and its aftershocks, in every leaf in which it happens. */
  readonly seed: number;
}

export const DAYS_PER_YEAR = 365.25;
