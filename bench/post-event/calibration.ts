// How often each likelihood's 90% interval holds the loss of an earthquake that is not in the catalogue.
import { deepStrictEqual } from "node:assert";
import { greatCircleDistance } from "../../dist/src/geo/projection.js";
import {
  lossEstimate,
  simulateCatalogue,
  type Catalogue,
  type EstimateOptions,
  type Observation,
} from "../../dist/src/index.js";
import {
  conditionedOn,
  movedEvents,
  noConditioning,
} from "../../dist/src/post-event/conditioned/conditioning.js";
import { fieldLosses } from "../../dist/src/post-event/conditioned/field-losses.js";
import { logLikelihoods } from "../../dist/src/post-event/likelihood/likelihood.js";
import {
  addLogLikelihoods,
  logPrior,
  logWeights,
  noEvidence,
} from "../../dist/src/post-event/log-weights.js";
import { lossFigures } from "../../dist/src/post-event/monte-carlo-errors.js";
import { summarise } from "../../dist/src/post-event/posterior.js";
import { settingsOf } from "../../dist/src/post-event/settings.js";
import type { CatalogueSimulation } from "../../dist/src/post-event/simulated/simulation.js";
import { conditionedStep } from "../../dist/src/post-event/updating.js";
import type { Interval } from "../../dist/src/stats/distribution.js";
import { seededRandom } from "../../dist/src/stats/random.js";
import { weightedQuantiles } from "../../dist/src/stats/weighted.js";
import { californiaCatalogue } from "../../dist/src/studies/post-event/california.js";
import { chileCatalogue } from "../../dist/src/studies/post-event/chile.js";
import { regionNamed, type ThesisRegionName } from "../../dist/src/studies/post-event/regions.js";
import { median } from "../measure.js";
import { asNoisyAsAssumed, trueEarthquakes, type TrueEarthquake } from "./true-earthquakes.js";

export interface Score {
  readonly coverage: number;
  /** The mean interval score of Gneiting and Raftery (2007), on ln loss. Lower is better. */
  readonly score: number;
  /** The median of the upper end over the lower. */
  readonly width: number;
}

const SETTINGS = {
  california: { focus: { lon: -118.25, lat: 34.05, radius: 60 }, surveyedClass: "W1 moderate code" },
  chile: { focus: { lon: -71.5, lat: -33.3, radius: 120 }, surveyedClass: "MUR-H1-3" },
};
/** USD. Assets this many km from the focus are the portfolio. */
const DAMAGING = 1e7;
const PORTFOLIO_RADIUS = 200;
/** USD: a smaller loss counts as this, so that an interval from 0 has a logarithm. */
const LEAST_LOSS = 1e5;
const WIDTHS = [0.25, 0.5, 0.75, 1, 1.25];

function scoreOf(intervals: readonly Interval[], earthquakes: readonly TrueEarthquake[]): Score {
  const rows = intervals.map((interval, i) =>
    [...interval, earthquakes[i].loss].map((loss) => Math.log(Math.max(loss, LEAST_LOSS))),
  );
  const scores = rows.map(([low, high, loss]) => high - low + 20 * Math.max(low - loss, loss - high, 0));
  const held = intervals.filter(
    ([low, high], i) => low <= earthquakes[i].loss && earthquakes[i].loss <= high,
  );
  return {
    coverage: held.length / rows.length,
    score: scores.reduce((a, b) => a + b) / rows.length,
    width: Math.exp(median(rows.map(([low, high]) => high - low))),
  };
}

/**
 * The last 90% interval of an unconditioned `lossEstimate`, without the steps before it. It gives one for each of `stretches`:
 * stretching every σ divides the log likelihoods by its square.
 */
function lastIntervals(
  catalogue: Catalogue,
  options: EstimateOptions,
  stretches: readonly number[] = [1],
): (observations: readonly Observation[]) => Interval[] {
  const settings = settingsOf(catalogue, options);
  const prior = logPrior(catalogue, settings);
  const scratch = new Float64Array(catalogue.size);
  return (observations) => {
    const evidence = noEvidence(catalogue);
    for (const observation of observations) {
      logLikelihoods(catalogue, observation, settings, scratch);
      addLogLikelihoods(evidence, scratch);
    }
    return stretches.map((stretch) => {
      const stretched = {
        stations: 0,
        logLikelihoods: evidence.logLikelihoods.map((log) => log / stretch ** 2),
      };
      return summarise(catalogue, scratch, logWeights(prior, stretched, settings, scratch)).summary
        .intervals[90];
    });
  };
}

/** The same for the default, whose shaking is conditioned. */
function lastConditioned(catalogue: Catalogue): (observations: readonly Observation[]) => Interval[] {
  const settings = settingsOf(catalogue, {});
  const simulation = catalogue.simulation as CatalogueSimulation;
  const [prior, scratch] = [logPrior(catalogue, settings), new Float64Array(catalogue.size)];
  return (observations) => {
    let conditioning = noConditioning(catalogue);
    for (const observation of observations) {
      if (observation.kind === "source") logLikelihoods(catalogue, observation, settings, scratch);
      conditioning = conditionedOn(conditioning, catalogue, observation, settings, scratch);
    }
    const events = movedEvents(simulation, conditioning);
    const { draws } = conditionedStep({ catalogue, prior, settings }, conditioning, events);
    const [losses] = fieldLosses(simulation, conditioning.network.stations, [draws], settings.fields);
    return [lossFigures({ ...draws, ...losses }).intervals[90]];
  };
}

/** The scores of the priors, of magnitude and place alone, of the default, and of the `others`. */
export async function calibrate(
  name: ThesisRegionName,
  count: number,
  ruptures: number,
  others: readonly ("noisy" | "unconditioned" | "student" | "thesis")[] = [],
): Promise<Record<string, Score>> {
  const { focus, surveyedClass } = SETTINGS[name];
  const whole = name === "chile" ? chileCatalogue({}) : await californiaCatalogue({});
  const portfolio = whole.portfolio.filter(
    ({ lon, lat }) => greatCircleDistance([lon, lat], [focus.lon, focus.lat]) <= PORTFOLIO_RADIUS,
  );
  const inputs = { ...whole, portfolio };
  const experiment = { region: await regionNamed(name), inputs, focus, surveyedClass, damaging: DAMAGING };
  const earthquakes = trueEarthquakes(experiment, count, seededRandom(2));
  const near = { ...focus, radius: focus.radius + 20 };
  const catalogue = await simulateCatalogue(name, { near, portfolio, ruptures, seed: 1 });

  const scores: Record<string, Score> = {};
  const add = (
    labels: readonly string[],
    intervalsOf: (observations: readonly Observation[]) => Interval[],
  ): void => {
    const intervals = earthquakes.map(({ observations }) => intervalsOf(observations));
    labels.forEach(
      (label, i) =>
        (scores[label] = scoreOf(
          intervals.map((all) => all[i]),
          earthquakes,
        )),
    );
  };
  const joint = lastIntervals(catalogue, {});
  const prior = joint([]);
  // A harder baseline than the catalogue's prior: the spread of the true losses themselves.
  const losses = earthquakes.map(({ loss }) => loss);
  const [low, high] = weightedQuantiles(
    losses,
    losses.map(() => 1),
    [0.05, 0.95],
  );
  add(["prior", "prior of damaging earthquakes"], () => [...prior, [low, high]]);
  add(["magnitude and place"], (observations) => joint(observations.slice(0, 1)));
  const conditioned = lastConditioned(catalogue);
  add(["joint"], conditioned);
  const [{ observations: first }] = earthquakes;
  deepStrictEqual(conditioned(first), [lossEstimate(catalogue, first).intervals[90]]);
  deepStrictEqual(joint(first), [lossEstimate(catalogue, first, { conditioned: false }).intervals[90]]);
  if (others.includes("noisy")) {
    const random = seededRandom(3);
    add(["joint, reports as noisy as assumed"], (reports) =>
      conditioned(asNoisyAsAssumed(reports, experiment.region, random)),
    );
  }
  if (others.includes("unconditioned")) add(["joint, not conditioned"], joint);
  if (others.includes("student")) add(["student"], lastIntervals(catalogue, { likelihood: "student" }));
  if (!others.includes("thesis")) return scores;
  const thesis = lastIntervals(catalogue, { likelihood: "thesis", width: 1 }, WIDTHS);
  deepStrictEqual(
    thesis(first)[1],
    lossEstimate(catalogue, first, { likelihood: "thesis", width: 0.5 }).intervals[90],
  );
  add(
    WIDTHS.map((width) => `thesis, width ${width}`),
    thesis,
  );
  return scores;
}
