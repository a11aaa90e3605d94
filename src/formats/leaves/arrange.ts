import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { choicesAt, describeLeaf, isConditional, offeredSet, type LeafRows } from "../../tree/leaves.js";
import { ABSENT, type LogicTree } from "../../tree/types.js";
import { SKIP_FAILED } from "./columns.js";

/** Names the row at an index: "row 12", or "realization 3". */
export type RowNamer = (index: number) => string;

const OTHER_KINDS =
  'If the rows are a sample or a selection of leaves, set the option "kind" to "sampled" or "reweighted".';

/** Each row's weight in `tree`. A row that is no leaf of the tree is an error. */
export function weightsInTree(
  tree: LogicTree,
  choices: readonly Int32Array[],
  nameRow: RowNamer,
): Float64Array {
  const path = new Int32Array(tree.levels.length);
  return Float64Array.from(choices[0], (_, row) => {
    let weight = 1;
    for (let i = 0; i < path.length; i++) {
      const level = tree.levels[i];
      const set = level.sets[0].when.length === 0 ? level.sets[0] : offeredSet(level, path);
      path[i] = choices[i][row];
      const at = set?.branches[path[i]] === path[i] ? path[i] : (set?.branches.indexOf(path[i]) ?? -1);
      if (set ? at < 0 : path[i] !== ABSENT) {
        const fault = path[i] === ABSENT ? "is blank" : `cannot be "${level.branches[path[i]].name}"`;
        throw new InputError(
          `In ${nameRow(row)}, the level "${level.name}" ${fault}, which does not fit the tree.`,
        );
      }
      if (set) weight *= set.weights[at];
    }
    return weight;
  });
}

/** The rows in the tree's own order. A repeated leaf is an error that names it. */
export function distinctOrder(tree: LogicTree, choices: LeafRows["choices"], nameRow: RowNamer): Uint32Array {
  const order = sortRows(tree, choices);
  for (let i = 1; i < order.length; i++) {
    if (choices.every((column) => column[order[i]] === column[order[i - 1]])) {
      throw new InputError(
        `The leaf ${describeLeaf(choicesAt(tree, choices, order[i]))} is repeated, in ${nameRow(order[i - 1])} ` +
          `and ${nameRow(order[i])}. Remove one. ${OTHER_KINDS}`,
      );
    }
  }
  return order;
}

/** As `distinctOrder`, for rows that must be all the leaves. A missing one is an error that names it. */
export function treeOrder(tree: LogicTree, choices: LeafRows["choices"], nameRow: RowNamer): Uint32Array {
  const size = choices[0].length;
  const order = distinctOrder(tree, choices, nameRow);
  const { levels } = tree;
  // Walks the leaves beside the sorted rows, so a tree far larger than the file is never listed.
  const path = new Int32Array(levels.length);
  const sets = levels.map((level) => level.sets[0] as (typeof level.sets)[0] | undefined);
  const places = new Int32Array(levels.length);
  const restart = (from: number): void => {
    for (let i = from; i < levels.length; i++) {
      sets[i] = offeredSet(levels[i], path);
      path[i] = sets[i]?.branches[(places[i] = 0)] ?? ABSENT;
    }
  };
  const advance = (): boolean => {
    let i = levels.length - 1;
    while (i >= 0 && places[i] + 1 >= (sets[i]?.branches.length ?? 0)) i--;
    if (i < 0) return false;
    path[i] = sets[i]?.branches[++places[i]] as number;
    restart(i + 1);
    return true;
  };
  const missing = (): InputError => {
    const leaf = choicesAt(
      tree,
      Array.from(path, (branch) => Int32Array.of(branch)),
      0,
    );
    return new InputError(
      `The leaf ${describeLeaf(leaf)} is missing: there are ${formatCount(size)} rows for ` +
        `${formatCount(tree.leaves)} leaves. Add it, or look for a misspelt branch or a column that is no level. ${SKIP_FAILED} ${OTHER_KINDS}`,
    );
  };

  restart(0);
  for (let i = 0; i < size; i++) {
    if (choices.some((column, level) => column[order[i]] !== path[level])) throw missing();
    if (advance() && i === size - 1) throw missing();
  }
  return order;
}

/** A stable counting sort by each level in turn, last level first. */
function sortRows(tree: LogicTree, choices: LeafRows["choices"]): Uint32Array {
  let order = new Uint32Array(choices[0].length).map((_, row) => row);
  let next = new Uint32Array(order.length);
  for (let level = choices.length - 1; level >= 0; level--) {
    const keys = placesInSets(tree, choices, level);
    const starts = new Uint32Array(tree.levels[level].branches.length + 1);
    for (const key of keys) starts[key + 1]++;
    for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
    for (const row of order) next[starts[keys[row]]++] = row;
    [order, next] = [next, order];
  }
  return order;
}

/** The position of each row's branch in the set that offers it. */
function placesInSets(tree: LogicTree, choices: LeafRows["choices"], level: number): Int32Array {
  const { sets } = tree.levels[level];
  if (!isConditional(tree) && sets[0].branches.every((branch, i) => branch === i)) return choices[level];
  const path = new Int32Array(level);
  return choices[level].map((branch, row) => {
    for (let i = 0; i < level; i++) path[i] = choices[i][row];
    return offeredSet(tree.levels[level], path)?.branches.indexOf(branch) ?? 0;
  });
}
