// The rows of a branching diagram: one for each set of branches that a level offers.
import { formatCount } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { collapsesTo, keptBranches, type Restriction } from "../../tree/fix-levels.js";
import { shownLevels } from "../../tree/labels.js";
import type { LogicTree } from "../../tree/types.js";

export type BranchState = "Free" | "Fixed" | "Left out";

export interface BranchBox {
  readonly label: string;
  readonly weight: number;
  readonly state: BranchState;
}

export interface BranchRow {
  /** The index of its level. */
  readonly level: number;
  readonly name: string;
  readonly isConditional: boolean;
  readonly boxes: readonly BranchBox[];
}

const MOST_BOXES = 7;

/** The heaviest branches and a fixed one, in their order, and one box for the others. */
function fewBoxes(boxes: readonly BranchBox[]): readonly BranchBox[] {
  if (boxes.length <= MOST_BOXES) return boxes;
  const rank = ({ state, weight }: BranchBox): number => weight + { Fixed: 4, Free: 2, "Left out": 0 }[state];
  const rest = boxes.toSorted((a, b) => rank(b) - rank(a)).slice(MOST_BOXES - 1);
  return [
    ...boxes.filter((box) => !rest.includes(box)),
    {
      label: `${formatCount(rest.length)} others`,
      weight: sum(rest.map(({ weight }) => weight)),
      state: rest[0].state,
    },
  ];
}

export function branchRows(tree: LogicTree, restriction: Restriction): BranchRow[] {
  const levels = shownLevels(tree.levels);
  return levels.flatMap(({ name, branches, sets }, level) =>
    sets.map((set, place) => {
      const when = set.when.map(({ level, branches }) => {
        const parent = levels[level];
        return `${parent.name} is ${branches.map((i) => parent.branches[i].name).join(" or ")}`;
      });
      const kept = keptBranches(tree, level, set, restriction);
      const isFixed = collapsesTo(tree.levels[level], set, restriction.fixed[level]);
      const boxes = set.branches.map((branch, i): BranchBox => ({
        label: branches[branch].name,
        weight: set.weights[i],
        state: !kept.includes(branch) ? "Left out" : isFixed ? "Fixed" : "Free",
      }));
      return {
        level,
        name: when.length > 0 ? `${name}, if ${when.join(" and ")}` : place > 0 ? `${name}, otherwise` : name,
        isConditional: when.length > 0 || place > 0,
        boxes: fewBoxes(boxes),
      };
    }),
  );
}

/** Rows with the same branches, such as those of one level for each source, as one row that says how many they are. */
export function mergedRows(rows: readonly BranchRow[]): (BranchRow & { readonly count: number })[] {
  const alike = new Map<string, BranchRow[]>();
  for (const row of rows) {
    const key = JSON.stringify([row.boxes, row.isConditional]);
    if (!alike.get(key)?.push(row)) alike.set(key, [row]);
  }
  return [...alike.values()].map(([first, ...others]) => ({
    ...first,
    name: others.length > 0 ? `${first.name}, and ${formatCount(others.length)} more like it` : first.name,
    count: 1 + others.length,
  }));
}
