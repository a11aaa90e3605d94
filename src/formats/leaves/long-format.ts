// A table in long format has a row for each leaf and output. This gives each output a column.
import { InputError } from "../../core/errors.js";
import type { LeafTableOutput } from "../../tree/leaf-table.js";
import { checkLimit, LIMITS } from "../limits.js";
import { normaliseWeights } from "../weights.js";
import type { ListedLeaves } from "./assemble.js";
import { levelAt, SKIP_FAILED } from "./columns.js";
import { groupsOf, type CodedColumn } from "./roles/groups.js";

/** The first row of each group. */
function firstRows(codes: Int32Array, count: number): Int32Array {
  const first = new Int32Array(count).fill(-1);
  codes.forEach((code, row) => first[code] < 0 && (first[code] = row));
  return first;
}

/** "loss:return_period=100". What pandas's `melt` calls a variable and its value is named by the variable alone. */
function describe(
  value: string,
  keys: readonly CodedColumn[],
  row: number,
): [string, Pick<LeafTableOutput, "point">] {
  const branch = ({ level }: CodedColumn): string => level.branches[level.choices[row]] ?? "";
  const variable = /^values?$/i.test(value)
    ? keys.find(({ name }) => /^(variable|output|quantity|measure|metric|name)$/i.test(name))
    : undefined;
  const nameBy = (by: readonly CodedColumn[]): string =>
    [
      variable ? branch(variable) : value,
      ...by.filter((key) => key !== variable).map((key) => `${key.name}=${branch(key)}`),
    ].join(":");
  const axis = keys.findLast(
    ({ numbers, name }) => Number.isFinite(numbers?.[row]) && !/id|index|seed/i.test(name),
  );
  if (!axis?.numbers) return [nameBy(keys), {}];
  const curve = nameBy(keys.filter((key) => key !== axis));
  return [nameBy(keys), { point: { curve, axis: axis.name, x: axis.numbers[row] } }];
}

/** `listed` has a row for each combination of `levels` and `keys`. A missing one is NaN if failed runs are skipped. */
export function widened(
  listed: ListedLeaves,
  levels: readonly CodedColumn[],
  keys: readonly CodedColumn[],
): ListedLeaves {
  const size = levels[0].level.choices.length;
  const [leaves, groups] = [groupsOf(levels, size), groupsOf(keys, size)];
  checkLimit("The table", "outputs", groups.count * listed.outputs.length, LIMITS.columns);
  checkLimit("The table", "cells", groups.count * leaves.count * listed.outputs.length, LIMITS.cells);
  const [leafRows, keyRows] = [leaves, groups].map(({ codes, count }) => firstRows(codes, count));
  const said = (columns: readonly CodedColumn[], row: number): string =>
    columns.map(({ name, level }) => `${name} = ${level.branches[level.choices[row]] ?? "blank"}`).join(", ");

  const rowsByKey = Array.from(keyRows, () => new Int32Array(leaves.count).fill(-1));
  groups.codes.forEach((key, row) => {
    const earlier = rowsByKey[key][leaves.codes[row]];
    if (earlier >= 0) {
      throw new InputError(
        `${said([...levels, ...keys], row)} is repeated, in ${listed.nameRow(earlier)} and ${listed.nameRow(row)}. Remove one.`,
      );
    }
    rowsByKey[key][leaves.codes[row]] = row;
  });
  const gap = listed.skipFailed ? -1 : rowsByKey.findIndex((rows) => rows.includes(-1));
  if (gap >= 0) {
    const leaf = said(levels, leafRows[rowsByKey[gap].indexOf(-1)]);
    throw new InputError(
      `The leaf ${leaf} has no row for ${said(keys, keyRows[gap])}. Add it. ${SKIP_FAILED}`,
    );
  }

  const stated = listed.weights;
  const weights = stated && Float64Array.from(leafRows, (row) => stated[row]);
  const notes = [...(listed.notes ?? [])];
  const ownWeights = rowsByKey.map((rows, key) => {
    const own = weights?.map((weight, leaf) => stated?.[rows[leaf]] ?? weight);
    if (!own || own.every((weight, leaf) => weight === weights?.[leaf])) return undefined;
    return normaliseWeights(`The weights for ${said(keys, keyRows[key])}`, own, notes);
  });
  if (ownWeights.some(Boolean))
    notes.push("The weights differ between the outputs, and each output keeps its own.");
  const outputs = listed.outputs.flatMap(([value, { values }]) =>
    rowsByKey.map((rows, key): [string, LeafTableOutput] => {
      const [name, description] = describe(value, keys, keyRows[key]);
      const own = ownWeights[key];
      return [
        name,
        {
          values: Float64Array.from(rows, (row) => values[row] ?? NaN),
          ...description,
          ...(own && { weights: own }),
        },
      ];
    }),
  );
  return {
    ...listed,
    levels: listed.levels.map((level) => levelAt(level, leafRows)),
    weights,
    outputs,
    notes,
    nameRow: (leaf) => listed.nameRow(leafRows[leaf]),
  };
}
