// OpenSHA's logic_tree_branch.json: the one path of a logic tree that a solution belongs to.
import { InputError, listNames } from "../../core/errors.js";
import { logicTree } from "../../tree/logic-tree.js";
import type { LogicTree } from "../../tree/types.js";
import { UnknownFields } from "../fields.js";
import { asObject, asText, isObject, optional } from "../files/json.js";
import { claimName } from "../trees/tree-json.js";

export const BRANCH_MEMBER = "ruptures/logic_tree_branch.json";

export const isOpenShaBranch = (document: unknown): document is readonly unknown[] =>
  Array.isArray(document) && document.some((pair) => isObject(pair) && isObject(pair.level));

/** A tree with one branch at each level, which is named by its file prefix as in a whole tree. */
export function openShaBranch(document: readonly unknown[], notes: string[]): LogicTree {
  const [taken, unknown, unset] = [new Set<string>(), new UnknownFields(), [] as string[]];
  const levels = document.flatMap((item, i) => {
    const pair = asObject(`Entry ${i + 1}`, item);
    unknown.check(pair, ["level", "value"]);
    const level = asObject(`The level of entry ${i + 1}`, pair.level);
    const name = claimName(asText(`The name of level ${i + 1}`, level.shortName ?? level.name), taken);
    const node = optional(asObject, `The value of "${name}"`, pair.value);
    if (!node) {
      unset.push(name);
      return [];
    }
    const branch = asText(
      `The name of the value of "${name}"`,
      node.prefix || node.enumName || node.shortName || node.name,
    );
    return [[name, { [branch]: 1 }] as const];
  });
  if (levels.length === 0) throw new InputError("No level has a value.");
  notes.push(
    "The file has one path of a logic tree, so each level has one branch, of weight 1. The whole tree is in a logic_tree.json.",
    ...(unset.length > 0
      ? [`The path has no value for ${listNames(unset)}, which the tree leaves out.`]
      : []),
    ...unknown.notes,
  );
  return logicTree(Object.fromEntries(levels));
}
