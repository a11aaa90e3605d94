// The branches' weights of a tree, from only some of its leaves.
import { sum } from "../../stats/sum.js";
import type { LevelColumn } from "./rows.js";

const MOST_SWEEPS = 500;

export interface FittedWeights {
  /** For each level, its branches' weights. */
  readonly branches: readonly Float64Array[];
  /** Each row's product of them. They sum to less than 1 if leaves are missing. */
  readonly products: Float64Array;
}

/**
 * The branch weights whose products are in proportion to the rows' weights, or come nearest to it, by iterative
 * proportional fitting. Simple sums over the rows would give too little to the branches of a missing leaf.
 */
export function fitBranchWeights(levels: readonly LevelColumn[], weights: Float64Array): FittedWeights {
  const massesOf = ({ branches, choices }: LevelColumn, values: Float64Array): Float64Array => {
    const masses = new Float64Array(branches.length);
    choices.forEach((branch, row) => (masses[branch] += values[row]));
    return masses;
  };
  const observed = levels.map((level) => massesOf(level, weights));
  const factors = levels.map(({ branches }) => new Float64Array(branches.length).fill(1 / branches.length));
  const fitted = new Float64Array(weights.length).fill(1 / weights.length);
  for (let sweep = 0, change = 1; sweep < MOST_SWEEPS && change > 1e-13; sweep++) {
    change = 0;
    levels.forEach((level, i) => {
      const ratios = massesOf(level, fitted).map((mass, branch) =>
        mass > 0 ? observed[i][branch] / mass : 1,
      );
      ratios.forEach((ratio, branch) => {
        factors[i][branch] *= ratio;
        change = Math.max(change, Math.abs(ratio - 1));
      });
      level.choices.forEach((branch, row) => (fitted[row] *= ratios[branch]));
    });
  }
  const branches = factors.map((factor) => {
    const total = sum(factor);
    return factor.map((value) => value / total);
  });
  const products = weights.map((_, row) =>
    levels.reduce((product, { choices }, i) => product * branches[i][choices[row]], 1),
  );
  return { branches, products };
}
