// The column of a tree's sheet that says where each branch is offered.
import { InputError, listNames } from "../../core/errors.js";
import { parseJsonText } from "../files/json.js";
import type { Table } from "../table/table.js";
import { CONDITION_NAME, parseWhen, type NamedSet } from "./tree-json.js";

type When = NamedSet["when"];

/** What people and R write where there is no condition. */
const ALWAYS = /^(#?n\/?a|nan|null|none|[-–—*]|all|any|always)$/i;

/** "source = fault | area & dip = steep", or JSON for names that hold those signs. `levels` are the sheet's. */
export function parseCondition(level: string, text: string, levels: ReadonlySet<string>): When {
  if (text.startsWith("{")) return parseWhen(level, parseJsonText('"when"', text));
  const clausesOf = (each: string): string[][] =>
    each.split("&").map((clause) => clause.split("=").map((side) => side.trim()));
  const isSound = (clauses: string[][]): boolean =>
    clauses.every((sides) => sides.length === 2 && levels.has(sides[0]));
  const inSigns = text
    .replace(/^(only )?(if|when|for) /i, "")
    .replace(/&&|\s+and\s+/gi, "&")
    .replace(/\|\||\s+or\s+/gi, "|")
    .replace(/==|\s+is\s+(?!not\b)|:/gi, "=")
    .replace(/["']/g, "");
  const clauses = text === "" ? [] : ([text, inSigns].map(clausesOf).find(isSound) ?? clausesOf(text));
  if (clauses.some((sides) => sides.length !== 2 || /[!<>]$/.test(sides[0]))) {
    throw new InputError(`"${text}" is not a condition. Write it as: source = fault | area & dip = steep`);
  }
  const when = new Map<string, string[]>();
  for (const [parent, names] of clauses) {
    if (when.has(parent))
      throw new InputError(`"${text}" names "${parent}" twice. Join its branches with |.`);
    when.set(
      parent,
      names.split("|").map((name) => name.trim()),
    );
  }
  return Object.fromEntries(when);
}

/**
 * Each row's condition. Whatever its heading, a column holds conditions if its cells name another level with a
 * branch of it. `owners` are the rows' levels, and `branches` their branches. Call it after the other columns are read.
 */
export function conditionsOf(
  table: Table,
  owners: readonly string[],
  branches: readonly string[],
  notes: string[],
): (string | undefined)[] {
  const cellsOf = (name: string): (string | undefined)[] =>
    table
      .optionalTexts(name, { isRead: false })
      .map((text) => (text && !ALWAYS.test(text) ? text : undefined));
  const levels = [...new Set(owners)];
  const startsWithLevel = (text: string, row: number): boolean =>
    levels.some((level) => {
      const [before, after] = text.toLowerCase().split(level.toLowerCase());
      return (
        level !== owners[row] &&
        /^(\{\s*"|(only )?(if|when|for) )?$/.test(before) &&
        /^"?\s*(!?=|:|\s(is|in)\s)/.test(after ?? "")
      );
    });
  /** The one other level that has a branch of this name. */
  const parentOf = (text: string, row: number): string | undefined => {
    const names = text.split(/\s*[|,;]\s*/);
    const has = (level: string, name: string): boolean =>
      branches.some((each, i) => each === name && owners[i] === level);
    const parents = levels.filter(
      (level) => level !== owners[row] && names.every((name) => has(level, name)),
    );
    return parents.length === 1 ? parents[0] : undefined;
  };
  const namesBranches = (cells: readonly (string | undefined)[]): boolean =>
    cells.includes(undefined) &&
    cells.every((text, row) => !text || (/\p{L}/u.test(text) && parentOf(text, row)));

  const columns = table.unread().filter((name) => {
    const cells = cellsOf(name);
    if (!cells.some(Boolean)) return false;
    return (
      CONDITION_NAME.test(name) ||
      cells.some((text, row) => text && startsWithLevel(text, row)) ||
      namesBranches(cells)
    );
  });
  if (columns.length > 1) {
    throw new InputError(
      `${table.source}: ${listNames(columns)} all seem to hold conditions. Put them in one column, "when", as in: source = fault & dip = steep`,
    );
  }
  const [name = "when"] = columns;
  table.optionalTexts(name);
  if (name.toLowerCase() !== "when")
    notes.push(`The column "${name}" was read as "when": where each branch is offered.`);
  return cellsOf(name).map((text, row) => {
    const parent = text && !/[={]/.test(text) ? parentOf(text, row) : undefined;
    if (parent) return JSON.stringify({ [parent]: text?.split(/\s*[|,;]\s*/) });
    if (!text || /[={]/.test(text) || startsWithLevel(text, row)) return text;
    throw table.error(
      row,
      `"${text}" is not a condition, and stands under "${name}". Write it as: source = fault | area & dip = steep`,
    );
  });
}

export function conditionText(when: When): string {
  const clauses = Object.entries(when);
  if (clauses.flat(2).some((name) => /[=|&{]/.test(name))) return JSON.stringify(when);
  return clauses.map(([parent, names]) => `${parent} = ${names.join(" | ")}`).join(" & ");
}
