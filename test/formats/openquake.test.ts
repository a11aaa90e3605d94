import { join } from "node:path";
import { expect, test } from "vitest";
import { openQuakeSummary, readLeaves } from "../../src/formats/index.js";
import { branchSet, byLeaf, folderOf, gmpeSet, nrml, refusal } from "./support.js";

const SOURCE = nrml(branchSet("source", "sourceModel", { s_1: 0.25, s_2: 0.75 }));
const GMPE = nrml(gmpeSet("Crust", { a: 0.4, b: 0.6 }));
const WEIGHTS = [0.1, 0.15, 0.3, 0.45];
const PATHS = ["A~A", "A~B", "B~A", "B~B"];
const EXPECTED = { "s_1/a": [0.1, 10], "s_1/b": [0.15, 11], "s_2/a": [0.3, 12], "s_2/b": [0.45, 13] };

const realizations = (paths, weights) =>
  `rlz_id,branch_path,weight\n${paths
    .map((path, id) => `${id},${path},${weights[id]}\n`)
    .toReversed()
    .join("")}`;
const losses = (ids) =>
  `loss_type,rlz_id,loss_value,loss_ratio\n${ids.map((id) => `structural,${id},${10 + id},0.1\n`).join("")}`;
const curve = (...poes) =>
  `#,,"investigation_time=50.0, imt='PGA'"\nlon,lat,depth,poe-0.1000,poe-0.4000\n1.5,2,0,${poes}\n`;

function run({ paths = PATHS, weights = WEIGHTS, ...files } = {}) {
  const all = {
    "source.xml": SOURCE,
    "gmpe.xml": GMPE,
    "realizations_7.csv": realizations(paths, weights),
    "aggrisk-_7.csv": losses([...paths.keys()]),
    ...files,
  };
  return folderOf(Object.fromEntries(Object.entries(all).filter(([, content]) => content !== undefined)));
}

test.each([
  ["letters", PATHS],
  ["digits", ["0~0", "0~1", "1~0", "1~1"]],
  ["ids that hold underscores", ["s_1~a", "s_1~b", "s_2~a", "s_2~b"]],
])("paths in %s become named levels, joined on rlz_id", async (_, paths) => {
  const leaves = await readLeaves(run({ paths }));
  expect([leaves.kind, leaves.tree.levels.map(({ name }) => name), byLeaf(leaves)]).toEqual([
    "enumerated",
    ["source", "Crust"],
    EXPECTED,
  ]);
});

test("a realization without a row of losses counts as 0 with its full weight", async () => {
  const leaves = await readLeaves(run({ "aggrisk-_7.csv": losses([3]) }));
  expect(openQuakeSummary(leaves).outputs["loss:structural"].mean).toBeCloseTo(0.45 * 13, 12);
  expect(leaves.notes.join()).toMatch(/count as 0/);
});

test("ground-motion letters follow the regions in use, sorted by name", async () => {
  const gmpe = nrml(
    gmpeSet("Slab", { p: 0.25, q: 0.75 }),
    gmpeSet("Mantle", { x: 0.5, y: 0.5 }),
    gmpeSet("Crust", { a: 0.4, b: 0.6 }),
  );
  const leaves = await readLeaves(
    run({ "gmpe.xml": gmpe, "source.xml": undefined, paths: ["A~AA", "A~BA", "A~AB", "A~BB"] }),
  );
  expect(byLeaf(leaves)).toEqual({
    "a/p": [0.1, 10],
    "b/p": [0.15, 11],
    "a/q": [0.3, 12],
    "b/q": [0.45, 13],
  });
  expect(leaves.notes.join()).toMatch(/do not show "Mantle"/);
});

test("where several regions fit the paths, they must be named", async () => {
  const folder = run({
    "gmpe.xml": nrml(gmpeSet("Crust", { a: 0.4, b: 0.6 }), gmpeSet("Slab", { p: 0.4, q: 0.6 })),
  });
  expect(await refusal(readLeaves(folder))).toMatch(/do not say which.*"Crust" and "Slab"/);
  expect(Object.keys(byLeaf(await readLeaves(folder, { regions: ["Slab"] })))[0]).toBe("s_1/p");
});

test("a further part of the path is a level, named by its tree if the folder has one", async () => {
  const given = {
    paths: PATHS.flatMap((path) => [`${path}~A`, `${path}~B`]),
    weights: WEIGHTS.flatMap((weight) => [0.2 * weight, 0.8 * weight]),
  };
  const site = nrml(branchSet("soil", "siteModel", { soft: 0.2, hard: 0.8 }));
  for (const [files, name, branch] of [
    [{}, "part 3", "B"],
    [{ "site.xml": site }, "soil", "hard"],
  ]) {
    const leaves = await readLeaves(run({ ...given, ...files }));
    expect([leaves.kind, leaves.tree.levels[2].name, byLeaf(leaves)[`s_1/a/${branch}`]]).toEqual([
      "enumerated",
      name,
      [0.08, 11],
    ]);
  }
});

test("branches without a model are merged as the engine merges them", async () => {
  const extend = branchSet("extend", "extendModel", { e1: 0.5, e2: 0.5 }).replace(/model e\d/g, "");
  const source = nrml(branchSet("source", "sourceModel", { s_1: 0.25, s_2: 0.75 }), extend);
  const leaves = await readLeaves(
    run({ "source.xml": source, paths: PATHS.map((path) => path.replace("~", "B~")) }),
  );
  expect([leaves.kind, leaves.tree.leaves]).toEqual(["enumerated", 4]);
});

test("samples keep their listed weights, whether those were set early or late", async () => {
  const early = await readLeaves(run({ paths: ["B~B", "A~B", "B~B", "B~A"], weights: Array(4).fill(0.25) }));
  expect([early.kind, [...early.weights]]).toEqual(["sampled", Array(4).fill(0.25)]);
  const late = await readLeaves(run({ paths: ["A~B", "B~B"], weights: [0.25, 0.75] }));
  expect([late.kind, [...late.weights]]).toEqual(["sampled", [0.25, 0.75]]);
});

const THREE = nrml(gmpeSet("Crust", { a: 0.5, b: 0.3, c: 0.2 }));

test.each([
  ["a level was fixed", ["A~A", "A~B", "A~C"], [0.5, 0.3, 0.2], ["a", "b", "c"]],
  ["a branch was dropped", ["A~A", "A~B"], [0.6, 0.4], ["b", "c"]],
  ["the ground-motion tree was collapsed", ["A~A", "B~A"], [0.25, 0.75], ["s_1", "s_2"]],
  ["a set of sources is gone", ["AA~A", "AB~A"], [0.1, 0.9], ["A", "B"]],
])(
  "a run beside larger trees is whole if %s, and names no branch by guess",
  async (_, paths, weights, names) => {
    const leaves = await readLeaves(run({ "gmpe.xml": THREE, paths, weights }));
    expect([leaves.kind, Object.keys(byLeaf(leaves))]).toEqual(["enumerated", names]);
    expect(leaves.notes.join()).toMatch(/The run had one branch of/);
  },
);

test("a sample that never leaves a set's first branch was not drawn from that set", async () => {
  const paths = Array.from({ length: 40 }, (_, i) => (i % 4 ? "B~A" : "A~A"));
  const weights = paths.map(() => 1 / 40);
  const leaves = await readLeaves(run({ paths, weights }));
  expect([leaves.kind, leaves.tree.levels.map(({ name }) => name)]).toEqual(["sampled", ["source"]]);
  const two = Array.from({ length: 80 }, (_, i) => PATHS[i % 4]);
  const folder = run({ "gmpe.xml": THREE, paths: two, weights: two.map(() => 1 / 80) });
  expect(await refusal(readLeaves(folder))).toMatch(/None of 80 samples has the branch "c"/);
});

test("a column that someone added is no tag, and a loss type may be in capitals", async () => {
  const rows = [0, 1, 2, 3].map((id) => `${id ? "structural" : "Structural"},${id},${10 + id},seen\n`);
  const leaves = await readLeaves(
    run({ "aggrisk-_7.csv": `loss_type,rlz_id,loss_value,Remark\n${rows.join("")}` }),
  );
  expect([Object.keys(leaves.outputs), byLeaf(leaves)]).toEqual([["loss:structural"], EXPECTED]);
  expect(leaves.notes.join()).toMatch(/"Remark" were ignored/);
});

test("exports that are not read are named", async () => {
  const { notes } = await readLeaves(run({ "damages-rlz-000_7.csv": "", "damages-rlz-001_7.csv": "" }));
  expect(notes).toContain('These exports are not read: "damages".');
});

test("curves and maps become outputs, and a map is read off a curve in the logarithms", async () => {
  const files = Object.fromEntries(
    [0, 1, 2, 3].flatMap((id) => [
      [`hazard_curve-rlz-00${id}-PGA_7.csv`, id < 3 ? curve(0.4, 0.025) : curve(0.05, 0)],
      [`hazard_map-rlz-00${id}_7.csv`, `lon,lat,PGA-0.02,SA(1.0)-0.02\n1,2,${id},5\n3,4,7,8\n`],
    ]),
  );
  const { outputs } = await readLeaves(run(files));
  expect(outputs["poe:PGA=0.4"].point).toEqual({
    curve: "Probability of exceeding PGA in 50 years",
    axis: "PGA (g)",
    x: 0.4,
  });
  expect([[...outputs["PGA:poe=0.02@1,2"].values], outputs["SA(1):poe=0.02@3,4"].values[0]]).toEqual([
    [0, 1, 2, 3],
    8,
  ]);
  const mapped = await readLeaves(run(files), { poes: [0.1], outputs: ["PGA:*"] });
  expect(Object.values(byLeaf(mapped)).map(([, value]) => value)).toEqual(
    [0.2, 0.2, 0.2, 0].map((x) => expect.closeTo(x, 12)),
  );
});

test("statistics over rates are an option, and the summary says what it assumed", async () => {
  const files = Object.fromEntries(
    [0, 1, 2, 3].map((id) => [`hazard_curve-rlz-00${id}-PGA_7.csv`, curve(id < 2 ? 0.9 : 0.1, 0)]),
  );
  const leaves = await readLeaves(run(files));
  const [plain, overRates] = [undefined, true].map((useRates) => openQuakeSummary(leaves, { useRates }));
  expect(plain.outputs["poe:PGA=0.1"].mean).toBeCloseTo(0.3, 12);
  expect(overRates.outputs["poe:PGA=0.1"].mean).toBeCloseTo(1 - 0.1 ** 0.25 * 0.9 ** 0.75, 12);
  expect(overRates.outputs["loss:structural"]).toEqual(plain.outputs["loss:structural"]);
  expect(plain.notes.join()).toMatch(/Assumed use_rates = false/);
});

test.each([
  [
    "a missing curve file",
    { "hazard_curve-rlz-000-PGA_7.csv": curve(0.5, 0.1) },
    /no "poe:PGA=0.1" for realization 1/,
  ],
  [
    "a cut list of realizations",
    { paths: PATHS.slice(1), weights: WEIGHTS.slice(1) },
    /sum to 0\.9.*Rows are missing/,
  ],
  [
    "another run's weights",
    { weights: WEIGHTS.toReversed() },
    /weight of realization 0 is 0\.45, and the logic trees give 0\.1/,
  ],
  ["another run's tree", { paths: PATHS.with(3, "C~B") }, /do not fit source\.xml/],
  ["two source trees", { "old.xml": SOURCE }, /several source trees.*"tree"/],
  ["two calculations", { "realizations_8.csv": "" }, /several calculations/],
  [
    "statistics alone",
    { "aggrisk-_7.csv": undefined, "aggrisk-stats-_7.csv": "x" },
    /individual_rlzs = true/,
  ],
  ["no realizations", { "realizations_7.csv": undefined }, /not an OpenQuake output folder/],
])("a folder with %s is refused with the cure", async (_, files, message) => {
  expect(await refusal(readLeaves(run(files)))).toMatch(message);
});

test("a realizations file picks its calculation, and the trees may be named", async () => {
  const folder = run({ "realizations_17.csv": "", "aggrisk-_17.csv": "", "old.xml": SOURCE });
  const tree = ["gmpe.xml", "source.xml"].map((name) => join(folder, name));
  expect(byLeaf(await readLeaves(join(folder, "realizations_7.csv"), { tree }))).toEqual(EXPECTED);
});
