import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { test } from "vitest";
import { chromiumPath, findProgram } from "./programs.js";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

/** A path in the folder of reference data, which is not part of the project. */
export const reference = (...parts) =>
  join(process.env.QUAKETREE_REFERENCE ?? join(projectRoot, "..", "shared"), ...parts);

/** Debian's Python, which sees the packages that apt installs. */
export const python = process.env.QUAKETREE_PYTHON ?? "/usr/bin/python3";

export { chromiumPath };

// Each need is undefined when it is met, and otherwise says what is missing.
export const needs = {
  reference: () => (existsSync(reference("cases")) ? undefined : "the reference data"),
  chromium: () => (chromiumPath ? undefined : "Chromium"),
  poppler: () => (findProgram("pdffonts") ? undefined : "Poppler's utilities"),
  python: (module) =>
    spawnSync(python, ["-c", `import ${module}`]).status === 0 ? undefined : `Python's ${module}`,
  lab: () =>
    existsSync(join(projectRoot, "dist", "lab", ".build")) ? undefined : "JupyterLab: `npm run prelab`",
  namespaces: () =>
    spawnSync("unshare", ["--net", "--pid", "--fork", "--mount-proc", "true"]).status === 0
      ? undefined
      : "the right to make Linux namespaces",
  slurm: () =>
    ["slurmctld", "slurmd", "sbatch", "munged", "ip"].every((name) => findProgram(name))
      ? needs.namespaces()
      : "Slurm, MUNGE and iproute2",
  /** For tests that take minutes or download packages. */
  ci: () => (process.env.CI ? undefined : "CI=true, as it is slow"),
};

/** `test`, if all needs are met. Otherwise the test skips and says why; in CI it fails. */
export function testWith(...unmet) {
  const missing = unmet.filter(Boolean).join(" and ");
  if (!missing) return test;
  return (title) =>
    test(title, (context) => {
      if (process.env.CI) throw new Error(`CI must run this test, which needs ${missing}.`);
      context.skip(`needs ${missing}`);
    });
}
