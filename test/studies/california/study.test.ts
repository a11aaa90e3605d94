import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { bundleOf } from "../../../src/core/display.js";
import {
  california,
  fixLevels,
  hazusCapacitySpectrum,
  hazusWoodFrame,
  logicTree,
  plot,
  withLevels,
} from "../../../src/index.js";
import { meanDamage } from "../../../src/risk/damage.js";
import { canShareSample } from "../../../src/risk/sampled/shared-sample.js";
import { publishedComparison } from "../../../src/studies/california/published.js";
import { settingOf } from "../../../src/studies/california/setting.js";
import { scratchFolder } from "../../support/cli.js";
import { needs, testWith } from "../../support/needs.js";
import { largestError, randomLeaves, tunedOutputs } from "./support.js";

const curve = { measure: "SA(0.3)", intensities: [0.2, 1, 3], lossRatios: [0, 0.1, 0.6] };
const house = (id, lon, lat, more = {}) => ({
  id,
  lon,
  lat,
  value: 1e9,
  buildingClass: "W1 low code",
  ...more,
});
const portfolio = [
  house("Oakland", -122.27, 37.8),
  house("San Jose", -121.89, 37.34, { buildingClass: "own", vs30: 300 }),
  house("Los Angeles", -118.25, 34.05, { value: 3e9 }),
  house("Riverside", -117.4, 33.95, { buildingClass: "own" }),
  house("Empty lot", -117.2, 32.7, { value: 0 }),
];
const [choices] = randomLeaves(1, 5);
let study;
let exact;

beforeAll(async () => {
  study = await california({ portfolio, vulnerability: { own: curve } });
  exact = await study.leaf(choices, { exact: true });
});

describe("one leaf", () => {
  test("the tuned path and the stepped leaf are within 1% of the plain one, on the user's own portfolio", async () => {
    expect(largestError(await tunedOutputs(study, choices), exact.outputs)).toBeLessThan(0.01);
    expect(largestError((await study.leaf(choices)).outputs, exact.outputs)).toBeLessThan(0.01);
  });

  test("a scenario's losses add up to its rupture's mean loss, and the shares to 1", () => {
    const { rupture, meanLoss } = exact.losses.ruptures.objects().find((row) => row.rupture !== undefined);
    expect(exact.scenario(rupture).meanLoss / meanLoss).toBeCloseTo(1, 12);
    expect(exact.scenario().meanLoss).toBe(exact.scenario(rupture).meanLoss);
    expect(exact.losses.byFault.reduce((total, { share }) => total + share, 0)).toBeCloseTo(1, 9);
    expect(
      exact.losses.byMagnitude.reduce((total, bin) => total + bin.faults + bin.background, 0),
    ).toBeCloseTo(1, 9);
  });

  test("the expected annual loss of one house equals its hazard curve folded with its vulnerability", async () => {
    const leaf = await (await study.with({ portfolio: [portfolio[0]] })).leaf(choices, { exact: true });
    const { points } = leaf.hazardCurve(portfolio[0]);
    const damage = meanDamage(hazusWoodFrame()["W1 low code"]);
    let folded = 0;
    for (let i = 1; i < points.length; i++) {
      const at = (u, key) => Math.log(points[i - 1][key]) * (1 - u) + Math.log(points[i][key]) * u;
      for (let u = 0; u < 0.99; u += 0.05) {
        folded +=
          Math.exp(at(u + 0.025, "rate")) *
          (damage(at(u + 0.05, "intensity"), 0) - damage(at(u, "intensity"), 0));
      }
    }
    expect(Math.abs((1e9 * folded) / leaf.outputs.eal - 1)).toBeLessThan(0.03);
  });

  test("every step has a table and a figure, with no gap in their numbers", async () => {
    const scenario = exact.scenario();
    const hazard = exact.hazardCurve({ lon: -118, lat: 34, name: "<b>here</b>", measure: "SA(1)" });
    const figures = [
      plot.faultMap(study),
      plot.magnitudeRates(exact.forecast),
      plot.slipRates(exact.forecast),
      plot.shaking(scenario),
      plot.damage(scenario),
      plot.vulnerability(study.vulnerability),
      plot.hazardCurve(hazard),
      plot.ruptureLosses(exact.losses),
      plot.lossShares(exact.losses),
      plot.lossCurve(exact.curve),
    ];
    for (const value of [
      study,
      exact,
      exact.forecast,
      scenario,
      hazard,
      exact.losses,
      exact.curve,
      exact.outputs,
      ...figures,
    ]) {
      const bundle = await bundleOf(value);
      const shown = bundle["image/svg+xml"] ?? bundle["text/html"];
      expect(shown).toMatch(/<path|<td/);
      expect(shown).not.toMatch(/NaN|undefined|<b>/);
    }
  });
});

describe("many leaves", () => {
  const { deformation, gmm, probability, ...others } = choices;

  test("a leaf's numbers are the same alone or among others, on one thread or two, with SIMD or without", async () => {
    const alone = await tunedOutputs(study, choices, { threads: 1 });
    const tree = fixLevels(study.tree, { ...others, probability });
    const among = await study.evaluateAll({ tree, threads: 2 });
    const [deformations, gmms] = [1, 9].map((level) => tree.levels[level].branches.map(({ name }) => name));
    const row = deformations.indexOf(deformation) * gmms.length + gmms.indexOf(gmm);
    expect(Object.values(among.outputs).map(({ values }) => values[row])).toEqual(Object.values(alone));
    vi.stubEnv("QUAKETREE_SIMD", "off");
    const plain = await tunedOutputs(study, choices).finally(vi.unstubAllEnvs);
    expect(plain).toEqual(alone);
  });

  testWith(needs.ci())(
    "a study that borrows another's samples gives the numbers of a fresh one",
    async () => {
      const changed = { idriss: "extrapolate", window: 30 };
      const leaf = { ...choices, gmm: "Idriss14" };
      const { portfolio, vulnerability } = study;
      const fresh = await california({ portfolio, vulnerability, ...changed });
      const borrowed = await tunedOutputs(await study.with(changed), leaf);
      expect(borrowed).toEqual(await tunedOutputs(fresh, leaf));
      expect(borrowed.eal).not.toBe((await tunedOutputs(study, leaf)).eal);
    },
  );

  test("a level of the user's own chooses the vulnerability, and a new branch its ground-motion model", async () => {
    const levels = Object.fromEntries(
      Object.entries(choices).map(([level, branch]) => [level, { [branch]: 1 }]),
    );
    const tree = logicTree({
      ...levels,
      gmm: { [choices.gmm]: 0.5, ChiouYoungs2008: 0.5 },
      code: { low: 0.5, older: 0.5 },
      idle: { a: 0.5, b: 0.5 },
    });
    const weaker = { own: curve, "W1 low code": hazusWoodFrame()["W1 pre-code"] };
    const { outputs, notes } = await study.evaluateAll({
      tree,
      vulnerability: ({ code }) => (code === "older" ? weaker : undefined),
    });
    const [low, , older, , other] = outputs.eal.values;
    expect(low).toBe((await tunedOutputs(study, choices)).eal);
    expect(older).toBeGreaterThan(1.01 * low);
    expect(Math.abs(Math.log(other / low))).toBeGreaterThan(0.01);
    expect(Math.abs(Math.log(other / low))).toBeLessThan(1);
    expect(notes.join()).toMatch(/reads "idle"/);
  });

  testWith(needs.ci())(
    "with curves by magnitude, and with others on their samples, the tuned path is within 1% of the plain one",
    async () => {
      const branches = {
        own: hazusCapacitySpectrum(),
        sameMeasure: hazusCapacitySpectrum({ dispersion: 0.6 }),
        otherMeasure: hazusWoodFrame({ dispersion: 0.64 }),
        unlike: { "W1 low code": { measure: "PGA", intensities: [0.01, 0.1], lossRatios: [0, 1] } },
      };
      const options = Object.values(branches).map((each) => ({
        portfolio,
        vulnerability: { own: curve, ...each },
      }));
      const [host, ...guests] = await Promise.all(
        options.map(async (each) => (await settingOf(each)).columns),
      );
      expect(guests.map((guest) => canShareSample(host, guest))).toEqual([true, true, false]);

      const spectral = await study.with(options[0]);
      const { outputs } = await spectral.evaluateAll({
        tree: withLevels(fixLevels(study.tree, choices), { houses: { 0: 0.25, 1: 0.25, 2: 0.25, 3: 0.25 } }),
        vulnerability: ({ houses }) => options[houses].vulnerability,
      });
      for (const [row, own] of options.entries()) {
        const tuned = Object.fromEntries(
          Object.entries(outputs).map(([name, { values }]) => [name, values[row]]),
        );
        const plain = await (await study.with(own)).leaf(choices, { exact: true });
        expect(largestError(tuned, plain.outputs), Object.keys(branches)[row]).toBeLessThan(0.01);
        if (row > 0) continue;
        expect(tuned).toEqual(await tunedOutputs(spectral, choices));
        expect(largestError((await spectral.leaf(choices)).outputs, plain.outputs)).toBeLessThan(0.01);
        const { rupture, meanLoss } = plain.losses.ruptures
          .objects()
          .find((each) => each.rupture !== undefined);
        expect(plain.scenario(rupture).meanLoss / meanLoss).toBeCloseTo(1, 12);
        for (const each of plain.variation({ fields: 2000 }).ruptures)
          expect(Math.abs(each.fieldMean - each.meanLoss)).toBeLessThan(
            4 * each.fieldMeanError + 0.01 * each.meanLoss,
          );
      }
    },
    300_000,
  );

  test("an aborted run can be started again", async () => {
    const tree = fixLevels(study.tree, choices);
    await expect(study.evaluateAll({ tree, signal: AbortSignal.abort() })).rejects.toThrow(/abort/i);
    expect((await study.curves({ tree })).outputs.loss250.point.x).toBe(250);
  });
});

describe("bad input", () => {
  test.each([
    [{ startYear: 1990 }, /last broke in \d{4}\. Start the forecast after/],
    [{ window: 0 }, /window must be a finite number above 0/],
    [{ idriss: "clamp" }, /"hold" and "extrapolate"/],
    [{ years: 30 }, /no option "years"/],
    [{ portfolio: [house("far", 118, 34)] }, /Asset "far".*outside the region/],
    [{ vulnerability: { own: { ...curve, measure: "PGV" } } }, /Idriss14 covers .* not "PGV"/],
    [{ data: "no-such-folder" }, /no-such-folder has no ucerf3\/grid_nodes.csv/],
  ])("%o is refused", async (options, message) => {
    await expect(study.with(options)).rejects.toThrow(message);
  });

  test("a leaf or a tree with other branches, or too few levels, is refused", async () => {
    await expect(study.leaf({ gmm: "CY08" })).rejects.toThrow(/no "gmm" branch "CY08"/);
    await expect(study.evaluateAll({ tree: logicTree({ gmm: { CY14: 1 } }) })).rejects.toThrow(
      /no branch for "faultModel"/,
    );
  });
});

test("a portfolio is read from a file", async () => {
  const file = join(scratchFolder(), "houses.csv");
  writeFileSync(file, "lon,lat,value,class\n-118.2,34,5e6,W1 pre-code\n");
  expect(Object.keys((await study.with({ portfolio: file })).vulnerability)).toEqual(["W1 pre-code"]);
});

test("the paper's Table 2 gives the sizes in its Table 3", () => {
  const { eal, ...atRates } = publishedComparison([]).published;
  expect(Object.values(atRates).map(({ leaves }) => leaves)).toEqual([7200, 600, 15, 15, 600]);
  expect(eal.fixed.gmm).toBe("ASK14");
});
