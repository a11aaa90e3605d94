import type { Labelled } from "../tree/labels.js";
import type { DrawingOptions } from "../tree/sum/drawn-statistics.js";
import type { LevelGroupings } from "../tree/sum/summed-table.js";

/** Figures, with their standard errors when they come from a sample. */
export type WithStandardErrors<T> = T & { readonly standardErrors?: T };

/** Shares of an output's variance. */
export interface SensitivityIndices {
  /** What the level explains alone: Var(E[Y | level]) / Var(Y). */
  readonly first: number;
  /** What is left when all other levels are known. */
  readonly total: number;
  /** Its fair share, with interactions divided equally. These add up to 1. */
  readonly shapley: number;
}

export interface SensitivityOptions<
  L extends string = string,
  G extends string = string,
> extends DrawingOptions {
  /** Also give the second-order index of every pair of levels. */
  readonly pairs?: boolean;
  /** Also give the indices of named groups of levels. */
  readonly groups?: Readonly<Record<G, readonly L[]>>;
}

/** Which levels an output's variance comes from. */
export interface Sensitivity<L extends string = string, G extends string = string> extends Labelled {
  readonly output: string;
  /** What a figure calls the output. */
  readonly label: string;
  readonly unit?: string;
  readonly mean: number;
  readonly variance: number;
  /** Set where the mean and variance of a summed table's output come from drawn leaves. */
  readonly standardErrors?: { readonly mean: number; readonly variance: number };
  /** A constant output has no variance to share: its indices are given as 0. */
  readonly constant: boolean;
  /** Where the levels are not independent, only the Shapley effects keep their usual reading. */
  readonly independent: boolean;
  readonly levels: Readonly<Record<L, WithStandardErrors<SensitivityIndices>>>;
  /** What each pair explains beyond its two first-order indices, largest first. Empty unless asked for. */
  readonly pairs: readonly ({ readonly levels: readonly [L, L] } & WithStandardErrors<{
    readonly second: number;
  }>)[];
  /** A group's `shapley` is the sum of its levels'. */
  readonly groups: Readonly<Record<G, WithStandardErrors<SensitivityIndices>>>;
  /** For a summed table: the indices of its own groups of levels, by source, by kind and by region. */
  readonly groupings?: Partial<
    Readonly<Record<keyof LevelGroupings, Readonly<Record<string, WithStandardErrors<SensitivityIndices>>>>>
  >;
  readonly notes: readonly string[];
}
