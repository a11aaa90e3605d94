import { weightedOutput } from "../tree/leaf-table.js";
import { jackknifeErrors, lacksLeaves, samplingNotes, standardErrors } from "../tree/sampling-error.js";
import type { DrawingOptions } from "../tree/sum/drawn-statistics.js";
import { isSummed, listed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import { exactShares } from "./exact-shares.js";
import { sampledShares } from "./sampled-shares.js";
import type { VarianceShares } from "./shares.js";
import { isDecomposable, summedShares } from "./sum/summed-shares.js";
import { sampleMismatch } from "../tree/sample-check.js";
import { isRounding } from "../stats/rounding.js";

const PARTIAL =
  "These are the indices of the table's own rows. Where they are few of the tree's leaves, " +
  "one level stands in for another, and total indices come out too small.";

export interface ShareFigures {
  readonly shares: VarianceShares;
  readonly figures: readonly number[];
  readonly errors?: readonly number[];
  readonly notes: readonly string[];
}

/** What `figuresOf` reads from an output's variance shares, with standard errors where they are estimated. */
export function shareFigures(
  source: AnyLeafTable,
  output: string,
  options: DrawingOptions,
  figuresOf: (shares: VarianceShares) => number[],
): ShareFigures {
  if (isSummed(source) && (!source.listable || isDecomposable(source, output))) {
    let shares = summedShares(source, output, options);
    if (shares.variance > 0 && isRounding(shares.mean, shares.variance))
      shares = { ...shares, variance: 0, jackknife: undefined };
    const figures = figuresOf(shares);
    const estimates = shares.jackknife?.map(figuresOf);
    return { shares, figures, errors: estimates && jackknifeErrors(estimates), notes: shares.notes };
  }
  const table = listed(source);
  const { values, weights } = weightedOutput(table, output);
  // Only where the rows were drawn by the tree's weights can the tree stand in for the leaves that they lack.
  const isFitted = table.kind === "sampled" && weights === table.weights && !sampleMismatch(table);
  const sharesOf = isFitted
    ? sampledShares(table, values, weights)
    : (weights: Float64Array): VarianceShares => exactShares(table, values, weights);
  const isPartial =
    !isFitted &&
    !(sampleMismatch(table) && !lacksLeaves(table)) &&
    (table.sampling !== undefined || table.size < table.tree.leaves);
  const shares = sharesOf(weights);
  return {
    shares,
    figures: figuresOf(shares),
    errors: standardErrors(table, weights, (kept) => figuresOf(sharesOf(kept))),
    notes: [...samplingNotes(table, output), ...shares.notes, ...(isPartial ? [PARTIAL] : [])],
  };
}
