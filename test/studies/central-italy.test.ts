import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundleOf } from "../../src/core/display.js";
import { readStateFragilities } from "../../src/formats/sequences/state-fragility.js";
import { readTable } from "../../src/formats/table/read-table.js";
import { integrateLosses } from "../../src/simulation/integrate.js";
import { centralItaly } from "../../src/studies/central-italy/study.js";
import { total } from "../simulation/support.js";
import { scratchFolder } from "../support/cli.js";
import { needs, reference, testWith } from "../support/needs.js";
import { expectClose } from "../support/numbers.js";

const study = await centralItaly();
const RUBBLE = "MUR-STRUB_LWAL-DNO_H2";

function fileOf(name, ...lines) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, lines.join("\n"));
  return path;
}

test("the study has the paper's faults, tree and value, and says that its portfolio is a stand-in", async () => {
  const { faults } = study.sources;
  expect([faults.length, study.tree.leaves]).toEqual([43, 160]);
  expect(1 / total(faults.map(({ recurrence = Infinity }) => 1 / recurrence))).toBeCloseTo(39, 0);
  expectClose(total(study.portfolio.map(({ value }) => value)), 27.4e9, 1e-12);
  expect((await bundleOf(study))["text/plain"]).toMatch(/A stand-in: 1,920 assets/);
});

testWith(needs.reference())("magnitudes and recurrences are those derived from the database", async () => {
  const table = await readTable(reference("data", "italy", "faults.csv"));
  const [magnitudes, recurrences] = ["mw_char", "recurrence_yr"].map((name) => table.optionalNumbers(name));
  study.sources.faults.forEach(({ magnitude, recurrence }, i) => {
    if (recurrences[i] === undefined) return expect(recurrence).toBeUndefined();
    expect(Math.abs(magnitude - magnitudes[i])).toBeLessThan(0.015);
    expectClose(recurrence, recurrences[i], 0.02);
  });
});

test("in the stand-in fragilities, the squares of the medians add up from state to state", () => {
  for (const { transitions } of Object.values(study.vulnerability)) {
    const squared = (from, to) => transitions[from][to - from - 1].median ** 2;
    for (const from of [1, 2, 3])
      for (let to = from + 1; to <= 4; to++)
        expectClose(squared(0, from) + squared(from, to), squared(0, to), 0.005);
  }
});

testWith(needs.reference())(
  "the stand-in fragilities have the measures of the authors' tables, and a loss of their size",
  async () => {
    const authors = await study.with({ vulnerability: reference("data", "italy") });
    for (const [name, { measure }] of Object.entries(authors.vulnerability))
      expect(study.vulnerability[name].measure).toBe(measure);
    const [standIn, tabulated] = [study, authors].map(
      (model) => integrateLosses({ ...model, portfolio: model.portfolio.slice(0, 60) })().total,
    );
    expectClose(standIn, tabulated, 0.1);
    await expect(readStateFragilities(reference("data", "italy", "vulnerability"))).rejects.toThrow(
      /holds mean losses/,
    );
  },
);

test("a table of fragilities in the authors' layout is read by its file's name", async () => {
  const path = fileOf("hut.csv", "AvgSa(0.3s) (g),DS1|Und,DS2|Und,DS2|DS1", "0.1,0.2,0,0.1", "1,1,0.5,0.8");
  const { hut } = await readStateFragilities(path, { lossRatios: [0.3, 1] });
  expect(hut.measure).toBe("AvgSa(0.3)");
  expect(hut.transitions.map((row) => row.map(({ probabilities }) => probabilities))).toEqual([
    [
      [0.2, 1],
      [0, 0.5],
    ],
    [[0.1, 0.8]],
  ]);
  await expect(readStateFragilities(path)).rejects.toThrow(/DS3\|Und/);
  writeFileSync(path, readFileSync(path, "utf8").replace("0.8", "80"));
  await expect(readStateFragilities(path, { lossRatios: [0.3, 1] })).rejects.toThrow(/hut.csv, row 3/);
});

const good = { id: "good", lon: 13.4, lat: 42.35, value: 1e6, buildingClass: RUBBLE };
const BAD = [
  [{ buildingClass: "Adobe" }, /"Adobe" has no vulnerability/],
  [{ value: -5 }, /value.* at least 0/],
  [{ lon: 42.35, lat: 13.4 }, /swapped/],
];

test.each(BAD)("an asset with %j is reported by its row, in a list or in a file", async (change, cause) => {
  const portfolio = [good, { ...good, id: "bad", ...change }];
  const rows = portfolio.map(({ id, lon, lat, value, buildingClass }) =>
    [id, lon, lat, value, buildingClass].join(),
  );
  for (const [given, place] of [
    [portfolio, /row 2 \(asset "bad"\)/],
    [fileOf("assets.csv", "id,lon,lat,value,class", ...rows), /assets.csv, row 3/],
  ]) {
    const message = await study.with({ portfolio: given }).catch((error) => error.message);
    expect(message).toMatch(place);
    expect(message).toMatch(cause);
  }
});

test("all bad assets are reported at once", async () => {
  const portfolio = BAD.map(([change]) => ({ ...good, ...change }));
  await expect(study.with({ portfolio })).rejects.toThrow(/row 1.*\n.*row 2.*\n.*row 3/);
  await expect(study.with({ quietYear: 3 })).rejects.toThrow(/quietYears/);
});

test("the years of known quiet decide whether BPT lies above or below Poisson", () => {
  const lossOf = integrateLosses({ ...study, sources: { ...study.sources, zones: [] } });
  const ratio = (quietYears) => lossOf({ occurrence: "BPT mid", quietYears }).total / lossOf().total;
  expect(ratio(0)).toBeLessThan(0.9);
  expect(ratio(700)).toBeGreaterThan(1.1);
});

test("the loss is continuous in the quiet years, also where they pass a dated rupture", () => {
  const lossOf = integrateLosses({ ...study, sources: { ...study.sources, zones: [] } });
  const ages = study.sources.faults.flatMap(({ lastEventYear }) =>
    lastEventYear ? 2023 - lastEventYear : [],
  );
  for (const age of new Set([...ages, 273, 443])) {
    const [before, after] = [age - 0.01, age + 0.01].map(
      (quietYears) => lossOf({ occurrence: "BPT low", interaction: "on", quietYears }).total,
    );
    expectClose(after, before, 1e-4);
  }
});

test("the six faults below M 6.1 are quiet only for as long as the record of their size is complete", () => {
  const lossOf = integrateLosses({ ...study, portfolio: study.portfolio.slice(0, 1) });
  const stopsAt = (quietYears) => {
    const [here, later] = [quietYears, 900].map(
      (years) => lossOf({ occurrence: "BPT mid", quietYears: years }).sources,
    );
    const undated = study.sources.faults.filter((fault) => fault.recurrence && !fault.lastEventYear);
    const rateIn = (sources, { name }) => sources.find((source) => source.name === name).rate;
    return undated.filter((fault) => rateIn(here, fault) === rateIn(later, fault)).map(({ name }) => name);
  };
  expect(stopsAt(273)).toEqual(["Ocre", "Tre Monti"]);
  expect(stopsAt(443)).toHaveLength(6);
});

testWith(needs.ci())(
  "the whole study's simulated average annual loss is that of direct integration",
  async () => {
    const branches = {
      occurrence: ["Poisson", "BPT mid"],
      aftershocks: ["off"],
      accumulation: ["off"],
      hours: ["0"],
      datedRuptures: ["on"],
    };
    const simulation = await study.simulate({ years: 200_000, sampling: "importance", branches });
    expect(simulation.groups).toEqual(["Portfolio", "L'Aquila", "Teramo", "Avezzano"]);
    expect(simulation.policies).toEqual(["0.1%", "1%", "10%"]);
    const lossOf = integrateLosses(study);
    for (const leaf of [{}, { occurrence: "BPT mid" }, { occurrence: "BPT mid", interaction: "on" }]) {
      const { value, standardError } = simulation.metrics(leaf).average;
      expect(Math.abs(value - lossOf(leaf).total)).toBeLessThan(3 * standardError);
    }
  },
);
