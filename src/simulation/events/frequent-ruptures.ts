// Importance sampling of the faults. Their ruptures are drawn from one Poisson process that is busier than any
// model, and each model weighs a year by its likelihood ratio. So all models have the very same earthquakes.
import { weightedDrawer } from "../../hazard/rupture-list.js";
import type { Random } from "../../stats/random.js";
import { sum } from "../../stats/sum.js";
import { poissonVariate } from "../../stats/variates.js";
import { ruptureDrawer, type FaultRupture, type Processes } from "./fault-ruptures.js";
import { DAYS_PER_YEAR, type SourceModel } from "./types.js";

/** The ruptures drawn in a year, on all faults. With more, many years would be spent on unlikely pairs. */
const DRAWN_RATE = 0.2;

export const longTermRate = ({ faults }: SourceModel): number =>
  sum(faults.map(({ recurrence = Infinity }) => 1 / recurrence));

/** How many times as often as in the long term the faults' ruptures are drawn. */
export const oversampling = (sources: SourceModel): number =>
  Math.max(1, DRAWN_RATE / (longTermRate(sources) || DRAWN_RATE));

/** By fault, a year. */
function drawnRates(sources: SourceModel): number[] {
  const factor = oversampling(sources);
  return sources.faults.map(({ recurrence = Infinity }) => factor / recurrence);
}

/** Draws a year's ruptures, in order of time. */
export function frequentRuptures(sources: SourceModel): (random: Random) => FaultRupture[] {
  const { total, draw } = weightedDrawer(Float64Array.from(drawnRates(sources)));
  const drawRupture = ruptureDrawer(sources);
  return (random) => {
    const ruptures: FaultRupture[] = [];
    for (let left = poissonVariate(random, total); left > 0; left--)
      ruptures.push(drawRupture(random, draw(random())));
    return ruptures.sort((a, b) => a.day - b.day);
  };
}

/** The log of the density of a year's ruptures: the hazard at each, times the chance of none in between. */
function logDensity(processes: Processes, ruptures: readonly FaultRupture[]): number {
  let total = 0;
  processes.forEach((process, own) => {
    if (!process) return;
    let [clock, today] = [process.start, 0];
    for (const { fault, day } of ruptures) {
      const before = process.run(clock, (day - today) / DAYS_PER_YEAR);
      total += process.logQuiet(clock, before) + (fault === own ? Math.log(process.hazard(before)) : 0);
      [clock, today] = [process.after(before, fault), day];
    }
    total += process.logQuiet(clock, process.run(clock, 1 - today / DAYS_PER_YEAR));
  });
  return total;
}

/** How much likelier a year's ruptures, in order of time, are under `processes` than as they were drawn. */
export function likelihoodRatio(
  sources: SourceModel,
  processes: Processes,
): (ruptures: readonly FaultRupture[]) => number {
  const rates = drawnRates(sources);
  const ratioOf = (ruptures: readonly FaultRupture[]): number =>
    Math.exp(
      logDensity(processes, ruptures) + sum(rates) - sum(ruptures.map(({ fault }) => Math.log(rates[fault]))),
    );
  const ifQuiet = ratioOf([]);
  return (ruptures) => (ruptures.length === 0 ? ifQuiet : ratioOf(ruptures));
}
