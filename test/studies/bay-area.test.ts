import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { branches, meanOver, pick } from "../../src/forecast/segments/branches.js";
import { largeShare } from "../../src/forecast/segments/magnitudes.js";
import {
  bptChance,
  epicentreSourceChances,
  renewalSourceChances,
} from "../../src/forecast/segments/probabilities.js";
import { rateSampler } from "../../src/forecast/segments/rates.js";
import { seededRandom } from "../../src/stats/random.js";
import { weightedQuantiles } from "../../src/stats/weighted.js";
import { bayArea } from "../../src/studies/bay-area/index.js";
import { APERIODICITY, readFaults, RELATIONS } from "../../src/studies/bay-area/inputs.js";
import { needs, reference, testWith } from "../support/needs.js";
import { expectClose } from "../support/numbers.js";

const study = bayArea();
const mixture = study.mixture();
const readRuns = (name) =>
  Papa.parse(readFileSync(reference("data", "wg02", name), "utf8"), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;

test("at the mean rates, four models' chances match an independent calculation on every fault", () => {
  const expected = [
    [0.214, 0.129, 0.166, 0.187],
    [0.236, 0.144, 0.394, 0.407],
    [0.097, 0.057, 0.159, 0.165],
    [0.03, 0.018, 0.048, 0.05],
    [0.1, 0.059, 0.125, 0.137],
    [0.032, 0.018, 0.04, 0.043],
    [0.025, 0.015, 0.042, 0.043],
    [0.615, 0.458, 0.719, 0.74],
  ];
  const { faults, region, background } = study.atMeanRates;
  const rows = [...Object.values(faults), region];
  expected.forEach((row, i) =>
    ["poisson", "empirical", "bptStep", "bpt"].forEach((model, j) =>
      expectClose(rows[i][model], row[j], 0.003, 1),
    ),
  );
  expectClose(background, 0.138, 0.001, 1);
});

test("sources' chances match the test case of the working group's program", () => {
  // The last three sources make each segment's rate up to the case's.
  const rates = [0.00270615, 0.00050527, 0.00145604, 0.00110945, 0.00149329];
  const sources = [[0, 1, 2, 3], [0, 1], [0], [1], [2, 3]].map((segments) => ({ segments }));
  const state = { rates, momentRates: [4.74715, 5.62021, 15.11068, 10.6885] };
  const chances = renewalSourceChances({ segments: [0, 1, 2, 3], sources, window: 30 }, state, (_, rate) =>
    bptChance(rate, 96, 0.5, 30),
  );
  expectClose(chances[0], 0.06447, 0.003);
  expectClose(chances[1], 0.01311, 0.003);
});

test("drawn rates average to the mean rates", () => {
  const random = seededRandom(1);
  const fault = readFaults()[1];
  const draw = rateSampler(fault, RELATIONS);
  const draws = Array.from({ length: 20_000 }, () => draw(random, pick(RELATIONS, random()), 1).rates);
  fault.sources.forEach(({ rate }, i) =>
    expectClose(draws.reduce((total, each) => total + each[i], 0) / 20_000, rate, 0.01),
  );
});

test("the mixture's regional mean is within 0.04 of the published 0.62", () => {
  expectClose(mixture.region.mean, 0.62, 0.04, 1);
});

testWith(needs.reference())(
  "the mixture's 95% range is within 0.08 of that of the working group's runs",
  () => {
    const quiet = readRuns("background.csv").map(({ rate, b_value, max_mag }) =>
      Math.exp(-30 * rate * (1 - 10 ** (-b_value * (max_mag - 6.7)))),
    );
    for (const row of readRuns("realisations.csv"))
      quiet[row.realisation - 1] *= 1 - row.prob_30yr * row.frac_m6p7;
    const ends = weightedQuantiles(
      quiet.map((none) => 1 - none),
      quiet.map(() => 1),
      [0.025, 0.975],
    );
    expectClose(mixture.region.quantile(0.025), ends[0], 0.08, 1);
    expectClose(mixture.region.quantile(0.975), ends[1], 0.08, 1);
  },
);

testWith(needs.reference())(
  "our relations give the magnitudes and large shares of the working group's runs",
  () => {
    const rows = readRuns("realisations.csv").filter(
      ({ fault, source }) => fault === "San_Andreas" && source !== "floating",
    );
    expect(rows.length).toBeGreaterThan(500);
    for (const { area_km2, mean_mag, mag_sigma, frac_m6p7 } of rows) {
      const match = RELATIONS.find(
        ({ value }) => value.sigma === mag_sigma && Math.abs(value.magnitude(area_km2) - mean_mag) < 2e-3,
      );
      expectClose(largeShare(mean_mag, match.value, 6.7), frac_m6p7, 2e-3, 1);
    }
  },
);

const [sanAndreas] = readFaults();
const sourceNames = sanAndreas.sources.map(({ segments, floatingMagnitude }) =>
  floatingMagnitude ? "floating" : segments.map((s) => sanAndreas.segments[s].name).join("+"),
);
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

/** The San Andreas in each of the group's runs: its sources' chances, and its own of a large earthquake. */
function sanAndreasRuns() {
  const runs = Array.from({ length: 100 }, () => ({ sources: sourceNames.map(() => 0), large: 0 }));
  for (const row of readRuns("realisations.csv").filter(({ fault }) => fault === "San_Andreas")) {
    const run = runs[row.realisation - 1];
    run.sources[sourceNames.indexOf(row.source)] = row.prob_30yr;
    run.large += (1 - run.large) * row.prob_30yr * row.frac_m6p7;
  }
  return runs;
}

// The runs do not name their model. Under the others, each rupture scenario lacks some of the ten sources.
const isTimePredictable = ({ sources }) => sources.every((chance) => chance > 0);

test("every epicentre on the San Andreas belongs to one source", () => {
  for (const segment of [0, 1, 2, 3]) {
    const chances = epicentreSourceChances(sanAndreas, [0, 0, 0, 0].with(segment, 1));
    expectClose(chances.length * mean(chances), 1, 1e-3);
  }
});

testWith(needs.reference())(
  "four segments' chances give all ten sources' in each time-predictable run",
  () => {
    const runs = sanAndreasRuns().filter(isTimePredictable);
    expect(runs).toHaveLength(36);
    for (const { sources } of runs) {
      const segments = [0, 1, 2, 3].map((s) => sources[s] / sanAndreas.sources[s].epicentreShares[0]);
      epicentreSourceChances(sanAndreas, segments).forEach((chance, i) =>
        expectClose(chance, sources[i], 2e-3),
      );
    }
  },
);

testWith(needs.reference())(
  "the San Andreas is within 0.035 of the group's runs, and its time-predictable sources are near theirs",
  () => {
    const runs = sanAndreasRuns();
    expectClose(mixture.faults["San Andreas"].mean, mean(runs.map(({ large }) => large)), 0.035, 1);
    const segments = sanAndreas.segments.map(({ name, slipRate, clockChange }) =>
      meanOver(APERIODICITY, (aperiodicity) =>
        meanOver(slipRate, (rate) =>
          meanOver(clockChange, (step) =>
            bptChance(rate / 1000 / study.slips1906[name], 96 + step, aperiodicity, 30),
          ),
        ),
      ),
    );
    const timePredictable = runs.filter(isTimePredictable);
    const ours = epicentreSourceChances(sanAndreas, segments);
    const gaps = ours.map((chance, i) => chance - mean(timePredictable.map(({ sources }) => sources[i])));
    // Our stand-in slips put too much in the Santa Cruz Mountains, and too little on the Peninsula.
    gaps.forEach((gap, i) => expect(Math.abs(gap), sourceNames[i]).toBeLessThan(i < 2 ? 0.06 : 0.02));
    const large =
      1 - ours.reduce((none, chance, i) => none * (1 - chance * sanAndreas.sources[i].largeShare), 1);
    expectClose(study.forecast("timePredictable").faults["San Andreas"].mean, large, 0.015, 1);
  },
);

test("integrating out the shared number equals drawing it", () => {
  const random = seededRandom(3);
  const faults = Object.entries(study.modelWeights);
  const pure = Object.fromEntries(study.models.map((model) => [model, study.forecast(model).faults]));
  const drawn = mixture.background.values.map((background, run) => {
    const u = random();
    const chances = faults.map(
      ([name, weights]) => pure[pick(branches(...Object.entries(weights)), u)][name].values[run],
    );
    return 1 - chances.reduce((none, chance) => none * (1 - chance), 1 - background);
  });
  for (const p of [0.1, 0.5, 0.9]) {
    expectClose(drawn.toSorted()[Math.floor(p * drawn.length)], mixture.region.quantile(p), 0.008, 1);
  }
});

test("the models' order matters when weights differ by fault, and not when they are the same", () => {
  const order = ["poisson", "bpt", "empirical", "timePredictable", "bptStep"];
  expect(Math.abs(study.mixture({ order }).region.sd - mixture.region.sd)).toBeGreaterThan(0.003);
  const weights = study.modelWeights.Calaveras;
  expectClose(study.mixture({ weights, order }).region.sd, study.mixture({ weights }).region.sd, 1e-10);
  expect(study.mixture({ draws: "independent" }).region.sd).toBeLessThan(0.8 * mixture.region.sd);
});

test("an uncertain step lies between BPT and BPT-step", () => {
  const [stepped, uncertain, plain] = ["bptStep", "uncertainStep", "bpt"].map(
    (model) => study.forecast(model).region.mean,
  );
  expect(uncertain).toBeGreaterThan(stepped);
  expect(uncertain).toBeLessThan(plain);
});

test("less slip in 1906 brings the San Andreas nearer to rupture, and changes nothing else", () => {
  const [usual, less] = [{}, { SAP: 2 }].map(
    (slips1906) => bayArea({ runs: 200, slips1906 }).mixture().faults,
  );
  expect(less["San Andreas"].mean).toBeGreaterThan(usual["San Andreas"].mean);
  expect(less.Calaveras.values).toEqual(usual.Calaveras.values);
});

test("bad options are refused, with the choices", () => {
  expect(() => study.forecast("weibull")).toThrow(/no recurrence model "weibull". Choose from/);
  expect(() => study.mixture({ order: ["poisson", "bpt"] })).toThrow(/must name "empirical", "bptStep" and/);
  expect(() => study.mixture({ weights: { poisson: -1 } })).toThrow(/weight of poisson/);
  expect(() => bayArea({ slips1906: { HS: 2 } })).toThrow(/no San Andreas segment "HS"/);
});
