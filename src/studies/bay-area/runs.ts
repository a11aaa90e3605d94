import { meanOver, pick } from "../../forecast/segments/branches.js";
import {
  bptChance,
  epicentreSourceChances,
  faultChance,
  memorylessChance,
  poissonChance,
  renewalChance,
} from "../../forecast/segments/probabilities.js";
import { rateSampler } from "../../forecast/segments/rates.js";
import { seededRandom } from "../../stats/random.js";
import {
  ALL_MODELS,
  APERIODICITY,
  BACKGROUND_RATE,
  EMPIRICAL_FACTOR,
  RELATIONS,
  SMALL_EVENT_SHARE,
  START_YEAR,
  WINDOW,
  type BayAreaFault,
  type BayAreaModelName,
} from "./inputs.js";

/** The chances of a large earthquake under each draw of the parameters. Every model meets the same draws. */
export interface Runs {
  readonly background: Float64Array;
  /** By fault, then model. */
  readonly faults: readonly Readonly<Record<BayAreaModelName, Float64Array>>[];
  /** By fault: a uniform number of its own, for picking its model independently of the others'. */
  readonly modelDraws: readonly Float64Array[];
}

/** `lastSlips` is in metres, by segment. On a fault without them, the time-predictable model is BPT. */
export function drawRuns(
  faults: readonly BayAreaFault[],
  count: number,
  seed: number,
  lastSlips: Readonly<Record<string, number | undefined>>,
): Runs {
  const column = (): Float64Array => new Float64Array(count);
  const runs = {
    background: column(),
    faults: faults.map(
      () => Object.fromEntries(ALL_MODELS.map((model) => [model, column()])) as Runs["faults"][0],
    ),
    modelDraws: faults.map(column),
  };
  const samplers = faults.map((fault) => rateSampler(fault, RELATIONS));
  const random = seededRandom(seed);
  for (let run = 0; run < count; run++) {
    const relation = pick(RELATIONS, random());
    const scale = (1 - pick(SMALL_EVENT_SHARE, random())) / (1 - meanOver(SMALL_EVENT_SHARE));
    const aperiodicity = pick(APERIODICITY, random());
    const factor = pick(EMPIRICAL_FACTOR, random());
    const stepShare = random();
    runs.background[run] = poissonChance(pick(BACKGROUND_RATE, random()), WINDOW);

    faults.forEach((fault, f) => {
      const state = samplers[f](random, relation, scale);
      const elapsed = fault.segments.map(({ lastEvent }) => START_YEAR - pick(lastEvent, random()));
      const steps = fault.segments.map(({ clockChange }) => pick(clockChange, random()));
      const stepped = (share: number): number =>
        renewalChance(fault, state, (s, rate) =>
          bptChance(rate, elapsed[s] + share * steps[s], aperiodicity, WINDOW),
        );
      const chances = runs.faults[f];
      chances.poisson[run] = memorylessChance(fault, state, 1);
      chances.empirical[run] = memorylessChance(fault, state, factor);
      chances.bpt[run] = stepped(0);
      chances.bptStep[run] = stepped(1);
      chances.uncertainStep[run] = stepped(stepShare);
      // The last slip sets the time to the next epicentre. The clock change stands for the stress of 1989.
      const epicentres = fault.segments.flatMap(({ name }, s) => {
        const slip = lastSlips[name];
        return slip
          ? bptChance(state.slipRates[s] / (1000 * slip), elapsed[s] + steps[s], aperiodicity, WINDOW)
          : [];
      });
      chances.timePredictable[run] =
        epicentres.length > 0
          ? faultChance(state, epicentreSourceChances(fault, epicentres))
          : chances.bpt[run];
      runs.modelDraws[f][run] = random();
    });
  }
  return runs;
}
