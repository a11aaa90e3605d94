// Models whose indices have closed forms, for the tests and the benchmark of given samples.
import type { GivenSample } from "../../src/sensitivity/given/sample.js";
import { normalQuantile } from "../../src/stats/gaussian.js";
import { seededRandom } from "../../src/stats/random.js";
import { sum } from "../../src/stats/sum.js";
import { unitPoints, type SamplingMethod } from "../../src/stats/unit-points.js";

type Truth = Record<"first" | "total" | "shapley", readonly number[]>;

export interface KnownModel extends Truth {
  /** How many uniform numbers a run takes, if not one for each input. */
  readonly draws?: number;
  run(uniforms: number[]): { x: readonly (number | string)[]; y: number; weight?: number };
}

/** Of a product of independent factors, from their squared coefficients of variation. */
function productTruth(parts: readonly number[]): Truth {
  const whole = parts.reduce((all, part) => all * (1 + part), 1);
  const bySize = (others: readonly number[]): number[] =>
    others.reduce((sums, part) => [...sums, 0].map((own, k) => own + part * (sums[k - 1] ?? 0)), [1]);
  return {
    first: parts.map((part) => part / (whole - 1)),
    total: parts.map((part) => (part * whole) / (1 + part) / (whole - 1)),
    shapley: parts.map(
      (part, i) => (part * sum(bySize(parts.toSpliced(i, 1)).map((own, k) => own / (k + 1)))) / (whole - 1),
    ),
  };
}

/** Sobol's G function. */
const g = (damping: readonly number[]): KnownModel => ({
  ...productTruth(damping.map((a) => 1 / 3 / (1 + a) ** 2)),
  run: (x) => ({
    x,
    y: x.reduce((all, u, i) => (all * (Math.abs(4 * u - 2) + damping[i])) / (1 + damping[i]), 1),
  }),
});

const lognormalProduct = (deviations: readonly number[]): KnownModel => ({
  ...productTruth(deviations.map((deviation) => Math.expm1(deviation ** 2))),
  run(uniforms) {
    const x = uniforms.map((u, i) => Math.exp(deviations[i] * normalQuantile(u)));
    return { x, y: x.reduce((a, b) => a * b) };
  },
});

/** X₁ + X₂ + X₃, with deviations 1, 1 and 2 and a correlation of 0.5 between the last two, drawn `wider` than that. */
const gaussianSum = (wider: number): KnownModel => ({
  first: [0.125, 0.5, 0.78125],
  total: [0.125, 0.09375, 0.375],
  shapley: [0.125, 0.296875, 0.578125],
  run(uniforms) {
    const z = uniforms.map((u) => wider * normalQuantile(u));
    const x = [z[0], z[1], z[1] + Math.sqrt(3) * z[2]];
    return { x, y: sum(x), weight: Math.exp(((wider ** -2 - 1) * Math.hypot(...z) ** 2) / 2) };
  },
});

const RHO = 0.7;

export const KNOWN_MODELS: Readonly<Record<string, KnownModel>> = {
  gaussian: gaussianSum(1),
  weighted: gaussianSum(1.4),
  ishigami: {
    first: [0.313905, 0.442411, 0],
    total: [0.557589, 0.442411, 0.243684],
    shapley: [0.435747, 0.442411, 0.121842],
    run(uniforms) {
      const x = uniforms.map((u) => Math.PI * (2 * u - 1));
      return { x, y: Math.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * Math.sin(x[1]) ** 2 };
    },
  },
  mixed: {
    ...productTruth([1 / 6, 1 / 3, 2 / 9]),
    run([u, v, w]) {
      const [kind, count] = [Math.floor(3 * u), Math.ceil(5 * w)];
      return { x: ["abc"[kind], v, count], y: [1, 3, 2][kind] * v * count };
    },
  },
  /** X₁X₂, with an X₃ that only follows X₁. */
  dependentProduct: {
    first: [0, 0, 0],
    total: [1 - RHO ** 2, 1, 0],
    shapley: [0.5 - RHO ** 2 / 3, 0.5 + RHO ** 2 / 6, RHO ** 2 / 6],
    run(uniforms) {
      const [a, b, c] = uniforms.map(normalQuantile);
      return { x: [a, b, RHO * a + Math.sqrt(1 - RHO ** 2) * c], y: a * b };
    },
  },
  step: {
    first: [1 / 3, 1 / 3, 0],
    total: [2 / 3, 2 / 3, 0],
    shapley: [0.5, 0.5, 0],
    run: (x) => ({ x, y: +(x[0] + x[1] > 1) }),
  },
  lognormal: lognormalProduct([0.6, 0.4, 0.3, 0.2]),
  heavy: lognormalProduct([1.2, 0.8, 0.5]),
  g8: g([0, 1, 4.5, 9, 99, 99, 99, 99]),
  /** The sum of ten normals, each pair with a correlation of 0.5. */
  correlated10: {
    draws: 11,
    first: Array<number>(10).fill(0.55),
    total: Array<number>(10).fill(0.01),
    shapley: Array<number>(10).fill(0.1),
    run(uniforms) {
      const [shared, ...own] = uniforms.map(normalQuantile);
      const x = own.map((z) => z + shared);
      return { x, y: sum(x) };
    },
  },
  g20: g([0, 0, 1, 1, 2, 3, ...Array<number>(14).fill(9)]),
};

/** Its inputs are x1, x2 and so on, and its output y. */
export function sampleOf(
  model: KnownModel,
  size: number,
  seed: number,
  method: SamplingMethod = "random",
): GivenSample {
  const points = unitPoints(method, size, model.draws ?? model.first.length, seededRandom(seed, 1));
  const runs = Array.from({ length: size }, (_, row) => model.run(points.map((column) => column[row])));
  return {
    inputs: Object.fromEntries(
      model.first.map((_, i) => [`x${i + 1}`, runs.map(({ x }) => x[i]) as number[]]),
    ),
    outputs: { y: runs.map(({ y }) => y) },
    weights: runs.map(({ weight = 1 }) => weight),
  };
}
