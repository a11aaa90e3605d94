// One asset's loss curve from the hazard curve at its site, on the bins of OpenQuake's classical_risk.
import { betaSurvival } from "../stats/beta.js";
import { normalCdf } from "../stats/gaussian.js";
import { interpolate } from "../stats/interpolate.js";
import type { LossRatioScatter, VulnerabilityCurve } from "./types.js";

/** The curve without the points whose mean loss ratio repeats the one before. */
export function withoutRepeats(curve: VulnerabilityCurve): VulnerabilityCurve {
  const { measure, intensities, lossRatios, scatter } = curve;
  const kept = (list: readonly number[]): number[] =>
    list.filter((_, i) => lossRatios[i] !== lossRatios[i - 1]);
  return {
    measure,
    intensities: kept(intensities),
    lossRatios: kept(lossRatios),
    ...(scatter && { scatter: { ...scatter, variations: kept(scatter.variations) } }),
  };
}

/** The curve's mean loss ratios with 0 and 1 (unless they pass it), and each interval between them cut into `steps`. */
export function lossRatioGrid({ lossRatios }: VulnerabilityCurve, steps: number): number[] {
  const ends = [
    ...(lossRatios.includes(0) ? [] : [0]),
    ...lossRatios,
    ...(lossRatios.some((ratio) => ratio >= 1) ? [] : [1]),
  ];
  return ends.flatMap((from, i) =>
    i + 1 < ends.length
      ? Array.from({ length: steps }, (_, step) => from + step * ((ends[i + 1] - from) / steps))
      : [from],
  );
}

/** Each intensity stands for a bin that reaches halfway to its neighbours. */
function intensityEdges({ intensities }: VulnerabilityCurve): number[] {
  const last = intensities.length - 1;
  return [
    Math.max(0, intensities[0] - (intensities[1] - intensities[0]) / 2),
    ...intensities.slice(1).map((intensity, i) => (intensities[i] + intensity) / 2),
    intensities[last] + (intensities[last] - intensities[last - 1]) / 2,
  ];
}

function chanceOfExceeding(
  ratio: number,
  mean: number,
  variation: number,
  distribution?: LossRatioScatter["distribution"],
): number {
  if (mean === 0 || variation === 0) return mean > 0 && ratio <= mean ? 1 : 0;
  if (distribution === "beta") {
    const size = (1 - mean) / (mean * variation ** 2) - 1;
    // At the greatest variation, the loss is total or nil.
    if (size <= 0) return ratio < 1 ? mean : 0;
    return betaSurvival(ratio, mean * size, (1 - mean) * size);
  }
  const variance = Math.log1p(variation ** 2);
  return normalCdf((Math.log(mean / ratio) - variance / 2) / Math.sqrt(variance));
}

/** Years: those to which the hazard's probabilities refer, and those to which the losses' do. */
export interface InvestigationTimes {
  readonly hazard: number;
  readonly risk: number;
}

/** A certain exceedance would have an infinite rate. */
const NEARLY_CERTAIN = 1 - Number.EPSILON / 2;

/**
 * Gives the function from the probabilities of exceeding `levels` of shaking to those of exceeding the loss `ratios`.
 * Shaking beyond the last level, or the last bin, causes no loss.
 */
export function lossConvolution(
  curve: VulnerabilityCurve,
  levels: readonly number[],
  ratios: readonly number[],
  times: InvestigationTimes,
): (poes: ArrayLike<number>) => Float64Array {
  const { lossRatios: means, scatter } = curve;
  const edges = intensityEdges(curve);
  const chances = ratios.map((ratio) =>
    Float64Array.from(means, (mean, bin) =>
      chanceOfExceeding(ratio, mean, scatter?.variations[bin] ?? 0, scatter?.distribution),
    ),
  );
  const rates = new Float64Array(edges.length);
  return (poes) => {
    for (let i = 0; i < edges.length; i++)
      rates[i] = -Math.log1p(-Math.min(interpolate(levels, poes, edges[i]), NEARLY_CERTAIN)) / times.hazard;
    const exceedances = new Float64Array(ratios.length);
    for (let i = 0; i < ratios.length; i++) {
      let rate = 0;
      for (let bin = 0; bin < means.length; bin++) rate += (rates[bin] - rates[bin + 1]) * chances[i][bin];
      exceedances[i] = -Math.expm1(-times.risk * rate);
    }
    return exceedances;
  };
}

/** The area under a curve of probabilities, by the trapezoid rule. */
export function averageLossRatio(ratios: readonly number[], poes: ArrayLike<number>): number {
  let area = 0;
  for (let i = 1; i < ratios.length; i++) area += ((ratios[i] - ratios[i - 1]) * (poes[i] + poes[i - 1])) / 2;
  return area;
}

/** The largest loss ratio that is exceeded with the probability `poe`: linear between the curve's points. */
export function conditionalLossRatio(
  ratios: readonly number[],
  poes: ArrayLike<number>,
  poe: number,
): number {
  let last = ratios.length - 1;
  while (last >= 0 && poes[last] < poe) last--;
  if (last < 0) return 0;
  if (last === ratios.length - 1) return ratios[last];
  return (
    ratios[last] + ((ratios[last + 1] - ratios[last]) * (poes[last] - poe)) / (poes[last] - poes[last + 1])
  );
}
