import fc from "fast-check";
import { expect, test } from "vitest";
import { plainKernels } from "../../src/stats/lanes.js";
import { lossCurve } from "../../src/risk/loss-curve.js";
import { depositMatrix, griddedCurves } from "../../src/risk/loss-grid.js";

const value = 483e9;
const curve = lossCurve(
  [
    { rate: 0.05, meanLoss: 2e7 },
    { rate: 0.01, meanLoss: 8e8 },
    { rate: 0.004, meanLoss: 5e9 },
    { rate: 0.001, meanLoss: 2.5e10 },
    { rate: 0.3, meanLoss: 0 },
  ],
  { value },
);

test("losses at given rates match an independent calculation", () => {
  expect(curve.expectedAnnualLoss).toBeCloseTo(54e6, 5);
  expect(curve.lossAt(0.01) / 586376499.433359).toBeCloseTo(1, 10);
  expect(curve.lossAt(0.004) / 2853428665.38205).toBeCloseTo(1, 10);
  expect(curve.lossAt(0.0004) / 24994263237.8928).toBeCloseTo(1, 10);
});

test("the loss is 0 at a rate that damaging ruptures do not reach", () => {
  expect(curve.lossAt(0.1)).toBe(0);
  expect(curve.rateAt(0)).toBeCloseTo(0.065, 15);
  expect(lossCurve([], { value }).lossAt(0.01)).toBe(0);
});

const ruptures = (minLength) =>
  fc.array(
    fc.record({
      rate: fc.integer({ min: 1, max: 1000 }).map((n) => n * 1e-5),
      meanLoss: fc.integer({ min: -1200, max: -100 }).map((n) => value * Math.exp(n / 100)),
    }),
    { minLength, maxLength: 60 },
  );

test("rateAt undoes lossAt, far into both tails", () => {
  fc.assert(
    fc.property(ruptures(1), fc.constantFrom(1e-12, 1e-3, 0.5, 0.999999), (given, share) => {
      const { rateAt, lossAt } = lossCurve(given, { value });
      const rate = share * rateAt(0);
      expect(rateAt(lossAt(rate)) / rate).toBeCloseTo(1, 9);
    }),
  );
});

test("the gridded curve is within 0.3% of the exact one", () => {
  const kernels = plainKernels(1);
  fc.assert(
    fc.property(ruptures(20), fc.constantFrom(0.01, 0.1, 0.4), (given, share) => {
      const exact = lossCurve(given, { value });
      const matrix = depositMatrix(
        Float64Array.from(given, ({ meanLoss }) => meanLoss / value),
        1,
      );
      const rate = share * exact.rateAt(0);
      const gridded = griddedCurves(
        kernels.scatter(
          matrix,
          Float64Array.from(given, ({ rate }) => rate),
        ),
        kernels,
        [rate],
      );
      expect((value * gridded.expectedAnnualLoss(0)) / exact.expectedAnnualLoss).toBeCloseTo(1, 6);
      expect(Math.abs((value * gridded.lossAt(0, 0)) / exact.lossAt(rate) - 1)).toBeLessThan(0.003);
    }),
  );
});

test("a rate or loss that is negative or not a number is refused by its rupture", () => {
  expect(() => lossCurve([{ rate: -1, meanLoss: 1 }], { value })).toThrow(/rate of rupture 0/);
  expect(() => lossCurve([{ rate: 1, meanLoss: NaN }], { value })).toThrow(/mean loss of rupture 0/);
  expect(() => lossCurve([], { value: 0 })).toThrow(/value/);
  expect(() => curve.lossAt(0)).toThrow(/above 0/);
});
