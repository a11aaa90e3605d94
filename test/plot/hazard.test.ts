import { expect, test } from "vitest";
import {
  disaggregate,
  evaluateHazard,
  groundMotion,
  gutenbergRichter,
  hazardBySource,
  openLeaf,
  plot,
  pointSource,
  siteSensitivity,
  summary,
} from "../../src/index.js";
import { listed } from "../../src/tree/sum/summed-table.js";
import { expectClose } from "../support/numbers.js";
import { expectDrawn, model, rowsOf, tree } from "./hazard-support.js";

const leaves = await evaluateHazard(tree, model);
const unlisted = await evaluateHazard(tree, model, { listable: false });
const leaf = openLeaf(tree, model);
const meanOf = (name) =>
  leaves.outputs[name].values.reduce((all, value, row) => all + value * leaves.weights[row], 0);
const total = (values) => values.reduce((a, b) => a + b, 0);

test("with no curve named, a fan shows each measure's hazard at the first site, on logarithmic axes", async () => {
  for (const table of [leaves, unlisted, listed(leaves)]) {
    const { spec } = plot.fan(table);
    expect(spec.title.text).toBe("Hazard curves at East over 12 leaves");
    expect(spec.concat.map(({ encoding: { x, y } }) => [x.title, x.scale.type, y.scale.type])).toEqual([
      ["PGA (g)", "log", "log"],
      ["SA(1) (g)", "log", "log"],
    ]);
    const mean = spec.concat[1].layer.at(-1).data.values.find(({ x }) => x === 0.1);
    expectClose(mean.y, meanOf("rate:SA(1)=0.1@East"), 2e-3);
  }
  await expectDrawn(plot.fan(unlisted), "drawn by weight");
  expect(plot.zoomableFan(leaves).plotly.layout.yaxis.type).toBe("log");
});

test("fractile curves hold the chosen site's mean, and its lowest and highest leaves", async () => {
  const figure = plot.hazardCurve(leaves, {
    site: "West",
    measure: "sa(1.0)",
    show: "poe",
    fractiles: [1, 0],
  });
  const { values } = leaves.outputs["poe:SA(1)=0.1@West"];
  const drawn = rowsOf(figure.spec).filter(({ x, name }) => x === 0.1 && name);
  [Math.min(...values), Math.max(...values), meanOf("poe:SA(1)=0.1@West")].forEach((value, i) =>
    expectClose(drawn[i].y, value, 1e-3),
  );
  await expectDrawn(figure, "Probability in 50 years", "0% and 100%");
  await expectDrawn(plot.hazardCurve(unlisted), "475 years", "The first of 2 sites");
});

test("a spectrum's mean is the motion on the mean curve", async () => {
  const figure = plot.hazardSpectra(unlisted, { returnPeriod: 2475 });
  const means = rowsOf(figure.spec).filter(({ name }) => name === "Mean");
  expect(means.map(({ x }) => x)).toEqual([0.01, 1]);
  expectClose(
    means[1].y,
    summary(leaves, "SA(1):rp=2475@East").outputs["SA(1):rp=2475@East"].onMeanCurve,
    1e-3,
  );
  await expectDrawn(figure, "2,475 years");
});

test("the sources' curves add up to the whole, with the lesser sources summed", async () => {
  const figure = plot.hazardCurve(await hazardBySource(tree, model), { top: 1 });
  const [whole, ...parts] = rowsOf(figure.spec).filter(({ x }) => x === 0.1);
  expect(parts.map(({ name }) => name)).toEqual(["<Fault>", "1 other source"]);
  expectClose(total(parts.map(({ y }) => y)), whole.y, 1e-3);
  expectClose(whole.y, meanOf("rate:PGA=0.1@East"), 5e-3);
});

test("each panel of a disaggregation holds the whole rate", async () => {
  const figure = plot.disaggregation(await disaggregate(tree, model));
  const [[joint, sources], marginals] = figure.spec.vconcat.map(({ hconcat }) => hconcat.map(rowsOf));
  for (const rows of [joint, sources]) expectClose(total(rows.map(({ share = 0 }) => share)), 1, 0.01);
  for (const rows of marginals) expectClose(total(rows.map(({ y, y2 }) => y2 - y)), 1, 0.01);
  await expectDrawn(figure, "&lt;Fault&gt;", "Epsilon");
});

test("cumulative rates follow Gutenberg and Richter's law, and add across bins of different widths", () => {
  const source = (binWidth) =>
    pointSource({ location: [0, 0], mfd: gutenbergRichter({ a: 4, b: 1, min: 5, max: 7, binWidth }) });
  const rows = rowsOf(plot.magnitudeRates([source(0.1), source(0.25)]).spec).filter(({ x }) => x === 6);
  expect(rows.map(({ name }) => name).sort()).toEqual(["All sources", "source 1", "source 2"]);
  for (const { name, y } of rows) expectClose(y, (name === "All sources" ? 2 : 1) * (1e-2 - 1e-3), 1e-3);
});

test("a ground-motion model is drawn at the distances of a dipping plane, and its range is told", async () => {
  const rupture = { magnitude: 7, rake: 90, dip: 45, ztor: 0, vs30: 760 };
  const [first] = rowsOf(plot.groundMotion("CY14", rupture).spec);
  const rx = 1 + 12 * Math.SQRT1_2;
  expectClose(
    first.y,
    groundMotion("CY14", "PGA", { ...rupture, rjb: 1, rx, rrup: rx * Math.SQRT1_2 }).median,
    1e-3,
  );
  const spectra = plot.groundMotion(
    { Ours: "BSSA14", Theirs: "ASB14" },
    { against: "period", magnitude: 8.2 },
  );
  expect(rowsOf(spectra.spec).at(-1)).toMatchObject({ name: "Theirs", x: 4 });
  await expectDrawn(spectra, "used at magnitude 8.2");
});

test("maps across the 180th meridian are narrow, and label its far side as west", async () => {
  const sites = [179.7, 179.9, -179.9, -179.7].flatMap((lon) =>
    [-17.2, -17, -16.8].map((lat) => ({ lon, lat })),
  );
  const grid = await evaluateHazard(tree, { ...model, sites, measures: ["PGA"] });
  const shares = siteSensitivity(grid, "PGA:rp=475");
  const figures = [
    plot.sourceMap(leaf),
    plot.hazardMap(grid, "PGA:rp=475", { sources: leaf }),
    plot.hazardMap(leaves, undefined, { fractile: 0.84 }),
    plot.sensitivityMap(shares),
    plot.sensitivityMap(shares, { share: "gmm" }),
  ];
  for (const { spec } of figures) {
    const [west, east] = spec.encoding.x.scale.domain;
    expect(east - west).toBeLessThan(1.5);
    for (const lon of rowsOf(spec).flatMap((row) => row.lon ?? []))
      expect(Math.abs(lon - 180)).toBeLessThan(0.8);
  }
  await expectDrawn(figures[0], "−179.6", "&lt;Fault&gt;", "East");
  await expectDrawn(figures[1], "legend");
  const cells = figures.map(({ spec }) => spec.layer.find(({ mark }) => mark.style !== "basemap"));
  expect(cells.slice(1, 3).map(({ mark }) => mark.type)).toEqual(["rect", "circle"]);
  const name = "PGA:rp=475@-179.9,-17";
  expectClose(cells[1].data.values[7].value, summary(grid, name).outputs[name].onMeanCurve, 5e-3);
  expect(cells[3].data.values.map(({ value }) => value)).toEqual(shares.sites.map(({ leading }) => leading));
  expectClose(cells[4].data.values[7].value, shares.sites[7].shares.gmm, 0.05);
});

test("a figure names what it cannot draw, and the cure", () => {
  expect(() => plot.sourceMap(model)).toThrow(/openLeaf/);
  expect(() => plot.hazardCurve(leaves, { site: "North" })).toThrow(/"East" and "West"/);
  expect(() => plot.hazardCurve(leaves, { measure: "PGV" })).toThrow(/"PGA" and "SA\(1\)"/);
  expect(() => plot.hazardCurve(leaves, { fractile: 0.5 })).toThrow(/fractile/);
  expect(() => plot.hazardCurve(leaves, { fractiles: [84] })).toThrow(/from 0 to 1/);
  expect(() => plot.hazardCurve(hazardBySource(tree, model))).toThrow(/await/);
  expect(() => plot.hazardSpectra(leaves, { returnPeriod: 100 })).toThrow(/"475" and "2475"/);
  expect(() => plot.hazardMap(leaves, "PGA")).toThrow(/PGA:rp=475/);
  expect(() => plot.groundMotion("BSSA14", { distance: 10 })).toThrow(/distance/);
});
