// Runs of the real OpenQuake 3.24.1 on made-up jobs, which fixtures/openquake/make.py makes again.
import { Command } from "commander";
import { unzipSync, zipSync } from "fflate";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { register } from "../../src/cli/commands/trim.js";
import { bundleOf } from "../../src/core/display.js";
import { openHdf5 } from "../../src/formats/files/hdf5.js";
import { openQuakeSummary, readJob, readLeaves, readTree, writeJob } from "../../src/formats/index.js";
import { sensitivity } from "../../src/sensitivity/sensitivity.js";
import { fixLevels } from "../../src/tree/fix-levels.js";
import { leafNoise } from "../../src/tree/leaf-noise.js";
import { trim } from "../../src/trim/trim.js";
import { scratchFolder } from "../support/cli.js";
import { fixture, refusal, relativeError } from "./support.js";

const [ACTIVE, STABLE] = ["Active Shallow Crust", "Stable Continental Crust"];
const [MAP, SITE] = ["PGA:poe=0.1@10.1,45.05", "@10.1,45.05"];
const STATISTICS = readdirSync(fixture("openquake")).find((name) => name.startsWith("calc_"));
const datastore = (run) => fixture("openquake", run === "statistics" ? STATISTICS : `${run}.hdf5.gz`);
const exportsOf = (run) => unzipSync(readFileSync(fixture("openquake", `${run}.zip`)));
const levelsOf = ({ levels }) =>
  Object.fromEntries(levels.map(({ name, branches }) => [name, branches.map((b) => b.name).join()]));

/** A copy of the jobs' folder with the run's exports in out/, as `oq run job.ini -p export_dir=out` leaves it. */
function ranIn(run, keeps = () => true) {
  const home = join(scratchFolder(), "town");
  cpSync(fixture("openquake", "job"), home, { recursive: true });
  const own = existsSync(join(home, `${run}.ini`)) ? `${run}.ini` : "job.ini";
  for (const name of readdirSync(home)) if (name.endsWith(".ini") && name !== own) rmSync(join(home, name));
  mkdirSync(join(home, "out"));
  for (const [name, bytes] of Object.entries(exportsOf(run)))
    if (keeps(name)) writeFileSync(join(home, "out", name), bytes);
  return join(home, "out");
}

/** The rows of one of the engine's files, parsed apart from the reader under test. */
function records(run, start) {
  const [, bytes] = Object.entries(exportsOf(run)).find(([name]) => name.startsWith(start));
  const lines = Buffer.from(bytes).toString().trim().split(/\r?\n/);
  const [header, ...rows] = lines.filter((line) => line[0] !== "#").map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
}

function expectSame(actual, expected, names = Object.keys(expected.outputs)) {
  expect([actual.kind, actual.choices]).toEqual([expected.kind, expected.choices]);
  const gaps = names.flatMap((name) =>
    [...expected.outputs[name].values].map((value, row) =>
      relativeError(actual.outputs[name].values[row], value),
    ),
  );
  expect(gaps.length).toBeGreaterThan(2);
  expect(
    Math.max(...gaps, ...actual.weights.map((weight, row) => relativeError(weight, expected.weights[row]))),
  ).toBeLessThan(2e-5);
}

test.each([
  ["classical", "enumerated", 24],
  ["late_weights", "sampled", 10],
  ["late_latin", "sampled", 10],
  ["collapsed", "enumerated", 4],
  ["gsim", "enumerated", 2],
  ["scenario", "enumerated", 3],
  ["scenario_risk", "enumerated", 3],
  ["classical_risk", "enumerated", 24],
  ["event_based_risk", "enumerated", 24],
])("the datastore and the exports of the run %s give one table", async (run, kind, size) => {
  const [stored, exported] = [await readLeaves(datastore(run)), await readLeaves(ranIn(run))];
  expect([stored.kind, stored.size]).toEqual([kind, size]);
  expect(Object.keys(levelsOf(stored.tree))).toEqual(Object.keys(levelsOf(exported.tree)));
  // A datastore has no loss maps, and some runs' exports have no losses of assets.
  expectSame(
    stored,
    exported,
    Object.keys(exported.outputs).filter((name) => !/asset=.*:poe=/.test(name)),
  );
});

test.each(["classical", "statistics", "rates", "early_latin", "late_weights", "conditional"])(
  "the summary of the run %s has OpenQuake's own curves and maps",
  async (run) => {
    const tables = [await readLeaves(datastore(run))];
    if (["classical", "rates", "late_weights"].includes(run))
      tables.push(await readLeaves(ranIn(run), { poes: [0.1, 0.02] }));
    for (const table of tables) {
      const { outputs } = openQuakeSummary(table, { quantiles: [0.15, 0.85] });
      const [[curve], [high]] = ["hazard_curve-mean-PGA", "quantile_curve-0.85-PGA"].map((start) =>
        records(run, start),
      );
      const [[map], [low]] = ["hazard_map-mean", "quantile_map-0.15"].map((start) => records(run, start));
      const pairs = [
        [outputs[`poe:PGA=0.5${SITE}`].mean, curve["poe-0.5000000"]],
        [outputs[`poe:PGA=0.5${SITE}`].quantiles[0.85], high["poe-0.5000000"]],
        [outputs[MAP].onMeanCurve, map["PGA-0.1"]],
        [outputs[`PGA:poe=0.02${SITE}`].onFractileCurves[0.15], low["PGA-0.02"]],
      ];
      for (const [ours, theirs] of pairs) expect(relativeError(ours, Number(theirs))).toBeLessThan(1e-5);
    }
  },
);

test("a measure's own weights are read from a datastore, with a note where OpenQuake's differ", async () => {
  const { outputs, notes, weights } = await readLeaves(datastore("conditional"));
  expect(outputs[`poe:SA(1)=0.2${SITE}`].weights[0] / weights[0]).toBeCloseTo(0.1 / 0.5, 12);
  expect(notes.join()).toMatch(/For "SA\(1\)".*weighs such a set's branches evenly/);
});

test("a map's two kinds of statistics are both shown and named, also when it alone is read", async () => {
  const result = openQuakeSummary(await readLeaves(datastore("classical"), { outputs: [MAP] }));
  const { mean, onMeanCurve } = result.outputs[MAP];
  expect([Object.keys(result.outputs), relativeError(mean, onMeanCurve) > 1e-4]).toEqual([[MAP], true]);
  expect((await bundleOf(result))["text/plain"]).toMatch(
    /, over realizations .*\n.*, on the mean and fractile curves/,
  );
});

test("curves that are rebuilt from the rates are those of a run with --hc, whose trees are its parent's", async () => {
  const [rebuilt, again] = [await readLeaves(datastore("statistics")), await readLeaves(datastore("again"))];
  expectSame(rebuilt, again);
  expect(rebuilt.notes.join()).toMatch(/rebuilt from its rates/);
  const alone = join(scratchFolder(), "calc_9.hdf5.gz");
  cpSync(datastore("again"), alone);
  expect(await refusal(readLeaves(alone))).toMatch(
    /started from the hazard of calc_\d+\.hdf5.*Put that file beside it/,
  );
});

test("a datastore is known by its content, is read from the disk too, and takes its job's names of branches", async () => {
  const path = join(dirname(ranIn("classical")), "results");
  writeFileSync(path, gunzipSync(readFileSync(datastore("classical"))));
  expect(levelsOf(await readTree(path))[ACTIVE]).toBe("BSSA,CY,AB10");
  expect(levelsOf(await readTree(datastore("classical")))[STABLE]).toBe("ToroEtAl2002,AtkinsonBoore2006");
  const file = await openHdf5(path, 0);
  expect(file.numbers("weights", [0, 1])[0]).toBeCloseTo(0.7 * 0.5 * 0.5 * 0.6, 7);
  file.close();
  writeFileSync(path, readFileSync(path).subarray(0, 3000));
  expect(await refusal(readLeaves(path))).toMatch(/cannot be opened as HDF5.*cut short/);
});

test("a zip that holds a gzipped datastore is read as that datastore", async () => {
  const path = join(scratchFolder(), "run.zip");
  writeFileSync(path, zipSync({ "calc_1.hdf5.gz": readFileSync(datastore("classical")) }));
  expectSame(await readLeaves(path), await readLeaves(datastore("classical")));
});

test("a zip of exports is read, with its job's trees if they are named", async () => {
  const tree = fixture("openquake", "job", "job.ini");
  const zipped = await readLeaves(fixture("openquake", "classical.zip"), { tree });
  expectSame(zipped, await readLeaves(ranIn("classical")));
  expect(levelsOf(zipped.tree)).toEqual({
    model: "near,wide",
    mmax: "low,high",
    [ACTIVE]: "BSSA,CY,AB10",
    [STABLE]: "Toro,AB06",
  });
});

test("what has no results by realization is refused with its cure", async () => {
  expect(await refusal(readLeaves(fixture("openquake", "job", "job.ini")))).toMatch(
    /is an OpenQuake job.*quaketree calculate/,
  );
  expect(await refusal(readLeaves(ranIn("statistics")))).toMatch(
    /oq run job\.ini --hc \d+ -p individual_rlzs=true/,
  );
  expect(
    await refusal(readLeaves(datastore("classical"), { poes: [1e-7], outputs: [`PGA:*${SITE}`] })),
  ).toMatch(/ends above that probability/);
});

test("spectra give the maps' outputs, as points of a spectrum", async () => {
  const spectra = await readLeaves(ranIn("classical", (name) => /uhs-rlz|realizations/.test(name)));
  expectSame(await readLeaves(ranIn("classical")), spectra);
  expect(spectra.outputs[`SA(1):poe=0.02${SITE}`].point).toMatchObject({ axis: "Period (s)", x: 1 });
});

test("classical_risk gives its losses, or says how to export them", async () => {
  const { outputs } = openQuakeSummary(await readLeaves(ranIn("classical_risk")));
  const total = records("classical_risk", "avg_losses-mean").reduce(
    (all, row) => all + Number(row.structural),
    0,
  );
  const point = records("classical_risk", "loss_curves-mean").find((row) => Number(row.loss_value) === 750);
  expect(Object.keys(outputs)[0]).toBe("avg_loss:structural");
  expect(relativeError(outputs["avg_loss:structural"].mean, total)).toBeLessThan(1e-5);
  expect(
    relativeError(outputs["loss_poe:structural:asset=houses:loss=750"].mean, Number(point.poe)),
  ).toBeLessThan(1e-5);
  const { notes } = await readLeaves(ranIn("classical_risk", (name) => !/loss.*-rlz/.test(name)));
  expect(notes.join()).toMatch(/only as statistics.*oq export avg_losses-rlzs \d+/);
});

test("a scenario keeps its ground-motion tree, or else the names of its models", async () => {
  expect(levelsOf((await readLeaves(ranIn("scenario_risk"))).tree)).toEqual({ [ACTIVE]: "BSSA,CY,AB10" });
  const bare = await readLeaves(fixture("openquake", "scenario_risk.zip"));
  expect(levelsOf(bare.tree)).toEqual({ gmpe: "BooreEtAl2014,ChiouYoungs2014,AkkarBommer2010" });
});

test("a run with gsim is whole beside a ground-motion tree that it did not use", async () => {
  const out = ranIn("gsim");
  for (const name of ["one_region_tree.xml", "gmm_tree.xml"]) cpSync(join(out, "..", name), join(out, name));
  rmSync(join(out, "..", "gsim.ini"));
  const leaves = await readLeaves(out);
  expect([leaves.kind, sensitivity(leaves, `poe:PGA=0.15${SITE}`).levels.b.first]).toEqual([
    "enumerated",
    expect.closeTo(1, 12),
  ]);
});

test("the noise of each realization's mean loss is that of a compound Poisson sum of its events", async () => {
  const realizationOf = new Map(
    records("event_based_risk", "events").map((row) => [row.event_id, row.rlz_id]),
  );
  const weights = records("event_based_risk", "realizations").map(({ weight }) => Number(weight));
  const terms = records("event_based_risk", "risk_by_event").map(
    ({ event_id, loss }) => (weights[realizationOf.get(event_id)] * loss) / 500,
  );
  for (const path of [datastore("event_based_risk"), ranIn("event_based_risk")]) {
    const leaves = await readLeaves(path);
    const { outputs, notes } = openQuakeSummary(leaves);
    expect(relativeError(outputs["loss:structural"].eventNoise.meanError, Math.hypot(...terms))).toBeLessThan(
      1e-4,
    );
    expect(notes.join()).toMatch(/mean of "loss:structural" a standard error of 10%/);
    expect(sensitivity(leaves, "loss:structural").notes.join()).toMatch(/sampling noise of the run's events/);
    const trimmed = trim(leaves, "loss:structural", { maxLeaves: 1 });
    const row = leaves.outputs["loss:structural"].values.indexOf(
      trimmed.table.outputs["loss:structural"].values[0],
    );
    const error =
      leafNoise.get(leaves.outputs["loss:structural"].values)[row] / outputs["loss:structural"].mean;
    expect(trimmed.notes.join()).toContain(`by about ${Number((100 * Math.SQRT2 * error).toPrecision(2))}%`);
  }
  const { notes } = await readLeaves(ranIn("event_based_risk", (name) => !name.startsWith("events")));
  expect(notes.join()).toMatch(/It is not estimated here/);
});

/** Runs `quaketree trim` in this process, and gives what it printed. */
async function trimCommand(...words) {
  const printed = [];
  for (const stream of ["log", "error"])
    vi.spyOn(console, stream).mockImplementation((text) => printed.push(text));
  onTestFinished(() => vi.restoreAllMocks());
  const program = new Command().exitOverride();
  register(program);
  const failure = await program.parseAsync(["trim", ...words], { from: "user" }).then(
    () => "",
    ({ message }) => message,
  );
  return { failure, printed: printed.join("\n") };
}

test.each(["exports", "datastore"])(
  "trim --write makes a whole job from a run's %s, without sets that alter nothing",
  async (from) => {
    const home = dirname(ranIn("rates"));
    cpSync(datastore("rates"), join(home, "calc_1.hdf5.gz"));
    const leaves = join(home, from === "exports" ? "out" : "calc_1.hdf5.gz");
    const { failure, printed } = await trimCommand(
      leaves,
      "--poe",
      "0.1",
      "--output",
      MAP,
      "--keep",
      ACTIVE,
      "--max-leaves",
      "3",
      "--write",
      `${join(home, "v1.2")}/`,
    );
    expect([failure, printed]).toEqual([
      "",
      expect.stringContaining('No source that is kept is altered by "mmax"'),
    ]);
    renameSync(join(home, "v1.2"), join(home, "..", "moved"));
    const path = join(home, "..", "moved", "job.ini");
    expect(levelsOf((await readJob(path)).tree)).toEqual({ model: "near", [ACTIVE]: "BSSA,CY,AB10" });
    // Both were given to OpenQuake with -p.
    expect(readFileSync(path, "utf8").match(/^(use_rates|individual_rlzs) = true$/gm)).toHaveLength(2);
  },
);

test("trim refuses a destination, or a job that is not the run's, before it searches", async () => {
  const [out, collapsed] = [ranIn("classical"), ranIn("collapsed")];
  const home = dirname(out);
  for (const [leaves, target, message] of [
    [out, join(home, "v1.2"), /or write .*v1\.2\/ for a folder/],
    [out, join(home, "job.ini", "new"), /job\.ini is not a folder/],
    [out, home, /one of the inputs/],
    [collapsed, join(home, "new"), /differ from the run in "Active Shallow Crust".*given with -p/],
    [datastore("classical"), join(home, "new"), /job and logic trees were not found.*--job/],
  ]) {
    const { failure, printed } = await trimCommand(leaves, "--write", target);
    expect([failure, /leaves/.test(printed.replace(/^Note.*/gm, ""))]).toEqual([
      expect.stringMatching(message),
      false,
    ]);
  }
});

test("trees alone are not written where OpenQuake might refuse them", async () => {
  const out = ranIn("classical");
  for (const name of ["source_tree.xml", "gmm_tree.xml"]) cpSync(join(out, "..", name), join(out, name));
  rmSync(join(out, "..", "job.ini"));
  const words = [
    out,
    "--region",
    ACTIVE,
    "--region",
    STABLE,
    "--max-leaves",
    "1",
    "--write",
    join(out, "new"),
  ];
  expect((await trimCommand(...words)).failure).toMatch(/drops a source model.*"mmax".*--job/);
  cpSync(join(out, "..", "sources"), join(out, "sources"), { recursive: true });
  expect((await trimCommand(...words)).printed).toMatch(/only the trees were written/);
});

test("a datastore that was read without its job is written into that job by its models' names", async () => {
  const { tree } = await readLeaves(datastore("classical"));
  const subject = { tree: fixLevels(tree, { [ACTIVE]: "ChiouYoungs2014" }), fullTable: { tree } };
  const { files } = await writeJob(subject, fixture("openquake", "job", "job.ini"), scratchFolder());
  expect(levelsOf((await readJob(files[0])).tree)[ACTIVE]).toBe("CY");
});
