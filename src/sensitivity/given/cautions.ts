// What a reader must know before trusting indices from a given sample.
import { listNames } from "../../core/errors.js";
import { formatCount, formatPercent } from "../../core/text.js";
import type { Basis } from "./basis.js";
import { standardised, type Runs } from "./runs.js";

const RUNS_AN_INPUT = 50;
const FEW_CARRIERS = 100;
/** Beyond this share, what no input explains may well be noise. */
export const MUCH_UNEXPLAINED = 0.05;

/** The effective number of runs that the variance comes from: a third of them for a normal output. */
export function carriers({ values, weights }: Runs): number {
  return 1 / standardised(values, weights).reduce((all, z, i) => all + (weights[i] * z * z) ** 2, 0);
}

/** Whether most rows share a continuous input's value with one just before, as those of a design do. */
export function isDesigned(columns: readonly Float64Array[]): boolean {
  const recurring = columns.filter((values) => {
    const distinct = new Set(values).size;
    if (distinct < 50 || distinct > 0.7 * values.length) return false;
    const changes = values.filter((value, row) => value !== values[row - 1] && value !== values[row - 2]);
    return changes.length < 0.8 * values.length;
  });
  return recurring.length >= 2;
}

export function cautions(
  runs: Runs,
  names: readonly string[],
  bases: readonly Basis[],
  unexplained: number,
): string[] {
  const size = runs.values.length;
  const count = (value: number): string => formatCount(Math.round(value));
  const fixed = names.filter((_, input) => bases[input].distinct === 1);
  const sparse = names.filter((_, i) => runs.inputs[i].isCategorical && bases[i].distinct > size / 10);
  const carrying = carriers(runs);
  const isSmall = runs.effective < Math.max(200, RUNS_AN_INPUT * names.length);
  return [
    runs.copies > 0 && `${count(runs.copies)} rows repeat others exactly, and count as weight on those.`,
    runs.spare > 0 && `For speed, ${count(runs.spare)} rows were left out at random.`,
    runs.effective < 0.9 * size && `With their weights, the runs count as ${count(runs.effective)}.`,
    fixed.length > 0 && `These inputs never vary, so their indices are 0: ${listNames(fixed)}.`,
    sparse.length > 0 &&
      `Warning: ${listNames(sparse)} has too few runs in each category for its effect to show. Merge categories, or leave it out.`,
    isSmall &&
      `Warning: ${count(runs.effective)} runs are few for ${names.length} input${names.length > 1 ? "s" : ""}. ` +
        "Weak effects and interactions go unseen, so read the intervals and not the estimates.",
    carrying < Math.min(FEW_CARRIERS, runs.effective / 10) &&
      `Warning: about ${count(carrying)} extreme runs make most of the variance, so another sample may give indices outside ` +
        "these intervals. Add runs, or analyse the output's logarithm.",
    unexplained > MUCH_UNEXPLAINED &&
      `Warning: ${formatPercent(unexplained, 0)} of the variance is not traced to any input, and is in no index. It is noise, ` +
        "a missing input, or detail too fine for so few runs. The intervals allow for its belonging to any input.",
  ].filter((note) => note !== false);
}
