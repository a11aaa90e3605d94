import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { curvesIn, readExport } from "../../bench/openquake-compare.js";
import { readLeaves } from "../../src/formats/leaves/read-leaves.js";
import { hazardTornado } from "../../src/sensitivity/site/hazard-tornado.js";
import { summary } from "../../src/tree/summary.js";
import { point, set, sourceModel, sourceTree, writeJob } from "../formats/job-support.js";
import { quaketree } from "../support/cli.js";
import { needs, testWith } from "../support/needs.js";
import { expectClose } from "../support/numbers.js";
import { useSlurm } from "../support/slurm.js";

const FILES = { "source_tree.xml": sourceTree(set("mmax", "maxMagGRAbsolute", { low: "6", high: "7" })) };
const curveIn = (out, kind) =>
  [...curvesIn(readExport(join(out, `hazard_curve-${kind}-PGA.csv`))).values()][0];

function calculation(settings) {
  const job = writeJob(settings, FILES);
  const out = join(dirname(job), "out");
  return {
    job,
    out,
    run: (...flags) => quaketree(["calculate", job, "--out", out, "--threads", "1", ...flags]),
  };
}

test("calculate writes OpenQuake's files, in a folder that is a leaf table", async () => {
  const { out, run } = calculation({ individual_rlzs: true, poes: 0.1, hazard_maps: true, use_rates: true });
  const { status, stdout, stderr } = run();
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/4 leaves at 1 site[^]*PGA \(g\)/);
  expect(stderr).toMatch(/pointsource_distance/);
  // OpenQuake numbers the source paths in the order of their ids, so "high" comes first.
  expect(readExport(join(out, "realizations.csv")).rows.map((row) => row[1])).toEqual([
    "AB~A",
    "AB~B",
    "AA~A",
    "AA~B",
  ]);
  const { values } = (await readLeaves(out)).outputs["poe:PGA=0.01"];
  expectClose(curveIn(out, "rlz-000")[0], values[2], 1e-6);
  expectClose(curveIn(out, "mean")[0], 1 - values.reduce((none, poe) => none * (1 - poe), 1) ** 0.25, 1e-6);
  // With use_rates, the motion on the mean curve is that of the exported map.
  const exported = Number(readExport(join(out, "hazard_map-mean.csv")).rows[0].at(-1));
  for (const options of [{}, { poes: [0.1] }]) {
    const leaves = await readLeaves(out, options);
    expectClose(summary(leaves, "PGA:poe=0.1").outputs["PGA:poe=0.1"].onMeanCurve, exported, 1e-6);
    expectClose(hazardTornado(leaves, "PGA:poe=0.1").onMeanCurve, exported, 1e-6);
  }
});

testWith(needs.ci())("calculate goes on from its shards, and never mixes them with a changed job", () => {
  const { job, out, run } = calculation({ quantiles: 0.5 });
  expect(JSON.parse(run("--json").stdout)).toMatchObject({ reused: 0, leaves: 4 });
  const first = readFileSync(join(out, "hazard_curve-mean-PGA.csv"), "utf8");
  const shards = join(
    out,
    readdirSync(out).find((name) => name.startsWith("shards-")),
  );
  rmSync(join(shards, "000001.shard"));
  const again = JSON.parse(run("--json").stdout);
  expect(again.reused).toBe(again.shards - 1);
  expect(readFileSync(join(out, "hazard_curve-mean-PGA.csv"), "utf8")).toBe(first);

  expect(run("--plain").stderr).toMatch(/before a change/);
  writeFileSync(join(dirname(job), "sources.xml"), sourceModel(point("p", "10.3 45")));
  expect(run().stderr).toMatch(/before a change to the file "sources.xml"/);
  writeFileSync(join(out, "mine.csv"), "kept");
  expect(run("--replace", "--plain", "-p", "quantiles=").status).toBe(0);
  expect(readFileSync(join(out, "hazard_curve-mean-PGA.csv"), "utf8")).not.toBe(first);
  expect(["quantile_curve-0.5-PGA.csv", "mine.csv"].map((name) => existsSync(join(out, name)))).toEqual([
    false,
    true,
  ]);
  expect(quaketree(["sensitivity", out, "--output", "rate:PGA=0.1"]).stdout).toMatch(/mmax/);
});

testWith(needs.ci())("a refused job, and a dry run, write nothing", () => {
  const { out, run } = calculation();
  expect(run("-p", "shift_hypo=true")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/shift_hypo/),
  });
  expect(run("--on", "slurm", "--dry-run").stdout).toMatch(/#SBATCH/);
  expect(existsSync(out)).toBe(false);
});

const cluster = useSlurm();

testWith(cluster.lacks)("on Slurm, calculate gives the files that it gives here", () => {
  const { job, out, run } = calculation();
  expect(run().status).toBe(0);
  const { status, stderr } = quaketree(["calculate", job, "--out", `${out}-slurm`, "--on", "slurm"], {
    env: cluster.env,
  });
  expect(status, stderr).toBe(0);
  expect(readdirSync(join(`${out}-slurm`, "slurm-logs")).length).toBeGreaterThan(0);
  expect(curveIn(`${out}-slurm`, "mean")).toEqual(curveIn(out, "mean"));
});
