// From the mean loss of each rupture to the portfolio's exceedance curve.
import { checkNumber } from "../core/checks.js";
import { withReport } from "../core/display.js";
import { exceedanceChance } from "../hazard/exceedance.js";
import { solveIncreasing } from "../stats/solve.js";
import { sum } from "../stats/sum.js";

export interface RuptureLoss {
  /** Per year. */
  readonly rate: number;
  /** Of the whole portfolio. */
  readonly meanLoss: number;
}

/** How often a portfolio's loss in one earthquake reaches each size: the least that a curve of one's own must have. */
export interface LossCurve {
  /** @deprecated Use the `eal` of a computed curve. */
  readonly expectedAnnualLoss: number;
  /** The yearly rate of a loss of at least `loss`. */
  rateAt(loss: number): number;
  /** @deprecated It takes a rate, not a return period. Use `lossAtRate` or `lossAtReturnPeriod`. */
  lossAt(rate: number): number;
}

/** A loss curve as quaketree computes it. */
export interface ComputedLossCurve extends LossCurve {
  /** The expected annual loss. */
  readonly eal: number;
  /** The loss that is reached `rate` times a year. It is 0 where losses are rarer than that. */
  lossAtRate(rate: number): number;
  /** The loss that is reached once in `years` on average. It is 0 where losses are rarer than that. */
  lossAtReturnPeriod(years: number): number;
}

/** The coefficients of equation 4. */
export interface VariationFit {
  readonly c1: number;
  readonly c2: number;
}

const PAPER: VariationFit = { c1: 0.9832, c2: -0.117 };

/** The coefficient of variation of the loss in one rupture: the regression of Porter, Milner and Field, equation 4. */
export function lossVariation(meanLoss: number, value: number, { c1, c2 }: VariationFit = PAPER): number {
  return c1 * ((1000 * meanLoss) / value) ** c2;
}

/** The log median and log deviation of the loss in a rupture: Porter, Milner and Field, equations 5 and 6. */
export function lossDistribution(
  meanLoss: number,
  value: number,
  fit?: VariationFit,
): { lnMedian: number; beta: number } {
  const variance = Math.log1p(lossVariation(meanLoss, value, fit) ** 2);
  return { lnMedian: Math.log(meanLoss) - variance / 2, beta: Math.sqrt(variance) };
}

const RETURN_PERIODS_SHOWN = [100, 250, 1000, 2500];

/**
 * The exceedance curve of ruptures with known mean losses, for a portfolio whose replacement cost is `value`.
 *
 * @example
 * lossCurve([{ rate: 0.01, meanLoss: 8e8 }], { value: 483e9 }).lossAtReturnPeriod(250);
 */
export function lossCurve(
  ruptures: readonly RuptureLoss[],
  { value }: { readonly value: number },
): ComputedLossCurve {
  return lossCurveUnder(ruptures, value, PAPER);
}

/** The same, with other coefficients in equation 4. */
export function lossCurveUnder(
  ruptures: readonly RuptureLoss[],
  value: number,
  fit: VariationFit,
): ComputedLossCurve {
  checkNumber("The portfolio's value", value, { above: 0 });
  ruptures.forEach(({ rate, meanLoss }, i) => {
    checkNumber(`The rate of rupture ${i}`, rate, { atLeast: 0 });
    checkNumber(`The mean loss of rupture ${i}`, meanLoss, { atLeast: 0 });
  });
  const damaging = ruptures
    .filter(({ rate, meanLoss }) => rate > 0 && meanLoss / value > 0)
    .map(({ rate, meanLoss }) => ({ rate, ...lossDistribution(meanLoss, value, fit) }));
  // Porter, Milner and Field, equation 7.
  const rateAtLog = (lnLoss: number): number => {
    let total = 0;
    for (const { rate, lnMedian, beta } of damaging)
      total += rate * exceedanceChance((lnLoss - lnMedian) / beta, Infinity);
    return total;
  };
  const totalRate = rateAtLog(-Infinity);
  const eal = sum(ruptures.map(({ rate, meanLoss }) => rate * meanLoss));

  const curve: ComputedLossCurve = {
    eal,
    expectedAnnualLoss: eal,
    rateAt: (loss) => rateAtLog(Math.log(checkNumber("The loss", loss, { atLeast: 0 }))),
    lossAtRate(rate) {
      if (checkNumber("The rate", rate, { above: 0 }) >= totalRate) return 0;
      // Porter, Milner and Field, equation 8.
      return Math.exp(rootFrom(Math.log(value) - 4, (lnLoss) => Math.log(rate / rateAtLog(lnLoss))));
    },
    lossAtReturnPeriod: (years) =>
      curve.lossAtRate(1 / checkNumber("The return period", years, { above: 0 })),
    lossAt(rate) {
      const loss = curve.lossAtRate(rate);
      if (loss === 0 && rate > 1) {
        console.warn(
          `lossAt(${rate}) is 0, as it takes a rate and no loss happens ${rate} times a year. ` +
            `For the loss once in ${rate} years, call lossAtReturnPeriod(${rate}).`,
        );
      }
      return loss;
    },
  };
  return withReport(curve, () => ({
    title: "Loss curve",
    columns: ["Measure", "Loss"],
    rows: [
      ["Expected in a year", eal],
      ...RETURN_PERIODS_SHOWN.map((years) => [`Once in ${years} years`, curve.lossAtReturnPeriod(years)]),
    ],
  }));
}

/** Where a rising function crosses zero, within a bracket grown from `guess`. */
function rootFrom(guess: number, f: (x: number) => number): number {
  let step = f(guess) < 0 ? 1 : -1;
  let near = guess;
  for (; step * f(near + step) < 0; step *= 2) near += step;
  return solveIncreasing(f, Math.min(near, near + step), Math.max(near, near + step));
}
