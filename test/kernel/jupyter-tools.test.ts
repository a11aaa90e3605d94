import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { expect, test } from "vitest";
import { jupyterDataFolder } from "../../kernel/install.js";
import { quaketree, scratchFolder } from "../support/cli.js";
import { installedIn, lacksJupyter } from "../support/jupyter.js";
import { needs, projectRoot, python, testWith } from "../support/needs.js";
import { codeCell, writeNotebook } from "../support/notebooks.js";

const inPython = (folder, ...args) =>
  spawnSync(python, args, { cwd: folder, env: installedIn(folder), encoding: "utf8" });

test("the kernel is installed where Jupyter looks on each system", () => {
  expect(jupyterDataFolder("env", { JUPYTER_DATA_DIR: "other" })).toBe(resolve("env", "share", "jupyter"));
  expect(jupyterDataFolder(undefined, { JUPYTER_DATA_DIR: "other" })).toBe(resolve("other"));
  expect(jupyterDataFolder(undefined, {}, "linux")).toBe(join(homedir(), ".local", "share", "jupyter"));
  expect(jupyterDataFolder(undefined, {}, "darwin")).toBe(join(homedir(), "Library", "Jupyter"));
  expect(jupyterDataFolder(undefined, { APPDATA: "apps" }, "win32")).toBe(join("apps", "jupyter"));
});

test("a prefix that cannot be written is bad input", () => {
  const file = join(scratchFolder(), "file");
  writeFileSync(file, "");
  expect(quaketree(["install", "--prefix", file])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("could not be written"),
  });
});

testWith(lacksJupyter, needs.ci())("jupyter_kernel_test passes, and skips nothing", () => {
  const { stderr } = inPython(
    scratchFolder(),
    join(projectRoot, "test", "kernel", "fixtures", "conformance.py"),
  );
  expect(stderr).toMatch(/Ran 12 tests.*\s+OK\n/);
});

testWith(needs.python("nbconvert, nbclient"), needs.ci())(
  "nbconvert runs a notebook on the installed kernel",
  () => {
    const folder = scratchFolder();
    const path = writeNotebook(
      join(folder, "study.ipynb"),
      codeCell(`import { logicTree } from "quaketree";\nconst tree = logicTree({ a: { x: 0.5, y: 0.5 } });`),
      codeCell("tree"),
    );
    const run = inPython(folder, "-m", "nbconvert", "--to", "notebook", "--execute", "--inplace", path);
    expect(run.status, run.stderr).toBe(0);
    const [output] = JSON.parse(readFileSync(path, "utf8")).cells[1].outputs;
    expect(output.data["text/html"].join("")).toContain("<table>");
  },
);

/** A conda environment that has papermill and nbgrader. */
const tools = join(process.env.QUAKETREE_JUPYTER_TOOLS ?? "", "bin");
const withTools = testWith(
  existsSync(join(tools, "nbgrader")) ? undefined : "papermill and nbgrader, in QUAKETREE_JUPYTER_TOOLS",
  needs.ci(),
);
/** The manual's line that starts with `start`. */
const documented = (start) =>
  readFileSync(join(projectRoot, "docs", "kernel.md"), "utf8")
    .split("\n")
    .find((line) => line.startsWith(start));

function toolsIn(folder) {
  const env = { ...installedIn(folder), HOME: folder, PATH: tools + delimiter + process.env.PATH };
  return (program, ...words) => {
    const run = spawnSync(join(tools, program), words, { cwd: folder, env, encoding: "utf8" });
    expect(run.status, run.stderr).toBe(0);
  };
}

withTools("papermill sets parameters by the manual's command", () => {
  const folder = scratchFolder();
  writeNotebook(
    join(folder, "study.ipynb"),
    codeCell(`const seed = 1;\nconst site: string = "";\nconst isFull = false;`, "parameters"),
    codeCell("console.log(10 * seed, site, isFull)"),
  );
  toolsIn(folder)(
    ...documented("papermill ").split(" "),
    "-p",
    "site",
    `L'Aquila "é"`,
    "-p",
    "isFull",
    "True",
  );
  const { cells, metadata } = JSON.parse(readFileSync(join(folder, "out.ipynb"), "utf8"));
  expect([cells.at(-1).outputs[0].text].flat().join("")).toBe(`20 L'Aquila "é" true\n`);
  expect(metadata.kernelspec.language).toBe("typescript");
});

withTools("nbgrader hands out and marks an exercise with the manual's line", () => {
  const folder = scratchFolder();
  const graded = (source, id, own) => ({
    ...codeCell(source),
    metadata: {
      nbgrader: { schema_version: 3, grade_id: id, grade: false, solution: false, locked: false, ...own },
    },
  });
  writeNotebook(
    join(folder, "source", "one", "a.ipynb"),
    graded(
      "function twice(x: number): number {\n  // BEGIN SOLUTION\n  return 2 * x;\n  // END SOLUTION\n}",
      "answer",
      { solution: true },
    ),
    graded(`if (twice(2) !== 4) throw new Error("Wrong.");`, "check", { grade: true, points: 3 }),
  );
  writeFileSync(join(folder, "nbgrader_config.py"), documented("c.ClearSolutions"));
  const run = toolsIn(folder);
  run("nbgrader", "generate_assignment", "one");
  expect(readFileSync(join(folder, "release", "one", "a.ipynb"), "utf8")).toContain("YOUR CODE HERE");
  for (const [student, from] of [
    ["right", "source"],
    ["blank", "release"],
  ])
    cpSync(join(folder, from), join(folder, "submitted", student), { recursive: true });
  run("nbgrader", "autograde", "one");
  run("nbgrader", "export");
  const grades = readFileSync(join(folder, "grades.csv"), "utf8");
  expect(grades).toMatch(/,right,.*,3.0,3.0\s/);
  expect(grades).toMatch(/,blank,.*,0.0,3.0\s/);
});
