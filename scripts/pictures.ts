// Takes the pictures in docs/images from a real Lab that runs the manual's examples and the California study. Give the path of
// Chromium if it is not /usr/bin/chromium: `npm run pictures -- PATH`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { root } from "./project.js";

const picture = (name: string): string => join(root, "docs", "images", `${name}.png`);

/** A page's examples in a scope of their own, saving `file` as the picture `name`. */
function examplesOf(page: string, file: string, name: string): string {
  const blocks = [...readFileSync(join(root, page), "utf8").matchAll(/^```ts\n([^]*?)^```/gm)];
  const code = blocks
    .map(([, block]) => block)
    .join("\n")
    .replace(/^import (\{.*\}) from (".*");/gm, "const $1 = await import($2);")
    .replace(`"${file}"`, `${JSON.stringify(picture(name))}, { dpi: 160 }`);
  return `await (async () => {\n${code}})();`;
}

const CELLS = [
  `import { california, explore, plot, stepThrough } from "quaketree";
const study = await california();
const leaves = await study.evaluateAll();
${examplesOf("README.md", "figure.pdf", "example")}
${examplesOf("docs/tutorial.md", "hazard.pdf", "tutorial")}`,
  'explore(leaves, { outputs: ["loss250", "eal"] })',
  'plot.parallelCategories(leaves, "eal")',
  `stepThrough(study.tree, {
  Rates: async (choices) => plot.magnitudeRates((await study.leaf(choices)).forecast),
  Shaking: async (choices) => plot.shaking((await study.leaf(choices)).scenario()),
  "Loss curve": async (choices) => plot.lossCurve((await study.leaf(choices)).curve),
})`,
];

const folder = mkdtempSync(join(tmpdir(), "quaketree-pictures-"));
const cells = CELLS.map((source, i) => ({
  id: `c${i}`,
  cell_type: "code",
  metadata: {},
  source,
  outputs: [],
  execution_count: null,
}));
const metadata = { kernelspec: { name: "quaketree", display_name: "TypeScript (quaketree)" } };
writeFileSync(
  join(folder, "california.ipynb"),
  JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }),
);
const lab = spawn(
  process.execPath,
  [join(root, "dist/src/cli/main.js"), "lab", folder, "--port", "0", "--no-browser"],
  {
    env: { ...process.env, QUAKETREE_LAB_HOME: join(folder, ".home") },
  },
);
const browser = await chromium.launch({ executablePath: process.argv[2] ?? "/usr/bin/chromium" });
try {
  const page = await browser.newPage({ viewport: { width: 1400, height: 940 } });
  page.setDefaultTimeout(600_000);
  await page.goto(
    String((await once(lab.stdout, "data"))[0])
      .trim()
      .replace("/lab", "/lab/tree/california.ipynb"),
  );
  const choose = async (menu: string, ...items: string[]): Promise<void> => {
    await page.getByRole("menubar").getByText(menu, { exact: true }).click();
    for (const item of items) await page.locator(".lm-Menu").getByText(item, { exact: true }).click();
  };
  const shoot = async (index: number, name: string): Promise<void> => {
    await page
      .locator(".jp-Notebook .jp-Cell")
      .nth(index)
      .evaluate((cell) => cell.scrollIntoView());
    await page.mouse.move(0, 0);
    await page.waitForTimeout(2000);
    await page.screenshot({ path: picture(name) });
  };
  await page.getByText("TypeScript (quaketree) | Idle").waitFor();
  await choose("Run", "Run All Cells");
  await page.locator(".qt-stepper .vega-embed").waitFor({ state: "attached" });

  for (const branch of [
    "Slip along the rupture: Uniform",
    "Largest off-fault magnitude: M 7.6",
    "Vs30 map: Slope",
    "Probability model: BPT, mid",
    "Rate of M ≥ 5 earthquakes: 7.9 a year",
  ]) {
    await page.getByRole("button", { name: `${branch},` }).click();
  }
  await shoot(1, "lab-explorer");
  await shoot(2, "lab-plotly");
  await choose("Settings", "Theme", "JupyterLab Dark");
  await page.locator(".qt-stepper").getByText("Shaking").click();
  await page.waitForTimeout(10_000);
  await shoot(3, "lab-stepper");
} finally {
  await browser.close();
  lab.kill();
  rmSync(folder, { recursive: true, force: true });
}
