import { checkNumber } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { carryingYears, fewYears, withCure } from "./few-years.js";
import {
  lossAtRank,
  lossReached,
  meanOfWorst,
  ranked,
  weighted,
  type Losses,
  type YearSample,
} from "./year-sample.js";

/** A simulated figure. */
export interface SimulatedEstimate {
  readonly value: number;
  readonly standardError: number;
  /** Set where too few simulated years carry the figure for it, or its error, to be trusted. */
  readonly warning?: string;
}

/** What the simulated years say of one loss. */
export interface LossMetrics {
  /** The loss in each year, those without any too. With importance sampling, in each year that was kept. */
  readonly annual: Float64Array;
  /** With importance sampling: the number of each year in `annual`, and how many simulated years it stands for. */
  readonly kept?: Int32Array;
  readonly weights?: Float64Array;
  /** The expected annual loss: the average over the years. */
  readonly eal: SimulatedEstimate;
  /** @deprecated Use `eal`. */
  readonly average: SimulatedEstimate;
  /** The loss that one year in `returnPeriod` reaches. */
  lossAt(returnPeriod: number): SimulatedEstimate;
  /** The mean loss of the worst years, one in `returnPeriod`. */
  tailMean(returnPeriod: number): SimulatedEstimate;
  /** The chance that a year's loss is above `loss`. */
  exceedance(loss: number): SimulatedEstimate;
}

export const PERIODS_SHOWN = [200, 2500];

export function checkReturnPeriod(returnPeriod: number, years: number): number {
  if (checkNumber("The return period", returnPeriod, { atLeast: 1 }) <= years / 2) return returnPeriod;
  throw new InputError(
    `${formatCount(years)} years are too few for a return period of ${formatCount(returnPeriod)}. ` +
      "Simulate at least twice as many years as the return period.",
  );
}

/** The mean over `years`, of which those beyond `terms` count 0. Where none differ, one more year might give `most`. */
function meanOf(terms: Float64Array, years: number, most: number): SimulatedEstimate {
  const value = sum(terms) / years;
  const squares = sum(terms.map((term) => (term - value) ** 2)) + (years - terms.length) * value ** 2;
  return { value, standardError: Math.sqrt(squares / (years - 1) / years) || most / years };
}

export function withWarnings(
  { value, standardError }: SimulatedEstimate,
  ...warnings: readonly (string | undefined)[]
): SimulatedEstimate {
  const warning = warnings.filter((each) => each !== undefined).join(" ");
  return { value, standardError, ...(warning && { warning }) };
}

/**
 * Iacoletti, Cremen and Galasso (2023), loss metrics: the average, and the aggregate exceedance curve.
 * `caution` is a warning that holds for every figure.
 */
export function lossMetrics(sample: YearSample, title: string, caution?: string): LossMetrics {
  const { years, value: assetValue, ...kept } = sample;
  let sorted: Losses | undefined;
  const worst = (): Losses => (sorted ??= ranked(sample));
  const checked = (subject: string, estimate: SimulatedEstimate, edge?: number): SimulatedEstimate =>
    withWarnings(estimate, caution, fewYears(subject, carryingYears(sample, edge)));
  const eal = checked("The average annual loss", meanOf(weighted(sample), years, assetValue));
  const metrics: LossMetrics = {
    ...kept,
    eal,
    average: eal,
    lossAt(returnPeriod) {
      const count = years / checkReturnPeriod(returnPeriod, years);
      const value = lossReached(sample, worst(), count);
      // The number of years above the true loss is binomial. Two deviations either way span four errors.
      const deviation = sample.weights
        ? years *
          meanOf(
            weighted(sample, (loss) => +(loss >= value)),
            years,
            1,
          ).standardError
        : Math.sqrt(count * (1 - count / years));
      const span = lossAtRank(worst(), count - 2 * deviation) - lossAtRank(worst(), count + 2 * deviation);
      return checked(`The ${formatCount(returnPeriod)}-year loss`, { value, standardError: span / 4 }, value);
    },
    tailMean(returnPeriod) {
      const edge = metrics.lossAt(returnPeriod).value;
      // To first order, the error of the edge does not move the tail's mean.
      const excesses = weighted(sample, (loss) => returnPeriod * Math.max(loss - edge, 0));
      const { standardError } = meanOf(excesses, years, returnPeriod * Math.max(assetValue - edge, 0));
      const value = meanOfWorst(worst(), years / returnPeriod);
      return checked(`The ${formatCount(returnPeriod)}-year tail mean`, { value, standardError }, edge);
    },
    exceedance(loss) {
      checkNumber("The loss", loss, { atLeast: 0 });
      return checked(
        "The chance",
        meanOf(
          weighted(sample, (each) => +(each > loss)),
          years,
          1,
        ),
        loss,
      );
    },
  };
  return withReport(metrics, () => {
    const rows = [
      ["Average of a year", eal] as const,
      ...PERIODS_SHOWN.filter((period) => period <= years / 2).flatMap((period) => [
        [`Once in ${formatCount(period)} years`, metrics.lossAt(period)] as const,
        ["Mean from there up", metrics.tailMean(period)] as const,
      ]),
    ];
    const own = rows.map(([, { warning }]) => warning?.slice(caution?.length).trim() || undefined);
    return {
      title,
      columns: ["Measure", "Loss (millions)", "Standard error"],
      rows: rows.map(([name, { value, standardError }]) => [name, value / 1e6, standardError / 1e6]),
      notes: [
        `From ${formatCount(years)} simulated years.`,
        ...withCure([caution, ...own], !!sample.weights),
      ],
    };
  });
}
