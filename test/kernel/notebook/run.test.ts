import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliPath, quaketree, scratchFolder } from "../../support/cli.js";
import { needs, python, testWith } from "../../support/needs.js";
import { codeCell, markdownCell, notebookOf, writeNotebook } from "../../support/notebooks.js";

const read = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

test("a notebook runs with parameters, prints its results, and keeps what ran when a cell fails", () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "loss.txt"), "21");
  const path = writeNotebook(
    join(cwd, "notebooks", "study.ipynb"),
    markdownCell("# Study"),
    codeCell("const data: string | undefined = undefined;\nconst factor = 1;", "parameters"),
    codeCell(`console.log("gone"); display.clear(); console.log("private"); console.error("a warning");
      jupyter.progress({ id: 1, label: "Working", done: 1, total: 2, finished: true });
      const slot = display.slot(); slot.text("old");`),
    codeCell("throw new Error('expected')", "raises-exception"),
    codeCell(
      `slot.text("new"); display.markdown("**Loss** in \\\\$:");\nfactor * Number(require("fs").readFileSync(data, "utf8"))`,
      "results",
    ),
    codeCell("null as any as { a: { b: 1 } };\nJSON.parse('{')"),
    {
      ...codeCell("console.log('never')", "results"),
      execution_count: 9,
      outputs: [{ output_type: "stream", name: "stdout", text: "stale" }],
    },
  );
  const before = readFileSync(path, "utf8");
  const flags = [
    "--set",
    "data=loss.txt",
    "--set",
    "factor=2",
    "--out",
    "out/a.ipynb",
    "--html",
    "out/a.html",
  ];
  const { status, stdout, stderr } = quaketree(["run", "notebooks/study.ipynb", ...flags], { cwd });

  expect({ status, stdout }).toEqual({ status: 1, stdout: "Loss in $:\n\n42\n" });
  expect(stderr).toMatch(/50% Working[^]*a warning[^]*study.ipynb, cell 6 failed.\nSyntaxError/);
  const { cells } = read(cwd, "out", "a.ipynb");
  expect(cells.map((cell) => cell.execution_count)).toEqual([undefined, 1, 2, 3, 4, 5, null]);
  expect(cells[2].outputs).toEqual([
    { output_type: "stream", name: "stdout", text: ["private\n"] },
    { output_type: "stream", name: "stderr", text: ["a warning\n"] },
    { output_type: "display_data", data: { "text/plain": "new" }, metadata: {} },
  ]);
  expect([cells[5].outputs[0].ename, cells[6].outputs]).toEqual(["SyntaxError", []]);
  expect(readFileSync(join(cwd, "out", "a.html"), "utf8")).toContain("SyntaxError");
  expect(readFileSync(path, "utf8")).toBe(before);
});

const good = JSON.stringify(notebookOf(codeCell("1")));

test.each([
  ["a missing file", undefined, [], "n.ipynb does not exist"],
  ["broken JSON", "{", [], "n.ipynb is not a notebook"],
  ["other JSON", "null", [], "not a notebook of format 4"],
  ["a cell with no source", good.replace('"source"', '"text"'), [], "n.ipynb, cell 1"],
  ["a Python notebook", good.replace('"typescript"', '"python"'), [], "a notebook in python"],
  ["a parameter where there are none", good, ["--set", "a=1"], 'a cell tagged "parameters"'],
  ["a page over the notebook", good, ["--html", "n.ipynb"], "would overwrite"],
  ["a folder to write to", good, ["--out", "."], "is not a file"],
])("%s exits with 2 and a message", (_, text, flags, message) => {
  const cwd = scratchFolder();
  if (text) writeFileSync(join(cwd, "n.ipynb"), text);
  const { status, stderr } = quaketree(["run", "n.ipynb", ...flags], { cwd });
  expect(status).toBe(2);
  expect(stderr).toContain(message);
  expect(stderr).not.toContain("    at ");
});

testWith(needs.ci())("a value outside a parameter's type exits with 2, and writes nothing", () => {
  const cwd = scratchFolder();
  writeNotebook(join(cwd, "n.ipynb"), codeCell(`const method: "a" | "b" = "a";`, "parameters"));
  const { status, stderr } = quaketree(["run", "n.ipynb", "--set", "method=c", "--out", "o.ipynb"], { cwd });
  expect([status, existsSync(join(cwd, "o.ipynb"))]).toEqual([2, false]);
  expect(stderr).toContain("does not fit its parameter");
});

testWith(needs.ci())("Ctrl-C stops the cell and keeps what has run", async () => {
  const cwd = scratchFolder();
  const busy = `jupyter.progress({ id: 1, label: "Busy", done: 0, total: 1, finished: false }); while (true);`;
  writeNotebook(join(cwd, "n.ipynb"), codeCell("1 + 1"), codeCell(busy));
  const child = spawn(process.execPath, [cliPath, "run", "n.ipynb", "--out", "n.ipynb"], { cwd });
  child.stderr.on("data", (text) => String(text).includes("Busy") && child.kill("SIGINT"));
  expect((await once(child, "exit"))[0]).toBe(1);
  expect(read(cwd, "n.ipynb").cells.map(({ outputs }) => outputs[0].output_type)).toEqual([
    "execute_result",
    "error",
  ]);
});

testWith(needs.python("nbformat"), needs.ci())(
  "the written notebook is valid, with a chart stored compactly",
  () => {
    const cwd = scratchFolder();
    const chart = `({ mark: "point", data: { values: Array.from({ length: 300 }, (_, x) => ({ x })) },
    encoding: { x: { field: "x", type: "quantitative" } } })`;
    writeNotebook(
      join(cwd, "n.ipynb"),
      markdownCell("Text"),
      codeCell("console.log(1); display(2)"),
      codeCell(chart),
    );
    expect(quaketree(["run", "n.ipynb", "--out", "n.ipynb"], { cwd }).status).toBe(0);
    const validate = "import json, nbformat; nbformat.validate(json.load(open('n.ipynb')))";
    expect(spawnSync(python, ["-c", validate], { cwd, encoding: "utf8" })).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect(readFileSync(join(cwd, "n.ipynb"), "utf8").split("\n").length).toBeLessThan(120);
    const svg = read(cwd, "n.ipynb").cells[2].outputs[0].data["image/svg+xml"];
    expect(svg.match(/<path transform="translate\(\d+(\.\d{1,3})?,/g)).toHaveLength(300);
  },
);

test("a cell tagged skip-execution is not run, and keeps its outputs", () => {
  const cwd = scratchFolder();
  const outputs = [{ output_type: "stream", name: "stdout", text: "earlier" }];
  const skipped = { ...codeCell("throw new Error('run')", "skip-execution"), outputs };
  const path = writeNotebook(join(cwd, "a.ipynb"), skipped, codeCell("1 + 1", "results"));
  expect(quaketree(["run", path, "--out", path], { cwd })).toMatchObject({ status: 0, stdout: "2\n" });
  expect(JSON.stringify(read(cwd, "a.ipynb").cells[0].outputs)).toContain("earlier");
});
