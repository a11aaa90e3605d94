import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { outputsDifference } from "../../../kernel/notebook/check/outputs.js";
import { DEFAULT_TOLERANCE } from "../../../kernel/notebook/check/values.js";
import { offlinePage } from "../../support/browser.js";
import { quaketree, scratchFolder } from "../../support/cli.js";
import { needs, projectRoot, testWith } from "../../support/needs.js";
import { command, kernelIsReady, openNotebook, runAll, staticServer } from "../../support/site.js";

const source = join(projectRoot, "notebooks");
const lessons = readdirSync(join(source, "course")).filter((name) => name.endsWith(".ipynb"));
const paths = [
  ...lessons.map((name) => `course/${name}`),
  "your-own-tree.ipynb",
  "your-own-hazard.ipynb",
  "site-study.ipynb",
];

/** What `--check` would find in each cell. */
const differences = (file, { cells }) =>
  JSON.parse(readFileSync(file, "utf8")).cells.flatMap((cell, i) => {
    const isCompared = cell.outputs && !cell.metadata.tags?.includes("no-check");
    const found = isCompared && outputsDifference(cell.outputs, cells[i].outputs, DEFAULT_TOLERANCE);
    return found ? [{ cell: i + 1, ...found }] : [];
  });

testWith(needs.ci(), needs.chromium(), needs.lab())(
  "from a plain server, under a sub-path, the lessons and three studies give Node's numbers",
  async () => {
    const folder = scratchFolder();
    expect(quaketree(["site", source, "--out", join(folder, "a b", "site")]).status).toBe(0);
    const server = await staticServer(folder);
    onTestFinished(server.close);
    const { page, errors, outsideRequests } = await offlinePage();
    page.setDefaultTimeout(120_000);
    await openNotebook(page, `${server.origin}/a%20b/site/`, paths[0]);
    expect(lessons.length).toBeGreaterThanOrEqual(5);
    for (const path of paths) {
      await command(page, "docmanager:open", { path });
      await kernelIsReady(page);
      const notebook = await runAll(page);
      await command(page, "docmanager:save");
      await command(page, "notebook:shutdown-kernel");
      if (differences(join(source, path), notebook).length === 0) continue;
      // The saved outputs may be out of date, which another test reports.
      const fresh = join(folder, "fresh.ipynb");
      expect(quaketree(["run", join(source, path), "--out", fresh]).status).toBe(0);
      expect.soft(differences(fresh, notebook), path).toEqual([]);
    }
    const missing = [...server.sent].filter(([, bytes]) => bytes === null);
    expect([...errors, ...outsideRequests, ...missing]).toEqual([]);
  },
  900_000,
);
