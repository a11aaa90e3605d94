import { asModel } from "../../tree/as-model.js";
import { batchModel, type TreeModel } from "../../tree/batch-model.js";
import type { AnyRiskModel } from "../portfolio/exposure.js";
import { accountFor, describeView, type LossView } from "../results/annual-losses.js";
import { parseMetric, type LossMetricName } from "../results/replicates.js";
import { simulationOf, usualMetrics } from "../results/simulation.js";
import { completeLeaf, treeOf, type SimulationChoices } from "../tree.js";
import blockSimulator, { blocksOf } from "./blocks.js";
import { planSimulation, type SimulationOptions } from "./plan.js";

export interface SimulationModelOptions extends SimulationOptions {
  /** The loss to measure; the default is the portfolio's ground-up loss. With named views, outputs are "VIEW METRIC". */
  readonly views?: Readonly<Record<string, LossView>>;
  /** The default is "aal", and "loss200" and "loss2500" where the years suffice. */
  readonly metrics?: readonly LossMetricName[];
}

/** A simulation as a model. All its leaves share each year's earthquakes, so its shards are blocks of years. */
export function simulationModel(
  model: AnyRiskModel,
  { views = { "": {} }, metrics, ...options }: SimulationModelOptions = {},
): TreeModel<SimulationChoices> {
  const plan = planSimulation(model, options);
  const blocks = blocksOf(plan);
  const named = Object.entries(views);
  const nameOf = (view: string, metric: string): string => `${view} ${metric}`.trim();
  const chosen = metrics ?? usualMetrics(plan.years);
  // A misspelt view is found now, and not after the years have been simulated.
  for (const [, view] of named) accountFor(plan, completeLeaf({}, plan.branches), view);
  const labels = named.flatMap(([name, view]) =>
    chosen.map((metric) => {
      const { label } = parseMetric(metric, plan.years);
      return [nameOf(name, metric), { label: name ? `${label}: ${describeView(view)}` : label }] as const;
    }),
  );
  let simulate: ReturnType<typeof blockSimulator> | undefined;
  const warned = new Set<string>();

  return batchModel(
    treeOf(
      plan.branches,
      named.some(([, { policy }]) => policy !== undefined),
    ),
    {
      parts: {
        count: blocks.length,
        evaluate: (index) => (simulate ??= blockSimulator(plan))(blocks[index]),
      },
      evaluate(leaves, _, { parts }) {
        const simulation = simulationOf(plan, parts);
        const columns = named.flatMap(([name, view]) => {
          const table = simulation.leaves({ ...view, metrics: chosen });
          // A model gives only numbers, so the warnings that follow the table's first note go to the console.
          if (table.notes.length > 1 && !warned.has(name)) console.warn(table.notes.join(" "));
          warned.add(name);
          const outputs = leaves.map(asModel(table));
          return chosen.map((metric) => [nameOf(name, metric), outputs.map((each) => each[metric])] as const);
        });
        return Object.fromEntries(columns);
      },
      describe: Object.fromEntries(labels),
    },
  );
}
