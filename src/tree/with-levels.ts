import { InputError } from "../core/errors.js";
import { parseLevel, treeFromLevels } from "./logic-tree.js";
import type { ChoicesOf, TreeSpec } from "./spec.js";
import type { Choices, LogicTree, TreeLevel } from "./types.js";

/** `later`, with its conditions on the level at `index` moved from the branches of `old` to their namesakes in `now`. */
function following(later: TreeLevel, index: number, old: TreeLevel, now: TreeLevel): TreeLevel {
  const renumbered = (branch: number): number => {
    const { name } = old.branches[branch];
    const place = now.branches.findIndex((each) => each.name === name);
    if (place >= 0) return place;
    throw new InputError(
      `Level "${later.name}" depends on the branch "${name}" of "${old.name}". Keep that branch, with a weight of 0 if need be.`,
    );
  };
  const sets = later.sets.map((set) => ({
    ...set,
    when: set.when.map((each) =>
      each.level === index ? { ...each, branches: each.branches.map(renumbered) } : each,
    ),
  }));
  return { ...later, sets };
}

/**
 * A tree with further levels at its end, written as for `logicTree`. A level that has the name of one in the tree
 * takes its place, and keeps its labels, and its conditions unless it has its own.
 *
 * @example
 * const wider = withLevels(job.tree, { vs30: { "400": 0.5, "600": 0.5 } });
 */
export function withLevels<C extends Choices, const S extends TreeSpec>(
  tree: LogicTree<C>,
  spec: S,
): LogicTree<Omit<C, keyof S> & ChoicesOf<S>> {
  if (!tree?.levels || typeof spec !== "object" || spec === null)
    throw new InputError("withLevels needs a logic tree, and then the levels to add or replace.");
  let levels = [...tree.levels];
  for (const [name, given] of Object.entries(spec)) {
    const index = levels.findIndex((level) => level.name === name);
    const level = parseLevel(name, given, index < 0 ? levels : levels.slice(0, index));
    if (index < 0) {
      levels.push(level);
      continue;
    }
    const old = levels[index];
    const isPlain = level.sets[0].when.length === 0;
    const sets = isPlain ? old.sets.map(({ when }) => ({ ...level.sets[0], when })) : level.sets;
    const branches = level.branches.map((branch) => ({
      ...old.branches.find((each) => each.name === branch.name),
      ...branch,
    }));
    const now = { ...old, branches, sets };
    levels = levels.map((each, i) => (i === index ? now : following(each, index, old, now)));
  }
  return treeFromLevels(levels);
}
