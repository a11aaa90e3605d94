import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { writeJob } from "../../src/formats/openquake/write-job.js";
import { readTree } from "../../src/formats/trees/read-tree.js";
import { fixLevels } from "../../src/tree/fix-levels.js";
import { logicTree } from "../../src/tree/logic-tree.js";

const root = await mkdtemp(join(tmpdir(), "quaketree-job-"));
afterAll(() => rm(root, { recursive: true }));

const branch = (id, model, weight) =>
  `<logicTreeBranch branchID="${id}"><uncertaintyModel>${model}</uncertaintyModel><uncertaintyWeight>${weight}</uncertaintyWeight></logicTreeBranch>`;
const set = (id, type, filter, ...branches) =>
  `<logicTreeBranchSet branchSetID="${id}" uncertaintyType="${type}" ${filter}>${branches.join("\n")}</logicTreeBranchSet>`;
const nrml = (...sets) => `<nrml><logicTree logicTreeID="t">${sets.join("\n")}</logicTree></nrml>`;
const FILES = {
  "job/job.ini": `[a]\nsource_model_logic_tree_file = trees/sources.xml\ngsim = BooreEtAl2014\nsites_csv = ../sites.csv\nnumber_of_logic_tree_samples = 70\nmaximum_distance = {\n  "default": 200}\n`,
  "job/trees/sources.xml": nrml(
    set(
      "model",
      "sourceModel",
      "",
      branch("west", "../../models/west.xml", 0.5),
      branch("east", "east.xml", 0.5),
    ),
    set(
      "b",
      "bGRRelative",
      'applyToSources="w1 e1"',
      branch("low", -0.1, 0.2),
      branch("mid", 0, 0.5),
      branch("high", 0.1, 0.3),
    ),
    set("mmax", "maxMagGRRelative", 'applyToSources="e1"', branch("up", 0.2, 0.5), branch("down", -0.2, 0.5)),
  ),
  "job/trees/east.xml": '<nrml><pointSource id="e1"/></nrml>',
  "models/west.xml": '<nrml><pointSource id="w1"/></nrml>',
  "sites.csv": "10,45\n",
};
for (const [name, text] of Object.entries(FILES)) {
  await mkdir(dirname(join(root, name)), { recursive: true });
  await writeFile(join(root, name), text);
}
const job = join(root, "job", "job.ini");
const tree = await readTree(join(root, "job", "trees", "sources.xml"));
const read = (...parts) => readFile(join(root, ...parts), "utf8");

test("a written job has all its files inside its folder, and asks for no samples", async () => {
  const small = fixLevels(tree, { model: "west", mmax: "up" }, { dropped: { b: ["mid"] } });
  const { files, notes } = await writeJob(small, job, join(root, "west"));
  expect([files.length, notes]).toEqual([4, [expect.stringContaining('altered by "mmax"')]]);
  const ini = await read("west", "job.ini");
  expect(ini).toContain("number_of_logic_tree_samples = 0\n");
  expect(ini).toContain('maximum_distance = {\n  "default": 200}\n');
  expect(await read("west", /sites_csv = (.*)/.exec(ini)[1])).toBe(FILES["sites.csv"]);
  const path = join("west", /tree_file = (.*)/.exec(ini)[1]);
  const sources = await read(path);
  expect(await read("west", /<uncertaintyModel>(.*?)</.exec(sources)[1])).toBe(FILES["models/west.xml"]);
  // OpenQuake refuses a set that names a source of a model that is gone.
  expect(sources).not.toContain("e1");
  expect((await readTree(join(root, path))).levels.map(({ branches }) => branches)).toEqual([
    [{ name: "west", weight: 1 }],
    [
      { name: "low", weight: 0.4 },
      { name: "high", weight: 0.6 },
    ],
  ]);
});

test("a fixed set stays in the tree, as it still alters its source", async () => {
  await writeJob(fixLevels(tree, { model: "east", mmax: "up" }), job, join(root, "east"));
  expect(await read("east", "sources.xml")).toContain(branch("up", 0.2, "1.0"));
});

test("a tree that is too large to enumerate is sampled, and the notes say so", async () => {
  const { notes } = await writeJob(tree, job, join(root, "all"), { settings: { max_potential_paths: 10 } });
  expect(notes[0]).toContain("will not enumerate this tree: it has 12 paths, and the limit is 10");
  expect(await read("all", "job.ini")).toContain("number_of_logic_tree_samples = 70\n");
});

async function written(name, files, fixed) {
  for (const [file, text] of Object.entries(files)) {
    await mkdir(dirname(join(root, name, file)), { recursive: true });
    await writeFile(join(root, name, file), text);
  }
  const own = fixLevels(await readTree(join(root, name, "job", "sources.xml")), fixed);
  await writeJob(own, join(root, name, "job", "job.ini"), join(root, name, "new"));
  return (file) => read(name, "new", file);
}

const MODELS = set(
  "model",
  "sourceModel",
  "",
  branch("west", "west.xml", 0.5),
  branch("east", "east.xml", 0.5),
);
const CHAIN = {
  "job/job.ini": "[a]\nsource_model_logic_tree_file = sources.xml\n",
  "job/west.xml": '<nrml><!-- <pointSource id="e1"/> --><pointSource id="w1"/></nrml>',
  "job/east.xml": '<nrml><pointSource id="e1"/></nrml>',
  "job/sources.xml": nrml(
    MODELS,
    set("mmax", "maxMagGRRelative", 'applyToSources="e1"', branch("up", 0.2, 0.5), branch("down", -0.2, 0.5)),
    set("b", "bGRRelative", 'applyToBranches="up"', branch("low", -0.1, 0.5), branch("high", 0.1, 0.5)),
  ),
};

test("a set that hung on one that is left out hangs on the branches before that one", async () => {
  const text = await (await written("chain", CHAIN, { model: "west", mmax: "up" }))("sources.xml");
  expect([text.includes("mmax"), /applyToBranches="(.*?)"/.exec(text)[1]]).toEqual([false, "west"]);
  await expect(written("free", CHAIN, { model: "west" })).rejects.toThrow(
    /"b" depends on its branches.*--keep/,
  );
});

test("files that other files name are copied, and settings of the old job alone are not", async () => {
  const files = {
    ...CHAIN,
    "job/job.ini": `${CHAIN["job/job.ini"]}gsim_logic_tree_file = gmm/tree.xml\nexposure_file = ../town/exposure.xml\nexport_dir = ../out\nrlz_index = 5\n[reqv]\nStable Crust = tables/near.hdf5\n`,
    "job/gmm/tree.xml": nrml(set("g", "gmpeModel", "", branch("t", '[GMPETable]\ngmpe_table = "t.hdf5"', 1))),
    "job/gmm/t.hdf5": "table",
    "job/west.hdf5": "ruptures",
    "job/tables/near.hdf5": "distances",
    "town/exposure.xml": "<nrml><exposureModel><assets>../job/assets.csv</assets></exposureModel></nrml>",
    "job/assets.csv": "assets",
  };
  const open = await written("named", files, { model: "west", mmax: "down" });
  const ini = await open("job.ini");
  const exposure = /exposure_file = (.*)/.exec(ini)[1];
  const paths = [
    /gmpe_table = "(.*?)"/.exec(await open("tree.xml"))[1],
    "west.hdf5",
    JSON.parse(/reqv_file = (.*)/.exec(ini)[1])["Stable Crust"],
    join(dirname(exposure), /<assets>(.*?)</.exec(await open(exposure))[1]),
  ];
  expect(await Promise.all(paths.map(open))).toEqual(["table", "ruptures", "distances", "assets"]);
  expect(ini).not.toMatch(/export_dir|rlz_index/);
});

test("a job is not written over its original, or from another's tree", async () => {
  await expect(writeJob(tree, job, join(root, "job"))).rejects.toThrow("one of the inputs");
  expect(await read("job", "job.ini")).toBe(FILES["job/job.ini"]);
  await expect(writeJob(logicTree({ dip: { a: 1 } }), job, join(root, "x"))).rejects.toThrow(
    'no set for "dip"',
  );
});
