import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { greatCircleDistance } from "../../src/geo/projection.js";
import { periodCorrelation } from "../../src/ground-motion/baker-jayaram08.js";
import { lossEstimate } from "../../src/post-event/index.js";
import { shakingAt } from "../../src/post-event/simulated/simulation.js";
import { meanDamage } from "../../src/risk/damage.js";
import { faultSource, gutenbergRichter } from "../../src/sources/index.js";
import { normalQuantile } from "../../src/stats/gaussian.js";
import { seededRandom } from "../../src/stats/random.js";
import { sum } from "../../src/stats/sum.js";
import { weightedMoments, weightedQuantiles } from "../../src/stats/weighted.js";
import { readEstimate, simulateCatalogue, writeEstimate } from "../../src/studies/post-event/index.js";
import { scratchFolder } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { gap, inOtherOrder, normalised, randomTable } from "./support.js";

// On soft ground this model's τ and φ differ from one rupture and site to another.
const mfd = gutenbergRichter({ a: 4, b: 1, min: 5.6, max: 7.2, binWidth: 0.2 });
const trace = [
  [29, 40.8],
  [29.7, 40.7],
];
const model = { sources: [faultSource({ trace, spacing: 4, mfd })], gmm: "CY14" };
const curve = (measure) => ({
  measure,
  states: [{ name: "lost", median: 0.5, dispersion: 0.6, lossRatio: 1 }],
});
const vulnerability = { low: curve("PGA"), tall: curve("SA(1)") };
const town = (lon, lat, value, buildingClass = "low") => ({
  id: `${lon}`,
  lon,
  lat,
  value,
  vs30: 300,
  buildingClass,
});
const towns = [town(29.11, 40.9, 3), town(29.2, 40.93, 1), town(29.6, 40.85, 2)];
const simulate = (portfolio, options) =>
  simulateCatalogue(model, { portfolio, vulnerability, ruptures: 60, ...options });

const source = { kind: "source", lon: 29.3, lat: 40.75, magnitude: 6.6, sd: 0.3 };
const stations = [
  { kind: "station", lon: 29.1, lat: 40.9, vs30: 200, pga: 0.35 },
  { kind: "station", lon: 29.14, lat: 40.92, vs30: 700, pga: 0.2, sd: 0.3 },
  { kind: "station", lon: 29.5, lat: 40.85, vs30: 400, pga: 0.15 },
];
const survey = {
  kind: "tags",
  lon: 29.2,
  lat: 40.9,
  red: 4,
  yellow: 15,
  green: 60,
  buildingClass: "W1 low code",
};
const reports = [source, ...stations];

let catalogue;
beforeAll(async () => {
  catalogue = await simulate(towns);
});

const byRupture = (estimate) => {
  const weights = estimate.weights();
  return Array.from(estimate.catalogue.rates, (_, i) => sum(weights.subarray(16 * i, 16 * i + 16)));
};
const correlation = (a, b) => Math.exp((-3 * greatCircleDistance([a.lon, a.lat], [b.lon, b.lat])) / 40.7);
const dot = (a, b) => sum(a.map((value, i) => value * b[i]));

function motion({ simulation }, site, rupture, measure = "PGA") {
  const { lnMedians, taus, phis } = shakingAt(simulation, site, measure);
  const noise = (phis[rupture] * Math.hypot(0.2, site.sd ?? 0) * phis.length) / sum(phis);
  return { ...site, mean: lnMedians[rupture], tau: taus[rupture], phi: phis[rupture], noise };
}

/** By Gauss and Jordan's elimination. */
function solve(matrix, vector) {
  const rows = matrix.map((row, i) => [...row, vector[i]]);
  let determinant = 1;
  rows.forEach((_, i) => {
    const pivot = rows[i][i];
    determinant *= pivot;
    rows[i] = rows[i].map((entry) => entry / pivot);
    rows.forEach((row, j) => j !== i && (rows[j] = row.map((entry, k) => entry - row[i] * rows[i][k])));
  });
  return { solution: rows.map((row) => row.at(-1)), determinant };
}

/** Each rupture's weight, and the normal of ln g at any site, from the stations' whole covariance matrix. */
function exactly(catalogue) {
  const covariance = (a, b) => a.tau * b.tau + a.phi * b.phi * correlation(a, b);
  const ruptures = byRupture(lossEstimate(catalogue, [source])).map((prior, rupture) => {
    const at = stations.map((station) => motion(catalogue, station, rupture));
    const matrix = at.map((a) => at.map((b) => covariance(a, b) + (a === b ? a.noise ** 2 : 0)));
    const residuals = at.map(({ pga, mean }) => Math.log(pga) - mean);
    const { solution, determinant } = solve(matrix, residuals);
    const normalAt = (site, measure = "PGA", rho = 1) => {
      const own = motion(catalogue, site, rupture, measure);
      const shared = at.map((station) => rho * covariance(station, own));
      const variance = covariance(own, own) - dot(shared, solve(matrix, shared).solution);
      return [own.mean + dot(shared, solution), Math.sqrt(variance)];
    };
    return { weight: (prior * Math.exp(-0.5 * dot(residuals, solution))) / Math.sqrt(determinant), normalAt };
  });
  return { ruptures, weights: normalised(ruptures.map(({ weight }) => weight)) };
}

test("a rupture's weight is the multivariate normal density of correlated stations", () => {
  const { weights } = exactly(catalogue);
  expect(gap(byRupture(lossEstimate(catalogue, reports)), weights)).toBeLessThan(1e-4 * Math.max(...weights));
});

test("the shaking at a site is the mixture of the ruptures' conditional normals", () => {
  const { ruptures, weights } = exactly(catalogue);
  const sites = [stations[0], towns[1], { lon: 30.2, lat: 41 }];
  lossEstimate(catalogue, reports)
    .shakingAt(sites)
    .forEach(({ median, sigma }, i) => {
      const normals = ruptures.map(({ normalAt }) => normalAt(sites[i]));
      const { mean, variance } = weightedMoments(
        normals.map(([mean]) => mean),
        weights,
      );
      expectClose(median, Math.exp(mean), 0.005);
      expectClose(
        sigma,
        Math.sqrt(
          variance +
            dot(
              weights,
              normals.map(([, sd]) => sd ** 2),
            ),
        ),
        0.01,
      );
    });
});

test("the mean loss is the closed form, also in a measure that the stations tell only in part", async () => {
  for (const [name, rho] of [
    ["low", 1],
    ["tall", periodCorrelation(0, 1)],
  ]) {
    const asset = town(29.11, 40.9, 1, name);
    const own = await simulate([asset]);
    const { ruptures, weights } = exactly(own);
    const [damage, { measure }] = [meanDamage(vulnerability[name]), vulnerability[name]];
    const losses = ruptures.map(({ normalAt }) => damage(...normalAt(asset, measure, rho)));
    const {
      mean,
      leadingEvents: [heaviest],
    } = lossEstimate(own, reports, { fields: 6000 });
    expectClose(mean, dot(weights, losses), 0.015);
    expectClose(heaviest.loss, losses[heaviest.id - 1], 0.05);
  }
});

test("the intervals are those of unconditioned earthquakes, weighed by how well they match the records", () => {
  const random = seededRandom(3);
  const sites = [...stations, ...towns];
  const factor = sites.map(() => sites.map(() => 0));
  sites.forEach((a, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = correlation(a, sites[j]) - dot(factor[i], factor[j]);
      factor[i][j] = j === i ? Math.sqrt(rest) : rest / factor[j][j];
    }
  });
  const damage = meanDamage(vulnerability.low);
  const [losses, weights] = [[], []];
  byRupture(lossEstimate(catalogue, [source])).forEach((prior, rupture) => {
    const at = sites.map((site) => motion(catalogue, site, rupture));
    const count = Math.ceil(80_000 * prior);
    for (let k = 0; k < count; k++) {
      const [between, ...noise] = [0, ...sites].map(() => normalQuantile(random()));
      let [weight, loss] = [prior / count, 0];
      at.forEach(({ mean, tau, phi, noise: sd, pga, value }, i) => {
        const ln = mean + tau * between + phi * dot(factor[i], noise);
        if (pga) weight *= Math.exp(-0.5 * ((Math.log(pga) - ln) / sd) ** 2) / sd;
        else loss += value * damage(ln, 0);
      });
      losses.push(loss);
      weights.push(weight);
    }
  });
  const { intervals, median } = lossEstimate(catalogue, reports, { fields: 8000 });
  // The weighing leaves an error of about 3% in the lower end.
  const exact = weightedQuantiles(losses, weights, [0.05, 0.95, 0.5]);
  [...intervals[90], median].forEach((loss, i) => expectClose(loss, exact[i], 0.08));
});

test("a survey or an unreliable station weighs a rupture by the shaking that the stations predict there", async () => {
  // A survey's scatter is the same under every rupture, which is exact for a model with one φ.
  const catalogue = await simulateCatalogue(
    { ...model, gmm: "AkkarEtAlRjb2014" },
    { portfolio: towns, vulnerability, ruptures: 60 },
  );
  const { ruptures, weights } = exactly(catalogue);
  const site = { lon: 29.25, lat: 40.85, vs30: 760 };
  const grid = Array.from({ length: 200 }, (_, i) => -5 + 0.03 * i);
  const { states } = catalogue.simulation.vulnerabilities["W1 low code"];
  const [moderate, extensive] = [1, 2].map((i) => meanDamage({ states: [{ ...states[i], lossRatio: 1 }] }));
  const tags = (ln) =>
    extensive(ln, 0) ** 4 * (moderate(ln, 0) - extensive(ln, 0)) ** 15 * (1 - moderate(ln, 0)) ** 60;
  const chances = grid.map(tags);
  const expected = normalised(
    ruptures.map(({ normalAt }, i) => {
      const [mean, sd] = normalAt(site);
      const scatter = Math.hypot(sd, 0.3);
      return (
        (weights[i] *
          dot(
            chances,
            grid.map((ln) => Math.exp(-0.5 * ((ln - mean) / scatter) ** 2)),
          )) /
        scatter
      );
    }),
  );
  const before = lossEstimate(catalogue, reports);
  const found = byRupture(before.observe({ ...survey, ...site, radius: 0.01 }));
  expect(gap(found, expected)).toBeLessThan(0.05 * gap(weights, expected));

  const [sure, unsure] = [false, true].map((unreliable) =>
    before.observe({ kind: "station", ...site, pga: 2, unreliable }),
  );
  expect([sure.conditioningStations, unsure.conditioningStations]).toEqual([4, 3]);
  expect(unsure.mean).toBeGreaterThan(before.mean);
  expect(unsure.mean).toBeLessThan(sure.mean);
});

test("order, batches, withdrawing and saving leave a conditioned estimate as it is", async () => {
  const all = [survey, ...reports, { ...stations[0], pga: 0.3 }];
  const estimate = lossEstimate(catalogue, all);
  const figures = ({ mean, intervals }) => [mean, ...intervals[90]];
  expect(gap(figures(lossEstimate(catalogue, inOtherOrder(all, 1))), figures(estimate))).toBeLessThan(1e-9);
  expect(all.reduce((known, report) => known.observe(report), lossEstimate(catalogue)).steps).toEqual(
    estimate.steps,
  );
  expect(figures(estimate.observe({ ...stations[2], id: "x" }).withdraw("x"))).toEqual(figures(estimate));
  expect(figures(estimate.steps.at(-1))).toEqual(figures(estimate));
  const early = lossEstimate(catalogue, all.slice(0, 3));
  expect(Math.abs(estimate.steps[3].mean - early.mean)).toBeLessThan(4 * early.errors.mean);
  const path = join(scratchFolder(), "night.json");
  await writeEstimate(estimate, path);
  expect((await readEstimate(path)).steps).toEqual(estimate.steps);
});

test("the Monte Carlo errors are the scatter between seeds", async () => {
  const catalogues = await Promise.all(
    Array.from({ length: 24 }, (_, seed) => simulate(towns, { seed, ruptures: 150 })),
  );
  for (const conditioned of [true, false]) {
    const estimates = catalogues.map((own) => lossEstimate(own, reports, { conditioned, fields: 200 }));
    for (const figure of [(of) => of.mean, (of) => of.intervals[90][0], (of) => of.intervals[90][1]]) {
      const { variance } = weightedMoments(
        estimates.map(figure),
        estimates.map(() => 1),
      );
      const reported = Math.sqrt(sum(estimates.map(({ errors }) => figure(errors) ** 2)) / estimates.length);
      expect(Math.abs(Math.log(reported / Math.sqrt(variance)))).toBeLessThan(Math.log(1.6));
    }
  }
});

test("an estimate says when its shaking cannot be conditioned, and when few ruptures carry it", async () => {
  const claims = { kind: "quantity", id: "claims", value: 1, sd: 0.2, scale: "log", prediction: "loss" };
  const estimate = lossEstimate(catalogue, reports).observe(claims);
  expect(estimate.warnings[0]).toMatch(/not conditioned.*"claims" is for the catalogue's own events/);
  expect(estimate.mean).toBe(lossEstimate(catalogue, [...reports, claims], { conditioned: false }).mean);
  expect(estimate.withdraw("claims").conditioningStations).toBe(3);
  const table = lossEstimate(randomTable(50), [{ kind: "station", pga: 0.3, prediction: "north" }], {
    conditioned: true,
  });
  expect(table.warnings[0]).toMatch(/not conditioned.*event-loss table/);
  expect(() => table.shakingAt(towns)).toThrow(/no model of the shaking/);
  expect(() => estimate.shakingAt([{ lon: 29 }])).toThrow(/lat of site 1/);
  expect(lossEstimate(await simulate(towns, { ruptures: 8 }), reports).warnings[0]).toMatch(
    /rests on .* of 8 ruptures/,
  );
});

test("an estimate of version 3 opens with the numbers that it had", async () => {
  const estimate = await readEstimate(
    join(import.meta.dirname, "fixtures", "version-3", "conditioned.json.gz"),
  );
  expect([estimate.conditioningStations, estimate.observations.length, estimate.withdrawn.length]).toEqual([
    2, 4, 1,
  ]);
  [estimate.mean, ...estimate.intervals[90]].forEach((loss, i) =>
    expectClose(loss, [151742290.4, 6270424.3, 632208655.6][i], 1e-6),
  );
});
