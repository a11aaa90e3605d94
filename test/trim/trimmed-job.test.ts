import { cpSync, existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { readLeaves } from "../../src/formats/leaves/read-leaves.js";
import { summary } from "../../src/tree/summary.js";
import { subtree } from "../../src/trim/subtree.js";
import { quaketree, scratchFolder } from "../support/cli.js";
import { needs, reference, testWith } from "../support/needs.js";

const test = testWith(needs.reference(), needs.ci());

function calculated(name) {
  const cwd = scratchFolder();
  const run = (...args) => {
    const { status, stdout, stderr } = quaketree(args, { cwd });
    expect(status, stderr).toBe(0);
    return { stdout, stderr };
  };
  cpSync(reference("cases", "hazard", name), join(cwd, "job"), { recursive: true });
  run("calculate", "job/job.ini", "--out", "all", "--threads", "1", "-p", "truncation_level=2");
  return { cwd, run };
}

for (const name of ["tree-extend-dip-rates", "weights-by-imt"]) {
  test(`the trimmed job of ${name} runs in place, and gives the curves that its subtree predicts`, async () => {
    const { cwd, run } = calculated(name);
    const { stdout } = run("trim", "all", "--max-leaves", "4", "--write", "small", "--json");
    const { fixed, leaves } = JSON.parse(stdout);
    expect(leaves).toBeLessThanOrEqual(4);
    renameSync(join(cwd, "job"), join(cwd, "moved"));
    run("calculate", "small/job.ini", "--out", "again", "--threads", "1");
    const predicted = summary(subtree(await readLeaves(join(cwd, "all")), fixed).summed).outputs;
    const found = summary(await readLeaves(join(cwd, "again"))).outputs;
    expect(Object.keys(found)).toEqual(Object.keys(predicted));
    for (const [output, { mean }] of Object.entries(predicted))
      expect(Math.abs(found[output].mean - mean), output).toBeLessThanOrEqual(2e-3 * mean + 1e-9);

    const { stderr } = run("trim", "all", "--write", "trees/");
    expect(stderr).toContain("only the trees were written");
    expect(stderr).not.toContain("too seldom");
    expect(existsSync(join(cwd, "trees", "job.ini"))).toBe(false);
  });
}
