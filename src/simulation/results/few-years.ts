// A figure that a few years carry has an error that those few cannot tell, and that may even come out as 0.
import { formatCount, formatNumber } from "../../core/text.js";
import { longTermRate, oversampling } from "../events/frequent-ruptures.js";
import type { Plan } from "../run/plan.js";
import { weighted, type Losses } from "./year-sample.js";

/** From so many years on, a standard error is itself good to about a sixth. */
export const ENOUGH_YEARS = 20;

/** Kish's effective count: how many equal terms would give a sum as sure as that of `terms`. */
export function effectiveYears(terms: Float64Array): number {
  let [total, squares] = [0, 0];
  for (let i = 0; i < terms.length; i++) {
    total += Math.abs(terms[i]);
    squares += terms[i] ** 2;
  }
  return squares > 0 ? total ** 2 / squares : 0;
}

/** The effective years that carry the mean loss, or with `edge` those whose loss reaches it. */
export function carryingYears(losses: Losses, edge?: number): number {
  return effectiveYears(
    weighted(losses, edge === undefined ? undefined : (loss) => +(loss > 0 && loss >= edge)),
  );
}

/** A warning about `subject`, if too few years carry it. */
export function fewYears(subject: string, years: number): string | undefined {
  const count = Math.round(years);
  if (count >= ENOUGH_YEARS) return undefined;
  const carriers =
    count === 0 ? "no simulated year" : `about ${count} simulated year${count === 1 ? "" : "s"}`;
  return `${subject} rests on ${carriers}, so it and its error are unreliable.`;
}

/** A fault that never broke leaves no trace in the losses, so this is told from the rates. */
export function fewRuptures({ sources, years, sampling }: Plan): string | undefined {
  const expected = years * longTermRate(sources) * (sampling === "importance" ? oversampling(sources) : 1);
  if (expected === 0 || expected >= ENOUGH_YEARS) return undefined;
  return (
    `The faults are expected to break only ${formatNumber(expected, 2)} times in ${formatCount(years)} years, ` +
    "so their losses may be missing from the results and their errors."
  );
}

/** The warnings that there are, once each, and then the cure. */
export function withCure(warnings: readonly (string | undefined)[], isImportance: boolean): string[] {
  const found = [...new Set(warnings)].filter((warning) => warning !== undefined);
  if (found.length === 0) return [];
  return [
    ...found,
    isImportance ? "Simulate more years." : 'Simulate more years, with sampling: "importance".',
  ];
}
