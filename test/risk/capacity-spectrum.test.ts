import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { periodCorrelation } from "../../src/ground-motion/baker-jayaram08.js";
import { customGmm, groundMotion } from "../../src/ground-motion/index.js";
import { atMagnitude } from "../../src/risk/by-magnitude.js";
import { capacityAt, shakingToReach } from "../../src/risk/capacity-spectrum.js";
import { meanDamage } from "../../src/risk/damage.js";
import { evaluateLoss, hazusCapacitySpectrum } from "../../src/risk/index.js";
import { asStateFragility } from "../../src/risk/state-fragility.js";
import { arbitraryMfd, pointSource } from "../../src/sources/index.js";
import { normalCdf, normalDensity } from "../../src/stats/gaussian.js";
import { logicTree } from "../../src/tree/index.js";
import { expectClose, simpson } from "../support/numbers.js";

const table = JSON.parse(
  readFileSync(new URL("../../data/california/capacity-spectrum.json", import.meta.url)),
);
const buildings = Object.entries(table.classes).map(([name, own]) => [name, { ...own, damping: 0.175 }]);
const MODERATE = "W1 moderate code";
const hazus = hazusCapacitySpectrum();

const motion = (measure, magnitude, km = 20) =>
  groundMotion("BSSA14", measure, { magnitude, rake: 0, rjb: km, vs30: 350 });
const ratioOf = (magnitude) => motion("SA(0.3)", magnitude).median / motion("SA(1)", magnitude).median;

/** The capacity curve in the form of Cao and Petersen (2006). */
function ellipse({ yield: [dy, ay], ultimate: [du, au] }, d) {
  const centre = (au ** 2 * dy - ay ** 2 * du) / (2 * au * dy - ay * dy - ay * du);
  const across = (dy * (au - centre) ** 2 * (du - dy)) / (ay * (ay - centre));
  return d < dy
    ? (d * ay) / dy
    : d > du
      ? au
      : centre + (au - centre) * Math.sqrt(1 - (d - du) ** 2 / across);
}

function lossAt(building, d) {
  let loss = 0;
  for (const [part, costs] of Object.entries(table.lossRatios)) {
    const { medians, dispersions } = building[part];
    const x = part === "accelerationSensitive" ? ellipse(building, d) : d;
    const reached = [...medians.map((median, i) => normalCdf(Math.log(x / median) / dispersions[i])), 0];
    costs.forEach((cost, i) => (loss += cost * (reached[i] - reached[i + 1])));
  }
  return loss;
}

/** Forwards, as Hazus does: damp the spectrum, walk the capacity curve to it, measure the loop, and repeat. */
function performancePoint(building, short, long, magnitude, kappa) {
  let [percent, d] = [17.5, 0];
  for (let round = 0; round < 60; round++) {
    const demand = (period) =>
      Math.min(
        (short * (3.21 - 0.68 * Math.log(percent))) / 2.12,
        (Math.min(long / period, (long * 10 ** ((magnitude - 5) / 2)) / period ** 2) *
          (2.31 - 0.41 * Math.log(percent))) /
          1.65,
      );
    d = 1e-3;
    for (const step of [1.1, 1.003, 1.0001]) {
      while (ellipse(building, d) < demand(0.3198 * Math.sqrt(d / ellipse(building, d)))) d *= step;
      d /= step;
    }
    const a = ellipse(building, d);
    const back = (2 * a * building.yield[0]) / building.yield[1];
    const corners = [
      [d, a],
      [back - d, a],
      [-d, -a],
      [d - back, -a],
    ];
    const area =
      corners.reduce((sum, [x, y], i) => sum + x * corners[(i + 1) % 4][1] - y * corners[(i + 1) % 4][0], 0) /
      2;
    percent += 0.15 * (17.5 + (100 * kappa * area) / (2 * Math.PI * d * a) - percent);
  }
  return d;
}

test.each(buildings)("%s: the capacity curve is the published ellipse, and has no corner", (_, building) => {
  for (const d of [0.1, 0.5, 1, 4, 6, 11, 20])
    expectClose(capacityAt(building, d), ellipse(building, d), 1e-9);
  const slope = (d) => (capacityAt(building, d + 1e-7) - capacityAt(building, d)) / 1e-7;
  expectClose(slope(building.yield[0]), building.yield[1] / building.yield[0], 1e-4);
  expect(slope(building.ultimate[0] - 1e-6)).toBeCloseTo(0, 5);
});

test.each(buildings)(
  "%s: the curves give the loss at the performance point that iteration finds",
  (name, building) => {
    for (const [magnitude, duration] of [
      [5.25, "short"],
      [6.75, "moderate"],
      [7.75, "long"],
    ]) {
      const { intensities, lossRatios } = atMagnitude(hazus[name], magnitude);
      for (const i of [10, 28, 34, 40, 46, 56]) {
        const short = intensities[i];
        const d = performancePoint(
          building,
          short,
          short / ratioOf(magnitude),
          magnitude,
          building.degradation[duration],
        );
        expectClose(lossRatios[i], lossAt(building, d), 5e-3);
      }
    }
  },
);

test("an elastic house responds with SA(0.3), reduced for its damping", () => {
  const [, building] = buildings[1];
  const { intensities, lossRatios } = hazusCapacitySpectrum({ magnitude: 7, damping: 0.05 })[MODERATE];
  // At 5% damping, Newmark and Hall's factor is 1 but for rounding.
  expect(intensities[20]).toBeCloseTo(0.2, 12);
  expectClose(lossRatios[20], lossAt(building, (0.2 * 0.36) / 0.3), 0.01);
  const damped = (0.2 * (3.21 - 0.68 * Math.log(17.5))) / 2.12;
  expectClose(atMagnitude(hazus[MODERATE], 7).lossRatios[20], lossAt(building, (damped * 0.36) / 0.3), 1e-9);
});

test("the loss rises with the shaking and with magnitude, and falls with the design level", () => {
  const columns = Object.values(hazus).map((model) =>
    [model, ...model.byMagnitude].map(({ lossRatios }) => lossRatios),
  );
  columns.forEach((classes, level) =>
    classes.forEach((ratios, magnitude) => {
      const isAbove = (others, from = 0, to = Infinity) =>
        ratios.every((ratio, i) => i < from || i > to || ratio >= (others?.[i] ?? 0) * (1 - 1e-9));
      expect([isAbove([0, ...ratios]), isAbove(classes[magnitude - 1])]).toEqual([true, true]);
      // From 0.1 to 2 g. Further out, the levels' different dispersions make their curves cross.
      expect(isAbove(columns[level - 1]?.[magnitude], 14, 40)).toBe(true);
    }),
  );
  const at = (magnitude) => atMagnitude(hazus[MODERATE], magnitude).lossRatios;
  expect([at(5.5), at(7.5), at(7.5 - 1e-9)]).toEqual([at(5.1), at(7.9), at(7.9)]);
  expect(at(5.55)).not.toEqual(at(5.5));
});

test("the curves against SA(1) are the same ones, moved by the shape of the spectrum", () => {
  const [short, long] = ["SA(0.3)", "sa(1.0)"].map(
    (measure) => hazusCapacitySpectrum({ measure, magnitude: 6 })[MODERATE],
  );
  expect([long.measure, long.lossRatios]).toEqual(["SA(1)", short.lossRatios]);
  expectClose(short.intensities[7] / long.intensities[7], ratioOf(6), 1e-9);
});

test("one measure overstates the mean loss under two that scatter apart, by 15% to 60%", () => {
  const [[, building], rho] = [buildings[1], periodCorrelation(0.3, 1)];
  for (const magnitude of [5.75, 6.75, 7.75]) {
    const both = ["SA(0.3)", "SA(1)"].map((measure) => motion(measure, magnitude, 15));
    let joint = 0;
    for (let d = 0.01; d < 300; d *= 1.1) {
      const [x, y] = shakingToReach(building, d, magnitude).map(
        (g, i) => Math.log(g / both[i].median) / both[i].sigma,
      );
      const chance = simpson(
        (z) => normalDensity(z) * normalCdf((rho * z - y) / Math.sqrt(1 - rho ** 2)),
        x,
        x + 12,
        100,
      );
      joint += chance * (lossAt(building, d * 1.1 ** 0.5) - lossAt(building, d / 1.1 ** 0.5));
    }
    const one = meanDamage(atMagnitude(hazus[MODERATE], magnitude))(Math.log(both[0].median), both[0].sigma);
    expect(one / joint).toBeGreaterThan(1.15);
    expect(one / joint).toBeLessThan(1.6);
  }
});

const house = { id: "house", lon: 10, lat: 45, value: 1e6, buildingClass: MODERATE };
const magnitudes = [4.6, 5.5, 6.9, 7.5];
const model = {
  sources: pointSource({
    location: [10.1, 45],
    mfd: arbitraryMfd({ magnitudes, rates: [0.1, 0.01, 0.002, 0.001] }),
  }),
  gmm: customGmm(() => ({ median: 0.9, sigma: 0.6 })),
  assets: [house],
  vulnerability: hazus,
};
const ONE = logicTree({ only: { one: 1 } });

test.each([true, false])(
  "evaluateLoss gives each earthquake the curve of its magnitude (plain: %s)",
  async (plain) => {
    const expected = [4.75, 5.25, 6.75, 7.75].map((magnitude, i) => {
      const atMedian = meanDamage(hazusCapacitySpectrum({ magnitude })[MODERATE]);
      const mean = simpson((z) => normalDensity(z) * atMedian(Math.log(0.9) + 0.6 * z, 0), -3, 3, 600);
      return (1e6 * [0.1, 0.01, 0.002, 0.001][i] * mean) / (1 - 2 * normalCdf(-3));
    });
    const { outputs } = await evaluateLoss(ONE, model, { plain });
    expectClose(
      outputs.eal.values[0],
      expected.reduce((a, b) => a + b),
      plain ? 1e-4 : 1e-3,
    );
  },
);

test("a calculation that has no magnitude refuses such curves, and bad ones are refused by name", async () => {
  for (const use of [meanDamage, asStateFragility])
    expect(() => use(hazus[MODERATE])).toThrow(/hazusCapacitySpectrum\(\{ magnitude: 7 \}\)/);
  expect(() => hazusCapacitySpectrum({ measure: "PGA" })).toThrow(/"SA\(0.3\)" and "SA\(1\)"/);
  expect(() => hazusCapacitySpectrum({ damping: 15 })).toThrow(/share of critical/);
  expect(() => hazusCapacitySpectrum({ magnitde: 7 })).toThrow(/no option "magnitde"/);
  const own = { intensities: [0.1, 1], lossRatios: [0, 0.5] };
  for (const [byMagnitude, message] of [
    [{ 6: own }, /as a list such as/],
    [[{ ...own, magnitude: 6 }], /no option "magnitude"/],
    [
      [
        { ...own, from: 7 },
        { ...own, from: 6 },
      ],
      /magnitude 2 of byMagnitude must be a finite number above 7/,
    ],
    [[{ ...own, from: 6, lossRatios: [0, 50] }], /from magnitude 6": loss ratio 2/],
  ]) {
    const vulnerability = { [MODERATE]: { measure: "PGA", ...own, byMagnitude } };
    await expect(evaluateLoss(ONE, { ...model, vulnerability })).rejects.toThrow(message);
  }
});
