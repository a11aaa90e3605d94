import { checkOptions } from "../core/checks.js";
import { InputError, unknownName } from "../core/errors.js";
import { checkLabel, labelledLevels, shownLevels, type LevelLabels, type TreeLabels } from "./labels.js";
import { withTableReport, type LeafTable } from "./leaf-table.js";
import { branchIndex, levelIndex, treeFromLevels } from "./logic-tree.js";
import { isSummed, summedTable, type AnyLeafTable, type SummedTable } from "./sum/summed-table.js";
import type { Choices, LevelName, LogicTree } from "./types.js";

/** What readers see in place of an output's name. */
export interface OutputLabel {
  readonly label?: string;
  readonly unit?: string;
}

/** Labels by the name of their level or output. */
export type TableLabels<C extends Choices = Choices, O extends string = string> = Readonly<
  Partial<Record<LevelName<C> | O, string | LevelLabels | OutputLabel>>
>;

const originals = new WeakMap<LogicTree, LogicTree>();

/** The tree that `withLabels` started from, for what is remembered by a tree's identity. */
export const beforeLabels = (tree: LogicTree): LogicTree => originals.get(tree) ?? tree;

function labelledTree(tree: LogicTree, labels: TreeLabels): LogicTree {
  const labelled = treeFromLevels(labelledLevels(tree.levels, labels));
  originals.set(labelled, beforeLabels(tree));
  return labelled;
}

function outputLabel(name: string, given: string | OutputLabel): OutputLabel {
  const own = typeof given === "object" && given !== null ? given : { label: given };
  checkOptions(`The label of output "${name}"`, own, ["label", "unit"]);
  if (own.label !== undefined) checkLabel(`output "${name}"`, own.label);
  return own;
}

/**
 * A tree or a leaf table whose levels, branches and outputs have labels. Tables, figures, the explorer and saved
 * files show the labels, and code goes on using the names.
 *
 * @example
 * const labelled = withLabels(leaves, {
 *   slipRate: { label: "Slip rate", branches: { "4": "4 mm/yr", "6": "6 mm/yr" } },
 *   gmm: "Ground-motion model",
 *   loss: { label: "Expected annual loss", unit: "USD" },
 * });
 */
export function withLabels<C extends Choices>(
  tree: LogicTree<C>,
  labels: NoInfer<TreeLabels<C>>,
): LogicTree<C>;
export function withLabels<C extends Choices, O extends string>(
  table: SummedTable<C, O>,
  labels: NoInfer<TableLabels<C, O>>,
): SummedTable<C, O>;
export function withLabels<C extends Choices, O extends string>(
  table: LeafTable<C, O>,
  labels: NoInfer<TableLabels<C, O>>,
): LeafTable<C, O>;
export function withLabels<C extends Choices, O extends string>(
  table: AnyLeafTable<C, O>,
  labels: NoInfer<TableLabels<C, O>>,
): AnyLeafTable<C, O>;
export function withLabels(subject: LogicTree | AnyLeafTable, labels: TableLabels): LogicTree | AnyLeafTable {
  if (
    typeof subject !== "object" ||
    subject === null ||
    !("levels" in subject || "outputs" in subject) ||
    !labels
  )
    throw new InputError("withLabels needs a logic tree or a leaf table, and then the labels.");
  if ("levels" in subject) return labelledTree(subject, labels);
  const levels = subject.tree.levels.map(({ name }) => name);
  const ofLevels = Object.entries(labels).filter(([name]) => levels.includes(name));
  const outputs = { ...subject.outputs };
  for (const [name, given] of Object.entries(labels)) {
    if (levels.includes(name) || given === undefined) continue;
    if (!Object.hasOwn(outputs, name))
      throw unknownName("level or output", name, [...levels, ...Object.keys(outputs)]);
    outputs[name] = { ...outputs[name], ...outputLabel(name, given) };
  }
  const tree = labelledTree(subject.tree, Object.fromEntries(ofLevels));
  return isSummed(subject)
    ? summedTable({ ...subject, tree, outputs: outputs as SummedTable["outputs"] })
    : withTableReport({ ...subject, tree, outputs });
}

/**
 * What readers see for a level, or for one of its branches: its label, or else its name.
 *
 * @example
 * `${labelOf(tree, "gmm")} explains most of the variance.`;
 */
export function labelOf(tree: LogicTree, level: string, branch?: string): string {
  const index = levelIndex(tree, level);
  const shown = shownLevels(tree.levels)[index];
  return branch === undefined ? shown.name : shown.branches[branchIndex(tree.levels[index], branch)].name;
}
