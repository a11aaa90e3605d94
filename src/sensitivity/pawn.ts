import { withReport } from "../core/display.js";
import { cite } from "../core/references.js";
import { referenceOf, scaledErrors } from "../stats/distribution-gap.js";
import { labeller, labelsOf, type Labelled } from "../tree/labels.js";
import { chosenOutputs, weightedOutput } from "../tree/leaf-table.js";
import { plusMinus, samplingNotes } from "../tree/sampling-error.js";
import { listed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices, LevelName } from "../tree/types.js";
import { byLevel } from "./by-level.js";
import { outcomesOf } from "./outcomes.js";
import { formatShare } from "./report.js";
import type { WithStandardErrors } from "./types.js";

/** How far knowing each level moves an output's whole distribution. */
export interface PawnIndices<L extends string = string> extends Labelled {
  readonly output: string;
  readonly label: string;
  /** Over a level's branches: the weighted mean and the largest of the gaps between distribution functions. */
  readonly levels: Readonly<Record<L, WithStandardErrors<{ readonly mean: number; readonly max: number }>>>;
  readonly notes: readonly string[];
}

/** The PAWN index of Pianosi and Wagener (2015), which also sees changes of shape that leave the mean alone. */
export function pawn<C extends Choices, O extends string>(
  source: AnyLeafTable<C, O>,
  output: NoInfer<O>,
): PawnIndices<LevelName<C>> {
  chosenOutputs(source, [output]);
  cite("Pianosi and Wagener (2015)");
  const table = listed(source, "The PAWN index");
  const { values, weights, label = output } = weightedOutput(table, output);
  const levels = byLevel(table, weights, (weights) => {
    const full = referenceOf(values, weights);
    return table.tree.levels.map((_, level) => {
      let [mean, max] = [0, 0];
      for (const outcome of outcomesOf(table, level, weights)) {
        const distance = scaledErrors(full, outcome.weights.map(Math.sign))?.distance ?? 0;
        mean += outcome.probability * distance;
        max = Math.max(max, distance);
      }
      return { mean, max };
    });
  });
  const notes = samplingNotes(table, output);
  if (notes.length > 0) {
    notes.push(
      `By chance alone, a level with no effect shows a mean of about ${(table.size ** -0.5).toFixed(3)}.`,
    );
  }
  const result: PawnIndices = { output, label, ...labelsOf(table.tree), levels, notes };
  const say = labeller(result);
  return withReport(result, () => ({
    title: `PAWN index of ${say.output(result)}: the distance that knowing a level's branch moves the distribution`,
    columns: ["Level", "Mean", "Largest"],
    rows: Object.entries(levels)
      .sort(([, a], [, b]) => b.mean - a.mean)
      .map(([name, { mean, max, standardErrors: errors }]) => [
        say.level(name),
        plusMinus(mean, errors?.mean, formatShare),
        plusMinus(max, errors?.max, formatShare),
      ]),
    notes,
  }));
}
