import { formatNumber } from "../../core/text.js";
import type { MinimumSolution } from "../minimum/minimize.js";
import { spreadOf } from "../spread.js";
import { reweighted } from "../system.js";
import {
  constraintLabel,
  effectCase,
  REFERENCE,
  withCheckReport,
  type InversionCheck,
  type Reviewer,
} from "./check.js";
import type { ComparedSolutionSet } from "./comparisons.js";

/** One datum's weighted misfit across the reference's runs. */
export interface RowMisfit {
  readonly row: number;
  readonly name: string;
  readonly median: number;
  /** The median absolute deviation. */
  readonly deviation: number;
  /** What is left of it at the true minimum is the data's disagreement. */
  readonly atMinimum: number;
}

export interface ConvergenceCheck extends InversionCheck<"convergence"> {
  readonly traces: readonly Pick<ComparedSolutionSet, "name" | "trace">[];
  readonly minimum: Pick<MinimumSolution, "energy" | "lowerBound">;
  readonly misfits: readonly RowMisfit[];
  /** Those whose median is over five times the root mean square of all, worst first. */
  readonly outliers: readonly RowMisfit[];
}

const OUTLYING = 5;
const MOST_LISTED = 8;

export async function checkConvergence(
  { system, reference, solve, effects }: Reviewer,
  algorithms: readonly ComparedSolutionSet[],
  minimum: MinimumSolution,
): Promise<ConvergenceCheck> {
  const misfits = [...system.weights.keys()]
    .filter((row) => system.weights[row] > 0)
    .map((row): RowMisfit => {
      const values = reference.solutions.map((solution) => solution.misfits[row]);
      const { median } = spreadOf(values);
      const deviation = spreadOf(values.map((value) => Math.abs(value - median))).median;
      return { row, name: system.label(row), median, deviation, atMinimum: minimum.misfits[row] };
    });
  const typical = Math.sqrt(spreadOf(misfits.map(({ median }) => median ** 2)).mean);
  const worst = misfits.toSorted((a, b) => Math.abs(b.median) - Math.abs(a.median));
  const outliers = worst.filter(({ median }) => Math.abs(median) > OUTLYING * typical);

  const cases = [effectCase("true minimum", [effects(minimum.rates)], reference.outputs)];
  if (outliers.length > 0) {
    const dropped = new Set(outliers.map(({ row }) => row));
    const set = await solve(
      {},
      reweighted(system, (row) => Number(!dropped.has(row))),
    );
    cases.push(effectCase("runs without the outliers", set.outputs, reference.outputs));
  }
  const [median, mean, least] = [algorithms[0].energy.median, reference.mean.energy, minimum.energy].map(
    (energy) => formatNumber(energy, 3),
  );
  return withCheckReport<ConvergenceCheck>(
    {
      check: "convergence",
      title: "Energy convergence",
      finding:
        `The median run ends at ${median} and the mean of the runs at ${mean}, against a minimum of ${least}. ` +
        `${outliers.length} of ${formatNumber(misfits.length)} rows ${outliers.length === 1 ? "is an outlier" : "are outliers"}.`,
      baseline: REFERENCE,
      effects: cases,
      traces: algorithms.map(({ name, trace }) => ({ name, trace })),
      minimum: { energy: minimum.energy, lowerBound: minimum.lowerBound },
      misfits,
      outliers,
    },
    {
      columns: ["Worst rows", "Median misfit", "Median absolute deviation", "At the minimum"],
      rows: worst
        .slice(0, MOST_LISTED)
        .map((row) => [constraintLabel(row.name), row.median, row.deviation, row.atMinimum]),
      notes: [
        `An outlier's median misfit is over ${OUTLYING} times the root mean square of all. ` +
          `No rates have an energy below ${formatNumber(minimum.lowerBound)}.`,
      ],
    },
  );
}
