import { InputError } from "../../core/errors.js";
import type { Plan } from "../run/plan.js";
import { carryingYears, effectiveYears, fewRuptures, fewYears } from "./few-years.js";
import { unseenShift, yearTerms } from "./indices.js";
import { withWarnings, type SimulatedEstimate } from "./metrics.js";
import { jackknifeError, parseMetric, replicatedFigures, withoutEach } from "./replicates.js";
import type { YearSample } from "./year-sample.js";

/** A metric of one leaf over that of another. Where the leaves cannot differ, it is exactly 1. */
export function simulatedRatio(
  plan: Plan,
  name: string,
  [leaf, base]: readonly YearSample[],
  canDiffer: boolean,
): SimulatedEstimate {
  const metric = parseMetric(name, plan.years);
  const [over, under] = [leaf, base].map((sample) => replicatedFigures(sample, [metric]));
  const ratioWithout = (leftOut?: number): number => over(metric, leftOut) / under(metric, leftOut);
  const error = jackknifeError(withoutEach(base, ratioWithout));
  if (!Number.isFinite(error))
    throw new InputError(`The base leaf has too few losses for a ratio of "${name}". Simulate more years.`);
  const value = ratioWithout();
  if (!canDiffer) return { value, standardError: error };
  const edge = metric.kind === "eal" ? undefined : under({ ...metric, kind: "loss" });
  const [terms, baseTerms] = [leaf, base].map((sample) => yearTerms(sample, edge));
  const differing = effectiveYears(terms.map((term, year) => term - baseTerms[year]));
  const doubt = fewYears("The ratio", Math.min(differing, carryingYears(base, edge)));
  const standardError = Math.max(error, doubt ? unseenShift(base, metric) / under(metric) : 0);
  return withWarnings({ value, standardError }, fewRuptures(plan), doubt);
}
