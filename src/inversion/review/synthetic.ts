import { formatPercent } from "../../core/text.js";
import { participationRates } from "../../geo/chains.js";
import { spreadOf, spreadsOf, type SolutionSpread } from "../spread.js";
import type { SparseSystem } from "../types.js";
import { effectCase, withCheckReport, type InversionCheck, type Reviewer, type RunSet } from "./check.js";

/** Shares of the generating model's values that lie within the range of so many runs. */
export interface SyntheticCoverage {
  readonly runs: number;
  /** Of rupture rates: from 5% to 95% of the runs, and from the least to the most. */
  readonly rates: number;
  readonly ratesInWholeRange: number;
  /** Of sections' participation rates, from 5% to 95%. */
  readonly participation: number;
  /** From 5% to 95% of a second set on the real data. It has no bias, so it shows what the test can reach. */
  readonly control: { readonly rates: number; readonly participation: number };
}

export interface SyntheticCheck extends InversionCheck<"synthetic"> {
  /** The last is of all the runs. */
  readonly coverage: readonly SyntheticCoverage[];
  /** The fewest of those runs whose whole range, or 5% to 95% range, holds 90% of the rates. */
  readonly runsNeeded: { readonly wholeRange?: number; readonly centralRange?: number };
  /** The generating model's is 0. */
  readonly energy: SolutionSpread;
  /**
   * How far the median section's participation rate is from the generating model's, as a share of it: in the mean
   * of the runs, in that of the control, and at the true minimum. What the minimum removes is the annealer's.
   */
  readonly bias: { readonly runs: number; readonly control: number; readonly minimum: number };
}

const HOPED_FOR = 0.9;
const ROUNDING = 1e-9;
const SIZES = [2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 1000];

/** A value that is the same in the model and in every run, as at the waterlevel, is no test and does not count. */
export function shareWithin(
  truth: Float64Array,
  spreads: readonly SolutionSpread[],
  ends: "central" | "whole",
): number {
  let [within, counted] = [0, 0];
  spreads.forEach(({ least, low, high, most }, i) => {
    const slack = ROUNDING * truth[i];
    if (least >= truth[i] - slack && most <= truth[i] + slack) return;
    const [from, to] = ends === "central" ? [low, high] : [least, most];
    within += Number(truth[i] >= from - slack && truth[i] <= to + slack);
    counted++;
  });
  return counted > 0 ? within / counted : 1;
}

/** Data that the reference's mean fits exactly. An upper bound is no datum, and moves only if that mean breaks it. */
export function syntheticSystem({ system, reference }: Pick<Reviewer, "system" | "reference">): SparseSystem {
  const targets = reference.mean.modelled.map((value, row) =>
    system.isBound[row] ? Math.max(value, system.targets[row]) : value,
  );
  return { ...system, targets };
}

function coverageOf(
  rates: Float64Array,
  participation: Float64Array,
  set: RunSet,
  control: RunSet,
): SyntheticCoverage[] {
  const count = set.solutions.length;
  return [...SIZES.filter((size) => size < count), count].map((runs) => {
    const [own, ofControl] = [set, control].map((each) => {
      const spreads = spreadsOf(each.solutions.slice(0, runs).map((solution) => solution.rates));
      return {
        rates: shareWithin(rates, spreads, "central"),
        ratesInWholeRange: shareWithin(rates, spreads, "whole"),
        participation: shareWithin(participation, spreadsOf(each.participation.slice(0, runs)), "central"),
      };
    });
    return { runs, ...own, control: { rates: ofControl.rates, participation: ofControl.participation } };
  });
}

/** Whether the runs of `set`, on the synthetic data, bracket the reference's mean as those of `control` do. */
export async function checkSynthetic(
  reviewer: Reviewer,
  set: RunSet,
  control: RunSet,
): Promise<SyntheticCheck> {
  const { system, reference, effects } = reviewer;
  const { rates } = reference.mean;
  const participationOf = (own: Float64Array): Float64Array =>
    participationRates(system.ruptures.chains, own, system.ruptures.sections.length);
  const participation = participationOf(rates);
  const coverage = coverageOf(rates, participation, set, control);
  const runsNeeded = {
    wholeRange: coverage.find(({ ratesInWholeRange }) => ratesInWholeRange >= HOPED_FOR)?.runs,
    centralRange: coverage.find((size) => size.rates >= HOPED_FOR)?.runs,
  };
  const minimum = await reviewer.minimize(syntheticSystem(reviewer), set.mean.rates);
  const biasOf = (solution: { readonly rates: Float64Array }): number => {
    const errors = participationOf(solution.rates).map((rate, i) => Math.abs(rate / participation[i] - 1));
    return spreadOf(errors.filter((_, i) => participation[i] > 0)).median;
  };
  const bias = { runs: biasOf(set.mean), control: biasOf(control.mean), minimum: biasOf(minimum) };
  const all = coverage[coverage.length - 1];
  const baseline = [effects(rates)];
  return withCheckReport<SyntheticCheck>(
    {
      check: "synthetic",
      title: "Synthetic data",
      finding:
        `The 5% to 95% range of ${all.runs} runs holds ${formatPercent(all.participation, 0)} of the generating ` +
        `participation rates, against ${formatPercent(all.control.participation, 0)} in the control.`,
      baseline: "the generating model",
      effects: [
        effectCase("runs on synthetic data", set.outputs, baseline),
        effectCase("their true minimum", [effects(minimum.rates)], baseline),
        effectCase("control", control.outputs, baseline),
      ],
      coverage,
      runsNeeded,
      energy: spreadOf(set.solutions.map(({ energy }) => energy)),
      bias,
    },
    {
      columns: [
        "Runs",
        "Participation rates",
        "In the control",
        "Rupture rates",
        "In the control",
        "In the whole range",
      ],
      rows: coverage.map(({ runs, participation, rates, ratesInWholeRange, control }) => [
        runs,
        ...[participation, control.participation, rates, control.rates, ratesInWholeRange].map((share) =>
          formatPercent(share),
        ),
      ]),
      notes: [
        "All columns but the last count the generating values from 5% to 95% of the runs. " +
          "The control is a second set of runs on the real data.",
        `The median section's participation rate is off by ${formatPercent(bias.runs)} in the mean of the runs, by ` +
          `${formatPercent(bias.control)} in the control, and by ${formatPercent(bias.minimum, 2)} at the true minimum.`,
      ],
    },
  );
}
