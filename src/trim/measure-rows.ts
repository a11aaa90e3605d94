import { InputError } from "../core/errors.js";
import { hasZeroMean, referenceOf, scaledErrors, type Reference } from "../stats/distribution-gap.js";
import { sum } from "../stats/sum.js";
import { droppedNames, fixedNames, fixLevels, type Restriction } from "../tree/fix-levels.js";
import { tableFromParts, weightedOutput, type LeafTable, type LeafTableOutput } from "../tree/leaf-table.js";
import { describeLeaf, isConditional } from "../tree/leaves.js";
import { sampleMismatch } from "../tree/sample-check.js";
import { samplingNotes, standardErrors } from "../tree/sampling-error.js";
import { ABSENT, type Choices, type LogicTree } from "../tree/types.js";
import { distanceBound, passes, type TrimCriteria } from "./criteria.js";
import { subtreeFactors } from "./factors.js";
import { noWeightNote, zeroMeanNote } from "./notes.js";
import type { Subtree, TestedErrors } from "./results.js";

/** A sample stands for its whole tree, and other tables for their own rows. */
export const isSample = (table: LeafTable): boolean =>
  table.kind === "sampled" || table.sampling !== undefined;

function keptRows<C extends Choices>(
  table: LeafTable<C>,
  tree: LogicTree<C>,
  factors: Float64Array,
): LeafTable<C> {
  const rows: number[] = [];
  // Their number is the trimmed tree's size: Porter, Milner and Field, equation 14.
  for (let row = 0; row < table.size; row++) if (factors[row] > 0) rows.push(row);
  const renormalised = (weights: Float64Array): Float64Array | undefined => {
    const kept = Float64Array.from(rows, (row) => weights[row] * factors[row]);
    const total = sum(kept);
    return total > 0 ? kept.map((weight) => weight / total) : undefined;
  };
  const outputs = Object.entries<LeafTableOutput>(table.outputs).flatMap(
    ([name, output]): [string, LeafTableOutput][] => {
      const weights = renormalised(output.weights ?? table.weights);
      const values = Float64Array.from(rows, (row) => output.values[row]);
      return weights ? [[name, { ...output, values, ...(output.weights && { weights }) }]] : [];
    },
  );
  const choices = tree.levels.map(({ name, branches }) => {
    const level = table.tree.levels.findIndex((old) => old.name === name);
    const renumbered = table.tree.levels[level].branches.map((old) =>
      branches.findIndex((b) => b.name === old.name),
    );
    return Int32Array.from(rows, (row) => renumbered[table.choices[level][row]] ?? ABSENT);
  });
  const replicates = table.sampling?.replicates;
  return tableFromParts({
    kind: table.kind === "conditional" && !isConditional(tree) ? "enumerated" : table.kind,
    tree,
    choices,
    weights: renormalised(table.weights) ?? new Float64Array(rows.length).fill(1 / rows.length),
    outputs: Object.fromEntries(outputs),
    sampling: table.sampling && {
      ...table.sampling,
      replicates: replicates && Int32Array.from(rows, (row) => replicates[row]),
    },
    notes: table.notes,
  });
}

/** Measures a subtree on `names`, leaving out those for which it has no weight. */
export function measureRows<C extends Choices>(
  table: LeafTable<C>,
  restriction: Restriction,
  names: readonly string[],
  criteria: TrimCriteria,
  known: ReadonlyMap<string, Reference> = new Map(),
): Subtree<C> {
  const [chosen, dropped] = [
    fixedNames(table.tree, restriction.fixed),
    droppedNames(table.tree, restriction),
  ];
  const factors = subtreeFactors(table, restriction.fixed, restriction.dropped);
  if (!factors.some((factor) => factor > 0)) {
    throw new InputError(`No row of the table has ${describeLeaf(chosen)}. Fix fewer levels.`);
  }
  const tree = fixLevels(table.tree, chosen, { dropped });
  const kept = keptRows(table, tree, factors);
  const bound = distanceBound(criteria, kept.size, table.size);
  const notes = samplingNotes(table);
  const outputs = names.flatMap((name): [string, TestedErrors][] => {
    const { values, weights } = weightedOutput(table, name);
    const full = known.get(name) ?? referenceOf(values, weights);
    const errors = scaledErrors(full, factors);
    if (!errors) notes.push(...noWeightNote([name]));
    if (!errors) return [];
    if (hasZeroMean(full)) notes.push(zeroMeanNote(name));
    const spread = standardErrors(table, weights, (weights) => {
      const part = scaledErrors(referenceOf(values, weights), factors);
      return part ? [part.distance, part.mean, part.cv] : [NaN, NaN, NaN];
    });
    const sampled = spread && { standardErrors: { distance: spread[0], mean: spread[1], cv: spread[2] } };
    return [[name, { ...errors, passes: passes(criteria, bound, errors), ...sampled }]];
  });
  if (isSample(table)) {
    notes.push(`${kept.size} of the sample's rows are in the subtree. Chance alone adds to their distance.`);
  }
  if (sampleMismatch(table)) {
    notes.push(
      "These errors hold for the rows as they stand. The trimmed tree has the tree's weights, and will not reproduce them.",
    );
  }
  if (table.kind === "reweighted") {
    notes.push(
      "The table's weights are not its tree's: evaluate the result's `table`, not its `tree`, to keep them.",
    );
  }
  return {
    fixed: chosen,
    dropped,
    leaves: isSample(table) ? tree.leaves : kept.size,
    fullLeaves: isSample(table) ? table.tree.leaves : table.size,
    outputs: Object.fromEntries(outputs),
    distanceBound: bound,
    tree,
    table: kept,
    fullTable: table,
    notes,
  };
}
