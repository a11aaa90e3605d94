import { checkNumber, checkOptions } from "../core/checks.js";
import { withReport, type Report } from "../core/display.js";
import { InputError, listNames, unknownName } from "../core/errors.js";
import { formatCount, formatNumber } from "../core/text.js";
import { sum } from "../stats/sum.js";
import { labelledLevels, labelsOf, shownLevels, type TreeLabels } from "./labels.js";
import { countLeaves } from "./leaves.js";
import type { BranchesSpec, BranchSetSpec, ChoicesOf, LevelSpec, TiedSpec, TreeSpec } from "./spec.js";
import type { Branch, BranchCondition, BranchSet, Choices, LogicTree, TreeLevel } from "./types.js";

/** How far from 1 a sum of weights may be, and still count as 1. */
export const WEIGHT_TOLERANCE = 1e-6;

export interface LogicTreeOptions<C extends Choices = Choices> {
  /** What tables and figures call the levels and their branches. */
  readonly labels?: TreeLabels<C>;
}

/**
 * Builds a logic tree from its levels, each with its branches and their weights.
 *
 * @example
 * const tree = logicTree({
 *   source: { fault: 0.6, area: 0.4 },
 *   dip: { when: { source: "fault" }, branches: { steep: 0.5, shallow: 0.5 } },
 *   gmm: { ASK14: 0.3, BSSA14: 0.3, CY14: 0.4 },
 * });
 */
export function logicTree<const S extends TreeSpec>(
  spec: S,
  options: NoInfer<LogicTreeOptions<ChoicesOf<S>>> = {},
): LogicTree<ChoicesOf<S>> {
  // `specs.map(logicTree)` passes an index here.
  if (typeof options !== "number") checkOptions("logicTree", options, ["labels"]);
  return treeFromEntries(Object.entries(spec), options.labels) as LogicTree<ChoicesOf<S>>;
}

/** As `logicTree`, for levels that are known only when the program runs. Their order is kept. */
export function treeFromEntries(
  entries: Iterable<readonly [name: string, spec: LevelSpec]>,
  labels?: TreeLabels,
): LogicTree {
  const levels: TreeLevel[] = [];
  for (const [name, spec] of entries) {
    if (levels.some((level) => level.name === name)) {
      throw new InputError(`Two levels are named "${name}". Give each its own name.`);
    }
    levels.push(parseLevel(name, spec, levels));
  }
  if (levels.length === 0) throw new InputError("A logic tree needs at least one level.");
  return treeFromLevels(labels === undefined ? levels : labelledLevels(levels, labels));
}

/** Wraps levels that are already valid. */
export function treeFromLevels<C extends Choices = Choices>(levels: readonly TreeLevel[]): LogicTree<C> {
  const tree = { levels, leaves: Number(countLeaves(levels)) };
  return withReport(tree, () => treeReport(tree));
}

export function parseLevel(name: string, spec: LevelSpec, earlier: readonly TreeLevel[]): TreeLevel {
  const branches: Branch[] = [];
  const indexOf = new Map<string, number>();
  const sets = setSpecs(name, spec, earlier).map((set): BranchSet => {
    const offered = parseBranches(name, set.branches);
    for (const branch of offered) {
      if (!indexOf.has(branch.name)) indexOf.set(branch.name, branches.push(branch) - 1);
    }
    return {
      when: Object.entries(set.when).map(([parent, names]) => parseCondition(name, parent, names, earlier)),
      branches: offered.map((branch) => indexOf.get(branch.name) as number),
      weights: offered.map(({ weight }) => weight),
    };
  });
  return { name, branches, sets };
}

const isSet = (spec: unknown): spec is BranchSetSpec => typeof (spec as BranchSetSpec)?.branches === "object";

function setSpecs(name: string, spec: LevelSpec, earlier: readonly TreeLevel[]): readonly BranchSetSpec[] {
  if (typeof spec !== "object" || spec === null) {
    throw new InputError(`Level "${name}" needs branches and weights, such as { low: 0.4, high: 0.6 }.`);
  }
  const { tiedTo } = spec as TiedSpec;
  if (typeof tiedTo === "string") {
    return earlier[parentIndex(name, tiedTo, earlier)].branches.map((branch) => ({
      when: { [tiedTo]: branch.name },
      branches: [[branch.name, 1]],
    }));
  }
  const sets = [spec].flat() as unknown[];
  if (sets.length > 0 && sets.every(isSet)) return sets.map((set) => ({ ...set, when: set.when ?? {} }));
  return [{ when: {}, branches: spec as BranchesSpec }];
}

function parseBranches(level: string, spec: BranchesSpec): Branch[] {
  const items = (Array.isArray(spec) ? spec : Object.entries(spec)) as (Branch | [string, number])[];
  const seen = new Set<string>();
  const branches = items.map((item): Branch => {
    const [name, weight] = Array.isArray(item) ? item : [item?.name, item?.weight];
    if (typeof name !== "string" || name === "") {
      throw new InputError(`Level "${level}": each branch needs a name, as text, and a weight.`);
    }
    if (seen.has(name)) throw new InputError(`Level "${level}" has the branch "${name}" twice. Rename one.`);
    seen.add(name);
    const label = Array.isArray(item) ? undefined : item.label;
    return {
      name,
      weight: checkNumber(`Level "${level}": the weight of "${name}"`, weight, { atLeast: 0 }),
      ...(typeof label === "string" && label.trim() !== "" && { label }),
    };
  });
  if (branches.length === 0) throw new InputError(`Level "${level}" has no branches. Give it at least one.`);
  const total = sum(branches.map(({ weight }) => weight));
  if (Math.abs(total - 1) > WEIGHT_TOLERANCE) {
    throw new InputError(
      `The weights of level "${level}" sum to ${formatNumber(total, 7)}, not 1. ` +
        `Check those of ${listNames([...seen])}.`,
    );
  }
  return branches.map((branch) => ({ ...branch, weight: branch.weight / total }));
}

function parentIndex(level: string, parent: string, earlier: readonly TreeLevel[]): number {
  const index = earlier.findIndex(({ name }) => name === parent);
  if (index < 0) {
    throw new InputError(
      `Level "${level}" depends on "${parent}", which is not a level before it. ` +
        `The earlier levels are ${listNames(earlier.map(({ name }) => name))}.`,
    );
  }
  return index;
}

function parseCondition(
  level: string,
  parent: string,
  names: string | readonly string[],
  earlier: readonly TreeLevel[],
): BranchCondition {
  const index = parentIndex(level, parent, earlier);
  return { level: index, branches: [names].flat().map((name) => branchIndex(earlier[index], name)) };
}

/** The index of a level, or an error that lists the tree's levels. */
export function levelIndex(tree: LogicTree, name: string): number {
  const names = tree.levels.map((level) => level.name);
  if (!names.includes(name)) throw unknownName("level", name, names);
  return names.indexOf(name);
}

/** The index of a branch, or an error that lists the level's branches. */
export function branchIndex(level: TreeLevel, name: string): number {
  const names = level.branches.map((branch) => branch.name);
  if (!names.includes(name)) throw unknownName(`"${level.name}" branch`, name, names);
  return names.indexOf(name);
}

export function treeReport({ levels: named, leaves }: LogicTree): Report {
  const levels = shownLevels(named);
  const namesIn = (level: number, { branches }: BranchSet): string =>
    `${named[level].name}: ${branches.map((i) => named[level].branches[i].name).join(", ")}`;
  const hasLabels = labelsOf({ levels: named }).labels !== undefined;
  const describe = ({ level, branches }: BranchCondition): string =>
    `${levels[level].name} is ${branches.map((i) => levels[level].branches[i].name).join(" or ")}`;
  return {
    title: `Logic tree: ${levels.length} ${levels.length === 1 ? "level" : "levels"}, ${formatCount(countLeaves(levels))} ${leaves === 1 ? "leaf" : "leaves"}`,
    columns: ["Level", "Branches (weight)", ...(hasLabels ? ["Names in code"] : [])],
    rows: levels.flatMap(({ name, branches, sets }, level) =>
      sets.map((set) => [
        set.when.length > 0 ? `${name}, when ${set.when.map(describe).join(" and ")}` : name,
        set.branches.map((i, k) => `${branches[i].name} (${formatNumber(set.weights[k])})`).join(", "),
        ...(hasLabels ? [namesIn(level, set)] : []),
      ]),
    ),
  };
}
