import { beforeAll, expect, test } from "vitest";
import { farDistances } from "../../src/geo/patch.js";
import { greatCircleDistance, localProjection, localUnprojection } from "../../src/geo/projection.js";
import { exponentialFields } from "../../src/ground-motion/gaussian-field.js";
import * as plot from "../../src/plot/post-event/index.js";
import { lossEstimate } from "../../src/post-event/index.js";
import { areaDamage, areaPga } from "../../src/post-event/simulated/area-means.js";
import { drawRuptures } from "../../src/post-event/simulated/draw-ruptures.js";
import { shakingAt } from "../../src/post-event/simulated/simulation.js";
import { meanDamage } from "../../src/risk/damage.js";
import { distanceColumns } from "../../src/sources/ruptures.js";
import { seededRandom } from "../../src/stats/random.js";
import { sum } from "../../src/stats/sum.js";
import { chileRuptures } from "../../src/studies/post-event/chile-ruptures.js";
import { simulateCatalogue } from "../../src/studies/post-event/index.js";
import { CHILE } from "../../src/studies/post-event/regions.js";
import { expectClose } from "../support/numbers.js";
import { gap, inOtherOrder, normalised } from "./support.js";

const talca = { lon: -71.66, lat: -35.43 };
const near = { lon: -72.7, lat: -35.9, magnitude: 8.8 };
const portfolio = [{ id: "Talca", ...talca, value: 1, buildingClass: "MUR-H1-3" }];
const options = { near, portfolio, ruptures: 1000 };
const reports = [
  { kind: "source", ...near, depth: 23 },
  { kind: "station", ...talca, pga: 0.3 },
  { kind: "station", lon: -73.05, lat: -36.83, pga: 0.4, vs30: 300 },
  { kind: "damage", ...talca, description: "severe", buildingClass: "MUR-ADO-H1-2" },
  { kind: "tags", ...talca, red: 5, yellow: 20, green: 60, buildingClass: "Chilean homes", radius: 20 },
];

let catalogue;
beforeAll(async () => {
  catalogue = await simulateCatalogue("chile", options);
});

test("the projection's inverse gives the place back", () => {
  const back = localUnprojection(CHILE.centre)(localProjection(CHILE.centre)([-74, -43]));
  expect(greatCircleDistance(back, [-74, -43])).toBeLessThan(1e-6);
});

test("a catalogue depends on its seed alone", async () => {
  const lossesOf = async (seed) =>
    (await simulateCatalogue("chile", { portfolio, ruptures: 50, seed })).losses;
  expect(await lossesOf(1)).toEqual(await lossesOf(1));
  expect(await lossesOf(2)).not.toEqual(await lossesOf(1));
});

test("a focus makes the catalogue dense there, and keeps the rates of Gutenberg and Richter", () => {
  const { magnitudes, rates, lats } = drawRuptures(chileRuptures, CHILE, 10_000, [near], seededRandom(1));
  const above = (m) => (24 / 29) * (10 ** (5.83 - 0.88 * m) - 10 ** (5.83 - 0.88 * 9.5));
  expectClose(sum(rates.filter((_, i) => magnitudes[i] >= 8.3)), above(8.3), 0.12);
  const isNear = (m, i) => Math.abs(m - 8.8) < 0.7 && Math.abs(lats[i] + 35.9) < 6;
  expect(magnitudes.filter(isNear).length).toBeGreaterThan(6000);
});

test("distances through shared patches equal those measured rupture by rupture", () => {
  const { sources, batches } = catalogue.simulation;
  const [path, out] = [farDistances(), distanceColumns(sources.count)];
  let measured = 0;
  for (const { measure, numbers } of batches.flat()) {
    for (let i = measure([-72, -35], Infinity, out) - 1; i >= 0; i--, measured++) {
      sources.measure(numbers[i], ...sources.project([-72, -35]), path);
      expect(path).toMatchObject({ rrup: out.rrup[i], rjb: out.rjb[i], rx: out.rx[i], ry0: out.ry0[i] });
    }
  }
  expect(measured).toBe(sources.count);
});

test("fields have unit variance and the correlation of Jayaram and Baker", () => {
  const random = seededRandom(1);
  const draw = exponentialFields(
    [
      [0, 0],
      [6, 8],
      [-40, 0],
    ].map(localUnprojection([0, 0])),
    40.7,
  );
  const fields = Array.from({ length: 4000 }, () => draw(random));
  [0, 10, 40].forEach((km, i) => {
    const covariance = sum(fields.map((field) => field[0] * field[i])) / fields.length;
    expectClose(covariance, Math.exp((-3 * km) / 40.7), 0.06, 1);
  });
});

test("simulated losses average to the closed form over both kinds of scatter", () => {
  const { simulation, rates } = catalogue;
  const { lnMedians, taus, phis } = shakingAt(simulation, talca, "PGA");
  const damage = meanDamage(simulation.vulnerabilities["MUR-H1-3"]);
  const estimate = lossEstimate(catalogue, [reports[0]]);
  const weights = estimate.weights();
  const exact = rates.map(
    (_, i) => sum(weights.subarray(16 * i, 16 * i + 16)) * damage(lnMedians[i], Math.hypot(taus[i], phis[i])),
  );
  expectClose(estimate.mean, sum(exact), 0.1);
});

test("without conditioning, a rupture's weight after a station is the Gaussian of the model's total sigma", () => {
  const { lnMedians, taus, phis } = shakingAt(catalogue.simulation, talca, "PGA");
  const before = lossEstimate(catalogue, [reports[0]], { conditioned: false });
  const byRupture = (weights) => catalogue.rates.map((_, i) => sum(weights.subarray(16 * i, 16 * i + 16)));
  const expected = normalised(
    byRupture(before.weights()).map(
      (weight, i) =>
        weight * Math.exp((-0.5 * (Math.log(0.3) - lnMedians[i]) ** 2) / (taus[i] ** 2 + phis[i] ** 2)),
    ),
  );
  expect(gap(byRupture(before.observe(reports[1]).weights()), expected)).toBeLessThan(
    0.005 * Math.max(...expected),
  );
});

test("the thesis's predictions over a small area are those at its middle", () => {
  const { simulation } = catalogue;
  const { lnMedians, taus, phis } = shakingAt(simulation, talca, "PGA");
  const vulnerability = simulation.vulnerabilities["MUR-H1-3"];
  const [pgas, damages] = [
    areaPga(simulation, talca, 0.01),
    areaDamage(simulation, talca, 0.01, vulnerability),
  ];
  for (let event = 0; event < catalogue.size; event += 37) {
    const lnMedian = lnMedians[event >> 4] + taus[event >> 4] * simulation.eventTerms[event];
    expectClose(pgas[event], Math.exp(lnMedian), 1e-5);
    expectClose(damages[event], meanDamage(vulnerability)(lnMedian, phis[event >> 4]), 1e-3, 1);
  }
});

test.each(["joint", "student", "thesis"])(
  "order changes nothing on a simulated catalogue: %s",
  (likelihood) => {
    const weightsOf = (list) => lossEstimate(catalogue, list, { likelihood }).weights();
    expect(gap(weightsOf(inOtherOrder(reports, 1)), weightsOf(reports))).toBeLessThan(1e-12);
  },
);

test("a place outside the region and an unknown class are named", async () => {
  const observe = (report) => () => lossEstimate(catalogue, [report]);
  expect(observe({ ...reports[1], lon: 71.66, lat: 35.43 })).toThrow(
    /far from every site.*Both may have the wrong sign/,
  );
  expect(observe({ ...reports[1], lon: talca.lat, lat: talca.lon })).toThrow(/swapped/);
  expect(observe({ ...reports[3], buildingClass: "adobe" })).toThrow(/"adobe".*MUR-ADO-H1-2/);
  await expect(simulateCatalogue("chile", { portfolio, near: { lon: 72, lat: 36 } })).rejects.toThrow(
    /far from every rupture/,
  );
});

test("the figures hold the estimate's numbers, and can be drawn", async () => {
  const estimate = lossEstimate(catalogue, reports);
  const charts = [
    plot.estimateIntervals(estimate, { marks: { Reported: 0.2 } }),
    plot.estimateSteps({ estimate }),
    plot.eventWeights(estimate),
    plot.estimateShaking(estimate),
  ];
  expectClose(charts[0].spec.data.values[5].high90, estimate.intervals[90][1], 5e-3);
  expectClose(charts[1].spec.data.values[5].y, estimate.mean, 5e-4);
  expectClose(
    sum(
      charts[2].spec.layer.find(({ mark }) => mark.type === "circle").data.values.map(({ weight }) => weight),
    ),
    0.99,
    0.02,
  );
  const [cells, records] = ["rect", "point"].map(
    (type) =>
      charts[3].spec.layer.find(({ mark, encoding }) => mark.type === type && encoding.color).data.values,
  );
  const { lon, lon2, lat, lat2, value } = cells[700];
  expectClose(value, estimate.shakingAt([{ lon: (lon + lon2) / 2, lat: (lat + lat2) / 2 }])[0].median, 0.05);
  expect(records.map(({ value }) => value)).toEqual([0.3, 0.4]);
  for (const chart of charts) expect(await chart.svg()).not.toContain("NaN");
});
