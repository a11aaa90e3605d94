// A field that changes a file's meaning is honoured or refused, and a gap never becomes a number.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { isNearMiss } from "../../src/formats/fields.js";
import {
  readEarthquakes,
  readFaultSections,
  readInversionData,
  readLeaves,
  readOasisLosses,
  readObservations,
  readPortfolio,
  readTree,
  readVulnerability,
  writeLeaves,
} from "../../src/formats/index.js";
import { csvGrid } from "../../src/formats/table/csv.js";
import { pgaInG } from "../../src/post-event/observation.js";
import { logicTree } from "../../src/tree/index.js";
import { summedTable } from "../../src/tree/sum/summed-table.js";
import { evaluateSum } from "../../src/tree/sum/evaluate-sum.js";
import { quaketree } from "../support/cli.js";
import { needs, reference, testWith } from "../support/needs.js";
import { fileOf, refusal } from "./support.js";

const lines = (...rows) => fileOf(rows.join("\n"));
const json = (document) => fileOf(JSON.stringify(document));

test("a near miss is a slip, a plural or a unit, and not another word or another number", () => {
  const pairs = (text) => text.split(", ").map((pair) => isNearMiss(...pair.split(" ~ ")));
  expect(
    pairs("wieght ~ weight, Units ~ unit, tied_to ~ tiedTo, vs30 (ft/s) ~ vs30, Vs3O ~ vs30, wehn ~ when"),
  ).not.toContain(false);
  expect(
    pairs("date ~ rate, height ~ weight, vs20 ~ vs30, pgv ~ pga, mode ~ code, grade6 ~ grade5"),
  ).not.toContain(true);
});

describe("trees", () => {
  const sheet = (heading, cell) =>
    lines(
      `level,branch,weight,${heading}`,
      "gmm,A,0.4,",
      "gmm,B,0.3,",
      "gmm,C,0.3,",
      `mmax,7,0.5,${cell}`,
      `mmax,8,0.5,${cell}`,
    );
  test.each([
    ["depends on", "gmm = A", 4],
    ["Remarks", "gmm = A | B", 5],
    ["x", "if gmm == 'A' or 'B'", 5],
    ["Parent", "A", 4],
    ["branche mère", "A;B", 5],
    ["Remarks", "from the gmm study", 6],
  ])('a column "%s" with "%s" gives %d leaves, and is named', async (heading, cell, leaves) => {
    const tree = await readTree(sheet(heading, cell));
    expect([tree.leaves, tree.notes.join()]).toEqual([leaves, expect.stringContaining(`"${heading}"`)]);
  });

  test.each([
    ["x", "gmm != A", /is not a condition/],
    ["tied to", "gmm", /"gmm" is not a condition, and stands under "tied to"/],
    ["wehn", "sometimes", /"wehn" is not known, but "when" is/],
  ])('a column "%s" with "%s" is refused', async (heading, cell, message) => {
    expect(await refusal(readTree(sheet(heading, cell)))).toMatch(message);
  });

  test("a sheet may have other usual headings, and R's NA for no condition", async () => {
    const tree = await readTree(
      lines(
        "Parameter,Option,Probability,when",
        "a,x,0.5,NA",
        "a,y,0.5,NA",
        "b,p,0.1,a = x",
        "b,q,0.9,a = x",
      ),
    );
    expect(tree.leaves).toBe(3);
    expect(
      await refusal(readTree(lines("set,name,weight", "a,x,0.5", "a,y,0.5", "b,p,0.1", "b,q,0.9"))),
    ).toMatch(/no column "level"/);
  });

  const branches = { A: 0.4, B: 0.6 };
  const withTwin = (fields) =>
    json({
      levels: [
        { name: "gmm", branches },
        { name: "twin", ...fields },
      ],
    });
  test("JSON honours tiedTo, names other fields, and refuses those that would change the tree", async () => {
    for (const own of [{ branches }, {}])
      expect((await readTree(withTwin({ tiedTo: "gmm", ...own }))).leaves).toBe(2);
    expect((await readTree(withTwin({ branches, source: "a paper" }))).notes).toEqual([
      'The field "source" was ignored.',
    ]);
    for (const [fields, message] of [
      [{ branches, tied_to: "gmm" }, /"tied_to" is not known, but "tiedTo" is/],
      [{ branches, dependsOn: "gmm" }, /"dependsOn" would change the tree/],
      [{ branches: [{ name: "x", weight: 1, when: { gmm: "A" } }] }, /"when" would change the tree/],
      [{ tiedTo: "gmm", branches: { x: 1 } }, /must have the same branches/],
    ])
      expect(await refusal(readTree(withTwin(fields)))).toMatch(message);
  });

  test("OpenSHA's weightProvider decides the weights", async () => {
    const levels = [{ shortName: "FM", nodes: [0.1, 0.9].map((weight, i) => ({ prefix: `F${i}`, weight })) }];
    const read = (type, weights = { origWeights: [0.3, 0.7] }) =>
      readTree(
        json({
          levels,
          branches: [["F0"], ["F1"]],
          ...weights,
          weightProvider: { type: `org.opensha.commons.logicTree.BranchWeightProvider$${type}`, data: {} },
        }),
      );
    const trees = await Promise.all([
      read("OriginalWeights"),
      read("CurrentWeights"),
      read("ConstantWeights"),
      read("OriginalWeights", { origWeightEach: 1 }),
    ]);
    expect(trees.map((tree) => tree.levels[0].branches[0].weight)).toEqual([0.3, 0.1, 0.5, 0.5]);
    expect(await refusal(read("HardcodedWeights"))).toMatch(/"weightProvider" is .*HardcodedWeights/);
  });
});

describe("units", () => {
  test.each([
    ["pga,Units", "1.9,m/s²"],
    ["pga,measured in", "190,cm/s/s"],
    ["PGA (m/s^2),note", "1.9,"],
    ["pga_gal,note", "190,"],
    ["PGA [%g],note", "19.3746,"],
    ["pga (g),unit", "0.193746,NA"],
  ])("a station under %s is 0.194 g", async (heading, cells) => {
    const [station] = await readObservations(lines(`lon,lat,${heading}`, `1,2,${cells}`));
    expect(pgaInG(station)).toBeCloseTo(1.9 / 9.80665, 6);
  });

  test("a heading may spell out the expected unit, and any other unit is refused", async () => {
    const portfolio = (heading) =>
      readPortfolio(lines(`Lon (deg),Lat (deg),value,class,${heading}`, "1,2,3,W,400"));
    expect((await portfolio("Vs30 (m/s)"))[0].vs30).toBe(400);
    expect(await refusal(portfolio("Vs30 (ft/s)"))).toMatch(/"Vs30 \(ft\/s\)" is not known, but "vs30" is/);
    expect(await refusal(readObservations(lines("lon,lat,pga,unit", "1,2,3,ft/s2")))).toMatch(
      /no unit "ft\/s2"/,
    );
    expect(
      await refusal(readVulnerability(lines("class,measure,intensity,units,loss_ratio", "W,PGA,1,m/s2,0.1"))),
    ).toMatch(/the unit is "m\/s2"/);
    expect(
      await refusal(
        readInversionData({ paleoSlips: lines("site,section,slip_m,plus_m,minus_m,unit", "a,1,3,1,1,cm") }),
      ),
    ).toMatch(/the unit is "cm"/);
    expect(
      await refusal(readPortfolio(lines("lon,lat,value,class,currency", "1,2,3,W,EUR", "1,2,3,W,USD"))),
    ).toMatch(/one currency/);
  });
});

test("every reader names the columns or fields that it ignored", async () => {
  const geometry = {
    type: "LineString",
    coordinates: [
      [0, 0],
      [0, 1],
    ],
  };
  const sections = (more) =>
    json({
      features: [{ id: 0, geometry, properties: { DipDeg: 90, Rake: 0, UpDepth: 0, LowDepth: 9, ...more } }],
    });
  for (const { notes } of await Promise.all([
    readPortfolio(lines("lon,lat,value,class,owner", "1,2,3,W,x")),
    readVulnerability(lines("class,measure,intensity,loss_ratio,owner", "W,PGA,1,0.1,x")),
    readObservations(lines("magnitude,owner", "6,x")),
    readEarthquakes(lines("time,lon,lat,mag,owner", "2024-01-31,1,2,5,x")),
    readInversionData({ magnitudes: lines("magnitude,rate,owner", "6.05,0.1,x") }),
    readOasisLosses(lines("EventId,SummaryId,SampleId,Loss,owner", "1,1,1,5,x")),
    readFaultSections(sections({ owner: "x" })),
  ]))
    expect(notes.join()).toContain('"owner"');
  expect(await refusal(readFaultSections(sections({ AseismicSlipFactr: 0.2 })))).toMatch(
    /but "AseismicSlipFactor" is/,
  );
  expect(await refusal(readObservations(lines("magnitude,unrelaible", "6,yes")))).toMatch(
    /but "unreliable" is/,
  );
});

test("a row of totals is no asset, and JSON may have comments and a last comma", async () => {
  const assets = await readPortfolio(
    lines("id,lon,lat,value,class", ",deg,deg,-,", "a,1,2,3,W", "b,1,2,4,W", "Total,2,4,7,W"),
  );
  expect([assets.map(({ id }) => id), assets.notes.join()]).toEqual([
    ["a", "b"],
    expect.stringMatching(/Row 2 .* units.*Row 5 .* totals/),
  ]);
  const tree = await readTree(
    lines("// by hand", '{ "levels": [{ "name": "a//b", "branches": { "x,}": 1, } },] }'),
  );
  expect(tree.levels).toMatchObject([{ name: "a//b", branches: [{ name: "x,}" }] }]);
});

describe("gaps", () => {
  test("an OED value of #N/A is refused, and a blank one is 0 with a note", async () => {
    const read = (value) =>
      readPortfolio(
        lines(
          "PortNumber,AccNumber,LocNumber,Latitude,Longitude,LocCurrency,BuildingTIV",
          `1,1,1,2,3,USD,${value}`,
        ),
      );
    for (const value of ["#N/A", "NaN", "null"])
      expect(await refusal(read(value))).toMatch(/row 2: BuildingTIV ".*" is not a number/);
    expect((await read("")).notes.join()).toMatch(/blank in 1 of the rows/);
  });

  test("a PeriodWeight gives the number of periods only as far as its digits do", async () => {
    const read = (weight, options) =>
      readOasisLosses(lines("Period,PeriodWeight,EventId,SummaryId,SampleId,Loss", `1,${weight},1,1,1,5`), {
        samples: 1,
        ...options,
      });
    expect(await refusal(read("0.000001"))).toMatch(/from 666,667 to 2,000,000/);
    expect((await read("0.000001", { periods: 800_000 })).periods).toBe(800_000);
    expect(await read("0.000010")).toMatchObject({
      periods: 100_000,
      notes: [expect.stringMatching(/95,239 to 105,263/)],
    });
    expect(await read("0.001000")).toMatchObject({ periods: 1000, notes: [] });
  });

  test("a no-break space does not split a class", async () => {
    const read = await readVulnerability(
      lines("class,measure,intensity,loss_ratio", "Wood frame,PGA,0.1,0", "Wood\u00a0frame,PGA,1,0.5"),
    );
    expect(read).toEqual({ "Wood frame": { measure: "PGA", intensities: [0.1, 1], lossRatios: [0, 0.5] } });
  });

  test("a class that is spelt otherwise in one row is refused", async () => {
    const path = lines(
      "class,measure,intensity,loss_ratio",
      "wood,PGA,0.1,0",
      "Wood,PGA,1,0.5",
      "Wood,PGA,2,0.9",
    );
    expect(await refusal(readVulnerability(path))).toMatch(/"wood" and "Wood" are spelt nearly alike/);
  });

  test("a catalogue's time of day may stand beside its date, and -9 is no magnitude", async () => {
    const [{ day }] = await readEarthquakes(lines("date,time,lon,lat,mag", "1970-01-02,12:00:00,1,2,5"));
    expect(day).toBe(1.5);
    expect(await refusal(readEarthquakes(lines("date,lon,lat,mag", "1970-01-02,1,2,-9")))).toMatch(
      /at least -5/,
    );
  });

  test("a probability beyond the end of a summed table's curves gives no motion", async () => {
    const sums = await evaluateSum(logicTree({ a: { 1: 0.5, 2: 0.5 } }), [
      ({ a }) => ({ low: 0.1 * a, high: 0.001 * a }),
    ]);
    const outputs = Object.fromEntries(
      [0.1, 1].map((x, column) => [`poe:PGA=${x}`, { formula: { kind: "probability", column, time: 1 } }]),
    );
    const path = fileOf("", "curves.sum");
    await writeLeaves(summedTable({ tree: sums.tree, terms: sums.terms, outputs }), path);
    expect(await refusal(readLeaves(path, { poes: [1e-5] }))).toMatch(
      /gives no "PGA:poe=0.00001", as the hazard curves end above/,
    );
    expect((await readLeaves(path, { poes: [0.0015] })).notes.join()).toMatch(
      /may end too soon for "PGA:poe=0.0015"/,
    );
    expect((await readLeaves(path, { poes: [0.01] })).notes).toEqual([]);
  });
});

test("too many rows are refused before any is parsed", () => {
  const bytes = Buffer.alloc(50_000_002, "\n");
  expect(() => csvGrid({ source: "long.csv", bytes })).toThrow(/50,000,001 rows, over the limit/);
});

testWith(needs.ci(), needs.reference())(
  "every awkward table and tree gives its answer at the command line",
  () => {
    const cwd = reference("cases", "awkward");
    const listed = JSON.parse(readFileSync(reference("cases", "awkward", "cases.json"), "utf8"));
    for (const { name, args, answer, everyOutput, leaves, note, within = 1e-6 } of listed.cases ?? listed) {
      const run = (command) => quaketree([...command, "--json"], { cwd });
      const { status, stdout, stderr } = run(args);
      expect([name, status, stderr]).toEqual([name, 0, expect.stringContaining(note ?? "")]);
      const result = JSON.parse(stdout);
      if (leaves) expect(result.leaves, name).toBe(leaves);
      for (const output of Object.values(result.outputs ?? {})) {
        if (answer?.mean) expect(Math.abs(output.mean / answer.mean - 1), name).toBeLessThan(within);
        for (const [level, first] of Object.entries(answer?.first ?? everyOutput ?? {}))
          expect(
            Math.abs((output.levels ?? output.inputs)[level].first - first),
            `${name}, ${level}`,
          ).toBeLessThan(within);
      }
      expect(leaves ?? Object.keys(result.outputs).length, name).toBeGreaterThan(0);
    }
  },
  300_000,
);
