import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { logAdd, logComplement, logExpm1, logSumExp } from "../../stats/log-space.js";
import { MOST_DECAY, quickDecay } from "../../stats/quick-decay.js";
import type { Random } from "../../stats/random.js";
import { solveIncreasing } from "../../stats/solve.js";
import { sum } from "../../stats/sum.js";
import { archimedean, type ArchimedeanCopula, type ArchimedeanCopulaOptions } from "./archimedean.js";
import { byPoint, type CopulaKernel } from "./copula.js";
import { frankSpearman, frankTau } from "./frank-ranks.js";
import { fillFrank } from "./sampler.js";
import type { ArchimedeanGenerator } from "./conditional.js";

/** 1 − e⁻ˣ. */
const rise = (x: number): number => (x > 0.5 ? 1 - Math.exp(-x) : -Math.expm1(-x));

/**
 * For θ above 0: z = Π(1 − e^(−θuᵢ)) / (1 − e^(−θ))ⁿ⁻¹, and (1 − z)·e^(θ·min u).
 * The second is built from positive terms alone, so it neither cancels nor underflows.
 */
function generatorTerms(theta: number, point: readonly number[]): [z: number, scaledRest: number] {
  const smallest = Math.min(...point);
  const first = point.indexOf(smallest);
  let z = rise(theta * smallest);
  let scaledRest = 1;
  point.forEach((u, i) => {
    if (i === first) return;
    scaledRest += z * Math.exp(-theta * (u - smallest)) * (rise(theta * (1 - u)) / rise(theta));
    z *= rise(theta * u) / rise(theta);
  });
  return [z, scaledRest];
}

function positiveCdf(theta: number, point: readonly number[]): number {
  const [z, scaledRest] = generatorTerms(theta, point);
  return z < 0.5 ? -Math.log1p(-z) / theta : Math.min(...point) - Math.log(scaledRest) / theta;
}

/** Two variables. Negative dependence is positive dependence with the second variable reversed. */
function pairKernel(signedTheta: number): CopulaKernel {
  const theta = Math.abs(signedTheta);
  const isReversed = signedTheta < 0;
  const full = rise(theta);
  const peak = theta / full;
  const plainLogDensity = (point: ArrayLike<number>): number => {
    const v = isReversed ? 1 - point[1] : point[1];
    const larger = Math.max(point[0], v);
    const logDecay = -theta * Math.abs(point[0] - v);
    const ratio = full / (rise(theta * larger) + Math.exp(logDecay) * rise(theta * (1 - larger)));
    return Math.log(peak * ratio * ratio) + logDecay;
  };
  return {
    isClosed: true,
    cdf: ([u, v]) =>
      isReversed
        ? logAdd(0, logExpm1(theta * u) + logExpm1(theta * v) - logExpm1(theta)) / theta
        : positiveCdf(theta, [u, v]),
    logDensity: (logs) => plainLogDensity(logs.map(Math.exp)),
    plainLogDensity,
    // The inverse of the second variable's distribution, given the first.
    fill: byPoint((random, point) => {
      const u = random();
      const w = random();
      const below = w + (1 - w) * Math.exp(-theta * u);
      const z = (w * full) / below;
      const v =
        z < 0.5
          ? -Math.log1p(-z) / theta
          : u - Math.log((1 - w + w * Math.exp(theta * (u - 1))) / below) / theta;
      point[0] = u;
      point[1] = isReversed ? 1 - v : v;
    }),
  };
}

/** Between these sizes of θ, the textbook formulas neither cancel nor underflow. */
const [LEAST_PLAIN, MOST_PLAIN] = [0.1, MOST_DECAY];

/** The quicker formulas for two variables, which take fewer exponentials. */
function plainPairKernel(signedTheta: number): CopulaKernel {
  const theta = Math.abs(signedTheta);
  const isReversed = signedTheta < 0;
  const decay = quickDecay();
  const floor = Math.exp(-theta);
  const front = theta * rise(theta);
  // Short passes over whole columns let the processor overlap one row's logarithm with the next's.
  const invertSecond = (u: Float64Array, v: Float64Array): void => {
    for (let row = 0; row < u.length; row++) {
      const rest = (1 - v[row]) * decay(theta * u[row]);
      v[row] = (v[row] + rest) / (v[row] * floor + rest);
    }
    const start = isReversed ? 1 : 0;
    for (let row = 0; row < u.length; row++) v[row] = start + Math.log(v[row]) / signedTheta;
  };
  return {
    ...pairKernel(signedTheta),
    plainDensities([u, v]) {
      const densities = new Float64Array(u.length);
      const start = isReversed ? theta : 0;
      for (let row = 0; row < u.length; row++) {
        const a = decay(theta * u[row]);
        const b = decay(start + signedTheta * v[row]);
        const root = a + b - a * b - floor;
        densities[row] = (front * a * b) / (root * root);
      }
      return densities;
    },
    fill(random, [u, v]) {
      for (let row = 0; row < u.length; row++) {
        u[row] = random();
        v[row] = random();
      }
      invertSecond(u, v);
    },
    quickFill: (seed, columns) => fillFrank(seed, signedTheta, columns),
  };
}

/** The logs of the Eulerian numbers A(m, k). The polylogarithm Li₋ₘ(z) is Σ A(m, k)·zᵏ⁺¹ / (1 − z)ᵐ⁺¹. */
function logEulerianNumbers(m: number): number[] {
  let row = [0];
  for (let n = 2; n <= m; n++) {
    const last = row;
    row = Array.from({ length: n }, (_, k) =>
      logAdd(Math.log(k + 1) + (last[k] ?? -Infinity), Math.log(n - k) + (last[k - 1] ?? -Infinity)),
    );
  }
  return row;
}

/** ψ⁽ᵏ⁾(t) is the polylogarithm Li₁₋ₖ(z), of z = (1 − e^(−θ))·e⁻ᵗ. */
function frankGenerator(theta: number): ArchimedeanGenerator {
  return {
    logPhi(u) {
      const rest = (Math.exp(-theta * u) * rise(theta * (1 - u))) / rise(theta);
      return Math.log(rest < 0.5 ? -Math.log1p(-rest) : Math.log(rise(theta) / rise(theta * u)));
    },
    logDerivative(k) {
      const logs = logEulerianNumbers(k - 1);
      return (logT) => {
        const t = Math.exp(logT);
        const logZ = Math.log(Math.abs(rise(theta))) - t;
        return (
          logSumExp(logs.map((log, j) => log + (j + 1) * logZ)) - k * Math.log(rise(t) + Math.exp(-theta - t))
        );
      };
    },
  };
}

/** The log of a draw from the logarithmic series of parameter 1 − e^(−θ): Kemp (1981). */
function logSeriesVariate(random: Random, theta: number): number {
  const exponent = theta * random();
  const logStep = exponent > 40 ? -exponent : Math.log(-logComplement(-exponent));
  const logSteps = Math.log(-Math.log(random())) - logStep;
  return logSteps > 40 ? logSteps : Math.log(Math.floor(1 + Math.exp(logSteps)));
}

function manyKernel(theta: number, dimension: number): CopulaKernel {
  const logEulerian = logEulerianNumbers(dimension - 1);
  const logFront = (dimension - 1) * Math.log(theta / rise(theta));
  const logDensity = (point: number[]): number => {
    const [z, scaledRest] = generatorTerms(theta, point);
    const smallest = Math.min(...point);
    const logPolynomial = logSumExp(logEulerian.map((log, k) => (k === 0 ? log : log + k * Math.log(z))));
    return (
      logFront +
      logPolynomial -
      theta * sum(point.map((u) => u - smallest)) -
      dimension * Math.log(scaledRest)
    );
  };
  return {
    isClosed: true,
    cdf: (point) => positiveCdf(theta, point),
    logDensity: (logs) => logDensity(logs.map(Math.exp)),
    plainLogDensity: (point) => logDensity(Array.from(point)),
    // Marshall and Olkin (1988): exponential draws over one shared draw, passed through the generator.
    fill: byPoint((random, point) => {
      const logShared = logSeriesVariate(random, theta);
      for (let i = 0; i < dimension; i++) {
        const logT = Math.log(-Math.log(random())) - logShared;
        const t = Math.exp(logT);
        const z = rise(theta) * Math.exp(-t);
        point[i] =
          -(z < 0.5 ? Math.log1p(-z) : logAdd(-theta - t, logT < -40 ? logT : logComplement(-t))) / theta;
      }
    }),
  };
}

function frankKernel(theta: number, dimension: number): CopulaKernel {
  const isPlain = Math.abs(theta) >= LEAST_PLAIN && Math.abs(theta) <= MOST_PLAIN;
  if (dimension === 2) return isPlain ? plainPairKernel(theta) : pairKernel(theta);
  if (theta > 0) return manyKernel(theta, dimension);
  throw new InputError(
    `Frank's copula has negative dependence only between 2 variables, and there are ${dimension}. ` +
      "Give a τ of at least 0, or use the Gaussian copula.",
  );
}

function frankTheta(tau: number): number {
  const size = Math.abs(tau);
  // 1 − 4/θ < τ < θ/9 brackets the root.
  return (
    Math.sign(tau) * solveIncreasing((theta) => frankTau(theta) - size, 9 * size, (18 * size) / (1 - size))
  );
}

/**
 * Frank's copula: C(u) = −ln(1 + Π(e^(−θuᵢ) − 1) / (e^(−θ) − 1)ⁿ⁻¹) / θ. Neither tail is more dependent than the
 * middle. A negative θ or τ is for two variables only.
 */
export function frank(options: ArchimedeanCopulaOptions): ArchimedeanCopula {
  return archimedean(
    {
      name: "Frank",
      checkTheta: (theta) => checkNumber("Frank's theta", theta),
      tau: frankTau,
      theta: frankTheta,
      spearman: frankSpearman,
      generator: frankGenerator,
      kernel: frankKernel,
    },
    options,
  );
}
