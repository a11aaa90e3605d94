import { withReport } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import type { LeafTable } from "../../tree/leaf-table.js";
import type { BlockLosses } from "../run/blocks.js";
import { groupValue, type Plan } from "../run/plan.js";
import { completeLeaf, treeOf, type SimulationChoices } from "../tree.js";
import { annualLosses, describeView, type LossView } from "./annual-losses.js";
import { fewRuptures } from "./few-years.js";
import { canAct, simulatedIndices, type SimulatedSensitivity } from "./indices.js";
import { lossMetrics, PERIODS_SHOWN, type LossMetrics, type SimulatedEstimate } from "./metrics.js";
import { simulatedRatio } from "./ratio.js";
import type { LossMetricName } from "./replicates.js";
import { curveTable, metricTable, metricTables, warningsOf, type LeafLosses } from "./tables.js";
import type { YearSample } from "./year-sample.js";
import { yearOf, type SimulatedYear } from "./year.js";

export type SomeSimulationChoices = Partial<SimulationChoices>;

/**
 * The annual losses of every leaf. Where a leaf is named, a level that is left out takes its first branch, so `{}`
 * is the conventional model. Tables of ground-up loss have no level `hours`.
 */
export interface Simulation {
  readonly years: number;
  /** The first is "Portfolio". */
  readonly groups: readonly string[];
  readonly policies: readonly string[];
  /** One leaf's average, return-period losses, tail means and exceedance curve, each with its error. */
  metrics(leaf?: SomeSimulationChoices, view?: LossView): LossMetrics;
  /** A metric in `leaf` over the same in `base`. Their common random numbers make it surer than either. */
  ratio(
    metric: LossMetricName,
    leaf: SomeSimulationChoices,
    base: SomeSimulationChoices,
    view?: LossView,
  ): SimulatedEstimate;
  /**
   * The metrics of every leaf, each under the name that asks for it. The default is the expected annual loss, under
   * the name "aal", and "loss200" and "loss2500" where the years suffice.
   */
  leaves<M extends LossMetricName = "aal" | "loss200" | "loss2500">(
    view?: LossView & { readonly metrics?: readonly M[] },
  ): LeafTable<SimulationChoices, M>;
  /** Every leaf's loss by return period. */
  curves(view?: LossView): LeafTable<SimulationChoices>;
  /** The indices of a metric over the leaves, with their simulation errors. */
  sensitivity(metric: LossMetricName, view?: LossView): SimulatedSensitivity;
  /** One year, counted from 0, event by event. */
  year(year: number, leaf?: SomeSimulationChoices, view?: Omit<LossView, "basis">): SimulatedYear;
  /** The same years, with some levels held at one branch each. Its tables and indices leave those levels out. */
  fix(choices: SomeSimulationChoices): Simulation;
}

export const usualMetrics = (years: number): LossMetricName[] => [
  "aal",
  ...PERIODS_SHOWN.filter((period) => period <= years / 2).map((period) => `loss${period}` as const),
];

/** `losses` holds the result of each of the plan's blocks, in their order. */
export function simulationOf(
  plan: Plan,
  losses: readonly BlockLosses[],
  fixed: SomeSimulationChoices = {},
): Simulation {
  const { years, groups, branches } = plan;
  const complete = (leaf: SomeSimulationChoices): SimulationChoices => {
    const named = Object.entries(leaf).filter(([, name]) => name !== undefined);
    const held = named.find(
      ([level, name]) => (fixed[level as keyof typeof fixed] ?? String(name)) !== String(name),
    );
    if (held)
      throw new InputError(`"${held[0]}" is fixed at another branch than "${held[1]}". Leave it out.`);
    return completeLeaf({ ...fixed, ...Object.fromEntries(named) }, branches);
  };
  const sample = (leaf: SomeSimulationChoices, view: LossView): YearSample =>
    annualLosses(plan, losses, complete(leaf), view);
  const inEveryLeaf = (view: LossView): LeafLosses => ({
    plan,
    tree: treeOf(branches, view.policy !== undefined, fixed),
    title: describeView(view),
    sample: (leaf) => sample(leaf, view),
  });

  const simulation: Simulation = {
    years,
    groups,
    policies: plan.policies.map(({ name }) => name),
    metrics: (leaf = {}, view = {}) => lossMetrics(sample(leaf, view), describeView(view), fewRuptures(plan)),
    ratio(name, leaf, base, view = {}) {
      const [own, other]: Record<string, string>[] = [leaf, base].map(complete);
      const canDiffer = Object.keys(own).some(
        (level) => own[level] !== other[level] && canAct(plan, level) && (level !== "hours" || !!view.policy),
      );
      return simulatedRatio(plan, name, [sample(leaf, view), sample(base, view)], canDiffer);
    },
    leaves: ({ metrics, ...view } = {}) => metricTable(inEveryLeaf(view), metrics ?? usualMetrics(years)),
    curves: (view = {}) => curveTable(inEveryLeaf(view)),
    sensitivity: (metric, view = {}) => simulatedIndices(inEveryLeaf(view), metric),
    year: (year, leaf = {}, view = {}) => yearOf(plan, year, complete(leaf), view),
    fix(choices) {
      const named = Object.entries(complete(choices)).filter(
        ([level]) => choices[level as keyof typeof choices] !== undefined,
      );
      return simulationOf(plan, losses, { ...fixed, ...Object.fromEntries(named) });
    },
  };
  return withReport(simulation, () => {
    const tables = groups.map((group) => metricTables(inEveryLeaf({ group }), ["eal"]));
    const doubts = tables.map(({ warnings: [warning] }, i) => warning && `${groups[i]}: ${warning}`);
    return {
      title: `${formatCount(years)} simulated years of ${treeOf(branches, plan.policies.length > 0, fixed).leaves} leaves`,
      columns: ["Group", "Value (millions)", "Lowest leaf's average annual loss", "Highest leaf's"],
      rows: groups.map((group, i) => {
        const { values } = tables[i].without().outputs.eal;
        const amounts = [groupValue(plan, i), Math.min(...values), Math.max(...values)];
        return [group, ...amounts.map((amount) => amount / 1e6)];
      }),
      notes: [`Losses are ground-up, in millions. The seed is ${plan.seed}.`, ...warningsOf(plan, doubts)],
    };
  });
}
