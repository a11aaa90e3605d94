// Loss curves for many sets of rates at once. A rupture's loss distribution depends on its mean loss alone,
// so rates are deposited on a grid of mean losses, and one small product gives the rate at every loss level.
import type { LaneKernels } from "../stats/lanes.js";
import type { SparseColumns } from "../stats/sparse-matrix.js";
import { normalCdf } from "../stats/gaussian.js";
import { lossDistribution } from "./loss-curve.js";

/** Both grids are of the log of loss over value. Smaller losses count as 0, but for the expected loss. */
const LEAST = Math.log(1e-10);
const BIN_STEP = 0.06;
export const BINS = Math.ceil(-LEAST / BIN_STEP) + 2;
const LEVEL_STEP = 0.15;
const LEVELS = Math.ceil((Math.log(100) - LEAST) / LEVEL_STEP);

/** A chance that no rate of interest can notice. */
const NEGLIGIBLE = 1e-12;

const BIN_MEANS = Float64Array.from({ length: BINS }, (_, bin) => Math.exp(LEAST + bin * BIN_STEP));

const binOf = (ratio: number): number =>
  Math.min(Math.max(Math.floor((Math.log(ratio) - LEAST) / BIN_STEP), 0), BINS - 2);

const upperShare = (ratio: number, bin: number): number =>
  Math.max(0, (ratio - BIN_MEANS[bin]) / (BIN_MEANS[bin + 1] - BIN_MEANS[bin]));

const lowerShare = (ratio: number, upper: number): number =>
  ratio < BIN_MEANS[0] ? ratio / BIN_MEANS[0] : 1 - upper;

/** Shares a rate between the two bins around a mean loss ratio. Bin i is at `at + i * stride` of `deposits`. */
export function deposit(
  ratio: number,
  rate: number,
  deposits: Float64Array,
  at: number,
  stride: number,
): void {
  const bin = binOf(ratio);
  const upper = upperShare(ratio, bin);
  deposits[at + bin * stride] += rate * lowerShare(ratio, upper);
  deposits[at + (bin + 1) * stride] += rate * upper;
}

/** For each of some loss ratios, each bin's chance of reaching it. */
export function binChances(ratios: readonly number[]): Float64Array[] {
  const distributions = Array.from(BIN_MEANS, (mean) => lossDistribution(mean, 1));
  return ratios.map((ratio) =>
    Float64Array.from(distributions, ({ lnMedian, beta }) => normalCdf((lnMedian - Math.log(ratio)) / beta)),
  );
}

/**
 * The matrix that shares each rupture's rate between the two bins around its mean loss ratio, keeping the mean.
 * `ratios` has `models` numbers for each rupture, and each model gets its own block of rows.
 */
export function depositMatrix(ratios: Float64Array, models: number): SparseColumns {
  const rows = new Uint32Array(2 * ratios.length);
  const values = new Float32Array(2 * ratios.length);
  for (let i = 0; i < ratios.length; i++) {
    const bin = binOf(ratios[i]);
    const upper = upperShare(ratios[i], bin);
    rows[2 * i] = (i % models) * BINS + bin;
    rows[2 * i + 1] = rows[2 * i] + 1;
    values[2 * i] = lowerShare(ratios[i], upper);
    values[2 * i + 1] = upper;
  }
  const starts = new Uint32Array(ratios.length / models + 1).map((_, rupture) => 2 * models * rupture);
  return { rowCount: models * BINS, starts, rows, values };
}

/** Loss levels are multiplied out in blocks of so many, as they are needed: most lie far from any loss that is asked for. */
const BLOCK = 8;

/** A column for each of `columns`, without its numbers below `least`. */
function binMatrix(columns: readonly Float64Array[], least: number): SparseColumns {
  const starts = new Uint32Array(columns.length + 1);
  const rows: number[] = [];
  const values: number[] = [];
  columns.forEach((column, i) => {
    column.forEach((value, bin) => {
      if (value < least) return;
      rows.push(bin);
      values.push(value);
    });
    starts[i + 1] = rows.length;
  });
  return { rowCount: BINS, starts, rows: Uint32Array.from(rows), values: Float32Array.from(values) };
}

/** For each block, a column for each loss level with each bin's chance of reaching it. The last has the bins' means. */
function exceedanceMatrices(): SparseColumns[] {
  const chances = binChances(
    Array.from({ length: LEVELS }, (_, level) => Math.exp(LEAST + level * LEVEL_STEP)),
  );
  const blocks = Array.from({ length: Math.ceil(LEVELS / BLOCK) }, (_, block) =>
    binMatrix(chances.slice(block * BLOCK, (block + 1) * BLOCK), NEGLIGIBLE),
  );
  return [...blocks, binMatrix([BIN_MEANS], 0)];
}

/** One lane's curve, in units of the portfolio's value. */
export interface GriddedCurves {
  expectedAnnualLoss(lane: number): number;
  /** At the rate with that index. */
  lossAt(lane: number, index: number): number;
}

let exceedance: SparseColumns[] | undefined;

/**
 * The curves of one block of deposited rates, which must not change while they are in use. The search for each of the
 * `rates` starts at its entry of `levels`, where the last one ended. That saves time, and changes no result.
 */
export function griddedCurves(
  deposits: Float64Array,
  kernels: LaneKernels,
  rates: readonly number[],
  levels: Int32Array = new Int32Array(rates.length),
): GriddedCurves {
  const { lanes } = kernels;
  const matrices = (exceedance ??= exceedanceMatrices());
  const blocks = new Array<Float64Array | undefined>(matrices.length).fill(undefined);
  const blockAt = (block: number): Float64Array =>
    (blocks[block] ??= kernels.gather(matrices[block], deposits));
  const rateAt = (level: number, lane: number): number =>
    blockAt(Math.floor(level / BLOCK))[(level % BLOCK) * lanes + lane];
  return {
    expectedAnnualLoss: (lane) => blockAt(matrices.length - 1)[lane],

    lossAt(lane, index) {
      const rate = rates[index];
      let level = levels[index] || LEVELS >> 1;
      while (level > 1 && rateAt(level, lane) <= rate) level--;
      while (level < LEVELS - 3 && rateAt(level + 1, lane) > rate) level++;
      levels[index] = level;
      if (rateAt(level, lane) <= rate) return 0;
      const crossing = cubicCrossing(
        rateAt(level - 1, lane),
        rateAt(level, lane),
        rateAt(level + 1, lane),
        rateAt(level + 2, lane),
        rate,
      );
      return Math.exp(LEAST + (level + crossing) * LEVEL_STEP);
    },
  };
}

/** Where, from 0 to 1, the cubic through values at −1, 0, 1 and 2 falls to `target`. */
function cubicCrossing(before: number, from: number, to: number, after: number, target: number): number {
  const square = (before + to) / 2 - from;
  const cube = (after - before) / 6 + (from - to) / 2;
  const slope = to - from - square - cube;
  let u = (target - from) / (to - from);
  for (let i = 0; i < 2; i++) {
    const next =
      u - (from - target + u * (slope + u * (square + u * cube))) / (slope + u * (2 * square + 3 * u * cube));
    if (next >= 0 && next <= 1) u = next;
  }
  return Math.min(u, 1);
}
