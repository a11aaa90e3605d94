import { join } from "node:path";
import { expect } from "vitest";
import { quaketree, scratchFolder } from "../support/cli.js";
import { needs, projectRoot, testWith } from "../support/needs.js";

testWith(needs.ci())("the notebook on combining models runs, and concludes from its own numbers", () => {
  const notebook = join(projectRoot, "notebooks", "combining-models.ipynb");
  const out = join(scratchFolder(), "out.ipynb");
  const { status, stdout, stderr } = quaketree(["run", notebook, "--set", "runs=2000", "--out", out]);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/Our mixture gives a chance of 0\.6\d [^]*order of the models moves the mean/);
  expect(stdout).not.toMatch(/NaN|undefined/);
});
