import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { quaketree, scratchFolder } from "../../support/cli.js";
import { projectRoot } from "../../support/needs.js";

const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

test("a new project holds this quaketree, with every dependency at its installed version", () => {
  const cwd = scratchFolder();
  expect(quaketree(["init", "."], { cwd }).status).toBe(0);
  const { dependencies, scripts } = readJson(cwd, "package.json");
  expect(scripts.check).toBe("quaketree run study.ipynb --check");
  expect(scripts.site).toBe("quaketree site . --out out/site");
  expect(readFileSync(join(cwd, ".github/workflows/pages.yml"), "utf8")).toMatch(
    /npm run site.*path: out\/site/s,
  );
  expect(existsSync(join(cwd, "tree.csv"))).toBe(true);

  const main = "dist/src/cli/main.js";
  const archive = dependencies.quaketree.replace("file:", "");
  execFileSync("tar", ["-xzf", archive, "package/package.json", `package/${main}`], { cwd });
  expect(readFileSync(join(cwd, "package", main))).toEqual(readFileSync(join(projectRoot, main)));
  const packed = readJson(cwd, "package", "package.json");
  expect(packed.scripts).toBeUndefined();
  const locked = readJson(projectRoot, "package-lock.json").packages;
  const names = Object.keys(locked[""].dependencies);
  expect(packed.dependencies).toEqual(
    Object.fromEntries(names.map((name) => [name, locked[`node_modules/${name}`].version])),
  );
});

test("one of our notebooks comes with the files that it names, and a README that is there stays", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "README.md"), "Mine");
  expect(quaketree(["init", ".", "--from", "openquake", "--package", "file:../q.tgz"], { cwd }).status).toBe(
    0,
  );
  expect(readdirSync(cwd).sort()).toEqual([
    ".github",
    ".gitignore",
    "README.md",
    "openquake-example",
    "openquake.ipynb",
    "package.json",
  ]);
  expect(readJson(cwd, "package.json").dependencies).toEqual({ quaketree: "file:../q.tgz" });
  expect(readFileSync(join(cwd, "README.md"), "utf8")).toBe("Mine");
});

test.each([
  ["a file that would be overwritten", [], 'already has "tree.csv"'],
  ["an unknown notebook", ["--from", "nowhere"], '"course"'],
])("%s stops it before anything is written", (_, flags, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "tree.csv"), "mine");
  const { status, stderr } = quaketree(["init", ".", "--package", "0.1.0", ...flags], { cwd });
  expect([status, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining(message), ["tree.csv"]]);
});
