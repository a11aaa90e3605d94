import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { filesUnder } from "../../../kernel/project/folder.js";
import { studentsFiles } from "../../../kernel/project/handout.js";
import { initProject } from "../../../kernel/project/init.js";
import { authored } from "../../../kernel/site/manifest.js";
import { ownFiles } from "../../../kernel/site/own-files.js";
import { serveSite } from "../../../kernel/site/serve.js";
import { writeSite } from "../../../kernel/site/write-site.js";
import { scratchFolder } from "../../support/cli.js";
import { needs, testWith } from "../../support/needs.js";
import { codeCell, notebookOf, writeNotebook } from "../../support/notebooks.js";

function folderOf(...paths) {
  const folder = scratchFolder();
  for (const path of paths) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), path.endsWith(".ipynb") ? JSON.stringify(notebookOf()) : path);
  }
  return folder;
}

function printed() {
  const lines = [];
  for (const name of ["log", "error"]) vi.spyOn(console, name).mockImplementation((line) => lines.push(line));
  onTestFinished(() => vi.restoreAllMocks());
  return () => lines.join("\n");
}

test("a site takes only the folder's own files, and names each that it leaves out", () => {
  const own = ["a.ipynb", "data/b.csv"];
  const others = [
    ".env",
    "data/.key",
    "node_modules/x/i.js",
    "old/quaketree-site.json",
    "vendor/quaketree-0.1.0.tgz",
  ];
  const folder = folderOf(...[...own, ...others].map((path) => `course/${path}`), "private.csv");
  const links = {
    inside: "data/b.csv",
    outside: "../private.csv",
    above: "..",
    hidden: ".env",
    broken: "none",
    "data/loop": "..",
  };
  for (const [name, to] of Object.entries(links)) symlinkSync(to, join(folder, "course", name));
  const { paths, leftOut } = ownFiles(join(folder, "course"), "", join(folder, "site"));
  expect(paths).toEqual([...own, "inside"]);
  expect([...leftOut.keys()]).toEqual([
    ".env",
    "above",
    "broken",
    "data/.key",
    "data/loop",
    "hidden",
    "node_modules",
    "old",
    "outside",
    "vendor/quaketree-0.1.0.tgz",
  ]);
});

test.each([
  ["none", "site", "does not exist"],
  ["course", "course", "holds the notebooks themselves"],
  ["course", ".", "holds the notebooks themselves"],
  ["course", "papers", 'is not a site, and already has "thesis.tex"'],
  ["course", "papers/thesis.tex", "is a file"],
])("a site of %s in %s is refused, and nothing is lost", async (source, out, message) => {
  const folder = folderOf("course/a.ipynb", "papers/thesis.tex");
  await expect(writeSite(join(folder, source), { out: join(folder, out) })).rejects.toThrow(message);
  expect(filesUnder(folder)).toEqual(["course/a.ipynb", "papers/thesis.tex"]);
});

testWith(needs.lab())(
  "a site replaces an earlier one but for .git, warns of solutions, and can be served",
  async () => {
    const folder = folderOf("site/quaketree-site.json", "site/files/old.csv", "site/.git/HEAD", "<b>&.csv");
    writeNotebook(join(folder, "a.ipynb"), codeCell("// BEGIN SOLUTION\n1\n// END SOLUTION"));
    const [text, out] = [printed(), join(folder, "site")];
    await writeSite(folder, { out });
    expect(filesUnder(join(out, "files"))).toEqual(["<b>&.csv", "a.ipynb"]);
    expect(existsSync(join(out, ".git/HEAD"))).toBe(true);
    expect(text()).toMatch(/Published a\.ipynb.*Left out site: a site.*solutions in "a\.ipynb"/s);

    const server = await serveSite(out);
    onTestFinished(() => void server.close());
    const get = (path) => fetch(`http://127.0.0.1:${server.address().port}/${path}`);
    const page = await (await get("?path=a.ipynb")).text();
    expect([page, page.includes("<b>")]).toEqual([readFileSync(join(out, "index.html"), "utf8"), false]);
    expect((await get(".git/HEAD")).ok).toBe(false);
  },
);

test("a course's project publishes the students' copy, which has a README for them unless the teacher wrote one", async () => {
  const folder = scratchFolder();
  printed();
  await initProject(folder, { from: "course", package: "0.1.0" });
  expect(readFileSync(join(folder, "package.json"), "utf8")).toContain("--out out/site --students");
  const copy = async () => (await studentsFiles(folder, folder, filesUnder(folder))).files;
  const files = await copy();
  expect(files.get("README.md")).toContain("Download My Work");
  expect([...files.values()].join()).not.toMatch(/BEGIN SOLUTION|--students/);
  writeFileSync(join(folder, "README.md"), "Due on Friday.");
  expect(String((await copy()).get("README.md"))).toBe("Due on Friday.");
});

test("running a notebook is no edit of it, and changing a cell is", () => {
  const sum = (...cells) => authored("a.ipynb", Buffer.from(JSON.stringify(notebookOf(...cells))));
  const run = {
    ...codeCell(["1 +\n", "1"]),
    outputs: [{ output_type: "stream", name: "stdout", text: "2" }],
  };
  expect(sum(run, codeCell(""))).toBe(sum(codeCell("1 +\n1")));
  expect(sum(codeCell("1 +\n2"))).not.toBe(sum(codeCell("1 +\n1")));
});
