import type { Vulnerability } from "../../risk/types.js";
import type { Catalogue } from "../catalogue.js";
import { damageIndex, TAG_FACTORS } from "../damage-index.js";
import type { DamageObservation, TagObservation } from "../observation.js";
import type { Settings } from "../settings.js";
import { areaShaking } from "../simulated/area-means.js";
import { stateChances } from "./damage-states.js";
import { compare, logKernel, type Fit } from "./errors.js";
import { DEFAULT_RADIUS, givenPrediction, modelledSite, vulnerabilityOf } from "./predictions.js";
import { profileAt, profileOf, PROFILE_STEP } from "./profile.js";

type Report = DamageObservation | TagObservation;

/** The thesis's index of each damage state. Grades 4 and 5 are both complete damage. */
const STATE_INDICES = [0, 0.1, 0.3, 0.5, 0.85];
const INDEX_SD = 0.1;
/** Of an index about the user's prediction, which must cover the scatter of shaking too. */
const PREDICTED_INDEX_SD = 0.2;
/** How far the surveyed buildings' strength may be from that of their class, in ln g. */
export const STRENGTH_SD = 0.3;
/** A larger count says no more about the shaking, but would trust the fragility's tails too far. */
const MOST_BUILDINGS = 100;
const LEAST_CHANCE = 1e-6;

/** The log probability of the report, from the chances of the damage states. */
function logChanceOf(report: Report): (chances: readonly number[]) => number {
  const multinomial = (counts: readonly number[], chances: readonly number[]): number => {
    const share = Math.min(1, MOST_BUILDINGS / counts.reduce((a, b) => a + b));
    return share * counts.reduce((total, count, i) => total + count * Math.log(chances[i] + LEAST_CHANCE), 0);
  };
  if (report.kind === "tags") {
    const counts = [report.green, report.yellow, report.red];
    return ([none, slight, moderate, extensive, complete]) =>
      multinomial(counts, [none + slight, moderate, extensive + complete]);
  }
  const { grades, sd = INDEX_SD } = report;
  if (grades) return (chances) => multinomial([...grades.slice(0, 4), grades[4] + grades[5]], chances);
  const index = damageIndex(report, TAG_FACTORS);
  return (chances) => {
    const expected = chances.reduce((total, chance, state) => total + chance * STATE_INDICES[state], 0);
    return -0.5 * ((index - expected) / sd) ** 2;
  };
}

/** The log likelihood of each median shaking on the grid, over the shaking that the buildings really met. Its peak is 0. */
export function damageProfile(
  report: Report,
  vulnerability: Vulnerability,
  scatter: number,
  isHeavyTailed: boolean,
): Float64Array {
  const [chancesAt, logChance] = [stateChances(vulnerability), logChanceOf(report)];
  const logs = profileOf((lnShaking) => logChance(chancesAt(lnShaking)));
  const peak = Math.max(...logs);
  const chances = logs.map((log) => Math.exp(log - peak));
  const kernel = logs.map((_, gap) =>
    Math.exp(logKernel(((gap * PROFILE_STEP) / scatter) ** 2, isHeavyTailed)),
  );
  const profile = logs.map((_, median) => {
    let [total, mass] = [Number.MIN_VALUE, 0];
    for (let met = 0; met < logs.length; met++) {
      total += chances[met] * kernel[Math.abs(met - median)];
      mass += kernel[Math.abs(met - median)];
    }
    return Math.log(total) - Math.log(mass);
  });
  const best = Math.max(...profile);
  return profile.map((log) => log - best);
}

export function damageLikelihood(
  catalogue: Catalogue,
  report: Report,
  { tagFactors }: Settings,
  isHeavyTailed: boolean,
  out: Float64Array,
): Fit {
  if (report.prediction !== undefined) {
    const predictions = givenPrediction(catalogue, report.prediction);
    const sd = report.sd ?? PREDICTED_INDEX_SD;
    return compare(damageIndex(report, tagFactors), predictions, sd, isHeavyTailed, out);
  }
  const [simulation, site] = modelledSite(catalogue, report);
  const vulnerability = vulnerabilityOf(simulation, report.buildingClass);
  const { lnMedians, taus, phi } = areaShaking(
    simulation,
    site,
    report.radius ?? DEFAULT_RADIUS,
    vulnerability.measure,
  );
  const profile = damageProfile(report, vulnerability, Math.hypot(phi, STRENGTH_SD), isHeavyTailed);
  const { eventTerms, eventsPerRupture } = simulation;
  let best = -Infinity;
  for (let rupture = 0, event = 0; rupture < lnMedians.length; rupture++) {
    for (let k = 0; k < eventsPerRupture; k++, event++) {
      out[event] = profileAt(profile, lnMedians[rupture] + taus[rupture] * eventTerms[event]);
      if (out[event] > best) best = out[event];
    }
  }
  return { misfit: Math.sqrt(-2 * best) };
}
