import { InputError, unknownName } from "../../core/errors.js";
import { matchesPattern } from "../../core/name-pattern.js";
import { outputNames, tableFromParts, type LeafTable } from "../../tree/leaf-table.js";

/** The names that `patterns` match, pattern by pattern. A pattern that matches none is an error. */
export function selectOutputs(names: readonly string[], patterns: readonly string[]): string[] {
  return patterns.flatMap((pattern) => {
    const matches = names.includes(pattern)
      ? [pattern]
      : names.filter((name) => matchesPattern(pattern, name));
    if (matches.length === 0) throw unknownName("output", pattern, names);
    return matches;
  });
}

/** The table with the outputs that `patterns` match, or with all. */
export function withChosenOutputs(table: LeafTable, patterns: readonly string[] | undefined): LeafTable {
  if (!patterns) return table;
  const chosen = selectOutputs(outputNames(table), patterns);
  return tableFromParts({
    ...table,
    outputs: Object.fromEntries(chosen.map((name) => [name, table.outputs[name]])),
  });
}

/** Refuses the options that say how to read a table's cells. `what` is a noun, such as "a run folder". */
export function checkDescribesItself(
  path: string,
  what: string,
  options: object,
  others: readonly string[] = [],
): void {
  const misplaced = ["levels", "weight", "kind", "sheet", "tree", "regions", ...others].find(
    (key) => Reflect.get(options, key) !== undefined,
  );
  if (misplaced)
    throw new InputError(`${path} is ${what}, which describes itself. Leave out the option "${misplaced}".`);
}
