import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import { crowdedEdges, integrate } from "../../stats/integrate.js";
import { logAdd, logExpm1 } from "../../stats/log-space.js";
import { sum } from "../../stats/sum.js";
import { archimedean, type ArchimedeanCopula, type ArchimedeanCopulaOptions } from "./archimedean.js";
import { byPoint, type CopulaKernel } from "./copula.js";

/** log(Σ uᵢ^(−θ) − n + 1). For negative θ the sum may fall to 0, where the copula's support ends. */
function logGeneratorSum(theta: number, logs: readonly number[]): number {
  const exponents = logs.map((log) => -theta * log);
  const largest = Math.max(...exponents);
  if (largest < 1) return Math.log1p(Math.max(-1, sum(exponents.map(Math.expm1))));
  const scaled = sum(exponents.map((exponent) => Math.exp(exponent - largest)));
  return largest + Math.log(scaled - (logs.length - 1) * Math.exp(-largest));
}

function claytonKernel(theta: number, dimension: number): CopulaKernel {
  if (theta * (dimension - 1) <= -1) {
    throw new InputError(
      `Clayton's copula of ${dimension} variables needs τ above ${formatNumber(-1 / (2 * dimension - 3))}, as so ` +
        `many cannot all be more opposed, but τ is ${formatNumber(theta / (theta + 2))}.`,
    );
  }
  const logFront = sum(Array.from({ length: dimension }, (_, k) => Math.log1p(k * theta)));
  return {
    cdf: (point) => Math.exp(-logGeneratorSum(theta, point.map(Math.log)) / theta),
    logDensity(logs) {
      const logSum = logGeneratorSum(theta, logs);
      if (logSum === -Infinity) return -Infinity;
      return logFront - (1 + theta) * sum(logs) - (dimension + 1 / theta) * logSum;
    },
    // Each variable by the inverse of its distribution, given those before it.
    fill: byPoint((random, point) => {
      let logSum = 0;
      for (let k = 0; k < dimension; k++) {
        const growth = (-theta / (1 + k * theta)) * Math.log(random());
        const logPower =
          theta > 0
            ? logAdd(0, logSum + logExpm1(growth))
            : Math.log1p(Math.exp(logSum) * Math.expm1(growth));
        point[k] = Math.exp(-logPower / theta);
        logSum += growth;
      }
    }),
  };
}

/** ρ = 12 ∬ (C − uv), over twice the triangle v < u, on which C has no ridge. */
function claytonSpearman(theta: number): number {
  // The integrand is lost in rounding near independence, where the series in θ takes over.
  if (Math.abs(theta) < 1e-4) return (3 * theta) / 4 - (3 * theta ** 2) / 8;
  const across = (u: number): number => {
    const uTerm = Math.expm1(-theta * Math.log(u));
    const start = theta < 0 ? Math.min(u, (-uTerm) ** (-1 / theta)) : 0;
    const cdf = (v: number): number => {
      if (theta < 0)
        return Math.exp(-Math.log1p(Math.max(-1, uTerm + Math.expm1(-theta * Math.log(v)))) / theta);
      return v * Math.exp(-Math.log1p(-((v / u) ** theta) * Math.expm1(theta * Math.log(u))) / theta);
    };
    return integrate(cdf, crowdedEdges(start, u, theta > 100 ? 6 : 2), 1e-10) - u ** 3 / 2;
  };
  // For negative θ, C is 0 on the triangle up to where the diagonal enters the support.
  const entry = theta < 0 ? 2 ** (1 / theta) : 0;
  return 24 * integrate(across, crowdedEdges(entry, 1, 2), 1e-10) - 3 * entry ** 4;
}

/**
 * Clayton's copula: C(u) = max(Σ uᵢ^(−θ) − n + 1, 0)^(−1/θ). Low values are the most dependent.
 * With n variables, θ must be above −1/(n − 1).
 */
export function clayton(options: ArchimedeanCopulaOptions): ArchimedeanCopula {
  return archimedean(
    {
      name: "Clayton",
      checkTheta: (theta) => checkNumber("Clayton's theta", theta, { above: -1 }),
      tau: (theta) => theta / (theta + 2),
      theta: (tau) => (2 * tau) / (1 - tau),
      spearman: claytonSpearman,
      kernel: claytonKernel,
      // φ(u) = |u^(−θ) − 1|, and ψ(t) = (1 ± t)^(−1/θ) with the sign of θ.
      generator: (theta) => ({
        logPhi: (u) =>
          theta > 0 ? logExpm1(-theta * Math.log(u)) : Math.log(-Math.expm1(-theta * Math.log(u))),
        logDerivative: (k) => (logT) =>
          -(1 / theta + k) * (theta > 0 ? logAdd(0, logT) : Math.log1p(-Math.min(1, Math.exp(logT)))),
      }),
    },
    options,
  );
}
