// The work that all leaves share, done once.
import type { ForecastPeriod } from "../../faults/time-dependence.js";
import { gmmKey } from "../../ground-motion/gmm.js";
import { ownModule } from "../../platform/package-file.js";
import { runInPool, type ThreadOptions, type WorkerSetup } from "../../platform/pool.js";
import type { PortfolioColumns } from "../../risk/portfolio-columns.js";
import { sampledLosses, type LossCase } from "../../risk/sampled/sampled-losses.js";
import type { Thinned } from "../../risk/sampled/thinning.js";
import { gridRuptures } from "../ruptures.js";
import { startRates } from "../start-rates.js";
import type { ForecastInputs, Seismicity, SeismicityGrid } from "../types.js";
import { sampleFaults, sampleGrid, type FaultSample, type Sample } from "./samples.js";

/** What the losses of a forecast's leaves depend on. */
export interface LossInputs {
  readonly portfolio: PortfolioColumns;
  /** The portfolio with other vulnerabilities. They share its samples, and so the fits of the rates. */
  readonly variants?: readonly PortfolioColumns[];
  readonly period: ForecastPeriod;
  /** Those that the leaves choose from. With 18 seismicities, their rates are fitted with SIMD. */
  readonly seismicities: readonly Seismicity[];
  readonly shakings: readonly LossCase[];
}

export interface PreparedGrid extends Thinned {
  /** Each kept rupture's mean loss ratio under each of the shakings. */
  readonly ratios: Float64Array;
}

/** All that a thread needs to evaluate any leaf. */
export interface Prepared extends LossInputs {
  readonly grid: SeismicityGrid;
  readonly faults: Readonly<Record<string, FaultSample>>;
  readonly background: PreparedGrid;
}

export interface Preparation {
  readonly prepared: Prepared;
  /** Of all ruptures, by fault model. */
  readonly startRates: Readonly<Record<string, Float64Array>>;
  readonly gridSample: Sample;
}

type Shared = LossInputs & { readonly sources: ForecastInputs };
type FaultResult = { readonly start: Float64Array; readonly sample: FaultSample };
type GridResult = { readonly sample: Sample; readonly background: PreparedGrid };

function gridLosses(
  grid: SeismicityGrid,
  { ruptures, chances, sites }: Sample,
  { portfolio, variants, shakings }: LossInputs,
): PreparedGrid {
  return {
    ruptures,
    chances,
    ratios: sampledLosses(portfolio, variants)(gridRuptures(grid), sites, shakings, { numbers: ruptures }),
  };
}

/** A task is the name of a fault model, or undefined for the grid. */
const setUp: WorkerSetup<Shared, string | undefined, FaultResult | GridResult> = (shared) => (name) => {
  const { sources, portfolio } = shared;
  if (name === undefined) {
    const sample = sampleGrid(sources, portfolio);
    return { sample, background: gridLosses(sources.grid, sample, shared) };
  }
  const start = startRates(sources, name);
  return { start, sample: sampleFaults(sources.faultModels[name], start, portfolio) };
};
export default setUp;

export async function prepare(
  sources: ForecastInputs,
  inputs: LossInputs,
  options: ThreadOptions,
): Promise<Preparation> {
  const names = Object.keys(sources.faultModels);
  const results = new Map<string | undefined, FaultResult | GridResult>();
  // A model without a solution is the slowest, and comes last in the list.
  const tasks = [...names.toReversed(), undefined];
  const module = ownModule("forecast/losses/prepare");
  await runInPool(
    {
      module,
      setUp,
      shared: { sources, ...inputs },
      tasks,
      onResult: (result, index) => results.set(tasks[index], result),
    },
    options,
  );
  const { sample: gridSample, background } = results.get(undefined) as GridResult;
  const byModel = <T>(part: (result: FaultResult) => T): Record<string, T> =>
    Object.fromEntries(names.map((name) => [name, part(results.get(name) as FaultResult)]));
  return {
    prepared: { ...inputs, grid: sources.grid, faults: byModel(({ sample }) => sample), background },
    startRates: byModel(({ start }) => start),
    gridSample,
  };
}

/** The Idriss rule changes no other model. */
export const shakingKey = ({ gmm, idriss, map, side, variant = 0 }: LossCase): string =>
  `${gmmKey(gmm)} ${gmm === "Idriss14" && idriss} ${map} ${side} ${variant}`;

/** The same ruptures and sites, under other ground-motion models or vulnerabilities. Only those that are new are evaluated. */
export function withShakings(
  { prepared, gridSample }: Preparation,
  shakings: readonly LossCase[],
  variants?: readonly PortfolioColumns[],
): Prepared {
  const known = prepared.shakings.map(shakingKey);
  const added = shakings.filter((shaking) => !known.includes(shakingKey(shaking)));
  const fresh = gridLosses(prepared.grid, gridSample, { ...prepared, variants, shakings: added });
  const ratios = new Float64Array(fresh.ruptures.length * shakings.length);
  shakings.forEach((shaking, column) => {
    const [from, place, width] = added.includes(shaking)
      ? [fresh.ratios, added.indexOf(shaking), added.length]
      : [prepared.background.ratios, known.indexOf(shakingKey(shaking)), known.length];
    for (let i = 0; i < fresh.ruptures.length; i++)
      ratios[i * shakings.length + column] = from[i * width + place];
  });
  return { ...prepared, variants, shakings, background: { ...fresh, ratios } };
}
