// Importance sampling of the years. A few are kept by priority sampling, with chances that follow a guess at their
// loss, and are weighted by one over the chance. The weighted years are uncorrelated, so the errors of plain
// sampling apply to them.
import { seededRandom, type Random } from "../../stats/random.js";
import { sum } from "../../stats/sum.js";
import { eventSets } from "../events/event-sets.js";
import { faultProcesses, processKey } from "../events/fault-model.js";
import type { FaultRupture } from "../events/fault-ruptures.js";
import { likelihoodRatio, oversampling } from "../events/frequent-ruptures.js";
import { roughLosses } from "../portfolio/rough-losses.js";
import { eventChoicesOf, type Plan } from "./plan.js";

// These three change the errors and the time, and cannot bias a result.
const ONE_KEPT_IN = 125;
/** The shares of the kept years that follow the loss to the power 0, 1, 2 and 3: from small losses to the tail. */
const SHARES_BY_POWER = [0.05, 0.4, 0.25, 0.3];
/** The guess leaves out the earthquakes that are so much smaller than their year's largest. */
const MAGNITUDE_REACH = 1.5;

/** Beyond the streams of the years themselves. */
const FIRST_STREAM = 2 ** 40;

/** `weights` are the years' long-term weights, and `losses` the guesses at `year × groups + group`. */
function scoresOf(weights: Float64Array, losses: Float64Array): Float64Array {
  const groups = losses.length / weights.length;
  const scores = new Float64Array(weights.length);
  for (let group = 0; group < groups; group++) {
    const terms = weights.slice();
    for (const share of SHARES_BY_POWER) {
      const scale = share / (sum(terms) || 1);
      for (let year = 0; year < terms.length; year++) {
        scores[year] += scale * terms[year];
        terms[year] *= losses[year * groups + group];
      }
    }
  }
  return scores;
}

/** The years of highest priority, in order. Each one's chance of being kept is that given the others' draws. */
function prioritySample(scores: Float64Array, random: Random): { year: number; chance: number }[] {
  const priorities = scores.map((score) => score / random());
  // With fewer than two kept, the weights would have no finite variance.
  const threshold = priorities.toSorted().at(-1 - Math.max(2, Math.ceil(scores.length / ONE_KEPT_IN))) ?? 0;
  return [...scores.keys()]
    .filter((year) => priorities[year] > threshold)
    .map((year) => ({ year, chance: Math.min(1, scores[year] / threshold) }));
}

/** Picks among a block's years. The weights are at `set × kept + year`, for each set of event choices. */
export function yearPicker(
  plan: Plan,
): (firstYear: number, years: number) => { kept: Int32Array; weights: Float64Array } {
  const { sources, advances, groups } = plan;
  const choices = eventChoicesOf(plan);
  const eventsIn = eventSets(plan, [choices.find(({ aftershocks }) => aftershocks === "on") ?? choices[0]]);
  const addLosses = roughLosses(sources, plan.exposure, plan.cells);
  const factor = oversampling(sources);
  const keys = choices.map(processKey);
  const ratios = choices.map((choice) => likelihoodRatio(sources, faultProcesses(sources, choice, advances)));

  return (firstYear, years) => {
    const losses = new Float64Array(years * groups.length);
    const ruptures = Array.from({ length: years }, (_, year) => {
      const [events] = eventsIn(firstYear + year);
      const least = events.reduce((most, { magnitude }) => Math.max(most, magnitude), 0) - MAGNITUDE_REACH;
      const own = losses.subarray(year * groups.length, (year + 1) * groups.length);
      for (const event of events)
        if (event.magnitude > least || event.fault !== undefined) addLosses(event, own);
      return events.filter((event): event is FaultRupture => event.fault !== undefined);
    });
    const scores = scoresOf(new Float64Array(ruptures.map(({ length }) => factor ** -length)), losses);
    const kept = prioritySample(scores, seededRandom(plan.seed, FIRST_STREAM + firstYear));
    const weights = new Float64Array(choices.length * kept.length);
    keys.forEach((key, set) => {
      const [at, first] = [set, keys.indexOf(key)].map((each) => each * kept.length);
      kept.forEach(({ year, chance }, i) => {
        weights[at + i] = first < at ? weights[first + i] : ratios[set](ruptures[year]) / chance;
      });
    });
    return { kept: Int32Array.from(kept, ({ year }) => firstYear + year), weights };
  };
}
