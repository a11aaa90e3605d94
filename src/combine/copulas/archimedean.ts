import { formatNumber } from "../../core/text.js";
import { solveIncreasing } from "../../stats/solve.js";
import { checkCorrelation, chosenKey, copulaFromParts, type Copula, type CopulaKernel } from "./copula.js";
import { INDEPENDENT } from "./independence.js";
import { archimedeanQuantiles, type ArchimedeanGenerator } from "./conditional.js";

/** The strength of the dependence: the family's parameter, Kendall's τ or Spearman's ρ. */
export type ArchimedeanCopulaOptions =
  { readonly theta: number } | { readonly tau: number } | { readonly spearman: number };

/** A copula with one parameter, under which every pair of variables is equally dependent. */
export interface ArchimedeanCopula extends Copula<number> {
  readonly theta: number;
}

export interface ArchimedeanFamily {
  readonly name: string;
  /** Throws if `theta` is outside the family. */
  checkTheta(theta: number): void;
  /** Throws if the family cannot reach a rank correlation that lies between −1 and 1. */
  checkRank?(name: string, value: number): void;
  tau(theta: number): number;
  theta(tau: number): number;
  spearman(theta: number): number;
  kernel(theta: number, dimension: number): CopulaKernel;
  generator(theta: number): ArchimedeanGenerator;
}

/** A τ smaller than this changes no digit of any value, and its θ would underflow in the formulas. */
const NO_DEPENDENCE = 1e-100;

/** In these families ρ is between 0.9τ and 1.6τ, and 1 − |ρ| is between (1 − |τ|)²/2 and 2(1 − |τ|). */
function tauOfSpearman(family: ArchimedeanFamily, spearman: number): number {
  const size = Math.abs(spearman);
  const sign = Math.sign(spearman);
  const excess = (tau: number): number => sign * family.spearman(family.theta(sign * tau)) - size;
  return size === 0 ? 0 : sign * solveIncreasing(excess, size / 2, Math.min(2 * size, (1 + size) / 2));
}

function thetaOf(family: ArchimedeanFamily, options: ArchimedeanCopulaOptions): number {
  const key = chosenKey(family.name, options, ["theta", "tau", "spearman"]);
  const value = (options as Record<typeof key, number>)[key];
  if (key === "theta") return value;
  checkCorrelation(key, value);
  family.checkRank?.(key, value);
  return family.theta(key === "tau" ? value : tauOfSpearman(family, value));
}

export function archimedean(family: ArchimedeanFamily, options: ArchimedeanCopulaOptions): ArchimedeanCopula {
  const theta = thetaOf(family, options);
  family.checkTheta(theta);
  const tau = "tau" in options && options.tau !== undefined ? options.tau : family.tau(theta);
  const isIndependent = Math.abs(family.tau(theta)) < NO_DEPENDENCE;
  return copulaFromParts(
    {
      name: `${family.name} copula (θ = ${formatNumber(theta)}, τ = ${formatNumber(tau)})`,
      tau,
      spearman: () => (isIndependent ? 0 : family.spearman(theta)),
      kernel: (dimension) => (isIndependent ? INDEPENDENT : family.kernel(theta, dimension)),
      conditional: isIndependent
        ? undefined
        : (order) => archimedeanQuantiles(family.generator(theta), order),
    },
    { theta },
  );
}
