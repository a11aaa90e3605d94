// Fragility that depends on the damage already there: Iacoletti, Cremen and Galasso (2023).
import { checkNumber } from "../core/checks.js";
import { InputError } from "../core/errors.js";
import { normalCdf } from "../stats/gaussian.js";
import { interpolate } from "../stats/interpolate.js";
import { checkOneCurve } from "./by-magnitude.js";
import type { Vulnerability } from "./types.js";

/** A probability that rises with shaking in g: lognormal, or a table that is linear in log intensity and 0 below it. */
export type FragilityCurve =
  | { readonly median: number; readonly dispersion: number }
  | { readonly intensities: readonly number[]; readonly probabilities: readonly number[] };

/** The fragility of a building in each state of damage, from 0 (undamaged) up. */
export interface StateFragility {
  /** "PGA", "SA(0.3)" or "AvgSa(0.3)", with the period in seconds. */
  readonly measure: string;
  /** Repair cost over replacement cost in states 1, 2 and so on. */
  readonly lossRatios: readonly number[];
  /** `transitions[j]` holds the chances that a building in state j reaches at least state j + 1, j + 2 and so on. */
  readonly transitions: readonly (readonly FragilityCurve[])[];
}

/** Of slight, moderate, extensive and complete damage, in the authors' models. */
export const STATE_LOSS_RATIOS: readonly number[] = [0.05, 0.2, 0.6, 1];

function checkCurve(what: string, curve: FragilityCurve): void {
  if ("median" in curve) {
    checkNumber(`${what}: the median`, curve.median, { above: 0 });
    checkNumber(`${what}: the dispersion`, curve.dispersion, { above: 0 });
    return;
  }
  const { intensities, probabilities } = curve;
  if (!intensities?.length || intensities.length !== probabilities?.length) {
    throw new InputError(`${what} needs a median and a dispersion, or as many probabilities as intensities.`);
  }
  intensities.forEach((intensity, i) => {
    checkNumber(`${what}: intensity ${i + 1}`, intensity, { above: intensities[i - 1] ?? 0 });
    checkNumber(`${what}: probability ${i + 1}`, probabilities[i], { atLeast: 0, atMost: 1 });
  });
}

export function checkStateFragility(name: string, { lossRatios, transitions }: StateFragility): void {
  const what = `The fragility "${name}"`;
  const states = lossRatios?.length;
  if (!states || transitions.length !== states || transitions.some((row, j) => row.length !== states - j)) {
    throw new InputError(
      `${what} needs a loss ratio for each damaged state, and a curve from every state to each worse one.`,
    );
  }
  lossRatios.forEach((ratio, i) =>
    checkNumber(`${what}: the loss ratio of state ${i + 1}`, ratio, {
      atLeast: lossRatios[i - 1] ?? 0,
      atMost: 1,
    }),
  );
  transitions.forEach((row, j) =>
    row.forEach((curve, i) => checkCurve(`${what}, state ${j} to ${j + i + 1}`, curve)),
  );
}

/** The curve as a function of log intensity. */
export function chanceOf(curve: FragilityCurve): (lnIntensity: number) => number {
  if ("median" in curve) return (x) => normalCdf((x - Math.log(curve.median)) / curve.dispersion);
  const logs = curve.intensities.map(Math.log);
  return (x) => (x < logs[0] - 1e-9 ? 0 : interpolate(logs, curve.probabilities, x));
}

const CURVE_POINTS = 400;

/**
 * A model that knows nothing of earlier damage, as one that does. Damage then weakens no building, but is not paid
 * for twice: a fragility keeps its worst state, and a curve takes its loss ratio from the value that is left.
 */
export function asStateFragility(model: Vulnerability | StateFragility): StateFragility {
  if ("transitions" in model) return model;
  checkOneCurve(model);
  const { measure } = model;
  if ("states" in model) {
    const curves = model.states.map(({ median, dispersion }) => ({ median, dispersion }));
    return {
      measure,
      lossRatios: model.states.map(({ lossRatio }) => lossRatio),
      transitions: curves.map((_, j) => curves.slice(j)),
    };
  }
  // The curve is linear in intensity, and a fragility in its logarithm, so it takes many more points.
  const last = Math.max(model.intensities[model.intensities.length - 1], 1e-3);
  const first = model.intensities[0] || last * 1e-4;
  const between = Array.from(
    { length: CURVE_POINTS },
    (_, i) => first * (last / first) ** (i / CURVE_POINTS),
  );
  const intensities = [...new Set([...between, ...model.intensities])]
    .filter((x) => x > 0)
    .sort((a, b) => a - b);
  const probabilities = intensities.map((x) => interpolate(model.intensities, model.lossRatios, x));
  return { measure, lossRatios: [1], transitions: [[{ intensities, probabilities }]] };
}

/** The vulnerability of an undamaged building. */
export function undamagedVulnerability({
  measure,
  lossRatios,
  transitions: [curves],
}: StateFragility): Vulnerability {
  if (curves.every((curve) => "median" in curve)) {
    return {
      measure,
      states: curves.map((curve, i) => ({ ...curve, name: `DS${i + 1}`, lossRatio: lossRatios[i] })),
    };
  }
  const levels = curves.flatMap((curve) =>
    "median" in curve
      ? Array.from({ length: 101 }, (_, i) => curve.median * Math.exp(((i - 50) / 10) * curve.dispersion))
      : curve.intensities,
  );
  const intensities = [...new Set(levels)].sort((a, b) => a - b);
  const chances = curves.map(chanceOf);
  const ratioAt = (x: number): number =>
    chances.reduce(
      (total, chance, i) => total + chance(Math.log(x)) * (lossRatios[i] - (lossRatios[i - 1] ?? 0)),
      0,
    );
  return { measure, intensities, lossRatios: intensities.map(ratioAt) };
}
