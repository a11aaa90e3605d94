import { normalCdf } from "../../stats/gaussian.js";
import { normalQuantileOfLog } from "../../stats/log-gaussian.js";
import { quickGaussian } from "../../stats/quick-gaussian.js";
import type { Random } from "../../stats/random.js";
import type { CopulaKernel, NumberMatrix } from "./copula.js";
import { ellipticalCdf } from "./elliptical-cdf.js";
import {
  elliptical,
  logRootDeterminant,
  squaredDistance,
  type EllipticalCopula,
  type EllipticalCopulaOptions,
  type PairwiseValues,
} from "./elliptical.js";
import { fillGaussian } from "./sampler.js";

function blend(column: Float64Array, kept: number, other: Float64Array, share: number): void {
  for (let row = 0; row < column.length; row++) column[row] = kept * column[row] + share * other[row];
}

/** Correlated standard normal draws. Passes over whole columns are quicker than a point at a time. */
function fillNormal(random: Random, factor: NumberMatrix, columns: readonly Float64Array[]): void {
  const { draw } = quickGaussian();
  const count = columns[0].length;
  for (let row = 0; row < count; row++)
    for (let i = 0; i < columns.length; i++) columns[i][row] = draw(random);
  for (let i = columns.length - 1; i > 0; i--)
    for (let k = 0; k < i; k++) blend(columns[i], k === 0 ? factor[i][i] : 1, columns[k], factor[i][k]);
}

function toProbabilities(scores: Float64Array): void {
  for (let row = 0; row < scores.length; row++) scores[row] = normalCdf(scores[row]);
}

/** Rows worked on at a time: few enough to stay in the processor's cache. */
const BLOCK = 1024;

function gaussianDensities(factor: NumberMatrix, columns: readonly Float64Array[]): Float64Array {
  const { quantile } = quickGaussian();
  const densities = new Float64Array(columns[0].length);
  const whitened = columns.map(() => new Float64Array(BLOCK));
  const logScale = logRootDeterminant(factor);
  for (let start = 0; start < densities.length; start += BLOCK) {
    const squares = densities.subarray(start, start + BLOCK);
    const count = squares.length;
    for (let i = 0; i < columns.length; i++) {
      const [column, rest, scale] = [columns[i], whitened[i], 1 / factor[i][i]];
      for (let row = 0; row < count; row++) {
        const score = quantile(column[start + row]);
        squares[row] += score * score;
        rest[row] = score * scale;
      }
      for (let k = 0; k < i; k++) {
        const [earlier, share] = [whitened[k], factor[i][k] * scale];
        for (let row = 0; row < count; row++) rest[row] -= share * earlier[row];
      }
      for (let row = 0; row < count; row++) squares[row] -= rest[row] * rest[row];
    }
    for (let row = 0; row < count; row++) squares[row] = Math.exp(0.5 * squares[row] - logScale);
  }
  return densities;
}

function gaussianKernel(matrix: NumberMatrix, factor: NumberMatrix): CopulaKernel {
  const { quantile } = quickGaussian();
  const logScale = logRootDeterminant(factor);
  const scores = new Float64Array(matrix.length);
  const logDensityOfScores = (): number => {
    let squares = 0;
    for (let i = 0; i < scores.length; i++) squares += scores[i] * scores[i];
    return 0.5 * (squares - squaredDistance(factor, scores)) - logScale;
  };
  return {
    cdf: (point) => ellipticalCdf(Infinity, matrix, point),
    logDensity(logs, logComplements) {
      logs.forEach((log, i) => {
        scores[i] =
          log < logComplements[i] ? normalQuantileOfLog(log) : -normalQuantileOfLog(logComplements[i]);
      });
      return logDensityOfScores();
    },
    plainLogDensity(point) {
      for (let i = 0; i < scores.length; i++) scores[i] = quantile(point[i]);
      return logDensityOfScores();
    },
    plainDensities: (columns) => gaussianDensities(factor, columns),
    quickFill: (seed, columns) => fillGaussian(seed, factor, columns),
    fill(random, columns) {
      for (let start = 0; start < columns[0].length; start += BLOCK) {
        const block = columns.map((column) => column.subarray(start, start + BLOCK));
        fillNormal(random, factor, block);
        block.forEach(toProbabilities);
      }
    },
  };
}

/**
 * The Gaussian copula: that of normal variables with correlation sin(πτ/2). Give one number for every pair,
 * or a matrix where pairs differ.
 */
export function gaussian<D extends number | NumberMatrix>(
  options: EllipticalCopulaOptions<D>,
): EllipticalCopula<PairwiseValues<D>> {
  return elliptical(
    {
      name: "Gaussian",
      df: Infinity,
      spearman: (correlation) => (6 / Math.PI) * Math.asin(correlation / 2),
      correlation: (spearman) => 2 * Math.sin((Math.PI * spearman) / 6),
      kernel: gaussianKernel,
    },
    options,
    {},
  );
}
