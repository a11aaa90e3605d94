import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { readJob, readTree } from "../../src/formats/index.js";
import { offlinePage } from "../support/browser.js";
import { quaketree, scratchFolder } from "../support/cli.js";
import { needs, projectRoot, reference, testWith } from "../support/needs.js";
import { fileOf, fixture } from "./support.js";

const EXAMPLE = fixture("toy-exports");
const MARKUP = "</script><img src=x onerror=alert(1)>";

test("tree prints the levels, branches and leaves, and its JSON reads back as the same tree", async () => {
  const { stdout, status } = quaketree(["tree", fixture("samples", "source-tree.xml"), "--json"]);
  const { leaves, levels } = JSON.parse(stdout);
  expect([status, leaves]).toEqual([0, 4]);
  expect(levels[0]).toEqual({
    name: "models",
    branches: [
      { name: "zones", weight: 0.3 },
      { name: "faults", weight: 0.7 },
    ],
  });
  expect(await readTree(fileOf(stdout))).toEqual(await readTree(fixture("samples", "source-tree.xml")));
});

test("a bad file exits with 2 and one message", () => {
  const { status, stderr } = quaketree(["tree", fileOf("<nrml><logicTree>", "cut.xml")]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^[^\n]*cut\.xml is not valid XML[^\n]*\n$/)]);
});

test("trim --write hands an OpenQuake run's trimmed tree back as NRML", async () => {
  const folder = scratchFolder();
  const files = ["trimmed.xml", "trimmed-gmpe.xml"].map((name) => join(folder, name));
  const { stdout, stderr } = quaketree(["trim", EXAMPLE, "--output", "*rp=*", "--write", files[0], "--json"]);
  const { leaves, fixed, outputs } = JSON.parse(stdout);
  const written = await readTree(files);
  const single = written.levels.filter(({ branches }) => branches.length === 1);
  expect([
    written.leaves,
    Object.fromEntries(single.map(({ name, branches }) => [name, branches[0].name])),
  ]).toEqual([leaves, fixed]);
  expect([leaves < 216, Object.keys(outputs).length, stderr]).toEqual([
    true,
    5,
    expect.stringContaining(`Wrote ${files[1]}`),
  ]);
});

test("trim --write never replaces the table that it read", () => {
  const content = readFileSync(fixture("version-1", "plain-leaves.csv"), "utf8");
  const path = fileOf(content);
  expect([quaketree(["trim", path, "--write", path]).status, readFileSync(path, "utf8")]).toEqual([
    2,
    content,
  ]);
});

testWith(needs.reference())("summary gives an OpenQuake run's own statistics, over rates when told", () => {
  const folder = reference("data", "formats", "openquake-outputs", "hazard-use-rates");
  const published = (file) => Number(readFileSync(join(folder, file), "utf8").split("\n")[2].split(",")[13]);
  const { outputs } = JSON.parse(
    quaketree(["summary", folder, "--use-rates", "--output", "poe:PGA=0.145", "--json"]).stdout,
  );
  const { mean, quantiles } = outputs["poe:PGA=0.145"];
  expect(mean / published("hazard_curve-mean-PGA_9.csv")).toBeCloseTo(1, 5);
  expect(quantiles["0.95"] / published("quantile_curve-0.95-PGA_9.csv")).toBeCloseTo(1, 5);
});

for (const command of ["summary", "sensitivity", "trim"]) {
  testWith(needs.chromium(), needs.ci())(
    `${command} --html draws figures and the explorer offline, with names as text`,
    async () => {
      const rows = [MARKUP, "__proto__"].flatMap((a, i) =>
        ["=1+1", "constructor"].map((b, k) => `${a},${b},0.25,${10 + 5 * i + k / 100}`),
      );
      const path = fileOf([`${MARKUP},__proto__,weight,<b>loss</b>`, ...rows].join("\n"));
      expect(quaketree([command, path, "--html", `${path}.html`]).status).toBe(0);
      const { page, errors, outsideRequests } = await offlinePage();
      await page.goto(pathToFileURL(`${path}.html`).href);
      await page.locator("figure.chart svg").first().waitFor();
      await page.locator(".quaketree-widget button", { hasText: MARKUP }).first().waitFor();
      expect([await page.locator('img[src="x"], main b').count(), errors, outsideRequests]).toEqual([
        0,
        [],
        [],
      ]);
    },
  );
}

testWith(needs.ci())("the notebook goes from the example folder to a trimmed job", async () => {
  const out = scratchFolder();
  const { status, stdout, stderr } = quaketree([
    "run",
    join(projectRoot, "notebooks", "openquake.ipynb"),
    "--set",
    `out=${out}`,
  ]);
  expect(status, stderr).toBe(0);
  expect(stdout).toContain(`${(await readJob(join(out, "job.ini"))).tree.leaves} of the 216 realizations`);
});
