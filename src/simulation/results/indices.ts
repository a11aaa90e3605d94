// The exact indices of the simulated leaves, with the errors that the simulation leaves in them.
import { withReport } from "../../core/display.js";
import { sensitivityReport } from "../../sensitivity/report.js";
import { sensitivity } from "../../sensitivity/sensitivity.js";
import type { Sensitivity, SensitivityIndices } from "../../sensitivity/types.js";
import { listLeaves } from "../../tree/listing.js";
import { longTermRate } from "../events/frequent-ruptures.js";
import type { Plan } from "../run/plan.js";
import { effectiveYears, fewYears } from "./few-years.js";
import { jackknifeError, parseMetric, replicatedFigures, withoutEach, type Metric } from "./replicates.js";
import { metricTables, noteOf, warningsOf, type LeafLosses } from "./tables.js";
import { weighted, type YearSample } from "./year-sample.js";

/** The indices of a simulated loss. */
export interface SimulatedSensitivity extends Sensitivity {
  /** Which of them too few simulated years carry, and the cure. The notes repeat these. */
  readonly warnings: readonly string[];
}

/** The least that a table shows. An error that is smaller, but not 0, must not read as 0. */
const LEAST_SHOWN = 1e-4;

/** An index that stays below this with its error is negligible, however few years carry it. */
const NEGLIGIBLE = 0.005;

/** False where the model itself leaves a level nothing to change, so that an index of 0 is exact. */
export function canAct({ sources, advances = [], policies }: Plan, level: string): boolean {
  const hasUndated = sources.faults.some((fault) => fault.recurrence && fault.lastEventYear === undefined);
  if (level === "occurrence") return longTermRate(sources) > 0;
  if (level === "quietYears") return hasUndated;
  if (level === "interaction" || level === "datedRuptures")
    return advances.flat().some((years) => years !== 0);
  if (level === "aftershocks") return sources.etas.productivity > 0;
  return level !== "hours" || policies.length > 0;
}

/** What each year adds to a metric, but for a constant: its loss, or its excess over the tail's `edge`. */
export const yearTerms = (sample: YearSample, edge?: number): Float64Array =>
  weighted(sample, edge === undefined ? undefined : (loss) => Math.max(loss - edge, 0));

/** By level: the effective years in which its branches differ. */
function differingYears({ tree, sample }: LeafLosses, edge?: number): number[] {
  const totals = tree.levels.map(() => new Map<string | undefined, Float64Array>());
  for (const { leaf } of listLeaves(tree)) {
    const terms = yearTerms(sample(leaf), edge);
    tree.levels.forEach(({ name }, level) => {
      const branch = leaf[name as keyof typeof leaf];
      const total = totals[level].get(branch) ?? new Float64Array(terms.length);
      for (let year = 0; year < terms.length; year++) total[year] += terms[year];
      totals[level].set(branch, total);
    });
  }
  return totals.map((byBranch) => {
    const [first, ...others] = byBranch.values();
    return effectiveYears(
      first.map((own, year) => others.reduce((gap, other) => gap + Math.abs(other[year] - own), 0)),
    );
  });
}

/** How far a metric might move if one branch had a year of total loss that the simulation did not draw. */
export function unseenShift(sample: YearSample, metric: Metric): number {
  const count = sample.years / metric.returnPeriod;
  if (metric.kind !== "loss") return sample.value / (count || sample.years);
  // It moves the loss by one rank, and a rank is worth the loss's error over the root of the count.
  const figure = replicatedFigures(sample, [metric]);
  const error = jackknifeError(withoutEach(sample, (i) => figure(metric, i)));
  return error / Math.sqrt(count) || sample.value / count;
}

const eachIndex = (of: (key: keyof SensitivityIndices) => number): SensitivityIndices => ({
  first: of("first"),
  total: of("total"),
  shapley: of("shapley"),
});

export function simulatedIndices(losses: LeafLosses, name: string): SimulatedSensitivity {
  const { plan, tree } = losses;
  const metric = parseMetric(name, plan.years);
  const tables = metricTables(losses, [name]);
  const whole: Sensitivity = sensitivity(tables.without(), name);
  const first = losses.sample(listLeaves(tree)[0].leaf);
  const partial = withoutEach(first, (i): Sensitivity => sensitivity(tables.without(i), name));

  const edge =
    metric.kind === "eal" ? undefined : replicatedFigures(first, [metric])({ ...metric, kind: "loss" });
  const doubts = differingYears(losses, edge).map((years, i) => {
    const { name, label = name, branches } = tree.levels[i];
    if (branches.length < 2 || !canAct(plan, name)) return undefined;
    return fewYears(`The index of "${label}"`, years);
  });
  // The jackknife knows only the years that were drawn. A doubtful index is at least as unsure as one more makes it.
  const unseenVariance = (unseenShift(first, metric) / 2) ** 2;
  const leastError = unseenVariance / (whole.variance + unseenVariance || 1);
  const errors = tree.levels.map(({ name }, i) =>
    eachIndex((key) =>
      Math.max(jackknifeError(partial.map(({ levels }) => levels[name][key])), doubts[i] ? leastError : 0),
    ),
  );
  const withErrors = (adjust: (error: number) => number): Sensitivity["levels"] =>
    Object.fromEntries(
      tree.levels.map(({ name, branches }, i) => {
        const isExact = branches.length < 2 || !canAct(plan, name);
        const standardErrors = eachIndex((key) => (isExact ? 0 : adjust(errors[i][key])));
        return [name, { ...whole.levels[name], standardErrors }];
      }),
    );

  const isNegligible = tree.levels.map(
    ({ name }, i) => whole.levels[name].total + errors[i].total < NEGLIGIBLE,
  );
  const warnings = warningsOf(plan, [...tables.warnings, ...doubts.filter((_, i) => !isNegligible[i])]);
  const asides = tree.levels.flatMap(({ label }, i) =>
    doubts[i] && isNegligible[i]
      ? `Few simulated years carry the index of "${label}", but one more could not make it matter.`
      : [],
  );
  const method = `± is one standard error of the simulation, by the jackknife over ${partial.length} replicates.`;
  const notes = [...whole.notes, `${noteOf(losses)} ${method}`, ...asides, ...warnings];
  const result = { ...whole, levels: withErrors((error) => error), notes, warnings };
  return withReport(result, () =>
    sensitivityReport({ ...result, levels: withErrors((error) => Math.max(error, LEAST_SHOWN)) }),
  );
}
