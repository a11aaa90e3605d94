import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { crowdedEdges, integrate } from "../../stats/integrate.js";
import { logAdd, logSumExp } from "../../stats/log-space.js";
import type { Random } from "../../stats/random.js";
import { sum } from "../../stats/sum.js";
import { archimedean, type ArchimedeanCopula, type ArchimedeanCopulaOptions } from "./archimedean.js";
import { byPoint, type CopulaKernel } from "./copula.js";

/**
 * The logs of aₖ, k from 0, where the n-th derivative of exp(−t^α) is (−t)⁻ⁿ·exp(−t^α)·Σ aₖ·t^(αk).
 * The recurrence has only positive terms, where the usual closed form alternates.
 */
function logDerivativeCoefficients(theta: number, order: number): number[] {
  let row = [-Infinity, -Math.log(theta)];
  for (let n = 1; n < order; n++) {
    const last = row;
    row = Array.from({ length: n + 2 }, (_, k) =>
      logAdd(
        (last[k - 1] ?? -Infinity) - Math.log(theta),
        k > n ? -Infinity : last[k] + Math.log(n - k + (k * (theta - 1)) / theta),
      ),
    );
  }
  return row;
}

/** α·log V, for V positive stable of index α: Kanter (1975). V itself overflows for small α. */
function scaledLogStable(random: Random, alpha: number): number {
  const angle = Math.PI * random();
  const spread = Math.sin((1 - alpha) * angle) / -Math.log(random());
  return (
    alpha * Math.log(Math.sin(alpha * angle)) + (1 - alpha) * Math.log(spread) - Math.log(Math.sin(angle))
  );
}

function gumbelKernel(theta: number, dimension: number): CopulaKernel {
  const logCoefficients = logDerivativeCoefficients(theta, dimension);
  return {
    cdf: (point) => Math.exp(-Math.exp(logSumExp(point.map((u) => theta * Math.log(-Math.log(u)))) / theta)),
    logDensity(logs, logComplements) {
      // Near 1, −log u is 1 − u.
      const logDepths = logs.map((log, i) => (logComplements[i] < -40 ? logComplements[i] : Math.log(-log)));
      const deepest = Math.max(...logDepths);
      const logShares = logDepths.map((logDepth) => theta * (logDepth - deepest));
      const logTotal = logSumExp(logShares);
      const logRadius = deepest + logTotal / theta;
      const logPolynomial = logSumExp(logCoefficients.map((log, k) => log + k * logRadius));
      const logSlopes = logs.map((log, i) => Math.log(theta) + logShares[i] - logTotal - logDepths[i] - log);
      return logPolynomial - Math.exp(logRadius) + sum(logSlopes);
    },
    // Marshall and Olkin (1988): exponential draws over one shared draw, passed through the generator.
    fill: byPoint((random, point) => {
      const shared = scaledLogStable(random, 1 / theta);
      for (let i = 0; i < dimension; i++) {
        point[i] = Math.exp(-Math.exp(Math.log(-Math.log(random())) / theta - shared));
      }
    }),
  };
}

/** ρ = 12 ∫ (1 + A(t))⁻² dt − 3, with Pickands's function A, which is symmetric about a half. */
function gumbelSpearman(theta: number): number {
  const pickands = (t: number): number => t * (1 + ((1 - t) / t) ** theta) ** (1 / theta);
  return 24 * integrate((t) => (1 + pickands(t)) ** -2, crowdedEdges(0.5, 1, 6)) - 3;
}

function refuseNegative(name: string, value: number): void {
  if (value >= 0) return;
  throw new InputError(
    `Gumbel's copula has no negative dependence, so ${name} cannot be ${value}. ` +
      "Use the Frank, Clayton or Gaussian copula.",
  );
}

/** Gumbel's copula: C(u) = exp(−(Σ (−ln uᵢ)^θ)^(1/θ)), with θ of at least 1. High values are the most dependent. */
export function gumbel(options: ArchimedeanCopulaOptions): ArchimedeanCopula {
  return archimedean(
    {
      name: "Gumbel",
      checkTheta: (theta) => checkNumber("Gumbel's theta", theta, { atLeast: 1 }),
      checkRank: refuseNegative,
      tau: (theta) => (theta - 1) / theta,
      theta: (tau) => 1 / (1 - tau),
      spearman: gumbelSpearman,
      kernel: gumbelKernel,
      generator: (theta) => ({
        logPhi: (u) => theta * Math.log(-Math.log(u)),
        logDerivative(k) {
          const logs = logDerivativeCoefficients(theta, k);
          return (logT) =>
            logSumExp(logs.map((log, j) => log + (j * logT) / theta)) - k * logT - Math.exp(logT / theta);
        },
      }),
    },
    options,
  );
}
