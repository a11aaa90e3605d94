import { sampleSensitivity, sampleReport, type SampleSensitivity } from "./sample-sensitivity.js";
import { withReport } from "../../core/display.js";
import { labelsOf } from "../../tree/labels.js";
import { weightedOutput, type LeafTable } from "../../tree/leaf-table.js";
import { distinctCount, sampleMismatch } from "../../tree/sample-check.js";
import { mismatchNotes } from "../../tree/sampling-error.js";
import type { SensitivityOptions } from "../types.js";

/** With this many rows to a leaf, or this share of all leaves, grouping the rows gives the indices. */
const ROWS_A_LEAF = 20;
const MOST_LEAVES = 0.8;

/**
 * The indices of a sample that does not follow its tree, with the levels as categorical inputs. Undefined for any
 * other table, and where the rows are dense enough to group.
 */
export function strayingSensitivity(
  table: LeafTable,
  output: string,
  { pairs, groups, seed }: SensitivityOptions,
): SampleSensitivity | undefined {
  if (!sampleMismatch(table)) return undefined;
  const distinct = distinctCount(table);
  if (distinct * ROWS_A_LEAF <= table.size || distinct >= MOST_LEAVES * table.tree.leaves) return undefined;
  const { values, weights, label = output, unit } = weightedOutput(table, output);
  const inputs = table.tree.levels.map(({ name }, level) => [name, Array.from(table.choices[level], String)]);
  const sample = { inputs: Object.fromEntries(inputs), outputs: { [output]: values }, weights };
  const found = sampleSensitivity(sample, output, { pairs, groups, seed });
  const result = {
    ...found,
    label,
    unit,
    ...labelsOf(table.tree),
    notes: [...mismatchNotes(table), ...found.notes],
  };
  return withReport(result, () => sampleReport(result, "Level"));
}
