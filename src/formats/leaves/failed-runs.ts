// Leaves out the leaves whose runs failed, and says how much of the tree's weight went with them.
import { InputError } from "../../core/errors.js";
import { formatCount, formatNumber } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { tableFromParts, type LeafTable, type TableParts } from "../../tree/leaf-table.js";
import type { Choices } from "../../tree/types.js";
import { indicesWhere, SKIP_FAILED, valuesAt } from "./columns.js";

/** If more of the weight than this is missing, the rows are more likely a sample than all but the failed runs. */
const MOST_MISSING = 0.5;

/** What Fortran, MATLAB and netCDF programs write in place of a result. */
const PLACEHOLDERS = [-99, -999, -999.9, -999.99, -9999, -99999, -999999, 9.969209968386869e36];

/** Notes such a number in an output that is otherwise never negative, or makes it NaN if failed runs are skipped. */
export function flagPlaceholders(
  name: string,
  values: Float64Array,
  skipFailed: boolean | undefined,
  notes: string[],
): void {
  const isOdd = (value: number): boolean => value < 0 || value > 1e36;
  const odd = values.find(isOdd);
  if (
    odd === undefined ||
    !PLACEHOLDERS.includes(odd) ||
    values.some((value) => isOdd(value) && value !== odd)
  )
    return;
  if (values.every((value) => value === odd)) return;
  if (skipFailed) values.forEach((value, row) => value === odd && (values[row] = NaN));
  else
    notes.push(
      `"${name}" holds ${odd}, which was taken as a result, but often marks a failed run. ${SKIP_FAILED}`,
    );
}

/** The leaves that have no row, and their share of the weight. */
export interface MissingLeaves {
  readonly count: number;
  readonly weight: number;
}

/** The table without the rows in which an output is NaN. `parts.weights` sum to 1 over all of its rows. */
export function withoutFailedRuns(
  parts: TableParts<Choices, string>,
  nameRow: (row: number) => string,
  missing: MissingLeaves = { count: 0, weight: 0 },
): LeafTable {
  const size = parts.weights.length;
  const columns = Object.values(parts.outputs).map(({ values }) => values);
  const hasFailed = (row: number): boolean => columns.some((values) => !Number.isFinite(values[row]));
  const kept = indicesWhere(size, (row) => !hasFailed(row));
  const failed = size - kept.length;
  if (failed === 0 && missing.count === 0 && missing.weight === 0) return tableFromParts(parts);
  const share = sum(valuesAt(parts.weights, kept));
  if (!(share > 0))
    throw new InputError(
      'Every leaf lacks some output, so none is left. Choose fewer outputs with the option "output".',
    );
  const percent = (fraction: number): string => `${formatNumber(100 * fraction, 3)}%`;
  if (missing.weight > MOST_MISSING) {
    throw new InputError(
      `The leaves without a row have ${percent(missing.weight)} of the weight, which is too much for failed runs. ` +
        'If the rows are a sample or a selection of leaves, set the option "kind" to "sampled" or "reweighted".',
    );
  }

  const renormalised = (weights: Float64Array): Float64Array => {
    const left = valuesAt(weights, kept);
    const total = sum(left);
    return left.map((weight) => weight / total);
  };
  const isSample = parts.kind === "sampled";
  const first = indicesWhere(size, hasFailed)[0];
  const which = [
    failed > 0 &&
      `${formatCount(failed)} without a result (${failed > 1 ? "the first in " : ""}${nameRow(first)})`,
    missing.count > 0 && `${formatCount(missing.count)} without a row`,
    missing.count === 0 && missing.weight > 0 && "those without a row",
  ];
  const note =
    `Leaves were left out as failed runs: ${which.filter(Boolean).join(", and ")}. ` +
    `They had ${percent(1 - share * (1 - missing.weight))} of the ${isSample ? "sample's " : ""}weight, and the others were renormalised. ` +
    "If runs fail where the results are extreme, what remains is biased.";
  const { replicates } = parts.sampling ?? {};
  return tableFromParts({
    ...parts,
    kind: isSample ? "sampled" : "reweighted",
    choices: parts.choices.map((column) => kept.map((row) => column[row])),
    weights: renormalised(parts.weights),
    outputs: Object.fromEntries(
      Object.entries(parts.outputs).map(([name, output]) => [
        name,
        {
          ...output,
          values: valuesAt(output.values, kept),
          ...(output.weights && { weights: renormalised(output.weights) }),
        },
      ]),
    ),
    ...(parts.sampling &&
      replicates && { sampling: { ...parts.sampling, replicates: kept.map((row) => replicates[row]) } }),
    notes: [...(parts.notes ?? []), note],
  });
}
