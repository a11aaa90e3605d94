import { normalCdf, normalDensity } from "../stats/gaussian.js";
import { GAUSS_RULE } from "../stats/integrate.js";
import { interpolate } from "../stats/interpolate.js";
import { checkOneCurve } from "./by-magnitude.js";
import type { FragilityModel, Vulnerability, VulnerabilityCurve } from "./types.js";

/**
 * The mean loss ratio under lognormal shaking, from the log of its median in g and its log deviation. The density is
 * that of Porter, Milner and Field, equation 2, with the factor 1/(xβ) that it omits.
 */
export type MeanDamage = (lnMedian: number, sigma: number) => number;

/** The chance of reaching a state is Φ((μ − ln θ)/√(β² + σ²)), with no quadrature. */
function fragilityDamage({ states }: FragilityModel): MeanDamage {
  const steps = states.map(({ median, dispersion, lossRatio }, i) => ({
    lnMedian: Math.log(median),
    variance: dispersion ** 2,
    added: lossRatio - (states[i - 1]?.lossRatio ?? 0),
  }));
  return (lnMedian, sigma) => {
    let ratio = 0;
    for (const step of steps) {
      ratio += step.added * normalCdf((lnMedian - step.lnMedian) / Math.sqrt(step.variance + sigma * sigma));
    }
    return ratio;
  };
}

const slopesOf = (xs: readonly number[], ys: readonly number[]): number[] =>
  xs.map((x, i) => (i + 1 < xs.length ? (ys[i + 1] - ys[i]) / (xs[i + 1] - x) : 0));

/** The curve is a step and a sum of ramps, and the mean of a ramp has a closed form. */
function curveDamage({ intensities, lossRatios }: VulnerabilityCurve): MeanDamage {
  const slopes = slopesOf(intensities, lossRatios);
  const logs = intensities.map(Math.log);
  const bends = slopes.map((slope, i) => slope - (slopes[i - 1] ?? 0));
  return (lnMedian, sigma) => {
    if (sigma === 0) {
      const intensity = Math.exp(lnMedian);
      return intensity < intensities[0] ? 0 : interpolate(intensities, lossRatios, intensity);
    }
    const mean = Math.exp(lnMedian + (sigma * sigma) / 2);
    let ratio = lossRatios[0] * normalCdf((lnMedian - logs[0]) / sigma);
    for (let i = 0; i < logs.length; i++) {
      const z = (lnMedian - logs[i]) / sigma;
      ratio += bends[i] * (mean * normalCdf(z + sigma) - intensities[i] * normalCdf(z));
    }
    return Math.max(0, ratio);
  };
}

/** The mean of a curve's step and ramps over the shaking between two cuts. */
function truncatedCurveDamage({ intensities, lossRatios }: VulnerabilityCurve, cut: number): MeanDamage {
  const slopes = slopesOf(intensities, lossRatios);
  const logs = intensities.map(Math.log);
  const tail = normalCdf(-cut);
  return (lnMedian, sigma) => {
    const mean = Math.exp(lnMedian + (sigma * sigma) / 2);
    const beyond = normalCdf(sigma - cut);
    let ratio = 0;
    for (let i = 0; i < logs.length; i++) {
      const z = Math.min((lnMedian - logs[i]) / sigma, cut);
      if (z <= -cut) break;
      const chance = normalCdf(z) - tail;
      const excess = mean * (normalCdf(z + sigma) - beyond) - intensities[i] * chance;
      ratio += i === 0 ? lossRatios[0] * chance + slopes[0] * excess : (slopes[i] - slopes[i - 1]) * excess;
    }
    return Math.max(0, ratio / (1 - 2 * tail));
  };
}

/** Beyond this many dispersions from its median, a state is reached always or never. */
const SURE = 7.5;
/** The widest panel of the quadrature, in deviations of its integrand. */
const PANEL = 5;

/** Between two cuts the chance of a state is a bivariate normal integral, found by quadrature over ε. */
function truncatedFragilityDamage({ states }: FragilityModel, cut: number): MeanDamage {
  const tail = normalCdf(-cut);
  return (lnMedian, sigma) => {
    let [ratio, before] = [0, 0];
    for (const { median, dispersion, lossRatio } of states) {
      const [middle, width] = [(Math.log(median) - lnMedian) / sigma, dispersion / sigma];
      const from = Math.max(middle - SURE * width, -cut);
      const to = Math.min(Math.max(middle + SURE * width, -cut), cut);
      const panels = Math.ceil(((to - from) * Math.hypot(1, 1 / width)) / PANEL);
      const step = (to - from) / panels;
      let chance = to < cut ? normalCdf(-to) - tail : 0;
      for (let panel = 0; panel < panels; panel++) {
        for (const { at, weight } of GAUSS_RULE) {
          const epsilon = from + (panel + at) * step;
          chance += weight * step * normalDensity(epsilon) * normalCdf((epsilon - middle) / width);
        }
      }
      ratio += (lossRatio - before) * chance;
      before = lossRatio;
    }
    return Math.max(0, ratio / (1 - 2 * tail));
  };
}

/** A cut so far out removes a chance below 1e-15. */
const NO_CUT = 8;

/** `truncation` is the number of deviations at which both tails of the shaking are cut; 0 leaves its median. */
export function meanDamage(vulnerability: Vulnerability, truncation: number = Infinity): MeanDamage {
  checkOneCurve(vulnerability);
  const isFragility = "states" in vulnerability;
  const whole = isFragility ? fragilityDamage(vulnerability) : curveDamage(vulnerability);
  if (truncation >= NO_CUT) return whole;
  const cut = isFragility
    ? truncatedFragilityDamage(vulnerability, truncation)
    : truncatedCurveDamage(vulnerability, truncation);
  return (lnMedian, sigma) => (sigma === 0 || truncation === 0 ? whole(lnMedian, 0) : cut(lnMedian, sigma));
}
