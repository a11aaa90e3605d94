import { expect, test } from "vitest";
import { integrateLosses } from "../../src/simulation/integrate.js";
import { exposureOf } from "../../src/simulation/portfolio/exposure.js";
import { withLeadingSites } from "../../src/simulation/portfolio/rough-losses.js";
import { groundMotionFields } from "../../src/simulation/portfolio/shaking.js";
import { simulateLosses } from "../../src/simulation/run/simulate-losses.js";
import { faultProcesses } from "../../src/simulation/events/fault-model.js";
import { frequentRuptures, likelihoodRatio } from "../../src/simulation/events/frequent-ruptures.js";
import { clockAdvances } from "../../src/simulation/events/interaction.js";
import { simulateEvents } from "../../src/simulation/events/simulate-events.js";
import { seededRandom } from "../../src/stats/random.js";
import { needs, testWith } from "../support/needs.js";
import { expectClose } from "../support/numbers.js";
import { busyModel, simulateHere, total } from "./support.js";

/** The busy model with cycles ten times as long, so that its faults are drawn more often than they break. */
const faults = busyModel.sources.faults.map(({ recurrence, lastEventYear, ...fault }) => ({
  ...fault,
  recurrence: 10 * recurrence,
  lastEventYear: lastEventYear && 2000 - 10 * (2000 - lastEventYear),
}));
const model = { ...busyModel, sources: { ...busyModel.sources, faults, quietYears: 50 } };
const branches = { occurrence: ["Poisson", "BPT mid"], datedRuptures: ["on"] };
const sampling = "importance";

const expectAgreement = (a, b) =>
  expect(Math.abs(a.value - b.value)).toBeLessThan(3.5 * Math.hypot(a.standardError, b.standardError));

test("weighted by their likelihood ratio, the drawn ruptures are those of thinning, pairs too", () => {
  const { sources } = busyModel;
  const choices = { occurrence: "BPT mid", interaction: "on", datedRuptures: "on" };
  const [years, random, draw] = [20_000, seededRandom(1), frequentRuptures(sources)];
  const ratioOf = likelihoodRatio(sources, faultProcesses(sources, choices, clockAdvances(sources)));
  const drawn = Array.from({ length: years }, () => draw(random));
  const weights = drawn.map(ratioOf);
  const thinned = simulateEvents({ ...sources, zones: [] }, { years, ...choices });
  const meanOf = (terms) => ({
    value: total(terms) / years,
    standardError: Math.sqrt(total(terms.map((term) => term ** 2)) - total(terms) ** 2 / years) / years,
  });
  const has = (fault) => (events) => events.some((event) => event.fault === fault);
  for (const holds of [() => true, has(1), has(2), (events) => events.length > 1]) {
    const weighted = meanOf(drawn.map((ruptures, i) => weights[i] * holds(ruptures)));
    expectAgreement(weighted, meanOf(thinned.map((events) => +holds(events))));
  }
});

test.each([30, 600])(
  "among %d places, the leading sites shake the same when they are drawn alone",
  (count) => {
    const portfolio = Array.from({ length: count }, (_, i) => ({
      ...model.portfolio[i % 3],
      id: `${i}`,
      lon: 13.3 + 0.01 * (i % 25),
      lat: 42.2 + 0.01 * Math.floor(i / 25),
    }));
    const exposure = withLeadingSites(exposureOf({ ...model, portfolio }), [
      { assets: [...portfolio.keys()] },
    ]);
    expect(exposure.leadingSites).toBe(10);
    expect(portfolio.map((_, i) => exposure.sites[exposure.siteOf[i]].lon)).toEqual(
      portfolio.map(({ lon }) => lon),
    );
    const [all, few] = [exposure.sites, exposure.sites.slice(0, 10)].map((sites) =>
      groundMotionFields(model.sources, { ...exposure, sites })(
        { lon: 13.4, lat: 42.3, magnitude: 6, seed: 5 },
        new Float64Array(sites.length),
      ),
    );
    few.forEach((shaking, i) => expectClose(shaking, all[i], 1e-9, 1));
  },
);

test("a kept year can be replayed by its number, and the weights add up to about all the years", () => {
  const simulation = simulateHere(model, { years: 13_000, sampling, branches });
  const leaf = { aftershocks: "on", accumulation: "on" };
  const { annual, kept, weights } = simulation.metrics(leaf);
  expect([annual.length, kept.length]).toEqual([104, 104]);
  const worst = annual.indexOf(Math.max(...annual));
  expectClose(
    total(simulation.year(kept[worst], leaf).events.map(({ groundUp }) => groundUp)),
    annual[worst],
    1e-6,
  );
  expect(Math.abs(Math.log(total(weights) / 13_000))).toBeLessThan(1);
  const table = simulation.leaves({ metrics: ["eal", "loss200", "tail200"] });
  const first = simulation.metrics();
  [first.eal, first.lossAt(200), first.tailMean(200)].forEach(({ value }, i) =>
    expectClose(Object.values(table.outputs)[i].values[0], value, 1e-9),
  );
});

testWith(needs.ci())(
  "importance sampling agrees with the integral and with plain sampling, within honest errors",
  () => {
    const leaf = { occurrence: "BPT mid", interaction: "on", aftershocks: "on", accumulation: "on" };
    const figuresOf = (simulation) => {
      const { first, standardErrors } = simulation.sensitivity("loss500").levels.aftershocks;
      return [
        simulation.metrics({ occurrence: "BPT mid", interaction: "on" }).eal,
        simulation.metrics(leaf).eal,
        simulation.metrics(leaf).lossAt(500),
        simulation.metrics(leaf).tailMean(500),
        simulation.ratio("eal", leaf, {}),
        { value: first, standardError: standardErrors.first },
      ];
    };
    const seeds = 24;
    const runs = Array.from({ length: seeds }, (_, seed) =>
      figuresOf(simulateHere(model, { years: 25_000, seed, sampling, branches })),
    );
    const means = runs[0].map((_, i) => {
      const value = total(runs.map((run) => run[i].value)) / seeds;
      const scatter = Math.sqrt(total(runs.map((run) => (run[i].value - value) ** 2)) / (seeds - 1));
      const error = Math.sqrt(total(runs.map((run) => run[i].standardError ** 2)) / seeds);
      expect(Math.abs(Math.log(error / scatter))).toBeLessThan(0.5);
      return { value, standardError: scatter / Math.sqrt(seeds) };
    });
    const value = integrateLosses(model)({ occurrence: "BPT mid", interaction: "on" }).total;
    expectAgreement(means[0], { value, standardError: 0 });
    const plain = figuresOf(simulateHere(model, { years: 100_000, seed: 99, branches }));
    means.forEach((mean, i) => expectAgreement(mean, plain[i]));
  },
);

testWith(needs.ci())("importance sampling is the same on any number of threads", async () => {
  const options = { years: 26_000, sampling, branches };
  const threaded = await simulateLosses(model, { ...options, threads: 2 });
  expect(threaded.leaves().outputs).toEqual(simulateHere(model, options).leaves().outputs);
});
