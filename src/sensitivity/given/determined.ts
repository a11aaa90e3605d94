import { seededRandom } from "../../stats/random.js";
import { basisOf } from "./basis.js";
import { dot } from "./columns.js";
import { runsOf } from "./runs.js";
import { codedInput, type SampleColumn } from "./sample.js";
import { selectTerms } from "./select-terms.js";

const RUNS_USED = 2000;
const RUNS_AN_INPUT = 10;
const NEARLY_ALL = 0.97;

/** Whether `values` are all but a function of `columns`, as a model's output is of its inputs. */
export function isDetermined(values: Float64Array, columns: readonly SampleColumn[]): boolean {
  if (columns.length === 0 || Math.min(RUNS_USED, values.length) < RUNS_AN_INPUT * columns.length)
    return false;
  const random = seededRandom(1);
  const inputs = columns.map((column) => codedInput("", column, values.length));
  const weights = values.map(() => (random() * values.length < RUNS_USED ? 1 / values.length : 0));
  const runs = runsOf(inputs, values, weights, random);
  const bases = runs.inputs.map((input) => basisOf(input, runs));
  const regression = selectTerms(
    runs,
    bases,
    bases.map(() => []),
  );
  const { residuals } = regression.fit([...regression.terms.keys()]);
  return dot(regression.target, regression.target) > 0 && dot(residuals, residuals) < 1 - NEARLY_ALL;
}
