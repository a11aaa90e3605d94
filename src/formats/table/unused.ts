// What a reader says of the columns that it did not ask for.
import { InputError, listNames } from "../../core/errors.js";
import { checkNoNearMiss } from "../fields.js";
import { within } from "../files/read-input.js";
import { headerKey } from "./header.js";
import type { Table } from "./table.js";

export const UNIT = ["unit", "units"];

/**
 * Call it once the columns are read. It refuses a column whose name nearly is one that was looked for in vain, and
 * gives the table's notes with one that names the others. `fate` is what became of those, and `passed` are columns
 * of the format that say nothing that the reader needs.
 */
export function tableNotes(
  table: Table,
  { fate = "ignored", passed = [] as readonly string[] } = {},
): string[] {
  const keys = new Set(passed.map(headerKey));
  const unused = table.unread().filter((name) => !keys.has(headerKey(name)));
  within(table.source, () => checkNoNearMiss("column", unused, table.lacking()));
  if (unused.length === 0) return [...table.notes];
  const subject = unused.length > 1 ? `The columns ${listNames(unused)}` : `The column ${listNames(unused)}`;
  return [...table.notes, `${subject} of ${table.source} ${unused.length > 1 ? "were" : "was"} ${fate}.`];
}

/** Refuses a column of units that names any but the expected one, which `pattern` spells and `unit` describes. */
export function checkUnits(table: Table, pattern: RegExp, unit: string): void {
  const units = table.optionalTexts(UNIT);
  const row = units.findIndex((text) => text !== undefined && !pattern.test(text));
  if (row >= 0)
    throw new InputError(
      `${table.place(row)}: the unit is "${units[row]}", and ${unit} is needed. Convert the numbers.`,
    );
}
