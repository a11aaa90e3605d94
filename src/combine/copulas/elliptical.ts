import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import {
  checkCorrelation,
  chosenKey,
  copulaFromParts,
  type ConditionalQuantiles,
  type Copula,
  type CopulaKernel,
  type NumberMatrix,
} from "./copula.js";
import { checkCorrelationMatrix, cholesky, indefiniteError } from "./correlation-matrix.js";
import { ellipticalQuantiles } from "./conditional.js";

/** The dependence, as one number for every pair or as a matrix: the correlation, Kendall's τ or Spearman's ρ. */
export type EllipticalCopulaOptions<D extends number | NumberMatrix> =
  { readonly correlation: D } | { readonly tau: D } | { readonly spearman: D };

/** A number for a number, and a matrix for a matrix. */
export type PairwiseValues<D> = D extends number ? number : NumberMatrix;

/** A copula in which each pair of variables has its own dependence. */
export interface EllipticalCopula<D extends number | NumberMatrix> extends Copula<D> {
  /** Of the underlying normal or t variables: sin(πτ/2). */
  readonly correlation: D;
}

export interface EllipticalFamily {
  readonly name: string;
  /** Infinity for the Gaussian. */
  readonly df: number;
  spearman(correlation: number): number;
  correlation(spearman: number): number;
  /** `factor` is the matrix's Cholesky factor. */
  kernel(matrix: NumberMatrix, factor: NumberMatrix): CopulaKernel;
}

const tauOf = (correlation: number): number => (2 / Math.PI) * Math.asin(correlation);

function mapPairs<D extends number | NumberMatrix>(pairs: D, convert: (value: number) => number): D {
  if (typeof pairs === "number") return convert(pairs) as D;
  const converted: NumberMatrix = pairs.map((row, i) =>
    row.map((value, j) => (i === j ? 1 : convert(value))),
  );
  return converted as D;
}

export function elliptical<D extends number | NumberMatrix, P extends object>(
  family: EllipticalFamily,
  options: EllipticalCopulaOptions<D>,
  parameters: P,
): EllipticalCopula<PairwiseValues<D>> & P {
  const key = chosenKey(family.name, options, ["correlation", "tau", "spearman"]);
  const given = (options as Record<string, number | NumberMatrix>)[key];
  if (Array.isArray(given)) checkCorrelationMatrix(key, given);
  else checkCorrelation(key, given);
  const [toCorrelation, asGiven] = {
    correlation: [Number, Number],
    tau: [(tau: number) => Math.sin((Math.PI * tau) / 2), tauOf],
    spearman: [family.correlation, family.spearman],
  }[key];
  const correlation = mapPairs(given, toCorrelation);

  const kernel = (dimension: number): CopulaKernel => {
    const isShared = typeof correlation === "number";
    if (!isShared && correlation.length !== dimension) {
      throw new InputError(
        `The copula's matrix is for ${correlation.length} variables, but there are ${dimension}.`,
      );
    }
    const indices = Array.from({ length: dimension }, (_, i) => i);
    const matrix = isShared
      ? indices.map((i) => indices.map((j) => (i === j ? 1 : correlation)))
      : correlation;
    const factor = cholesky(matrix);
    if (factor) return family.kernel(matrix, factor);
    if (!isShared) throw indefiniteError(matrix, key, asGiven);
    throw new InputError(
      `${dimension} variables cannot all have a ${key} of ${given}: their matrix is not positive definite. ` +
        `It must be above ${formatNumber(asGiven(-1 / (dimension - 1)))}, and clear of 1.`,
    );
  };
  // A bad matrix is refused now, where the mistake was made.
  kernel(typeof correlation === "number" ? 2 : correlation.length);

  const tau = key === "tau" ? mapPairs(given, Number) : mapPairs(correlation, tauOf);
  const strength = typeof tau === "number" ? `τ = ${formatNumber(tau)}` : `${tau.length} variables`;
  const name = `${family.name} copula (${strength})`;
  const spearman = (): number | NumberMatrix => mapPairs(correlation, family.spearman);
  const conditional = (order: readonly number[]): ConditionalQuantiles => {
    const pairs: number | NumberMatrix = correlation;
    const matrix = order.map((i) =>
      order.map((j) => (typeof pairs !== "number" ? pairs[i][j] : i === j ? 1 : pairs)),
    );
    return ellipticalQuantiles(family.df, cholesky(matrix) as NumberMatrix, order);
  };
  const copula = copulaFromParts(
    { name, tau, spearman, kernel, conditional },
    { correlation, ...parameters },
  );
  return copula as EllipticalCopula<PairwiseValues<D>> & P;
}

/** xᵀ·R⁻¹·x, where `factor` is R's Cholesky factor. Overwrites `x`. */
export function squaredDistance(factor: NumberMatrix, x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    const row = factor[i];
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= row[k] * x[k];
    x[i] = rest / row[i];
    total += x[i] * x[i];
  }
  return total;
}

/** log √det R. */
export const logRootDeterminant = (factor: NumberMatrix): number =>
  factor.reduce((total, row, i) => total + Math.log(row[i]), 0);
