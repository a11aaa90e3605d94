// The leaves that share a fault model, a deformation model and a magnitude relation share their ruptures' mean
// losses. Among them, the seismicities are the lanes of every product.
import { gainKernel, laneRates } from "../../faults/lane-gains.js";
import { SIMD_LANES, simdKernels } from "../../inversion/simd-lanes.js";
import { BINS, depositMatrix, griddedCurves, type GriddedCurves } from "../../risk/loss-grid.js";
import { SCALINGS } from "../../sources/scaling.js";
import { plainKernels } from "../../stats/lanes.js";
import { faultSystem } from "../fault-system.js";
import { fitRates, type RateMisfit } from "../fit-rates.js";
import { regionalRatesUnder } from "../regional-rates.js";
import { gridRuptureRate } from "../ruptures.js";
import type { ForecastChoices, Seismicity } from "../types.js";
import { faultRatios } from "./fault-ratios.js";
import type { Prepared } from "./prepare.js";

/** Leaves by column: each one's place among `forecasts`, and among the prepared shakings. */
export interface LeafColumns {
  readonly forecasts: readonly ForecastChoices[];
  readonly forecastOf: Uint32Array;
  readonly shakingOf: Uint32Array;
}

/** Leaves with the same `groupOf`, and the yearly rates at which their losses are wanted. */
export interface Group extends LeafColumns {
  readonly rates: readonly number[];
}

/** Each leaf's results start with these, and go on with the loss at each rate. */
export const LEADING_RESULTS = ["slipMedian", "slip90", "magnitudeMedian", "eal"] as const;

export const groupOf = ({ faultModel, deformation, scaling }: ForecastChoices): string =>
  `${faultModel} ${deformation} ${SCALINGS[scaling].relation}`;

const seismicityKey = ({ m5Rate, mmax, spatialPdf }: Seismicity): string => `${m5Rate} ${mmax} ${spatialPdf}`;

/** The lists of `items` that have the same key, in order of first appearance. */
export function partition<T>(items: Iterable<T>, keyOf: (item: T) => string | number): T[][] {
  const lists = new Map<string | number, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!lists.has(key)) lists.set(key, []);
    lists.get(key)?.push(item);
  }
  return [...lists.values()];
}

function addTo(sums: Float64Array, added: Float64Array): Float64Array {
  for (let i = 0; i < sums.length; i++) sums[i] += added[i];
  return sums;
}

function writeLeaf(
  results: Float64Array,
  at: number,
  width: number,
  { slipMedian, slip90, magnitudeMedian }: RateMisfit,
  curves: GriddedCurves,
  lane: number,
  value: number,
): void {
  results[at] = slipMedian;
  results[at + 1] = slip90;
  results[at + 2] = magnitudeMedian;
  results[at + 3] = value * curves.expectedAnnualLoss(lane);
  for (let i = LEADING_RESULTS.length; i < width; i++)
    results[at + i] = value * curves.lossAt(lane, i - LEADING_RESULTS.length);
}

/** The function that evaluates a group. A leaf's numbers do not depend on which others are in it. */
export function groupEvaluator(prepared: Prepared): (group: Group) => Float64Array {
  const { grid, portfolio, period, background, seismicities } = prepared;
  const kernels = (seismicities.length === SIMD_LANES && simdKernels()) || plainKernels(seismicities.length);
  const laneOf = new Map(seismicities.map((each, lane) => [seismicityKey(each), lane]));
  const { lanes } = kernels;
  const gains = gainKernel();
  const ratiosOf = faultRatios(prepared);
  const gridDeposit = depositMatrix(background.ratios, prepared.shakings.length);
  const block = (deposits: Float64Array, index: number): Float64Array =>
    deposits.subarray(index * BINS * lanes, (index + 1) * BINS * lanes);

  return ({ forecasts, forecastOf, shakingOf, rates }: Group): Float64Array => {
    const { model, startRates, chances } = prepared.faults[forecasts[0].faultModel];
    const system = faultSystem(
      model,
      model.deformations[forecasts[0].deformation],
      SCALINGS[forecasts[0].scaling].relation,
    );
    const regionals = regionalRatesUnder(system, grid, seismicities);
    const gridRates = new Float64Array(background.ruptures.length * lanes);
    background.ruptures.forEach((rupture, index) => {
      for (let lane = 0; lane < lanes; lane++)
        gridRates[index * lanes + lane] =
          gridRuptureRate(grid, regionals[lane], rupture) / background.chances[index];
    });
    const gridDeposits = kernels.scatter(gridDeposit, gridRates);

    const entries = forecasts.map((forecast) => ({
      forecast,
      lane: laneOf.get(seismicityKey(forecast)) as number,
      rows: [] as number[],
    }));
    forecastOf.forEach((forecast, row) => entries[forecast].rows.push(row));
    const shakings = [...new Set(shakingOf)];
    const faultDeposit = depositMatrix(ratiosOf(forecasts[0], system, shakings), shakings.length);
    const levels = prepared.shakings.map(() => new Int32Array(rates.length));
    const width = LEADING_RESULTS.length + rates.length;
    const results = new Float64Array(forecastOf.length * width);

    for (const sameFit of partition(entries, ({ forecast }) => `${forecast.scaling} ${forecast.slip}`)) {
      const { scaling, slip } = sameFit[0].forecast;
      const fit = fitRates(system, startRates, { scaling, slip, regionals, kernels });
      const misfits = regionals.map((_, lane) => fit.misfit(lane));
      const ratesAt = laneRates(system, { rates: fit.x, chances }, period, kernels, gains);

      for (const sameRates of partition(sameFit, ({ forecast }) => forecast.probability)) {
        const { probability } = sameRates[0].forecast;
        const onFaults = kernels.scatter(
          faultDeposit,
          probability === "Poisson" ? fit.x : ratesAt(probability),
        );

        for (const sameShaking of partition(
          sameRates.flatMap(({ rows }) => rows),
          (row) => shakingOf[row],
        )) {
          const shaking = shakingOf[sameShaking[0]];
          const deposits = block(onFaults, shakings.indexOf(shaking));
          const curves = griddedCurves(
            addTo(deposits, block(gridDeposits, shaking)),
            kernels,
            rates,
            levels[shaking],
          );
          for (const row of sameShaking) {
            const { lane } = entries[forecastOf[row]];
            writeLeaf(results, row * width, width, misfits[lane], curves, lane, portfolio.value);
          }
        }
      }
    }
    return results;
  };
}
