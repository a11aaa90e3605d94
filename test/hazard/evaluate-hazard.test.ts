import { describe, expect, test } from "vitest";
import { adjustedGmm, customGmm, groundMotion } from "../../src/ground-motion/index.js";
import { evaluateHazard, modelAt } from "../../src/hazard/index.js";
import { hazardParts } from "../../src/hazard/parts.js";
import {
  arbitraryMfd,
  areaSource,
  gutenbergRichter,
  nonParametricSource,
  pointSource,
} from "../../src/sources/index.js";
import { distanceColumns, valueAt } from "../../src/sources/ruptures.js";
import { ruptureBatches } from "../../src/sources/source.js";
import { normalCdf } from "../../src/stats/gaussian.js";
import { listLeaves, logicTree } from "../../src/tree/index.js";
import { area, fault, levels, model, polygon, tree, worstDifference } from "./support.js";

const one = logicTree({ only: { leaf: 1 } });
const constant = customGmm(() => ({ median: 0.1, sigma: 0.6 }));
const point = (more = {}) =>
  pointSource({ location: [10, 45], mfd: arbitraryMfd({ magnitudes: [6], rates: [0.01] }), ...more });
const simple = {
  sources: [point()],
  gmm: constant,
  sites: [{ lon: 10.1, lat: 45 }],
  measures: ["PGA"],
  levels,
};
const rateAt = async (changes, level = 0.2, options = {}) =>
  (await evaluateHazard(one, { ...simple, ...changes }, options)).outputs[`rate:PGA=${level}`].values[0];

/** Rupture by rupture, through the public function of one scenario. */
function bruteForce(sources, gmm, measure, { lon, lat, vs30 }, level) {
  let total = 0;
  for (const batch of sources.flatMap((source) => ruptureBatches(source))) {
    const out = distanceColumns(batch.count);
    for (let k = 0, count = batch.measure([lon, lat], 300, out); k < count; k++) {
      const [magnitude, rake, dip, ztor, width, rate] = [
        "magnitudes",
        "rakes",
        "dips",
        "ztors",
        "widths",
        "rates",
      ].map((name) => valueAt(batch[name], out.ruptures[k]));
      const { median, sigma } = groundMotion(gmm, measure, {
        magnitude,
        rake,
        dip,
        ztor,
        width,
        vs30,
        rrup: out.rrup[k],
        rjb: out.rjb[k],
        rx: out.rx[k],
        ry0: out.ry0[k],
      });
      const chance =
        (normalCdf(3) - normalCdf(Math.log(level / median) / sigma)) / (normalCdf(3) - normalCdf(-3));
      total += rate * Math.min(Math.max(chance, 0), 1);
    }
  }
  return total;
}

describe.each([
  [true, 12],
  [false, 4],
])("with plain: %s", (plain, digits) => {
  test("one rupture exceeds a level at its rate times the truncated normal's tail", async () => {
    const z = Math.log(2) / 0.6;
    for (const cut of [1.5, 3, 6, Infinity]) {
      const tail = cut === Infinity ? 0 : normalCdf(-cut);
      const right = (0.01 * (normalCdf(-z) - tail)) / (1 - 2 * tail);
      expect((await rateAt({ truncation: cut }, 0.2, { plain })) / right).toBeCloseTo(1, digits);
    }
    expect(await rateAt({ truncation: 0 }, 0.05, { plain })).toBe(0.01);
    expect(await rateAt({ truncation: 0 }, 0.2, { plain })).toBe(0);
    expect(
      (await rateAt({ truncation: Infinity }, 3.2, { plain })) / normalCdf(-Math.log(32) / 0.6),
    ).toBeCloseTo(0.01, digits + 1);
  });

  test("every leaf's rate is that of a loop over its own ruptures", async () => {
    const table = await evaluateHazard(tree, model, { plain });
    listLeaves(tree).forEach(({ leaf }, row) => {
      const right = bruteForce(
        [fault(+leaf.slipRate), area(+leaf.mmax)],
        leaf.gmm,
        "SA(1)",
        model.sites[0],
        0.2,
      );
      expect(table.outputs["rate:SA(1)=0.2"].values[row] / right).toBeCloseTo(1, Math.min(digits, 9));
      expect(table.outputs["poe:SA(1)=0.2"].values[row]).toBeCloseTo(1 - Math.exp(-50 * right), 5);
    });
  });
});

test("a rupture that is not Poisson exceeds with its own probabilities", async () => {
  const surface = {
    kind: "simple",
    trace: [
      [10, 45],
      [10, 45.2],
    ],
    dip: 90,
    depths: [0, 10],
  };
  const source = nonParametricSource({
    timeSpan: 30,
    ruptures: [{ magnitude: 6.5, rake: 0, surface, probabilities: [0.5, 0.3, 0.2] }],
  });
  const table = await evaluateHazard(one, { ...simple, sources: [source] });
  expect(table.outputs["poe:PGA=0.1"].values[0]).toBeCloseTo(1 - (0.5 + 0.3 * 0.5 + 0.2 * 0.25), 12);
  await expect(evaluateHazard(one, { ...simple, sources: [source], investigationTime: 50 })).rejects.toThrow(
    /forecast for 30 years/,
  );
});

test("the motion at a return period is where the leaf's curve has that rate", async () => {
  const table = await evaluateHazard(one, {
    ...simple,
    levels: undefined,
    truncation: Infinity,
    returnPeriods: [1 / (0.01 * normalCdf(-1))],
    poes: [0.1],
  });
  const [atPeriod, atPoe] = Object.values(table.outputs).map(({ values }) => values[0]);
  // The levels are up to a third apart, and the curve between them is taken as straight.
  expect(Math.abs(atPeriod / (0.1 * Math.exp(0.6)) - 1)).toBeLessThan(0.01);
  expect(-Math.expm1(-50 * 0.01 * normalCdf(-Math.log(atPoe / 0.1) / 0.6))).toBeCloseTo(0.1, 2);
});

test("a motion beyond the end of its curve is told of", async () => {
  const { notes } = await evaluateHazard(one, { ...simple, levels: [0.01, 0.1], returnPeriods: [10, 2475] });
  expect(notes[0]).toMatch(/too seldom for "PGA:rp=10"/);
  expect(notes[1]).toMatch(/too soon for "PGA:rp=2475"/);
});

test("sources that replace one another raise no false alarm of a curve that starts too high", async () => {
  const sources = ["a", "b"].map(
    (own) =>
      ({ which }) =>
        which === own ? simple.sources : [],
  );
  const notesAt = async (period) =>
    (
      await evaluateHazard(logicTree({ which: { a: 0.5, b: 0.5 } }), {
        ...simple,
        sources,
        returnPeriods: [period],
      })
    ).notes.join();
  expect(await notesAt(475)).not.toMatch(/too seldom/);
  expect(await notesAt(10)).toMatch(/too seldom/);
});

test("the cut-offs apply by region, and the distance may depend on magnitude", async () => {
  const sources = [point({ region: "crust" }), point({ region: "slab" })];
  const single = await rateAt({});
  expect(await rateAt({ sources })).toBeCloseTo(2 * single, 9);
  expect(await rateAt({ sources, maxDistance: { slab: 2, default: 100 } })).toBe(single);
  expect(await rateAt({ sources, minMagnitude: { crust: 6.1 } })).toBe(single);
  expect(
    await rateAt({
      maxDistance: [
        [5, 0],
        [7, 10],
      ],
    }),
  ).toBe(0);
  expect(
    await rateAt({
      maxDistance: [
        [5, 0],
        [7, 40],
      ],
    }),
  ).toBe(single);
  expect(
    await rateAt({
      maxDistance: [
        [6.5, 200],
        [8, 200],
      ],
    }),
  ).toBe(0);
});

test("any part may be a function of the leaf, and each leaf is as if it had been given alone", async () => {
  const wide = logicTree({
    zones: { fault: 0.5, area: 0.5 },
    slip: { when: { zones: "fault" }, branches: { 2: 0.5, 5: 0.5 } },
    vs30: { 300: 0.5, 760: 0.5 },
    scale: { 0.8: 0.5, 1.2: 0.5 },
    cut: { 2: 0.5, 4: 0.5 },
  });
  const parts = {
    ...model,
    measures: ["PGA"],
    sources: ({ zones }) => (zones === "fault" ? [({ slip }) => fault(+slip), area(6)] : [area(7)]),
    gmm: { default: ({ scale }) => adjustedGmm("BSSA14", { scale: +scale }) },
    truncation: ({ cut }) => +cut,
    sites: [{ lon: -122.27, lat: 37.87, vs30: ({ vs30 }) => +vs30 }],
  };
  const table = await evaluateHazard(wide, parts);
  for (const [row, { leaf }] of listLeaves(wide).entries()) {
    const { sources, sites } = modelAt(wide, parts, leaf);
    expect(sources.map(({ name }) => name).sort()).toEqual(
      leaf.zones === "fault" ? ["area", "fault"] : ["area"],
    );
    expect(sites[0].vs30).toBe(+leaf.vs30);
    const alone = {
      ...parts,
      sources: sources.map(({ source }) => source),
      gmm: adjustedGmm("BSSA14", { scale: +leaf.scale }),
      truncation: +leaf.cut,
      sites,
    };
    expect(table.outputs["rate:PGA=0.2"].values[row] / (await rateAt(alone))).toBeCloseTo(1, 5);
  }
});

test("a measure takes its own weights, and a model without weight is not asked for it", async () => {
  const gmms = logicTree({ gmm: { BSSA14: 0.5, Idriss14: 0.5 } });
  const given = {
    ...simple,
    gmm: ({ gmm }) => gmm,
    measures: ["PGA", "PGV"],
    levels: { PGA: levels, PGV: [1, 5] },
  };
  await expect(evaluateHazard(gmms, given)).rejects.toThrow(/Idriss14.*PGV/);
  const table = await evaluateHazard(gmms, {
    ...given,
    measureWeights: { PGV: { gmm: { BSSA14: 1, Idriss14: 0 } } },
  });
  expect([...table.outputs["rate:PGV=1"].weights]).toEqual([1, 0]);
  expect(table.outputs["rate:PGV=1"].values[0]).toBeGreaterThan(0);
  expect(table.outputs["rate:PGA=0.1"].weights).toBeUndefined();
});

test("levels are grouped by source, kind and region from what they change", async () => {
  const sources = [model.sources[0], ({ mmax }) => area(+mmax, { region: "stable" })];
  const { groupings } = await evaluateHazard(tree, { ...model, sources });
  expect(groupings.source).toEqual({ fault: ["slipRate"], area: ["mmax"], gmm: ["gmm"] });
  expect(groupings.kind).toEqual({
    "slip rate": ["slipRate"],
    "maximum magnitude": ["mmax"],
    "ground-motion model": ["gmm"],
  });
  expect(groupings.region.stable).toEqual(["mmax"]);
});

test("use outside a model's range gives one note", async () => {
  const { notes } = await evaluateHazard(tree, {
    ...model,
    gmm: "BSSA14",
    sites: [{ lon: -122.27, lat: 37.87, vs30: 2500 }],
  });
  expect(notes.filter((note) => note.startsWith("The range of BSSA14"))).toHaveLength(1);
});

test("a model across the 180th meridian has the hazard of the same model elsewhere", async () => {
  const at = (lon) => {
    const wrap = (x) => ((x + 180) % 360) - 180;
    const outline = [
      [-0.5, -17],
      [0.5, -17],
      [0.5, -16],
      [-0.5, -16],
    ].map(([x, y]) => [wrap(lon + x), y]);
    const sources = [
      areaSource({ polygon: outline, spacing: 12, mfd: gutenbergRichter({ a: 3, b: 1, min: 5, max: 7 }) }),
    ];
    return rateAt({ sources, gmm: "CB14", sites: [{ lon: wrap(lon + 0.2), lat: -16.4 }] });
  };
  expect((await at(180)) / (await at(20))).toBeCloseTo(1, 4);
});

test("the numbers are the same on any number of threads, and in parts", async () => {
  const sites = Array.from({ length: 40 }, (_, i) => ({ lon: -123 + i / 30, lat: 37.8, vs30: 300 + i }));
  const large = { ...model, sites, sources: [model.sources[0], ({ mmax }) => area(+mmax, { spacing: 2 })] };
  const parts = hazardParts(tree, large);
  const tables = [await evaluateHazard(tree, large, { threads: 2 }), await parts.assemble(parts.evaluate)];
  expect(parts.count).toBeGreaterThan(2);
  expect(tables[0].terms).toEqual(tables[1].terms);
});

test("ruptures merged by distance stay within 0.2% of the plain sum, near and far, on both walls", async () => {
  const gmms = logicTree({
    gmm: { AbrahamsonEtAl2014: 0.2, BSSA14: 0.2, CB14: 0.2, CY14: 0.2, Idriss14: 0.2 },
  });
  const planes = [{ strike: 20, dip: 30, rake: 90 }];
  const sources = [
    areaSource({
      polygon,
      spacing: 4,
      planes,
      mfd: gutenbergRichter({ a: 4.5, b: 0.9, min: 5, max: 7.8, binWidth: 0.4 }),
    }),
  ];
  const sites = [-122.3, -121.6, -121, -119.8, -124].map((lon) => ({ lon, lat: 37.9, vs30: 450 }));
  const given = {
    sources,
    sites,
    gmm: ({ gmm }) => gmm,
    measures: ["PGA"],
    levels: Array.from({ length: 24 }, (_, i) => 0.002 * 1.35 ** i),
  };
  const worst = worstDifference(
    await evaluateHazard(gmms, given),
    await evaluateHazard(gmms, given, { plain: true, threads: 1 }),
    1e-5,
  );
  expect(worst).toBeLessThan(0.002);
});

test.each([
  [{ returnPeriod: [475] }, /no field "returnPeriod"/],
  [{ sources: [() => undefined] }, /no source at any leaf/],
  [{ sources: [{ trace: [] }] }, /not a source/],
  [{ sources: [({ mmax }) => area(+mmax - 2)] }, /Source 1 where mmax = /],
  [{ sources: [async () => area(7)] }, /must not be async/],
  [{ sources: [area(7, { spacing: 0.001 })] }, /"area".*spacing/],
  [
    { sources: [area(7, { region: "a" }), area(7, { id: "other", region: "b" })], gmm: { c: "ASK14" } },
    /"area".*region "a".*\n.*"other".*region "b"/,
  ],
  [{ gmm: ({ gmpe }) => gmpe }, /`gmm` gave nothing/],
  [{ gmm: "ASK15" }, /ASK14/],
  [{ gmm: customGmm(() => ({ median: NaN, sigma: 0.5 })) }, /median/],
  [{ sites: [{ lon: 37.9, lat: -122.3 }] }, /swapped/],
  [{ sites: [{ lon: 1, lat: 1, Vs30: 400 }] }, /"Vs30"/],
  [
    {
      sites: [
        { lon: 1, lat: 1 },
        { lon: 1, lat: 1 },
      ],
    },
    /Two sites are both 1,1/,
  ],
  [{ sites: ({ mmax }) => [{ lon: +mmax, lat: 1 }] }, /same places/],
  [{ levels: [0.2, 0.1] }, /must rise/],
  [{ measures: [] }, /needs `measures`/],
])("bad input is refused with its cure: %#", async (changes, message) => {
  await expect(evaluateHazard(tree, { ...model, ...changes })).rejects.toThrow(message);
});
