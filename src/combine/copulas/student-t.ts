import { checkNumber } from "../../core/checks.js";
import { formatNumber } from "../../core/text.js";
import { gammaVariate } from "../../stats/gamma-variate.js";
import { normalQuantile } from "../../stats/gaussian.js";
import { logAdd } from "../../stats/log-space.js";
import { solveIncreasing } from "../../stats/solve.js";
import { gammaln } from "../../stats/special-functions.js";
import { studentLaw } from "../../stats/student.js";
import { sum } from "../../stats/sum.js";
import { byPoint, type CopulaKernel, type NumberMatrix } from "./copula.js";
import { ellipticalCdf, margin } from "./elliptical-cdf.js";
import {
  elliptical,
  logRootDeterminant,
  squaredDistance,
  type EllipticalCopula,
  type EllipticalCopulaOptions,
  type PairwiseValues,
} from "./elliptical.js";

function studentKernel(df: number, matrix: NumberMatrix, factor: NumberMatrix): CopulaKernel {
  const n = matrix.length;
  const law = studentLaw(df);
  const { cdf } = margin(df);
  const logFront =
    gammaln((df + n) / 2) +
    (n - 1) * gammaln(df / 2) -
    n * gammaln((df + 1) / 2) -
    logRootDeterminant(factor);
  /** log(1 + x²/df), from log x². */
  const logBase = (logSquare: number): number => logAdd(0, logSquare - Math.log(df));
  return {
    cdf: (point) => ellipticalCdf(df, matrix, point),
    logDensity(logs, logComplements) {
      const logSizes = logs.map((log, i) => law.logSize(Math.min(log, logComplements[i])));
      const logScale = Math.max(0, ...logSizes);
      const scaled = Float64Array.from(
        logSizes,
        (logSize, i) => Math.sign(logs[i] - logComplements[i]) * Math.exp(logSize - logScale),
      );
      const joint = logBase(2 * logScale + Math.log(squaredDistance(factor, scaled)));
      return (
        logFront - ((df + n) / 2) * joint + ((df + 1) / 2) * sum(logSizes.map((size) => logBase(2 * size)))
      );
    },
    fill: byPoint((random, point) => {
      const normals = factor.map(() => normalQuantile(random()));
      const scale = Math.sqrt(df / (2 * gammaVariate(random, df / 2)));
      factor.forEach(
        (row, i) => (point[i] = cdf(scale * row.reduce((total, share, k) => total + share * normals[k], 0))),
      );
    }),
  };
}

/**
 * ρ = (6/π)·E[asin(r / √((1 + G/G₁)(1 + G/G₂)))], with independent gamma variables of shape df/2, as for any
 * normal variance mixture. The trapezoid rule in log(G₁/G) and log(G₂/G) converges exponentially.
 */
function studentSpearman(df: number, correlation: number): number {
  const shape = df / 2;
  const step = 0.5 / Math.sqrt(Math.max(1, shape));
  const reach = Math.ceil((28 / shape + 10 / Math.sqrt(shape)) / step);
  const ratios = Float64Array.from({ length: 2 * reach + 1 }, (_, i) => Math.exp((i - reach) * step));
  let [total, weighted] = [0, 0];
  ratios.forEach((a, i) => {
    for (let j = 0; j <= i; j++) {
      const b = ratios[j];
      const weight = (j < i ? 2 : 1) * ((27 * a * b) / (1 + a + b) ** 3) ** shape;
      total += weight;
      weighted += weight * Math.asin(correlation / Math.sqrt((1 + 1 / a) * (1 + 1 / b)));
    }
  });
  return ((6 / Math.PI) * weighted) / total;
}

/**
 * Student's t copula, with `df` degrees of freedom, from 1 to a million. It is like the Gaussian copula, but
 * extremes come together more often, the more so as `df` falls.
 */
export function studentT<D extends number | NumberMatrix>(
  options: EllipticalCopulaOptions<D> & { readonly df: number },
): EllipticalCopula<PairwiseValues<D>> & { readonly df: number } {
  const df = checkNumber("df", options?.df, { atLeast: 1, atMost: 1e6 });
  return elliptical(
    {
      name: `Student's t(${formatNumber(df)})`,
      df,
      spearman: (correlation) => studentSpearman(df, correlation),
      correlation: (spearman) =>
        Math.sign(spearman) * solveIncreasing((r) => studentSpearman(df, r) - Math.abs(spearman), 0, 1),
      kernel: (matrix, factor) => studentKernel(df, matrix, factor),
    },
    options,
    { df },
  );
}
