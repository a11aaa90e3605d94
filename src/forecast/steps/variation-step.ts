// Porter, Milner and Field, equation 3, by correlated fields, as a check on the regression of their equation 4.
import { checkNumber } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import { formatCount, formatNumber } from "../../core/text.js";
import { periodOf } from "../../ground-motion/coefficients.js";
import { loadingsAt, withinEventFields } from "../../ground-motion/markhvida18.js";
import { shakeRupture } from "../../hazard/shake-ruptures.js";
import { DamageModel } from "../../risk/accumulation.js";
import { perMagnitude } from "../../risk/by-magnitude.js";
import { meanDamage } from "../../risk/damage.js";
import { fieldMoments, type ShakenSite } from "../../risk/field-moments.js";
import { lossCurveUnder, lossVariation } from "../../risk/loss-curve.js";
import { caseModels, type PortfolioColumns, type ShakingCase } from "../../risk/portfolio-columns.js";
import { asStateFragility } from "../../risk/state-fragility.js";
import { seededRandom } from "../../stats/random.js";
import { sum } from "../../stats/sum.js";
import type { FaultSystem } from "../fault-system.js";
import type { NumberedLoss } from "../losses/rupture-losses.js";
import { systemRuptures } from "../ruptures.js";
import { ruptureName } from "./forecast-step.js";
import type { LossVariation, RuptureVariation } from "./types.js";

export interface LossVariationOptions {
  /** How many within-event fields to draw. The default is 200. */
  readonly fields?: number;
  /** The default is 1. */
  readonly seed?: number;
}

/** One rupture is taken from each of these classes of mean loss, down from the largest. */
const CLASSES = 12;
const CLASSES_A_DECADE = 4;

/** In each class, the fault rupture that adds most to the expected annual loss. */
function chosenRuptures(losses: readonly NumberedLoss[]): number[] {
  const onFaults = losses.filter(
    ({ rupture, rate, meanLoss }) => rupture !== undefined && rate * meanLoss > 0,
  );
  const largest = onFaults.reduce((most, { meanLoss }) => Math.max(most, meanLoss), 0);
  const best: NumberedLoss[] = [];
  for (const loss of onFaults) {
    const place = Math.floor(CLASSES_A_DECADE * Math.log10(largest / loss.meanLoss));
    const rival = best[place];
    if (place < CLASSES && (!rival || loss.rate * loss.meanLoss > rival.rate * rival.meanLoss))
      best[place] = loss;
  }
  return best.flatMap(({ rupture }) => rupture as number);
}

function shakenSites(
  system: FaultSystem,
  portfolio: PortfolioColumns,
  shaking: ShakingCase,
): (rupture: number) => ShakenSite[] {
  const [ruptures, models] = [systemRuptures(system), caseModels(portfolio, shaking)];
  const damages = portfolio.vulnerabilities.map((each) =>
    perMagnitude(each, (own) => new DamageModel(asStateFragility(own))),
  );
  return (rupture) => {
    const { count, sites, lnMedians, sigmas, taus, phis } = shakeRupture(
      ruptures,
      rupture,
      models,
      portfolio,
    );
    return sites.slice(0, count).map((site, i) => ({
      ...{ site, value: portfolio.value * portfolio.shares[site] },
      damage: damages[portfolio.classes[site]](system.magnitudes[rupture]),
      ...{ lnMedian: lnMedians[i], sigma: sigmas[i], tau: taus[i], phi: phis[i] },
    }));
  };
}

/** Equation 4's two coefficients, by least squares on the logarithms. */
function fitted(ruptures: readonly RuptureVariation[], value: number): LossVariation["fit"] {
  const xs = ruptures.map(({ meanLoss }) => Math.log((1000 * meanLoss) / value));
  const ys = ruptures.map(({ variation }) => Math.log(variation));
  const [x, y] = [xs, ys].map((all) => sum(all) / all.length);
  const c2 = sum(xs.map((each, i) => (each - x) * (ys[i] - y))) / sum(xs.map((each) => (each - x) ** 2));
  return { c1: Math.exp(y - c2 * x), c2 };
}

function variationReport({ ruptures, fit, withFit }: LossVariation, fields: number): Report {
  const millions = (loss: number): string => formatNumber(loss / 1e6, 3);
  const estimate = (value: number, error: number, digits: number): string =>
    `${value.toFixed(digits)} ± ${error.toFixed(digits)}`;
  return {
    title: `The loss in single ruptures, from ${formatCount(fields)} correlated fields`,
    columns: [
      "Rupture",
      "Mean (million USD)",
      "Fields' mean over it",
      "Coefficient of variation",
      "Regression's",
    ],
    rows: ruptures.map((row) => [
      row.name,
      row.meanLoss / 1e6,
      estimate(row.fieldMean / row.meanLoss, row.fieldMeanError / row.meanLoss, 2),
      estimate(row.variation, row.variationError, 2),
      row.regression.toFixed(2),
    ]),
    notes: [
      `These give c₁ = ${formatNumber(fit.c1, 3)} and c₂ = ${formatNumber(fit.c2, 2)}; the paper has 0.9832 and -0.117.`,
      `With them the 250-year loss is ${millions(withFit.loss250)}, and the 2,500-year loss ${millions(withFit.loss2500)} million USD.`,
      "± is one standard error. The ruptures share their fields, so their errors go together.",
    ],
  };
}

/** The loss's coefficient of variation in a dozen fault ruptures, whose mean losses span three decades. */
export function variationStep(
  system: FaultSystem,
  losses: readonly NumberedLoss[],
  portfolio: PortfolioColumns,
  shaking: ShakingCase,
  { fields: count = 200, seed = 1 }: LossVariationOptions = {},
): LossVariation {
  checkNumber("fields", count, { whole: true, atLeast: 10 });
  const random = seededRandom(seed);
  const chosen = chosenRuptures(losses);
  if (chosen.length < 2) {
    throw new InputError("Too few fault ruptures damage the portfolio to show how its loss varies.");
  }
  cite("Markhvida, Ceferino and Baker (2018), Earthquake Engineering & Structural Dynamics 47, 1107–1123");
  const loadings = portfolio.measures.map((measure) => loadingsAt(periodOf(measure)));
  const draw = withinEventFields(
    portfolio.places.map(([lon, lat], site) => ({ lon, lat, loadings: loadings[portfolio.measureOf[site]] })),
  );
  const fields = Array.from({ length: count }, () => draw(random));
  const sitesOf = shakenSites(system, portfolio, shaking);
  const meanDamages = portfolio.vulnerabilities.map((each) => perMagnitude(each, meanDamage));

  const ruptures = chosen.map((rupture): RuptureVariation => {
    const sites = sitesOf(rupture);
    const name = `M ${system.magnitudes[rupture].toFixed(1)}, ${ruptureName(system.model, rupture)}`;
    const damages = meanDamages.map((damageAt) => damageAt(system.magnitudes[rupture]));
    const meanLoss = sum(
      sites.map((at) => at.value * damages[portfolio.classes[at.site]](at.lnMedian, at.sigma)),
    );
    const { mean, meanError, variation, variationError } = fieldMoments(sites, fields);
    if (!(variation > 0))
      throw new InputError(`The loss in ${name} is the same in every field. Draw more fields.`);
    const regression = lossVariation(meanLoss, portfolio.value);
    return {
      rupture,
      name,
      meanLoss,
      fieldMean: mean,
      fieldMeanError: meanError,
      variation,
      variationError,
      regression,
    };
  });
  const fit = fitted(ruptures, portfolio.value);
  const [loss250, loss2500] = [250, 2500].map(
    lossCurveUnder(losses, portfolio.value, fit).lossAtReturnPeriod,
  );
  const step = { value: portfolio.value, ruptures, fit, withFit: { loss250, loss2500 } };
  return withReport(step, () => variationReport(step, count));
}
