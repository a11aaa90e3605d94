import type { LeafTable } from "../tree/leaf-table.js";
import { lacksLeaves, standardErrors } from "../tree/sampling-error.js";
import type { WithStandardErrors } from "./types.js";

/** The figures that `measure` gives for each level, with their standard errors if the table is a sample. */
export function byLevel<T extends Record<keyof T, number>>(
  table: LeafTable,
  weights: Float64Array,
  measure: (weights: Float64Array) => readonly T[],
): Record<string, WithStandardErrors<T>> {
  const figures = measure(weights);
  const keys = Object.keys(figures[0]) as (keyof T)[];
  const errors = standardErrors(table, weights, (kept) =>
    measure(kept).flatMap((one) => keys.map((key) => one[key])),
  );
  const isOpen = errors !== undefined && lacksLeaves(table);
  return Object.fromEntries(
    table.tree.levels.map(({ name, branches }, level) => {
      const own = errors && Object.fromEntries(keys.map((key, i) => [key, errors[level * keys.length + i]]));
      // Where the sample shows no spread at all, it has no error to give, and an error of 0 would claim too much.
      const isUnknown =
        isOpen && branches.length > 1 && own && Object.values(own).every((error) => error === 0);
      return [name, { ...figures[level], ...(own && !isUnknown && { standardErrors: own as T }) }];
    }),
  );
}
