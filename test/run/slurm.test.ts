import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { checkSlurmOptions } from "../../src/platform/slurm-script.js";
import { cliPath, quaketree } from "../support/cli.js";
import { testWith } from "../support/needs.js";
import { codeCell, writeNotebook } from "../support/notebooks.js";
import { ARRAY_LIMIT, JOB_LIMIT, useSlurm } from "../support/slurm.js";
import { contentsOf, project, shardsOf, startEvaluating } from "./support.js";

const cluster = useSlurm();
const withSlurm = testWith(cluster.lacks);
const patiently = { timeout: 90_000, interval: 200 };
const onSlurm = (cwd, ...words) => startEvaluating([...words, "--on", "slurm"], { cwd, env: cluster.env });
const queue = () => cluster.run("squeue", "--noheader");
const submissions = ({ stderr }) => stderr.match(/Submitted Slurm job/g)?.length ?? 0;

/** On Slurm, the leaf a = 1, b = 1 writes its task's id in "held" and waits for the file "go", unless it has before. */
const HOLD = `if (y === 11 && process.env.SLURM_JOB_ID && !fs.existsSync(near("held"))) {
  fs.writeFileSync(near("held"), process.env.SLURM_ARRAY_JOB_ID + "_" + process.env.SLURM_ARRAY_TASK_ID);
  while (!fs.existsSync(near("go"))) await sleep(50);
}`;
const heldTask = (path) =>
  vi.waitUntil(() => existsSync(path("held")) && readFileSync(path("held"), "utf8"), patiently);

async function expectSameAsLocal({ folder, path }, out, model = "model.mjs", ...words) {
  await startEvaluating([model, "--out", "local", "--threads", "1", ...words], { cwd: folder }).ended;
  expect(contentsOf(path(out))).toEqual(contentsOf(path("local")));
}

test("a dry run prints the script and writes nothing, and without Slurm a real one says so", () => {
  const { folder, out } = project();
  const flags =
    "--out run --on slurm --partition p --account geo --time 1:30:00 --memory 2G --tasks 5 --threads 4";
  const run = (...more) =>
    quaketree(["evaluate", "model.mjs", ...flags.split(" "), ...more], {
      cwd: folder,
      env: { ...process.env, PATH: "" },
    });
  const { stdout } = run("--dry-run", "--sbatch=--qos=long");
  expect(stdout).toMatch(/^#!\/bin\/sh\n/);
  for (const flag of "array=0-4 cpus-per-task=4 partition=p account=geo time=1:30:00 mem=2G qos=long".split(
    " ",
  )) {
    expect(stdout).toContain(`\n#SBATCH --${flag}\n`);
  }
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining("was not found") });
  expect(existsSync(out)).toBe(false);
});

test.each([
  [{ partition: "main\nrm x" }, /as the partition/],
  [{ time: "two hours" }, /Write it like "2:30:00"/],
  [{ sbatch: ["--array=1-9"] }, /needs to control/],
  [{ sbatch: ["--qos=a\nb"] }, /cannot go to sbatch/],
  [{ queue: "main" }, /no Slurm option "queue"/],
])("the Slurm options %j are refused", (options, message) => {
  expect(() => checkSlurmOptions(options)).toThrow(message);
});

withSlurm("a run gives the same bytes as on one local core, though a task is killed", async () => {
  const here = project({ atLeaf: HOLD });
  const out = `it's a "run" $HOME 100%j 5%`;
  const flags = "--partition quakes --account geo --time 7 --memory 300M".split(" ");
  const run = onSlurm(here.folder, "model.mjs", "--out", out, ...flags);
  const task = await heldTask(here.path);
  const shown = cluster.run("scontrol", "show", "job", task);
  for (const field of ["Partition=quakes", "Account=geo", "TimeLimit=00:07:00", "MinMemoryNode=300M"]) {
    expect(shown).toContain(field);
  }
  // Slurm takes SIGKILL for a cancel. This signal ends the task as a crash does.
  cluster.run("scancel", "--signal=USR2", "--full", task);
  const ended = await run.ended;
  expect(ended).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`(tasks: ${ARRAY_LIMIT}, shards: 12)`),
  });
  expect(ended.stderr).toContain("100% Shards on Slurm");
  expect(submissions(ended)).toBe(2);
  expect(here.calls()).toHaveLength(12);
  await expectSameAsLocal(here, out);
});

withSlurm("the Central Italy study gives the same bytes as on one local core", async () => {
  const here = project();
  const source = `import { centralItaly } from "quaketree";\nexport default (await centralItaly()).model({ years: 600 });`;
  writeFileSync(here.path("italy.ts"), source);
  expect(await onSlurm(here.folder, "italy.ts", "--out", "run").ended).toMatchObject({ status: 0 });
  await expectSameAsLocal(here, "run", "italy.ts");
});

withSlurm("a task that always fails is tried a bounded number of times, and its log quoted", async () => {
  const { folder, out } = project({ atLeaf: `if (y === 23) throw new Error("singular");` });
  const ended = await onSlurm(folder, "model.mjs", "--out", "run", "--retries", "1").ended;
  expect(ended.status).toBe(2);
  expect(ended.stderr).toMatch(
    /After 2 tries on Slurm, run lacks 1 of its 12 shards[^]*a = 2, b = 3: singular/,
  );
  expect(submissions(ended)).toBe(2);
  expect(shardsOf(out)).toHaveLength(11);
  const refused = await onSlurm(folder, "model.mjs", "--out", "run", "--partition", "none").ended;
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/invalid partition/i) });
});

withSlurm("an interrupt cancels the jobs", async () => {
  const { folder, path } = project({ atLeaf: HOLD });
  const run = onSlurm(folder, "model.mjs", "--out", "run");
  await heldTask(path);
  run.child.kill("SIGINT");
  expect(await run.ended).toMatchObject({ status: 130, stderr: expect.stringContaining("cancelled") });
  await vi.waitUntil(() => queue() === "", patiently);
});

withSlurm(
  "a run detached from a cell outlives a pre-emption, and is collected without a new job",
  async () => {
    const here = project({ atLeaf: HOLD });
    const cell = `import { submitEvaluation } from "quaketree";\nawait submitEvaluation("model.mjs", { out: "run" })`;
    writeNotebook(here.path("submit.ipynb"), codeCell(cell, "results"));
    const { stdout } = quaketree(["run", "submit.ipynb"], { cwd: here.folder, env: cluster.env });
    expect(stdout).toMatch(/run has 0 of its 12 shards.\nSlurm job \d+ is at work/);
    const task = await heldTask(here.path);
    const again = await onSlurm(here.folder, "model.mjs", "--out", "run", "--detach", "--json").ended;
    expect(JSON.parse(again.stdout).job).toBe(task.split("_")[0]);

    const collecting = onSlurm(here.folder, "model.mjs", "--out", "run");
    await vi.waitUntil(() => collecting.printed.stderr.includes("Waiting for Slurm job"), patiently);
    // This is what a pre-emption does.
    cluster.run("scontrol", "requeue", task);
    const ended = await collecting.ended;
    expect(ended.status).toBe(0);
    expect(submissions(ended)).toBe(0);
    await expectSameAsLocal(here, "run");
  },
);

withSlurm("an interrupt of a cell cancels the jobs", async () => {
  const { folder, path } = project({ atLeaf: HOLD });
  const cell = `import { evaluate } from "quaketree";\nawait evaluate("model.mjs", { out: "run", on: "slurm", slurm: { tasks: 1 } })`;
  const child = spawn(process.execPath, [cliPath, "run", writeNotebook(path("run.ipynb"), codeCell(cell))], {
    cwd: folder,
    env: cluster.env,
  });
  const ended = once(child, "exit");
  await heldTask(path).finally(() => child.kill("SIGINT"));
  await ended;
  await vi.waitUntil(() => queue() === "", patiently);
});

withSlurm("a job that a person cancels is not submitted again", async () => {
  const { folder, path } = project({ atLeaf: HOLD });
  const out = "back\\slash";
  const run = onSlurm(folder, "model.mjs", "--out", out, "--tasks", "1");
  const task = await heldTask(path);
  cluster.run("scancel", task.split("_")[0]);
  const ended = await run.ended;
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/job \d+ was cancelled/) });
  expect(submissions(ended)).toBe(1);
  expect(readdirSync(path(`${out}/slurm-logs`))).toEqual([`${task}.log`]);
});

// This fills the queue for good, so it comes last.
withSlurm("a full queue is reported at once, in sbatch's words", async () => {
  const hold = (tasks) =>
    spawnSync("sbatch", ["--hold", `--array=0-${tasks - 1}`, "--wrap=true"], {
      env: cluster.env,
      timeout: 3000,
    }).status;
  for (let jobs = 0; jobs <= JOB_LIMIT && hold(ARRAY_LIMIT) === 0;) jobs += ARRAY_LIMIT;
  const ended = await onSlurm(project().folder, "model.mjs", "--out", "run").ended;
  expect(ended).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/sbatch said: .*retrying.*\n.*MaxJobCount/),
  });
});
