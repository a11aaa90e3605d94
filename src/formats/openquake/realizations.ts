import { listNames } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import type { LeafSampling } from "../../tree/leaf-table.js";
import { logicTree } from "../../tree/logic-tree.js";
import type { LogicTree } from "../../tree/types.js";
import { treeOrder, weightsInTree, type RowNamer } from "../leaves/arrange.js";
import { joinTrees } from "../trees/tree-json.js";
import { GMPE_TYPE } from "./nrml-tree.js";
import type { Part } from "./path-parts.js";

/** A run's realizations as leaves of its tree: in the tree's order, or if they are a sample in that of their ids. */
export interface Realizations {
  readonly ids: readonly number[];
  readonly tree: LogicTree;
  readonly parts: readonly Part[];
  readonly choices: readonly Int32Array[];
  readonly weights: Float64Array;
  readonly sampling?: LeafSampling;
  /** The rows' weights for each intensity measure that has its own. */
  readonly measureWeights: ReadonlyMap<string, Float64Array>;
  readonly nameRow: RowNamer;
  readonly notes: readonly string[];
}

/** A run without any level still has its one realization. */
export function joinParts(parts: readonly Part[]): Pick<Realizations, "tree" | "choices"> {
  const choices = parts.flatMap((part) => part.choices);
  return choices.length > 0
    ? { tree: joinTrees(parts.map(({ levels }) => levels)), choices }
    : { tree: logicTree({ realization: { only: 1 } }), choices: [new Int32Array(1)] };
}

/** Without `sampling`, the rows must be every leaf once. */
export function realizationsOf(
  parts: readonly Part[],
  ids: readonly number[],
  weights: Float64Array,
  sampling?: LeafSampling,
): Realizations {
  const { tree, choices: own } = joinParts(parts);
  const choices = own.map((column) => Int32Array.from(ids, (_, row) => column[row] ?? 0));
  const order = sampling
    ? [...ids.keys()]
    : [...treeOrder(tree, choices, (row) => `realization ${ids[row]}`)];
  const inOrder = (column: Float64Array): Float64Array => Float64Array.from(order, (row) => column[row]);
  const byMeasure = sampling ? [] : weightsByMeasure(parts, ids.length);
  const notes = parts.flatMap((part) => part.notes);
  notes.push(
    ...evenWeightNotes(
      parts,
      byMeasure.map(([measure]) => measure),
    ),
  );
  if (sampling)
    notes.push(
      `The ${formatCount(ids.length)} realizations are taken as a sample of the tree's ${formatCount(tree.leaves)} paths.`,
    );
  if (sampling?.method.startsWith("late"))
    notes.push("The paths were drawn evenly and weighted afterwards. They keep OpenQuake's weights.");
  return {
    ids: order.map((row) => ids[row]),
    tree,
    parts,
    choices: choices.map((column) => Int32Array.from(order, (row) => column[row])),
    weights: inOrder(weights),
    sampling,
    measureWeights: new Map(byMeasure.map(([measure, column]) => [measure, inOrder(column)])),
    nameRow: (row) => `realization ${ids[order[row]]}`,
    notes,
  };
}

/** OpenQuake 3.24.1 weighs a set's branches evenly for a measure that has weights of its own in other sets only. */
function evenWeightNotes(parts: readonly Part[], measures: readonly string[]): string[] {
  const sets = parts
    .flatMap((part) => part.sets)
    .filter(
      ({ type, branches }) =>
        type === GMPE_TYPE && branches.some(({ weight }) => weight !== branches[0].weight),
    );
  const affected = measures.filter((measure) =>
    sets.some(({ branches }) =>
      branches.every(({ weight, measureWeights }) => (measureWeights.get(measure) ?? weight) === weight),
    ),
  );
  if (affected.length === 0) return [];
  return [
    `For ${listNames(affected)}, a set without weights for that measure keeps its default weights here. ` +
      "OpenQuake 3.24.1 weighs such a set's branches evenly, so its statistics may differ.",
  ];
}

function weightsByMeasure(parts: readonly Part[], rows: number): [string, Float64Array][] {
  const measures = new Set(
    parts.flatMap(({ sets }) => sets.flatMap(({ branches }) => [...branches[0].measureWeights.keys()])),
  );
  const weightsFor = (measure: string): Float64Array => {
    const weights = new Float64Array(rows).fill(1);
    for (const { sets, levels, choices } of parts) {
      const forMeasure = levels.map((level, i) => ({
        ...level,
        sets: level.sets.map((set) => ({
          ...set,
          weights: set.branches.map(
            (branch, k) => sets[i]?.branches[branch].measureWeights.get(measure) ?? set.weights[k],
          ),
        })),
      }));
      if (levels.length === 0) continue;
      weightsInTree({ levels: forMeasure, leaves: 0 }, choices, String).forEach(
        (weight, row) => (weights[row] *= weight),
      );
    }
    return weights;
  };
  return [...measures].map((measure) => [measure, weightsFor(measure)]);
}
