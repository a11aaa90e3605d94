// A simulation as leaf tables.
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { completeTable, type LeafTable, type LeafTableOutput } from "../../tree/leaf-table.js";
import { listLeaves } from "../../tree/listing.js";
import type { LogicTree } from "../../tree/types.js";
import type { Plan } from "../run/plan.js";
import type { SimulationChoices } from "../tree.js";
import { carryingYears, ENOUGH_YEARS, fewRuptures, fewYears, withCure } from "./few-years.js";
import { parseMetric, replicatedFigures } from "./replicates.js";
import { lossReached, ranked, yearsRead, type YearSample } from "./year-sample.js";

/** One view of the loss, in every leaf of its tree. */
export interface LeafLosses {
  readonly plan: Plan;
  readonly tree: LogicTree<SimulationChoices>;
  readonly title: string;
  sample(leaf: SimulationChoices): YearSample;
}

export const noteOf = ({ title, plan }: LeafLosses): string =>
  `${title}, from ${formatCount(plan.years)} simulated years${plan.sampling === "importance" ? ", sampled by importance" : ""}.`;

export const warningsOf = (plan: Plan, own: readonly (string | undefined)[]): string[] =>
  withCure([fewRuptures(plan), ...own], plan.sampling === "importance");

export interface MetricTables {
  /** The table from all the years, or without one replicate's. It has no notes. */
  without(leftOut?: number): LeafTable<SimulationChoices>;
  /** One for each metric that too few years carry, in the leaf that has the fewest. */
  readonly warnings: readonly (string | undefined)[];
}

export function metricTables(losses: LeafLosses, names: readonly string[]): MetricTables {
  if (names.includes("eal") && names.includes("aal"))
    throw new InputError('"aal" is a deprecated name for "eal". Give only "eal".');
  const metrics = names.map((name) => parseMetric(name, losses.plan.years));
  const fewest = metrics.map(() => Infinity);
  const figures = listLeaves(losses.tree).map(({ leaf }) => {
    const sample = losses.sample(leaf);
    const figure = replicatedFigures(sample, metrics);
    metrics.forEach((metric, i) => {
      const edge = metric.kind === "eal" ? undefined : figure({ ...metric, kind: "loss" });
      fewest[i] = Math.min(fewest[i], carryingYears(sample, edge));
    });
    return figure;
  });
  return {
    without(leftOut) {
      const outputs = metrics.map((metric, i): [string, LeafTableOutput] => [
        names[i],
        { label: metric.label, values: Float64Array.from(figures, (figure) => figure(metric, leftOut)) },
      ]);
      return completeTable(losses.tree, Object.fromEntries(outputs));
    },
    warnings: metrics.map(({ label }, i) => fewYears(`In some leaves the ${label.toLowerCase()}`, fewest[i])),
  };
}

export function metricTable(losses: LeafLosses, names: readonly string[]): LeafTable<SimulationChoices> {
  const { without, warnings } = metricTables(losses, names);
  return completeTable(losses.tree, without().outputs, [
    noteOf(losses),
    ...warningsOf(losses.plan, warnings),
  ]);
}

const CURVE_PERIODS = [10, 15, 20, 30, 50, 75].flatMap((period) =>
  [1, 10, 100, 1000].map((scale) => period * scale),
);
/** A curve stops where a point would rest on fewer years than this. */
const FEWEST_YEARS = 4;

export function curveTable(losses: LeafLosses): LeafTable<SimulationChoices> {
  const { tree, plan } = losses;
  const { years } = plan;
  const periods = [2, 5, 250, 2500, ...CURVE_PERIODS]
    .filter((period) => period * FEWEST_YEARS <= years)
    .sort((a, b) => a - b);
  const doubtful = new Set<number>();
  const curves = listLeaves(tree).map(({ leaf }) => {
    const worst = ranked(losses.sample(leaf), yearsRead(years / 2));
    return periods.map((period) => {
      const loss = lossReached(worst, worst, years / period);
      if (!doubtful.has(period) && Math.round(carryingYears(worst, loss)) < ENOUGH_YEARS)
        doubtful.add(period);
      return loss;
    });
  });
  const outputs = periods.map((x, i): [string, LeafTableOutput] => [
    `loss${x}`,
    {
      values: Float64Array.from(curves, (curve) => curve[i]),
      label: parseMetric(`loss${x}`, years).label,
      point: { curve: losses.title, axis: "Return period (years)", x },
    },
  ]);
  const warning =
    doubtful.size > 0
      ? `Some points at ${formatCount(Math.min(...doubtful))} years and beyond rest on fewer than ${ENOUGH_YEARS} simulated years, and are unreliable.`
      : undefined;
  return completeTable(tree, Object.fromEntries(outputs), [noteOf(losses), ...warningsOf(plan, [warning])]);
}
