import { InputError } from "../../core/errors.js";
import { labelsOf } from "../../tree/labels.js";
import { isConditional } from "../../tree/leaves.js";
import type { LogicTree } from "../../tree/types.js";
import { asObject, checkVersion, parseJsonText } from "../files/json.js";
import { within } from "../files/read-input.js";
import type { Columns } from "../table/grid.js";
import type { Table } from "../table/table.js";
import { namedSet, parseWhen, TREE_STAMP, treeFromSets, type NamedSet } from "./tree-json.js";

type When = NamedSet["when"];
type SetsByCondition = Map<string, { when: When; branches: { name: string; weight: number }[] }>;

/** A row a branch: `level`, `branch`, `weight` and, if need be, `when`, `label` and `level label`. */
export function treeFromSheet(table: Table, notes: string[]): LogicTree {
  const { source, metadata } = table;
  if (metadata)
    within(source, () =>
      checkVersion(asObject("Its stamp", parseJsonText(source, metadata)), TREE_STAMP.version),
    );
  const names = table.optionalTexts("level");
  const branches = table.texts("branch");
  const weights = table.numbers(["weight", "weights", "weight (%)", "weight %"], { atLeast: 0 });
  const conditions = table.optionalTexts("when");
  const levelLabels = table.optionalTexts("level label");
  const branchLabels = table.optionalTexts(["branch label", "label"]);
  const labels = new Map<string, { label?: string; branches: Record<string, string> }>();
  const levels = new Map<string, SetsByCondition>();
  let level: string | undefined;
  let condition = "";
  branches.forEach((name, row) => {
    // Merged cells leave the level, and its condition, blank under their first row.
    condition = conditions[row] ?? (names[row] ? "" : condition);
    level = names[row] ?? level;
    if (level === undefined) throw table.error(row, "the level is blank. Name it.");
    const when = within(table.place(row), () => parseCondition(level as string, condition));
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

/** "source = fault | area & dip = steep", or JSON for names that hold those signs. */
function parseCondition(level: string, text: string): When {
  if (text.startsWith("{")) return parseWhen(level, parseJsonText('"when"', text));
  const clauses = text === "" ? [] : text.split("&").map((clause) => clause.split("="));
  if (clauses.some((sides) => sides.length !== 2)) {
    throw new InputError(`"${text}" is not a condition. Write it as: source = fault | area & dip = steep`);
  }
  return Object.fromEntries(
    clauses.map(([parent, names]) => [parent.trim(), names.split("|").map((name) => name.trim())]),
  );
}

function conditionText(when: When): string {
  const clauses = Object.entries(when);
  if (clauses.flat(2).some((name) => /[=|&{]/.test(name))) return JSON.stringify(when);
  return clauses.map(([parent, names]) => `${parent} = ${names.join(" | ")}`).join(" & ");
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
