import { expect, test } from "vitest";
import { annualLossCurves, indicesByCase, quietYears, sequence } from "../../src/plot/simulation/index.js";
import { sourceMap } from "../../src/plot/source-map.js";
import { integrateLosses } from "../../src/simulation/integrate.js";
import { busyModel, simulateHere, total } from "../simulation/support.js";
import { expectClose } from "../support/numbers.js";

const simulation = simulateHere(busyModel, { years: 1000, policies: { usual: { deductible: 0.05 } } });
const leaf = { aftershocks: "on", accumulation: "on" };
const { annual } = simulation.metrics(leaf);
const year = simulation.year(annual.indexOf(Math.max(...annual)), leaf, { policy: "usual" });

async function expectDrawn(figure, ...texts) {
  const svg = await figure.svg();
  expect(svg).not.toMatch(/NaN|undefined/);
  for (const text of texts) expect(svg).toContain(text);
}

test("named curves lie within the band of all leaves, and the first one's ratio is 1", async () => {
  const figure = annualLossCurves(simulation, { Plain: {}, "A <b>": leaf });
  for (const [band, lines] of figure.spec.hconcat.map(({ layer }) => layer.map(({ data }) => data.values))) {
    for (const { chance, x } of lines)
      expect(band.find((row) => row.chance === chance)).toSatisfy((row) => row.x <= x && x <= row.x2);
  }
  const ratios = figure.spec.hconcat[1].layer[1].data.values;
  expect(new Set(ratios.filter(({ name }) => name === "Plain").map(({ x }) => x))).toEqual(new Set([1]));
  await expectDrawn(figure, "All 32 leaves", "A &lt;b&gt;", "Too few years");
  expect(() => annualLossCurves(simulation, {})).toThrow(/at least one leaf/);
});

test("cases with different levels are drawn together, with errors that stay between 0 and 1", async () => {
  const cases = {
    "Ground-up": simulation.sensitivity("loss200"),
    Gross: simulation.sensitivity("aal", { policy: "usual" }),
  };
  const figure = indicesByCase(cases);
  expect(figure.spec.data.values).toHaveLength(9);
  expect(figure.spec.data.values.every(({ low, high }) => low >= 0 && high <= 1)).toBe(true);
  await expectDrawn(figure, "Hours clause", "standard error", "Too few simulated years");
});

test("a year's lines end at its losses", async () => {
  const figure = sequence(year);
  const end = (name) => figure.spec.vconcat[1].data.values.findLast((row) => row.name === name).loss;
  expectClose(1e6 * end("Ground-up"), Math.max(...annual), 1e-3);
  expectClose(1e6 * end("Gross"), total(year.events.map(({ gross }) => gross)), 1e-3);
  await expectDrawn(figure, "Aftershock");
  expect(() => sequence({ ...year, events: [] })).toThrow(/has no earthquakes/);
});

test("the map names places, and shows a year only on its own portfolio", async () => {
  await expectDrawn(sourceMap(busyModel, { labels: { Town: busyModel.portfolio[0] } }), "Town", "Undated");
  await expectDrawn(sourceMap(busyModel, { year }), "Shaking (g)");
  expect(() => sourceMap({ ...busyModel, portfolio: busyModel.portfolio.slice(1) }, { year })).toThrow(
    /another portfolio/,
  );
});

test("known quiet raises BPT's loss and leaves Poisson's", async () => {
  const figure = quietYears(integrateLosses(busyModel), { until: 10, marks: { Ours: 5 } });
  const ratios = (name) =>
    figure.spec.layer[2].data.values
      .filter(({ occurrence }) => occurrence === name)
      .map(({ ratio }) => ratio);
  expect(new Set(ratios("Poisson"))).toEqual(new Set([1]));
  expect(ratios("BPT mid").at(-1)).toBeGreaterThan(1.1 * ratios("BPT mid")[0]);
  await expectDrawn(figure, "Ours");
});
