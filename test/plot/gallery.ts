// One small example of every figure, and of each of its forms. All inputs are made up.
import * as q from "../../src/index.js";
import { DATA, twoFaults } from "../inversion/support.js";
import { EVERY_KIND, randomTable } from "../post-event/support.js";
import { busyModel, simulateHere } from "../simulation/support.js";
import { model as hazardModel, tree as hazardTree } from "./hazard-support.js";

const { plot } = q;
const range = (length, of) => Array.from({ length }, (_, i) => of(i));

export const tree = q.logicTree(
  {
    recurrence: { poisson: 0.4, renewal: 0.6 },
    slipRate: { "4": 0.2, "6": 0.6, "9": 0.2 },
    mmax: { "7": 0.3, "7.3": 0.5, "7.6": 0.2 },
    gmm: { ASK14: 0.25, BSSA14: 0.25, CB14: 0.25, CY14: 0.25 },
    vs30: { slope: 0.5, geology: 0.5 },
    depth: { "12": 0.5, "15": 0.5 },
  },
  {
    labels: {
      recurrence: { label: "Recurrence model", branches: { poisson: "Poisson", renewal: "Renewal (BPT)" } },
      slipRate: "Slip rate (mm/yr)",
      mmax: "Maximum magnitude",
      gmm: { label: "Ground-motion model", branches: { ASK14: "Abrahamson et al. 2014" } },
      vs30: { label: "Vs30 map", branches: { slope: "From slope", geology: "From geology" } },
      depth: "Seismogenic depth (km)",
    },
  },
);
const lossOf = ({ recurrence, slipRate, mmax, gmm, vs30, depth }) => {
  const shaking = { ASK14: 0.8, BSSA14: 1, CB14: 1.15, CY14: 1.5 }[gmm] * (vs30 === "slope" ? 1 : 1.03);
  const annual = 1e7 * slipRate * shaking * (recurrence === "renewal" ? 1.1 : 1) * (1 + depth / 200);
  return { annual, rare: 2e9 * shaking * (mmax - 6) + annual };
};
const outputs = {
  annual: { label: "Expected annual loss", unit: "USD" },
  rare: { label: "250-year loss", unit: "USD" },
};
export const leaves = await q.evaluate(tree, lossOf, { describe: outputs });
const indices = q.sensitivity(leaves, "rare", { pairs: true });
const trimmed = q.trim(leaves, ["annual", "rare"], { method: "path" });
const sample = await q.evaluate(q.sampleLeaves(tree, { size: 60 }), lossOf, { describe: outputs });

const conditional = q.logicTree({
  "Fault model": { Segmented: 0.6, Unsegmented: 0.4 },
  "Recurrence model": { Poisson: 0.5, Renewal: 0.5 },
  Aperiodicity: { when: { "Recurrence model": "Renewal" }, branches: { "0.3": 0.2, "0.5": 0.5, "0.7": 0.3 } },
  "Ground-motion model": Object.fromEntries(range(10, (i) => [`Model ${i + 1}`, (10 - i) / 55])),
});
export const long = q.logicTree({
  gmm: { BSSA14: 0.5, CY14: 0.5 },
  ...Object.fromEntries(range(200, (i) => [`Dip of fault ${i + 1}`, { "50": 0.3, "60": 0.4, "70": 0.3 }])),
  ...Object.fromEntries(range(20, (i) => [`Mmax of zone ${i + 1}`, { [6 + i / 10]: 0.7, "8": 0.3 }])),
});

const spread = q.uniform({ min: -3, max: 3 });
const inputs = { a: spread, b: spread, c: spread };
const curved = ({ a, b, c }) => ({ f: a + b * b + 0.2 * a * c * c });
const designed = async (design) => [design, (await q.evaluateDesign(design, curved)).f];
const saltelli = q.saltelliIndices(...(await designed(q.saltelliDesign(inputs, { rows: 128 }))));
const morris = q.morrisEffects(...(await designed(q.morrisDesign(inputs))));

const hazard = await q.evaluateHazard(hazardTree, hazardModel, { threads: 1 });
const sites = range(25, (i) => ({
  lon: 179.5 + 0.25 * (i % 5) - (i % 5 > 2 ? 360 : 0),
  lat: -17.5 + 0.25 * Math.floor(i / 5),
  vs30: 500,
}));
const grid = await q.evaluateHazard(hazardTree, { ...hazardModel, sites, measures: ["PGA"] }, { threads: 1 });
const leaf = q.openLeaf(hazardTree, hazardModel);
const [shaking, bySource] = [await leaf.scenario({ magnitude: 7 }), await leaf.hazardCurve()];
const disaggregation = await leaf.disaggregation();
const alongPeriods = q.returnPeriodSensitivity(hazard, "PGA@East");
const bySite = q.siteSensitivity(grid, "PGA:rp=2475");

const models = {
  "Model A": q.normal({ mean: 0.6, sd: 0.07 }),
  "Model B": q.normal({ mean: 0.44, sd: 0.05 }),
};
const sweep = [0.1, 0.4].map((tau) => ({ tau, result: q.combine(models, { copula: q.frank({ tau }) }) }));

const portfolio = range(12, (i) => ({
  lon: -122.4 + 0.12 * (i % 4),
  lat: 37.5 + 0.04 * i,
  value: 1e8 * (1 + i),
}));
const traces = [
  range(2, (i) => [-122.2 - 0.5 * i, 37.3 + 0.6 * i]),
  range(2, (i) => [-121.8 - 0.5 * i, 37.4 + 0.6 * i]),
];
const faults = traces.map((trace, parentId) => ({ parentId, trace, slipRate: 20 - 11 * parentId }));
const assets = portfolio.map((asset, i) => ({
  ...asset,
  measure: "PGA",
  median: 0.1 + i / 30,
  lossRatio: i / 90,
}));
const scenario = { name: "Hayward, M 7", traces: [traces[1]], assets };
const byMagnitude = range(8, (i) => ({
  magnitude: 5.25 + 0.4 * i,
  faults: i / 40,
  background: (8 - i) / 120,
}));
const byFault = ["San Andreas (Peninsula)", "Background", "Hayward"].map((fault, i) => ({
  fault,
  share: 0.5 - i / 6,
}));
const ruptures = range(30, (i) => ({
  magnitude: 5 + i / 10,
  meanLoss: 1e6 * (1 + i) ** 3,
  rate: 0.1 / (1 + i) ** 2,
}));
const varied = range(5, (i) => ({
  name: `${i}`,
  meanLoss: 1 + 8 * i * i,
  variation: 1.2 - i / 8,
  variationError: 0.05,
}));

const losses = { levels: [1e7, 1e8, 1e9, 5e9], rates: [0.1, 0.03, 0.003, 1e-4] };

const system = q.inversionSystem(twoFaults(), DATA);
const runs = { runs: 5, iterations: 2000, threads: 1 };
const review = await q.reviewInversion(system, runs);
const solutions = await q.annealSet(system, runs);

const estimate = q.lossEstimate(randomTable(300), EVERY_KIND.slice(0, 2));

const talca = { lon: -71.66, lat: -35.43 };
const quake = { lon: -72.7, lat: -35.9, magnitude: 8.8 };
const homes = [{ id: "Talca", ...talca, value: 1, buildingClass: "MUR-H1-3" }];
const shaken = q.lossEstimate(
  await q.simulateCatalogue("chile", { near: quake, portfolio: homes, ruptures: 20 }),
  [
    { kind: "station", ...talca, pga: 0.3 },
    { kind: "station", lon: -73.05, lat: -36.83, pga: 0.4 },
  ],
);

const simulation = simulateHere(busyModel, { years: 300 });
const everything = { aftershocks: "on", accumulation: "on" };
const { annual } = simulation.metrics(everything);
const year = simulation.year(annual.indexOf(Math.max(...annual)), everything);
const cases = { "Annual loss": simulation.sensitivity("aal") };
const integrated = q.integrateLosses(busyModel);

/** By the figure's name, and after a hyphen its form. Each takes the options that all figures take. */
export const GALLERY = {
  tree: (o) => plot.tree(tree, { fixed: trimmed.fixed, ...o }),
  branching: (o) => plot.branching(conditional, o),
  "branching-trimmed": (o) => plot.branching(trimmed, o),
  "branching-long": (o) => plot.branching(long, o),
  panels: (o) => plot.panels([plot.indices(indices), plot.lossCurve(losses, { unit: "USD" })], o),
  "panels-maps": (o) =>
    plot.panels([plot.hazardMap(grid, "PGA:rp=475"), plot.hazardMap(grid, "PGA:rp=2475")], o),
  distribution: (o) => plot.distribution(leaves, undefined, o),
  indices: (o) => plot.indices(indices, o),
  "indices-grid": (o) => plot.indices([indices, q.sensitivity(leaves, "annual")], o),
  interactions: (o) => plot.interactions(indices, o),
  tornado: (o) => plot.tornado(q.tornado(leaves, "rare"), o),
  "tornado-hazard": (o) => plot.tornado(q.hazardTornado(hazard, "PGA:rp=475@East"), o),
  pawn: (o) => plot.pawn(q.pawn(leaves, "rare"), o),
  researchValue: (o) => plot.researchValue(q.researchValue(leaves, "rare"), o),
  saltelli: (o) => plot.saltelli(saltelli, o),
  morris: (o) => plot.morris(morris, o),
  screening: (o) => plot.screening(q.screen(sample), o),
  trimming: (o) => plot.trimming(trimmed, o),
  trimmedDistribution: (o) => plot.trimmedDistribution(trimmed, o),
  curveIndices: (o) => plot.curveIndices(alongPeriods, o),
  "curveIndices-stacked": (o) => plot.curveIndices(alongPeriods, { stacked: true, ...o }),
  fan: (o) => plot.fan(hazard, { leaves: 4, ...o }),
  zoomableFan: (o) => plot.zoomableFan(hazard, { leaves: 4, ...o }),
  parallelCategories: (o) => plot.parallelCategories(leaves, "rare", o),
  copulaSurface: (o) => plot.copulaSurface(q.frank({ tau: 0.4 }), o),

  hazardCurve: (o) => plot.hazardCurve(hazard, o),
  "hazardCurve-sources": (o) => plot.hazardCurve(bySource, o),
  hazardSpectra: (o) => plot.hazardSpectra(hazard, o),
  disaggregation: (o) => plot.disaggregation(disaggregation, o),
  groundMotion: (o) => plot.groundMotion(["ASK14", "BSSA14", "CB14", "CY14"], o),
  magnitudeRates: (o) => plot.magnitudeRates(leaf, o),
  sourceMap: (o) => plot.sourceMap(leaf, o),
  hazardMap: (o) => plot.hazardMap(grid, "PGA:rp=475", { sources: leaf, ...o }),
  sensitivityMap: (o) => plot.sensitivityMap(bySite, o),
  "sensitivityMap-share": (o) => plot.sensitivityMap(bySite, { share: "gmm", ...o }),
  shaking: (o) => plot.shaking(shaking, o),

  faultMap: (o) => plot.faultMap({ faults, portfolio }, o),
  "shaking-assets": (o) => plot.shaking(scenario, o),
  damage: (o) => plot.damage(scenario, o),
  lossCurve: (o) => plot.lossCurve(losses, { unit: "USD", ...o }),
  lossShares: (o) => plot.lossShares({ byFault, byMagnitude }, o),
  ruptureLosses: (o) => plot.ruptureLosses({ ruptures: { objects: () => ruptures } }, o),
  slipRates: (o) =>
    plot.slipRates(
      { slipRates: range(12, (i) => ({ target: 0.2 + (i * i) / 4, fitted: 0.3 + (i * i) / 5 })) },
      o,
    ),
  vulnerability: (o) => plot.vulnerability({ Masonry: busyModel.vulnerability.curve }, o),
  lossVariation: (o) => plot.lossVariation({ value: 1000, ruptures: varied, fit: { c1: 1.2, c2: -0.1 } }, o),

  densities: (o) => plot.densities(models, o),
  aggregation: (o) => plot.aggregation(models, { Weak: sweep[0].result, Stronger: sweep[1].result }, o),
  dependenceSweep: (o) => plot.dependenceSweep(sweep, models, o),
  modelOrders: (o) =>
    plot.modelOrders(
      sweep.map(({ result }) => result),
      models,
      o,
    ),
  modelWeights: (o) =>
    plot.modelWeights({ Hayward: { Poisson: 1, BPT: 3 }, Calaveras: { Poisson: 1, BPT: 1 } }, o),
  recurrence: (o) => plot.recurrence({ BPT: q.bpt({ mean: 200, aperiodicity: 0.5 }) }, { window: 30, ...o }),
  reweighting: (o) =>
    plot.reweighting(
      q.reweight(leaves, ({ slipRate }) => +slipRate),
      { levels: ["slipRate"], ...o },
    ),
  riskFactors: (o) => plot.riskFactors({ a: 0.6, b: 0.44 }, o),

  inversionCheck: (o) => plot.inversionCheck(review.convergence, o),
  "inversionCheck-tradeOffs": (o) => plot.inversionCheck(review.tradeOffs, o),
  solutionRanges: (o) => plot.solutionRanges(solutions, "participationRates", o),

  estimateIntervals: (o) => plot.estimateIntervals(estimate, { marks: { Reported: 300 }, ...o }),
  estimateShaking: (o) => plot.estimateShaking(shaken, o),
  estimateSteps: (o) => plot.estimateSteps({ estimate }, o),
  eventWeights: (o) => plot.eventWeights(estimate, o),

  annualLossCurves: (o) =>
    plot.annualLossCurves(simulation, { Conventional: {}, Aftershocks: everything }, o),
  indicesByCase: (o) => plot.indicesByCase(cases, o),
  quietYears: (o) => plot.quietYears(integrated, { until: 10, ...o }),
  sequence: (o) => plot.sequence(year, o),
  "sourceMap-simulation": (o) => plot.sourceMap(busyModel, { year, ...o }),
};
