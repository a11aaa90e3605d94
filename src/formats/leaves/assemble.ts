import { InputError, listNames } from "../../core/errors.js";
import { sum } from "../../stats/sum.js";
import {
  tableFromParts,
  type LeafSampling,
  type LeafTable,
  type LeafTableKind,
  type LeafTableOutput,
  type TableParts,
} from "../../tree/leaf-table.js";
import { isConditional } from "../../tree/leaves.js";
import { ABSENT, type Choices, type LogicTree } from "../../tree/types.js";
import { agreeButForRounding, intendedTotal, normaliseWeights } from "../weights.js";
import { distinctOrder, treeOrder, weightsInTree, type RowNamer } from "./arrange.js";
import { conditionalTree, nestedTree, plainTree, weightedTree } from "./infer-tree.js";
import { branchKey, type LevelColumn } from "./rows.js";
import { NO_RESULT, SKIP_FAILED } from "./columns.js";
import { withoutFailedRuns, type MissingLeaves } from "./failed-runs.js";
import { fitBranchWeights } from "./fit-weights.js";
import { formatNumber } from "../../core/text.js";
import { branchCodes, jointCodes } from "../../tree/level-codes.js";

/** Leaves as a file lists them, in any order. The arrays are taken over, and reordered in place. */
export interface ListedLeaves {
  /** In the order of the tree's levels, if there is a tree. */
  readonly levels: readonly LevelColumn[];
  /** Without them, the rows weigh what the tree says, or all the same in a sample. */
  readonly weights?: Float64Array;
  readonly outputs: readonly (readonly [name: string, output: LeafTableOutput])[];
  readonly nameRow: RowNamer;
  /** Without it, the tree is inferred from the rows. */
  readonly tree?: LogicTree;
  /** Without it, the rows must be every leaf once. */
  readonly kind?: LeafTableKind;
  readonly sampling?: LeafSampling;
  /** Leaves may lack a row, and outputs be NaN. Such leaves are left out. */
  readonly skipFailed?: boolean;
  readonly notes?: readonly string[];
}

/** Finds the tree and the kind of table that the rows make, or says which row or leaf is at fault. */
export function assembleLeaves(listed: ListedLeaves): LeafTable {
  const { levels, nameRow, kind } = listed;
  const notes = [...(listed.notes ?? [])];
  const negative = listed.weights?.findIndex((weight) => weight < 0) ?? -1;
  if (negative >= 0)
    throw new InputError(`The weight in ${nameRow(negative)} is negative. Weights are at least 0.`);
  const size = levels[0].choices.length;
  const given = listed.weights ?? new Float64Array(size).fill(1 / size);
  const isPartial = kind === "sampled" || kind === "reweighted";
  const tree =
    listed.tree ??
    (listed.skipFailed && !isPartial ? inferGappyTree : inferTree)(levels, given, kind, nameRow);
  const choices = listed.tree
    ? levels.map((level, i) => recode(level, tree, i, nameRow))
    : levels.map((l) => l.choices);
  const products = weightsInTree(tree, choices, nameRow);
  const outputs = Object.fromEntries(listed.outputs);

  const finish = (
    parts: TableParts<Choices, string>,
    missing?: MissingLeaves,
    order?: Uint32Array,
  ): LeafTable =>
    listed.skipFailed
      ? withoutFailedRuns(parts, (row) => nameRow(order?.[row] ?? row), missing)
      : tableFromParts(parts);
  const lacking = listed.weights && listed.skipFailed ? weightLacking(given) : 0;
  const scaled = (weights: Float64Array): Float64Array => {
    const total = sum(weights);
    return weights.map((weight) => weight / total);
  };
  const statedWeights = (): Float64Array =>
    lacking > 0
      ? scaled(given)
      : normaliseWeights("The leaf weights", given, notes, weightLacking(given) ? SKIP_FAILED : "");

  if (isPartial) {
    const sampling = listed.sampling ?? (kind === "sampled" ? { method: "unknown" } : undefined);
    if (!listed.tree)
      notes.push("The branches' weights are estimated from the rows. Give the tree to use its own.");
    const isSelection = listed.tree && !listed.weights && selects(tree, choices, kind, notes);
    const weights = isSelection ? scaled(products) : statedWeights();
    if (isSelection && size < tree.leaves) {
      const lost = formatNumber(100 * (1 - sum(products)), 3);
      notes.push(
        `The rows keep the tree's weights, renormalised. The leaves without a row had ${lost}% of the weight.`,
      );
    }
    const parts = { kind, tree, choices, weights, outputs, notes, ...(sampling && { sampling }) };
    return finish(parts, { count: 0, weight: lacking });
  }
  if (listed.skipFailed && (size < tree.leaves || lacking > 0)) {
    distinctOrder(tree, choices, nameRow);
    const isTrees = !listed.weights || agreeButForRounding(given, scaled(products));
    if (!isTrees && !listed.tree)
      notes.push("The branches' weights are estimated from the rows. Give the tree to use its own.");
    const weights = listed.weights ? statedWeights() : scaled(products);
    const weight = lacking || (isTrees || listed.tree ? Math.max(0, 1 - sum(products)) : 0);
    const count = isTrees || listed.tree ? tree.leaves - size : 0;
    if (count === 0 && weight === 0)
      notes.push("Some leaves have no row, and the weights sum to 1 without them.");
    return finish({ kind: "reweighted", tree, choices, weights, outputs, notes }, { count, weight });
  }

  const order = treeOrder(tree, choices, nameRow);
  const stated = listed.weights ? statedWeights() : listed.tree ? products : given;
  const isProduct = stated === products || agreeButForRounding(given, products);
  if (!isProduct) {
    const message = "The leaf weights are not products of branch weights";
    if (kind) throw new InputError(`${message}. Mend them, or set the option "kind" to "reweighted".`);
    notes.push(`${message}, so the levels are not independent and the table counts as reweighted.`);
  }
  const weights = isProduct ? products : stated;
  const columns = listed.outputs.flatMap(([, { values, weights }]) =>
    weights ? [values, weights] : [values],
  );
  reorder(new Set([...choices, weights, ...columns]), order);
  const whole = isConditional(tree) ? "conditional" : "enumerated";
  return finish(
    { kind: isProduct ? whole : "reweighted", tree, choices, weights, outputs, notes },
    undefined,
    order,
  );
}

/** How far the weights fall short of 1, or of 100%, beyond their rounding. */
function weightLacking(weights: Float64Array): number {
  const total = sum(weights);
  return intendedTotal(weights) ? 0 : Math.max(0, 1 - total / (total > 10 ? 100 : 1));
}

/** Whether rows without weights are a selection of the tree's leaves, and not draws that each weigh the same. */
function selects(
  tree: LogicTree,
  choices: readonly Int32Array[],
  kind: LeafTableKind,
  notes: string[],
): boolean {
  const size = choices[0].length;
  const leaves = choices.map((_, level) => branchCodes({ tree, choices }, level)).reduce(jointCodes);
  const isDistinct = new Set(leaves.codes).size === size;
  if (kind === "reweighted" && !isDistinct)
    notes.push("Leaves are repeated, so the rows count as draws of equal weight.");
  if (kind === "sampled" && isDistinct && size > 0.75 * tree.leaves && size > 8) {
    notes.push(
      "Each row of a sample has the same weight, but these rows are nearly every leaf once, as no random sample is. " +
        'If they are the tree less some failed runs, leave out the option "kind", and set "skipFailed" (--skip-failed).',
    );
  }
  return kind === "reweighted" && isDistinct;
}

/** As `inferTree`, where a gap in the rows is a failed run, and says nothing of the tree. */
function inferGappyTree(
  levels: readonly LevelColumn[],
  weights: Float64Array,
  kind: LeafTableKind | undefined,
  nameRow: RowNamer,
): LogicTree {
  const isWhole = intendedTotal(weights) !== undefined;
  const isGappy = levels.some(({ choices }) => choices.includes(ABSENT));
  const tree = inferTree(levels, weights, isGappy && !isWhole ? "reweighted" : kind, nameRow);
  if (isConditional(tree) || tree.leaves <= weights.length) return tree;
  return weightedTree(levels, fitBranchWeights(levels, weights).branches);
}

function inferTree(
  levels: readonly LevelColumn[],
  weights: Float64Array,
  kind: LeafTableKind | undefined,
  nameRow: RowNamer,
): LogicTree {
  const plain = plainTree(levels, weights);
  const isPartial = kind === "sampled" || kind === "reweighted";
  const gappy = levels.find(({ choices }) => choices.includes(ABSENT));
  if (gappy || kind === "conditional") {
    const tree = kind === "enumerated" ? undefined : conditionalTree(levels, weights, isPartial);
    if (tree) return tree;
    const fault = gappy
      ? `The level "${gappy.name}" is blank in ${nameRow(gappy.choices.indexOf(ABSENT))}`
      : "Some leaves are missing";
    throw new InputError(
      `${fault}, and the earlier levels do not explain why. Fill that in, or give the tree.`,
    );
  }
  if (kind || plain.leaves <= weights.length) return plain;
  if (!intendedTotal(weights)) return plain;
  return nestedTree(levels, weights) ?? plain;
}

/** The rows' branches by their index in the tree. */
function recode(
  { branches, choices }: LevelColumn,
  tree: LogicTree,
  index: number,
  nameRow: RowNamer,
): Int32Array {
  const level = tree.levels[index];
  const known = new Map(level.branches.map(({ name }, i) => [name.trim().normalize(), i]));
  const keys = level.branches.map(({ name }) => branchKey(name.trim().normalize()));
  const codes = branches.map((name, i) => {
    const code = known.get(name.trim().normalize());
    if (code !== undefined) return code;
    // The tree's "7.0" is a spreadsheet's 7, and R writes NA for a level that a leaf lacks.
    const key = branchKey(name);
    if (keys.includes(key) && keys.indexOf(key) === keys.lastIndexOf(key)) return keys.indexOf(key);
    if (level.sets[0].when.length > 0 && NO_RESULT.test(name)) return ABSENT;
    throw new InputError(
      `In ${nameRow(choices.indexOf(i))}, the level "${level.name}" has no branch "${name}". ` +
        `Choose from ${listNames([...known.keys()])}.`,
    );
  });
  choices.forEach((branch, row) => (choices[row] = branch === ABSENT ? ABSENT : codes[branch]));
  return choices;
}

function reorder(columns: Iterable<Int32Array | Float64Array>, order: Uint32Array): void {
  if (order.every((row, i) => row === i)) return;
  const copy = new Float64Array(order.length);
  for (const column of columns) {
    copy.set(column);
    for (let i = 0; i < order.length; i++) column[i] = copy[order[i]];
  }
}
