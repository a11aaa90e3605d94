import fc from "fast-check";
import { expect, test } from "vitest";
import { eventCatalogue, lossEstimate } from "../../src/post-event/index.js";
import { exponentiate, takeLogRatios } from "../../src/post-event/quick-math.js";
import { expectClose } from "../support/numbers.js";
import { EVERY_KIND, gap, inOtherOrder, randomTable } from "./support.js";

const LIKELIHOODS = ["joint", "student", "thesis"];
const five = eventCatalogue({ magnitudes: [0.35, 3, 4.39, 7, 9.5], losses: [0, 200, 500, 1000, 4000] });
const table = randomTable();

test.each([
  [Math.sqrt(4.575), [0.1063077, 0.36826276, 0.38251767, 0.13124985, 0.01166202], 442.80933],
  [4.575, [0.18871355, 0.24759789, 0.24966181, 0.19761074, 0.11641602], 837.6253],
])("the thesis's five events give the corrected posterior at a deviation of %d", (sd, posterior, mean) => {
  const estimate = lossEstimate(five, [{ kind: "source", magnitude: 3.82, sd }]);
  expect(gap(estimate.weights(), posterior)).toBeLessThan(1e-8);
  expectClose(estimate.mean, mean, 1e-7);
});

test("the thesis's width of 0.5 is its example's deviation of 4.575", () => {
  const options = { likelihood: "thesis", width: 0.5 };
  expectClose(lossEstimate(five, [{ kind: "source", magnitude: 3.82 }], options).mean, 837.6253, 1e-7);
});

test("the quick exponential and logarithm agree with Math's", () => {
  const logs = Float64Array.from({ length: 1600 }, (_, i) => -0.0371 * i);
  const values = Float64Array.of(...logs, -61, -Infinity);
  exponentiate(values, 0);
  logs.forEach((log, i) => expectClose(values[i], Math.exp(log), 1e-15));
  expect([...values.slice(-2)]).toEqual([0, 0]);
  const expected = values.map((value) => Math.log(2 / Math.max(value, 1e-20)));
  expectClose(takeLogRatios(2, values, 1e-20), Math.LN2, 1e-15);
  expected.forEach((log, i) => expectClose(values[i], log, 1e-15));
});

test("the mean, intervals, effective number and leading events are those of the weights", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 900 }), fc.nat(1000), (size, seed) => {
      const catalogue = randomTable(size, seed);
      const estimate = lossEstimate(catalogue, [{ kind: "source", magnitude: 6.5, sd: 0.4 }]);
      const events = Array.from(estimate.weights(), (weight, i) => ({
        weight,
        loss: catalogue.losses[i],
        i,
      }));
      const total = (of) => events.reduce((sum, event) => sum + of(event), 0);
      const byLoss = events.toSorted((a, b) => a.loss - b.loss);
      const quantile = (share) => {
        let reached = 0;
        return byLoss.find(({ weight }) => (reached += weight) >= share).loss;
      };
      expectClose(
        estimate.mean,
        total(({ weight, loss }) => weight * loss),
        1e-12,
      );
      expectClose(estimate.effectiveEvents, 1 / total(({ weight }) => weight ** 2), 1e-12);
      expect(estimate.median).toBe(quantile(0.5));
      expect(estimate.intervals).toEqual({
        50: [0.25, 0.75].map(quantile),
        70: [0.15, 0.85].map(quantile),
        90: [0.05, 0.95].map(quantile),
      });
      const heaviest = events.toSorted((a, b) => b.weight - a.weight).slice(0, 5);
      expect(estimate.leadingEvents.map(({ id }) => id)).toEqual(heaviest.map(({ i }) => `${i + 1}`));
    }),
  );
});

test.each(LIKELIHOODS)("order changes the %s result by less than 1e-12", (likelihood) => {
  const observations = Array.from({ length: 15 }, () => EVERY_KIND).flat();
  const first = lossEstimate(table, observations, { likelihood });
  for (const seed of [1, 2, 3]) {
    const other = lossEstimate(table, inOtherOrder(observations, seed), { likelihood });
    expect(other.steps[3].mean).not.toBe(first.steps[3].mean);
    expect(gap(other.weights(), first.weights())).toBeLessThan(1e-12);
    expectClose(other.mean, first.mean, 1e-12);
    expect(other.intervals).toEqual(first.intervals);
  }
});

test("10,000 observations do not underflow, and give the closed form", () => {
  // Each event's likelihood is below e⁻⁵⁰⁰⁰, and their ratio is e^(n d² / 2).
  const two = eventCatalogue({ losses: [0, 1], predictions: { x: [0, 0.01] } });
  const reports = Array.from({ length: 10_000 }, (_, i) => ({
    kind: "quantity",
    value: (-1) ** i,
    sd: 1,
    prediction: "x",
  }));
  const estimate = lossEstimate(two, reports);
  expect(estimate.steps).toHaveLength(10_001);
  expectClose(estimate.mean, 1 / (1 + Math.exp(0.5)), 1e-7);
});

test("each step is the estimate from the observations up to it, which later ones leave unchanged", () => {
  const early = lossEstimate(table, EVERY_KIND.slice(0, 3));
  const weights = early.weights();
  const late = early.observe(EVERY_KIND[3]).observe(EVERY_KIND.slice(4));
  expect(late.steps).toEqual(lossEstimate(table, EVERY_KIND).steps);
  expect(late.steps[3].intervals).toEqual(early.intervals);
  expect(early.weights()).toEqual(weights);
});

test.each(LIKELIHOODS)("under %s, a withdrawn observation is as if it had never come", (likelihood) => {
  const estimate = lossEstimate(table, EVERY_KIND, { likelihood }).withdraw("2", "7");
  const never = lossEstimate(table, EVERY_KIND.toSpliced(6, 1).toSpliced(1, 1), { likelihood });
  expect(estimate.weights()).toEqual(never.weights());
  expect(estimate.withdrawn.map(({ id }) => id)).toEqual(["2", "7"]);
  expect(estimate.observe(EVERY_KIND[1]).observations.at(-1).id).toBe("9");
  expect(() => estimate.withdraw("2")).toThrow(/observation "2"/);
});

test("the prior follows the rates, but is equal for the thesis", () => {
  const rated = eventCatalogue({ losses: [0, 100], rates: [0.03, 0.01] });
  expectClose(lossEstimate(rated).mean, 25, 1e-12);
  expect(lossEstimate(rated, [], { prior: "equal" }).mean).toBe(50);
  expect(lossEstimate(rated, [], { likelihood: "thesis" }).mean).toBe(50);
});

test("sourceSigmaFactor scales the thesis's σ for the first report alone", () => {
  const table = randomTable(200);
  const weightsOf = (reports, options) =>
    lossEstimate(table, reports, { likelihood: "thesis", ...options }).weights();
  const [source, station] = EVERY_KIND;
  expect(weightsOf([source], { width: 1, sourceSigmaFactor: 0.25 })).toEqual(
    weightsOf([source], { width: 0.25 }),
  );
  expect(weightsOf([station], { sourceSigmaFactor: 0.25 })).toEqual(weightsOf([station]));
});
