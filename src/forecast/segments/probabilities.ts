import { bptLogQuiet } from "../../sources/recurrence/bpt-law.js";
import type { FaultRates } from "./rates.js";
import type { SegmentedFault } from "./types.js";

export const poissonChance = (rate: number, window: number): number => -Math.expm1(-window * rate);

export const bptChance = (rate: number, elapsed: number, aperiodicity: number, window: number): number =>
  -Math.expm1(bptLogQuiet(rate * elapsed, rate * window, aperiodicity, false));

/** The chance that at least one of independent events happens. */
export const anyOf = (chances: readonly number[]): number =>
  1 - chances.reduce((none, chance) => none * (1 - chance), 1);

/** A fault's chance of a large earthquake, from its sources' chances of any. */
export const faultChance = ({ largeShares }: FaultRates, sourceChances: readonly number[]): number =>
  anyOf(sourceChances.map((chance, i) => chance * largeShares[i]));

/** A fault's chance of a large earthquake when its sources are Poisson, at `factor` times their rates. */
export function memorylessChance({ window }: SegmentedFault, state: FaultRates, factor: number): number {
  return faultChance(
    state,
    state.rates.map((rate) => poissonChance(factor * rate, window)),
  );
}

/**
 * Each source's chance under a renewal model, given each segment's chance from its long-term rate λ. A source of
 * rate f gets f times the mean of its segments' P/λ, weighted by moment rate. Floating sources stay Poisson.
 */
export function renewalSourceChances(
  { segments, sources, window }: SegmentedFault,
  { rates, momentRates }: FaultRates,
  segmentChance: (segment: number, rate: number) => number,
): number[] {
  const segmentRates = segments.map(() => 0);
  sources.forEach((source, i) => {
    if (source.floatingMagnitude === undefined) for (const s of source.segments) segmentRates[s] += rates[i];
  });
  const gains = segmentRates.map((rate, s) => (rate > 0 ? segmentChance(s, rate) / rate : 0));
  return sources.map((source, i) => {
    if (source.floatingMagnitude !== undefined || rates[i] === 0) return poissonChance(rates[i], window);
    let [weighted, total] = [0, 0];
    for (const s of source.segments) {
      weighted += momentRates[s] * gains[s];
      total += momentRates[s];
    }
    return Math.min(1, (rates[i] * weighted) / total);
  });
}

export function renewalChance(...given: Parameters<typeof renewalSourceChances>): number {
  return faultChance(given[1], renewalSourceChances(...given));
}

/** Each source's chance, from the chance that an earthquake starts on each segment. Floating sources take a share too. */
export function epicentreSourceChances(
  { sources }: SegmentedFault,
  segmentChances: readonly number[],
): number[] {
  return sources.map(({ segments, epicentreShares = [] }) =>
    Math.min(
      1,
      segments.reduce((total, s, i) => total + epicentreShares[i] * segmentChances[s], 0),
    ),
  );
}
