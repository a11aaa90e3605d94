import { labelsOf } from "../../tree/labels.js";
import { isConditional } from "../../tree/leaves.js";
import type { LogicTree } from "../../tree/types.js";
import { asObject, checkVersion, parseJsonText } from "../files/json.js";
import { within } from "../files/read-input.js";
import type { Columns } from "../table/grid.js";
import type { Table } from "../table/table.js";
import { namedSet, TREE_STAMP, treeFromSets, type NamedSet } from "./tree-json.js";
import { conditionsOf, conditionText, parseCondition } from "./sheet-conditions.js";
import { tableNotes } from "../table/unused.js";
import { WEIGHT_NAMES } from "../leaves/roles/names.js";
import { intendedTotal } from "../weights.js";

type When = NamedSet["when"];
type SetsByCondition = Map<string, { when: When; branches: { name: string; weight: number }[] }>;

export const SHEET_LEVEL = [
  "level",
  "levels",
  "level name",
  "branch set",
  "branch set id",
  "branching level",
  "node",
  "parameter",
];
export const SHEET_BRANCH = [
  "branch",
  "branches",
  "branch name",
  "branch id",
  "alternative",
  "option",
  "choice",
];
const SHEET_WEIGHT = [...WEIGHT_NAMES, "branch weight", "probability", "prob", "wt", "w", "p"];

/** Whether a table has a row for each branch, and not one for each leaf. */
export function isTreeSheet(table: Table): boolean {
  if (table.metadata?.includes('"quaketree-leaves"')) return false;
  if (table.has("level") && table.has("branch")) return true;
  if (!table.has(SHEET_LEVEL) || !table.has(SHEET_BRANCH) || !table.has(SHEET_WEIGHT)) return false;
  // The weights of leaves sum to 1, and those of several levels to more.
  return !intendedTotal(table.numbers(SHEET_WEIGHT));
}

/** A row a branch: `level`, `branch`, `weight` and, if need be, `when`, `label` and `level label`. */
export function treeFromSheet(table: Table, notes: string[]): LogicTree {
  const { source, metadata } = table;
  if (metadata)
    within(source, () =>
      checkVersion(asObject("Its stamp", parseJsonText(source, metadata)), TREE_STAMP.version),
    );
  const names = table.optionalTexts(SHEET_LEVEL);
  const branches = table.texts(SHEET_BRANCH);
  const weights = table.numbers(SHEET_WEIGHT, { atLeast: 0 });
  const levelLabels = table.optionalTexts("level label");
  const branchLabels = table.optionalTexts(["branch label", "label"]);
  const labels = new Map<string, { label?: string; branches: Record<string, string> }>();
  const levels = new Map<string, SetsByCondition>();
  if (names.length > 0 && names[0] === undefined) throw table.error(0, "the level is blank. Name it.");
  // Merged cells leave the level, and its condition, blank under their first row.
  const owners: string[] = [];
  names.forEach((name, row) => owners.push(name ?? owners[row - 1]));
  const known = new Set(owners);
  const conditions = conditionsOf(table, owners, branches, notes);
  notes.push(...tableNotes(table));
  let condition = "";
  branches.forEach((name, row) => {
    condition = conditions[row] ?? (names[row] ? "" : condition);
    const level = owners[row];
    const when = within(table.place(row), () => parseCondition(level, condition, known));
    const sets: SetsByCondition = levels.get(level) ?? new Map();
    const set = sets.get(JSON.stringify(when)) ?? { when, branches: [] };
    set.branches.push({ name, weight: weights[row] });
    const { label = levelLabels[row], branches: own } = labels.get(level) ?? {};
    const branchLabel = branchLabels[row];
    labels.set(level, { label, branches: { ...own, ...(branchLabel && { [name]: branchLabel }) } });
    levels.set(level, sets.set(JSON.stringify(when), set));
  });
  const entries = [...levels].map(([name, sets]) => {
    // The set without a condition is the one for all other cases, wherever its rows stand.
    const ordered = [...sets].sort(([a], [b]) => Number(a === "{}") - Number(b === "{}"));
    return [name, ordered.map(([, set]) => set)] as const;
  });
  return within(source, () => treeFromSets(parentsFirst(entries), notes, Object.fromEntries(labels)));
}

/** Rows come in any order, so a level may be listed before one that it depends on. */
function parentsFirst<T extends readonly [string, readonly NamedSet[]]>(entries: readonly T[]): T[] {
  const waiting = new Map(entries.map((entry) => [entry[0], entry]));
  const ordered: T[] = [];
  const place = (name: string): void => {
    const entry = waiting.get(name);
    if (!entry) return;
    waiting.delete(name);
    for (const { when } of entry[1]) Object.keys(when).forEach(place);
    ordered.push(entry);
  };
  entries.forEach(([name]) => place(name));
  return ordered;
}

export function sheetColumns(tree: LogicTree): Columns {
  const rows = tree.levels.flatMap((level) =>
    level.sets.flatMap((set) => {
      const { when, branches } = namedSet(tree, level, set);
      return branches.map(({ name, weight }, i) => ({
        level: level.name,
        levelLabel: level.label ?? "",
        label: level.branches[set.branches[i]].label ?? "",
        name,
        weight,
        when: conditionText(when),
      }));
    }),
  );
  return [
    ["level", rows.map(({ level }) => level)],
    ["branch", rows.map(({ name }) => name)],
    ["weight", Float64Array.from(rows, ({ weight }) => weight)],
    ...(isConditional(tree) ? [["when", rows.map(({ when }) => when)] as const] : []),
    ...(labelsOf(tree).labels
      ? ([
          ["level label", rows.map(({ levelLabel }) => levelLabel)],
          ["label", rows.map(({ label }) => label)],
        ] as const)
      : []),
  ];
}
