import { beforeAll, expect, test } from "vitest";
import { bundleOf } from "../../src/core/display.js";
import { resolveGmm } from "../../src/ground-motion/gmm.js";
import { annealSet } from "../../src/inversion/annealing/anneal-set.js";
import { inversionSystem } from "../../src/inversion/inversion-system.js";
import { agreementOfMeans, agreementOfSpreads } from "../../src/inversion/review/agreement.js";
import { correlationsOf } from "../../src/inversion/review/locality.js";
import { reviewInversion } from "../../src/inversion/review/review.js";
import { ruptureEffects } from "../../src/inversion/review/rupture-effects.js";
import { shareWithin, syntheticSystem } from "../../src/inversion/review/synthetic.js";
import { sparseSystem } from "../../src/inversion/sparse-system.js";
import { spreadsOf } from "../../src/inversion/spread.js";
import { inversionCheck, solutionRanges } from "../../src/plot/inversion/index.js";
import { lossCurve } from "../../src/risk/loss-curve.js";
import { seededRandom } from "../../src/stats/random.js";
import { spearmanRho } from "../../src/stats/rank-correlation.js";
import { fillNormal } from "../../src/stats/variates.js";
import { expectClose } from "../support/numbers.js";
import { DATA, twoFaults } from "./support.js";

const CHECKS =
  "synthetic algorithms convergence slipRates locality starts schedules reproducibility tradeOffs".split(" ");
const set = twoFaults();
const system = inversionSystem(set, DATA);
const options = { runs: 12, iterations: 20_000, threads: 1 };
const totalRate = (rates) => rates.reduce((a, b) => a + b);
const normalRuns = (random, runs, size) =>
  Array.from({ length: runs }, () => fillNormal(random, new Float64Array(size)));
let review;

beforeAll(async () => {
  const hazard = ruptureEffects(set);
  const effects = (rates) => ({ ...hazard(rates), "<rate>": totalRate(rates), nothing: 0 });
  review = await reviewInversion(system, { ...options, effects });
});

test.each(CHECKS)("%s has its numbers, its effects and its figure", async (name) => {
  const check = review[name];
  const text = (await bundleOf(check))["text/plain"];
  expect(text).toContain("PGA at West");
  const svg = await inversionCheck(check).svg();
  expect(svg).toContain("&lt;rate&gt;");
  expect(text + svg).not.toMatch(/NaN|undefined|Infinity/);
  expect((await bundleOf(review))["text/plain"]).toContain(check.finding);
});

test("the reference is the set that annealSet gives, and effects are changes from its mean", async () => {
  expect(review.reference.mean.rates).toEqual((await annealSet(system, options)).mean.rates);
  for (const { meanRates, changes } of review.schedules.sets)
    expectClose(
      changes["<rate>"].mean,
      totalRate(meanRates) / totalRate(review.reference.mean.rates) - 1,
      1e-9,
      1,
    );
  expect((await bundleOf(review))["text/plain"]).toMatch(/Left out.*"nothing"/);
  expect(await solutionRanges(review.reference, "magnitudeRates").svg()).toContain(
    "The mean of 12 solutions",
  );
});

test("an independent set agrees with the reference, and slow cooling does not", () => {
  const [, repeat] = review.reproducibility.sets;
  expect(repeat.rateDifference).toBeGreaterThan(0);
  expect(Math.min(repeat.location.p, repeat.spread.p)).toBeGreaterThan(0.01);
  const slow = review.schedules.sets.find(({ name }) => name === "logarithmic cooling");
  expect(Math.min(slow.location.p, slow.spread.p)).toBeLessThan(0.01);
});

test("synthetic data are fitted far better than the real ones, below whose minimum no run goes", () => {
  expect(review.synthetic.energy.median).toBeLessThan(0.1 * review.minimum.lowerBound);
  for (const { energy } of review.starts.sets)
    expect(energy.least).toBeGreaterThan(review.minimum.lowerBound);
});

test("the synthetic check's control is the independent set, and its minimum is nearer the truth than its runs", () => {
  const { effects, coverage, bias } = review.synthetic;
  const [, repeat] = review.reproducibility.sets;
  expectClose(
    effects.find(({ name }) => name === "control").changes["<rate>"].mean,
    repeat.changes["<rate>"].mean,
    1e-9,
    1,
  );
  expect(coverage.at(-1).control.participation).toBeGreaterThanOrEqual(0.9);
  expect(bias.minimum).toBeLessThan(0.2 * bias.runs);
});

test("synthetic data leave a bound that holds where it was, and move one that the truth breaks", () => {
  const terms = [[0, 1]];
  const rows = [
    { terms, equals: 1 },
    { terms, atMost: 5 },
    { terms, atMost: 2 },
  ];
  const reference = { mean: { modelled: Float64Array.of(3, 3, 3) } };
  const { targets } = syntheticSystem({ system: sparseSystem(1, [{ name: "data", rows }]), reference });
  expect([...targets]).toEqual([3, 5, 3]);
});

test("more weight lowers a constraint's own misfit and raises another's", () => {
  const points = review.tradeOffs.points.filter(({ constraint }) => constraint === "paleoRates");
  points
    .slice(1)
    .forEach(({ energies }, i) => expect(energies.paleoRates).toBeLessThan(points[i].energies.paleoRates));
  expect(points[4].energies.slipRates).toBeGreaterThan(points[0].energies.slipRates);
});

test("a planted datum is the outlier, and dropping it changes the rates", async () => {
  const rows = [
    { name: "wrong", terms: [[0, 1]], equals: 0.05, weight: 100 },
    { terms: [[0, 1]], atMost: 0.01, weight: 300 },
  ];
  const planted = inversionSystem(set, { constraints: [{ name: "mine", rows }] });
  const { convergence } = await reviewInversion(planted, {
    ...options,
    runs: 5,
    effects: (rates) => ({ first: rates[0] }),
  });
  expect(convergence.outliers.map(({ name }) => name)).toEqual(["mine: wrong"]);
  expect(convergence.effects[1].changes.first.mean).toBeLessThan(-0.2);
});

test("a further draw falls within the 5% to 95% range nine times in ten", () => {
  const [truth, ...runs] = normalRuns(seededRandom(1), 40, 4000).map((run) => run.map(Math.exp));
  expectClose(shareWithin(truth, spreadsOf(runs), "central"), 0.9, 0.015);
  expectClose(shareWithin(truth, spreadsOf(runs), "whole"), 38 / 40, 0.015);
});

test("the tests of agreement keep their level on dependent quantities, and find a shift or a wider spread", () => {
  const random = seededRandom(2);
  const draw = (shift = 0, scale = 1) =>
    normalRuns(random, 30, 5).map((run) => run.map((value) => shift + scale * (run[0] + 0.1 * value)));
  const ps = Array.from({ length: 100 }, () => agreementOfMeans(draw(), draw(), random).p);
  expect(Math.abs(ps.filter((p) => p <= 0.2).length - 20)).toBeLessThan(10);
  expect(agreementOfMeans(draw(), draw(1.5), random).p).toBeLessThan(0.01);
  expect(agreementOfSpreads(draw(), draw(0, 3), random).p).toBeLessThan(0.01);
  expect(agreementOfSpreads(draw(), draw(5), random).p).toBeGreaterThan(0.01);
});

test("locality finds a planted trade-off between distant faults, and none by chance", () => {
  const runs = normalRuns(seededRandom(3), 60, set.sections.length);
  expect(correlationsOf(set.sections, runs)).toMatchObject({ distantPairs: 40, largePairs: 0 });
  for (const run of runs) run[10] -= 2 * run[2];
  const { largePairs, strongest } = correlationsOf(set.sections, runs);
  expect([largePairs, strongest[0].sections]).toEqual([1, [2, 10]]);
  expectClose(strongest[0].correlation, spearmanRho(...[2, 10].map((i) => runs.map((run) => run[i]))), 1e-9);
});

test("one rupture's hazard and loss are those of its lognormal shaking and its loss curve", () => {
  const place = { lon: -120, lat: 35.04, vs30: 500 };
  const portfolio = [{ ...place, id: "town", value: 1e9, buildingClass: "W1 low code" }];
  const effects = ruptureEffects(set, { sites: [{ ...place, name: "town" }], portfolio });
  const only = (rate) => system.prior.map((_, rupture) => (rupture === 0 ? rate : 0));
  const model = resolveGmm("BSSA14").at("PGA");
  const motion = {};
  model.source({ magnitude: set.magnitudes[0], rake: 180 })(
    { rrup: 0, rjb: 0, rx: 0 },
    model.site(place),
    motion,
  );
  // Half the earthquakes exceed the median.
  const rare = effects(only((-2 * Math.log(0.98)) / 50));
  expectClose(rare["PGA at town"], Math.exp(motion.lnMedian), 1e-3);
  expect(rare.loss250).toBe(0);
  const { eal, loss250 } = effects(only(0.02));
  expectClose(loss250, lossCurve([{ rate: 0.02, meanLoss: eal / 0.02 }], { value: 1e9 }).lossAt(0.004), 1e-3);
});

test("what cannot be reviewed is refused", async () => {
  const bare = sparseSystem(1, [{ name: "data", rows: [{ terms: [[0, 1]], equals: 1 }] }]);
  await expect(reviewInversion(bare)).rejects.toThrow("needs faults");
  await expect(reviewInversion(system, { runs: 2 })).rejects.toThrow("at least 5");
  await expect(reviewInversion(system, { ...options, effects: () => ({ loss: NaN }) })).rejects.toThrow(
    '"loss"',
  );
  expect(() => inversionCheck(review)).toThrow("one check");
});
