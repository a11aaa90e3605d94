import { checkOptions } from "../core/checks.js";
import { InputError, unknownName } from "../core/errors.js";
import type { Choices, LevelName, LogicTree, TreeLevel } from "./types.js";

/** What readers see in place of a level's name, and of its branches' names. */
export interface LevelLabels {
  readonly label?: string;
  readonly branches?: Readonly<Record<string, string>>;
}

/** Labels by the name of their level. Text alone labels the level and leaves its branches. */
export type TreeLabels<C extends Choices = Choices> = Readonly<
  Partial<Record<LevelName<C>, string | LevelLabels>>
>;

/** What a result keeps of its tree, for its tables and figures. */
export interface Labelled {
  /** Set where the tree has labels. */
  readonly labels?: TreeLabels;
}

export function checkLabel(what: string, label: unknown): string {
  if (typeof label === "string" && label.trim() !== "") return label;
  throw new InputError(
    `The label of ${what} must be text that is not blank, but is ${JSON.stringify(label)}.`,
  );
}

function labelledLevel(level: TreeLevel, given: string | LevelLabels): TreeLevel {
  const own = typeof given === "object" && given !== null ? given : { label: given };
  checkOptions(`The label of level "${level.name}"`, own, ["label", "branches"]);
  const names = level.branches.map(({ name }) => name);
  const labels = new Map(Object.entries(own.branches ?? {}));
  for (const name of labels.keys())
    if (!names.includes(name)) throw unknownName(`"${level.name}" branch`, name, names);
  return {
    ...level,
    ...(own.label !== undefined && { label: checkLabel(`level "${level.name}"`, own.label) }),
    branches: level.branches.map((branch) =>
      labels.has(branch.name)
        ? { ...branch, label: checkLabel(`branch "${branch.name}"`, labels.get(branch.name)) }
        : branch,
    ),
  };
}

/** `levels` with `labels` beside those that they have. */
export function labelledLevels(levels: readonly TreeLevel[], labels: TreeLabels): TreeLevel[] {
  if (typeof labels !== "object" || labels === null || Array.isArray(labels))
    throw new InputError('Give labels by the names of their levels, as in { gmm: "Ground-motion model" }.');
  const given = new Map(Object.entries(labels));
  const names = new Set(levels.map(({ name }) => name));
  for (const name of given.keys()) if (!names.has(name)) throw unknownName("level", name, [...names]);
  return levels.map((level) => {
    const own = given.get(level.name);
    return own === undefined ? level : labelledLevel(level, own);
  });
}

/** The levels as they bear on numbers. */
export function unlabelledLevels(levels: readonly TreeLevel[]): TreeLevel[] {
  return levels.map(({ name, branches, sets }) => ({
    name,
    branches: branches.map(({ name, weight }) => ({ name, weight })),
    sets,
  }));
}

/** What each of `items` is called. Figures tell things apart by that, so one that two share also has the name. */
export function distinctLabels(
  items: readonly { readonly name: string; readonly label?: string }[],
): string[] {
  const counts = new Map<string, number>();
  for (const { name, label = name } of items) counts.set(label, (counts.get(label) ?? 0) + 1);
  return items.map(({ name, label = name }) =>
    counts.get(label) === 1 || label === name ? label : `${label} (${name})`,
  );
}

/** To spread into a result. */
export function labelsOf({ levels }: Pick<LogicTree, "levels">): Labelled {
  const shown = distinctLabels(levels);
  const entries = levels.flatMap(({ name, label, branches }, level) => {
    if (label === undefined && branches.every((branch) => branch.label === undefined)) return [];
    const own = distinctLabels(branches).map((text, i) => [branches[i].name, text]);
    return [[name, { label: shown[level], branches: Object.fromEntries(own) }]];
  });
  return entries.length > 0 ? { labels: Object.fromEntries(entries) } : {};
}

/** From names to what readers see. A name without a label stands for itself. */
export interface Labeller {
  level(name: string): string;
  branch(level: string, name: string): string;
  /** A labelled tree's results call their output by its label too. */
  output(result: { readonly output: string; readonly label?: string }): string;
  leaf(choices: Choices): string;
}

const own = <T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined =>
  record && Object.hasOwn(record, key) ? record[key] : undefined;

export function labeller({ labels }: Labelled): Labeller {
  const of = (level: string): LevelLabels => {
    const given = own(labels, level);
    return typeof given === "object" ? given : { label: given };
  };
  const level = (name: string): string => of(name).label ?? name;
  const branch = (level: string, name: string): string => own(of(level).branches, name) ?? name;
  return {
    level,
    branch,
    output: ({ output, label = output }) => (labels ? label : output),
    leaf: (choices) =>
      Object.entries(choices)
        .flatMap(([name, chosen]) => (chosen === undefined ? [] : `${level(name)} = ${branch(name, chosen)}`))
        .join(labels ? "; " : ", "),
  };
}

/** A result's figures for each level, with the level's label and then its name. */
export function labelledEntries<T>(
  result: Labelled & { readonly levels: Readonly<Record<string, T>> },
): [label: string, figures: T, name: string][] {
  const { level } = labeller(result);
  return Object.entries(result.levels).map(([name, figures]) => [level(name), figures, name]);
}

export const treeLabeller = (tree: Pick<LogicTree, "levels">): Labeller => labeller(labelsOf(tree));

/** The levels with their labels in place of their names: for showing, and never for looking up. */
export function shownLevels(levels: readonly TreeLevel[]): TreeLevel[] {
  const shown = distinctLabels(levels);
  return levels.map(({ branches, sets }, level) => ({
    name: shown[level],
    branches: distinctLabels(branches).map((name, i) => ({ name, weight: branches[i].weight })),
    sets,
  }));
}

/** What a table's outputs are called in its reports: their labels if its tree has any, and otherwise their names. */
export function outputLabeller(table: {
  readonly tree: LogicTree;
  readonly outputs: Readonly<Record<string, { readonly label?: string }>>;
}): (name: string) => string {
  if (!labelsOf(table.tree).labels) return (name) => name;
  const outputs = Object.entries(table.outputs).map(([name, { label }]) => ({ name, label }));
  const shown = new Map(distinctLabels(outputs).map((label, i) => [outputs[i].name, label]));
  return (name) => shown.get(name) ?? name;
}
