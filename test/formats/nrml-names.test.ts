// What the readers of XML accept as OpenQuake does, and what they say of names that they do not know.
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJob, readPortfolio, readTree, readVulnerability } from "../../src/formats/index.js";
import { checkVulnerability } from "../../src/risk/check-exposure.js";
import { lossRatioGrid } from "../../src/risk/classical-loss.js";
import { needs, reference, testWith } from "../support/needs.js";
import { area, nrml, point, set, sourceModel, sourceTree, writeJob } from "./job-support.js";
import { fileOf, folderOf, refusal } from "./support.js";

const exposure = (inner) => nrml(`<exposureModel id="e" category="buildings">${inner}</exposureModel>`);
const vulnerability = (means, law = "LN") =>
  fileOf(
    nrml(
      `<vulnerabilityModel><vulnerabilityFunction id="adobe" dist="${law}"><imls imt="PGA">0.1 1</imls><meanLRs>${means}</meanLRs><covLRs>0 0</covLRs></vulnerabilityFunction></vulnerabilityModel>`,
    ),
  );
const shares = ({ levels }) =>
  Object.fromEntries(
    levels.map(({ name, branches }) => [name, Object.fromEntries(branches.map((b) => [b.name, b.weight]))]),
  );

test("exposureFields may rename the coordinates, the costs and the tags", async () => {
  const fields = {
    id: "KEY",
    lon: "X",
    lat: "Y",
    taxonomy: "TYPE",
    structural: "COST",
    number: "N",
    town: "NAME_1",
  };
  const folder = folderOf({
    "exposure.xml": exposure(
      `<conversions><costTypes><costType name="structural" type="per_asset"/></costTypes></conversions><tagNames>town</tagNames>` +
        `<exposureFields>${Object.entries(fields)
          .map(([oq, input]) => `<field oq="${oq}" input="${input}"/>`)
          .join("")}</exposureFields><assets>a.csv</assets>`,
    ),
    "a.csv": "KEY,lon,X,Y,TYPE,COST,N,NAME_1\nhall,99,10.5,45,stone,200,3,Este\n",
  });
  const assets = await readPortfolio(join(folder, "exposure.xml"));
  expect(assets[0]).toMatchObject({
    id: "hall",
    lon: 10.5,
    lat: 45,
    value: 600,
    buildingClass: "stone",
    tags: { town: "Este" },
  });
  expect(assets.notes.join()).toMatch(/The column "lon" .* not used/);
});

test("an exposure without costs is valued by its occupants, or else by its buildings", async () => {
  const asset = (inner) =>
    fileOf(
      exposure(
        `<assets><asset id="a" taxonomy="t" number="4"><location lon="1" lat="2"/>${inner}</asset></assets>`,
      ),
    );
  const people = await readPortfolio(
    asset(
      '<occupancies><occupancy period="day" occupants="10"/><occupancy period="night" occupants="30"/></occupancies>',
    ),
  );
  const buildings = await readPortfolio(asset(""));
  expect([people[0].value, buildings[0].value]).toEqual([20, 4]);
  expect(buildings.notes.join()).toMatch(/no costs, so its values are the numbers of buildings/);
  expect(await refusal(readPortfolio(asset(""), { value: "structural" }))).toMatch(/has no costs/);
  const folder = folderOf({
    "e.xml": exposure("<assets>a.csv</assets>"),
    "a.csv": "id,lon,lat,taxonomy,number\na,1,2,t,7\n",
  });
  expect((await readPortfolio(join(folder, "e.xml")))[0].value).toBe(7);
});

test("a mean loss ratio of 1.01 is kept, with a note, unless its distribution is beta", async () => {
  const { adobe, notes } = await readVulnerability(vulnerability("0.2 1.01"));
  expect([lossRatioGrid(adobe, 1), notes]).toEqual([
    [0, 0.2, 1.01],
    [expect.stringMatching(/"adobe".*reach 1\.01/)],
  ]);
  expect(() => checkVulnerability("adobe", adobe)).not.toThrow();
  expect(await refusal(readVulnerability(vulnerability("0.2 1.01", "BT")))).toMatch(/meanLRs/);
});

const SITES = (attributes) => nrml(`<siteModel><site lon="10" lat="45" ${attributes}/></siteModel>`);
const withSites = (text) => [{ site_model_file: "sites.txt" }, { "sites.txt": text }];
const withSource = (source) => [{}, { "sources.xml": sourceModel(source) }];

test.each([
  [
    "a filter",
    {},
    { "source_tree.xml": sourceTree(set("b", "bGRRelative", { up: "0.1" }, { aplyToBranches: "whole" })) },
    /line 5.*"aplyToBranches".*"applyToBranches"/,
  ],
  [
    "a source's attribute",
    ...withSource(area("a").replace("<areaGeometry", '$& discretisation="5"')),
    /"discretisation".*"discretization"/,
  ],
  [
    "a group's attribute",
    ...withSource(`<sourceGroup tectonicRegion="Crust" src_interdp="mutex">${point("p")}</sourceGroup>`),
    /"src_interdp"/,
  ],
  [
    "an element given twice",
    ...withSource(point("p").replace("<magScaleRel>", "$&PeerMSR</magScaleRel>$&")),
    /<magScaleRel> twice/,
  ],
  ["a site's attribute", ...withSites(SITES('Vs30="300"')), /"Vs30".*"vs30"/],
  ["a site's type of Vs30", ...withSites(SITES('vs30="300" vs30Type="measure"')), /measured or inferred/],
  [
    "a site's column",
    ...withSites("lon,lat,vs30,vs30mesured\n10,45,300,1\n"),
    /"vs30mesured".*"vs30measured"/,
  ],
])("a job with a slip in %s is refused", async (_, settings, files, message) => {
  expect(await refusal(readJob(writeJob(settings, files)))).toMatch(message);
});

test.each(["10.5;45\n", '"10.5","45"\n', "sep=;\n10,5;45\n"])(
  "bare coordinates may be saved as %j",
  async (text) => {
    const { model } = await readJob(
      writeJob({ sites: undefined, sites_csv: "sites.csv" }, { "sites.csv": text }),
    );
    expect(model.sites).toMatchObject([{ lon: 10.5, lat: 45 }]);
  },
);

test("a job's notes name what its files have that is not read", async () => {
  const files = {
    "sites.csv": "lon,lat,vs30,geology\n10,45,300,clay\n",
    "sources.xml": sourceModel(point("p").replace("<magScaleRel>", "<remark/>$&")),
  };
  const { notes } = await readJob(writeJob({ site_model_file: "sites.csv" }, files));
  expect(notes.filter((note) => /ignored/.test(note))).toEqual([
    expect.stringContaining('"geology"'),
    expect.stringContaining('"<remark>"'),
  ]);
});

test("a gmm.xml gives its models and its added uncertainty, and names its set for far sources", async () => {
  const models = '<Model id="A" weight="0.75"/><Model id="B" weight="0.25"/>';
  const tree = await readTree(
    fileOf(
      `<GroundMotionModels><ModelSet maxDistance="500"><Uncertainty values="[0.3]" weights="[0.2, 0.6, 0.2]"/>${models}</ModelSet>` +
        '<ModelSet maxDistance="1000"><Model id="A" weight="1"/></ModelSet></GroundMotionModels>',
    ),
  );
  expect(shares(tree)).toEqual({
    gmm: { A: 0.75, B: 0.25 },
    epistemic: { lower: 0.2, central: 0.6, upper: 0.2 },
  });
  expect(tree.notes.join()).toMatch(/within 500 km/);
});

test("OpenSHA's branch file is a tree of one path", async () => {
  const pairs = [
    { level: { shortName: "FM" }, value: { prefix: "FM3_1", weight: 0.5 } },
    { level: { name: "Unset" } },
  ];
  const tree = await readTree(fileOf(JSON.stringify(pairs)));
  expect([shares(tree), tree.notes.join()]).toEqual([
    { FM: { FM3_1: 1 } },
    expect.stringContaining('no value for "Unset"'),
  ]);
});

testWith(needs.reference())(
  "the USGS's trees of 2018 and a real branch file have their known paths",
  async () => {
    const read = (...parts) => readTree(reference("data", "formats", "other-trees", ...parts));
    const trees = await Promise.all(
      ["wus-fault", "wus-interface", "wus-slab", "ceus-grid"].map((kind) =>
        read("usgs-2018", `${kind}-gmm.xml`),
      ),
    );
    expect(trees.map(({ leaves }) => leaves)).toEqual([12, 3, 2, 2]);
    const path = await read("opensha", "logic_tree_branch.json");
    expect([path.leaves, path.levels.length, shares(path).Dsr]).toEqual([1, 5, { DsrUni: 1 }]);
  },
);
