import { expect, test } from "vitest";
import { lossMetrics } from "../../src/simulation/results/metrics.js";
import { seededRandom } from "../../src/stats/random.js";
import { total } from "./support.js";

test("ten known years give their metrics, with the years of no loss counted", () => {
  const metrics = lossMetrics(
    { years: 10, value: 100, annual: Float64Array.of(0, 50, 0, 0, 10, 0, 30, 0, 0, 0) },
    "",
  );
  expect(metrics.average.value).toBe(9);
  expect(metrics.lossAt(5).value).toBe(30);
  expect(metrics.tailMean(5).value).toBe(40);
  expect(metrics.tailMean(4).value).toBe((50 + 30 + 5) / 2.5);
  expect(metrics.exceedance(10).value).toBe(0.2);
  expect(() => metrics.lossAt(6)).toThrow(/Simulate at least twice as many years/);
});

test("with no loss in any year, no error is 0, and every figure has a warning", () => {
  const metrics = lossMetrics({ years: 1000, value: 100, annual: new Float64Array(1000) }, "");
  for (const { value, standardError, warning } of [
    metrics.eal,
    metrics.tailMean(100),
    metrics.exceedance(5),
  ]) {
    expect([value, standardError > 0]).toEqual([0, true]);
    expect(warning).toMatch(/rests on no simulated year/);
  }
});

// A loss in one year of five, exponential with a mean of 1.
const plain = Array.from({ length: 200 }, (_, seed) => {
  const random = seededRandom(seed);
  return new Float64Array(4000).map(() => Math.max(0, Math.log(0.2 / random())));
});
const samples = {
  plain: plain.map((annual) => ({ annual })),
  // Each year is kept with a chance that grows with its loss.
  weighted: plain.map((all, seed) => {
    const random = seededRandom(seed, 1);
    const chanceOf = (loss) => Math.min(1, 0.02 + loss / 4);
    const annual = all.filter((loss) => random() < chanceOf(loss));
    return { annual, weights: annual.map((loss) => 1 / chanceOf(loss)) };
  }),
};

test.each([
  ["average", (metrics) => metrics.average, 0.2],
  ["100-year loss", (metrics) => metrics.lossAt(100), Math.log(20)],
  ["tail mean", (metrics) => metrics.tailMean(100), Math.log(20) + 1],
  ["chance of exceedance", (metrics) => metrics.exceedance(1), 0.2 / Math.E],
])("the %s scatters around its closed form by its standard error", (_, estimateOf, truth) => {
  for (const runs of Object.values(samples)) {
    const estimates = runs.map((sample) =>
      estimateOf(lossMetrics({ years: 4000, value: 100, ...sample }, "")),
    );
    const error = Math.sqrt(total(estimates.map(({ standardError }) => standardError ** 2)) / runs.length);
    const scores = estimates.map(({ value }) => (value - truth) / error);
    expect(Math.abs(total(scores) / runs.length)).toBeLessThan(0.3);
    expect(Math.abs(Math.sqrt(total(scores.map((z) => z * z)) / runs.length) - 1)).toBeLessThan(0.17);
    expect(estimates.filter(({ warning }) => warning)).toEqual([]);
  }
});
