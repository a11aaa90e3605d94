// California's figures in docs/validation.md, at both sizes or at the one that is named: "bundled" or "full". It fails
// if an index on that page, or a full-size one that the notebook quotes, is out of date.
import { readFileSync } from "node:fs";
import {
  california,
  hazusCapacitySpectrum,
  hazusWoodFrame,
  sensitivity,
  subtree,
  summary,
  trim,
  withLabels,
  withLevels,
  type CaliforniaLeaf,
  type CaliforniaStudy,
} from "../dist/src/index.js";
import { packageFile } from "../dist/src/platform/package-file.js";
import { record, reference } from "./measure.js";

const OUTPUTS = ["eal", "loss100", "loss250", "loss400", "loss550", "loss2500"] as const;
const page = readFileSync(packageFile("docs", "validation.md"), "utf8").split("\n");
const notebook = readFileSync(packageFile("notebooks", "california.ipynb"), "utf8");
const [spectral, pga] = [hazusCapacitySpectrum(), hazusWoodFrame()];

/** `column` is that of the eleven levels' indices in the page's table; that of the twelve is two further. */
async function treeFindings(study: CaliforniaStudy, size: string, column: number): Promise<void> {
  const tree = withLabels(withLevels(study.tree, { vulnerability: { spectral: 0.5, pga: 0.5 } }), {
    vulnerability: "Vulnerability model",
  });
  const wide = await study.evaluateAll({
    tree,
    vulnerability: (leaf) => ({ spectral, pga })[leaf.vulnerability],
  });
  const leaves = await study.evaluateAll();
  const [eleven, twelve] = [sensitivity(leaves, "loss250"), sensitivity(wide, "loss250")];
  const gaps: number[] = [];
  for (const { name, label } of tree.levels) {
    const cells = page.find((line) => line.startsWith(`| ${label} |`))?.split("|") ?? [];
    [eleven, twelve].forEach(({ levels }, i) => {
      const total = levels[name as keyof typeof levels]?.total;
      if (total === undefined) return;
      record(`${size}: total index among ${11 + i} levels, ${label}`, total, "");
      gaps.push(Math.abs(total - Number(cells[column + 2 * i])));
      if (size === "full" && i === 1)
        gaps.push(Math.abs(total - Number(new RegExp(`${name}: (0\\.\\d{4})`).exec(notebook)?.[1])));
    });
  }
  record(`${size}: the largest gap from a quoted index`, Math.max(...gaps), "", { atMost: 1e-4 });
  record(`${size}: first-order index of the vulnerability model`, twelve.levels.vulnerability.first, "");

  const { mean, quantiles } = summary(leaves, ["loss250"], { quantiles: [0.01, 0.5, 0.99] }).outputs.loss250;
  record(`${size}: the mean 250-year loss`, mean / 1e9, "billion USD");
  record(`${size}: its median over its 1% fractile`, quantiles["0.5"] / quantiles["0.01"], "times");
  record(`${size}: its 99% fractile over its median`, quantiles["0.99"] / quantiles["0.5"], "times");

  const trimmed = OUTPUTS.map((output) => trim(leaves, output));
  const { published } = study.compareWithPaper(trimmed);
  OUTPUTS.forEach((output, i) => {
    record(
      `${size}: ${output}, what path search keeps`,
      trimmed[i].leaves,
      `leaves, with ${JSON.stringify(trimmed[i].fixed)}`,
    );
    for (const own of new Set([output, "loss250"])) {
      const { distance, mean, cv, passes } = subtree(leaves, published[own].fixed, { outputs: output })
        .outputs[output];
      const errors = `(mean ${(100 * mean).toFixed(1)}%, cv ${(100 * cv).toFixed(1)}%: ${passes ? "passes" : "fails"})`;
      record(`${size}: ${output}, the distance of the paper's tree for ${own}`, distance, errors);
    }
  });
}

const percentFrom = ({ losses }: CaliforniaLeaf, name: string): number =>
  100 * (losses.byFault.find(({ fault }) => fault === name)?.share ?? 0);

const largeRate = ({ forecast }: CaliforniaLeaf): number =>
  forecast.magnitudeRates.reduce((total, bin) => total + (bin.magnitude > 6.7 ? bin.forecast : 0), 0);

/** On the leaf that has the heaviest branch of every level. */
async function leafFindings(study: CaliforniaStudy, name: string): Promise<void> {
  const [leaf, poisson] = [await study.leaf(), await study.leaf({ probability: "Poisson" })];
  record(`${name}: the expected annual loss`, leaf.outputs.eal / 1e6, "million USD");
  record(`${name}: the background's share`, percentFrom(leaf, "Background"), "%");
  record(`${name}: Cerro Prieto's share`, percentFrom(leaf, "Cerro Prieto"), "%");
  record(`${name}: that loss over Poisson's`, leaf.outputs.eal / poisson.outputs.eal, "times");
  record(`${name}: the rate of M 6.7 and up over Poisson's`, largeRate(leaf) / largeRate(poisson), "times");
}

const [only] = process.argv.slice(2);
if (only !== "full") {
  const study = await california({ vulnerability: spectral });
  await treeFindings(study, "bundled", 2);
  const trials = {
    "capacity spectrum": spectral,
    "its curve for M 7 alone": hazusCapacitySpectrum({ magnitude: 7 }),
    "with dispersions of 0.4": hazusCapacitySpectrum({ dispersion: 0.4 }),
    "against SA(1)": hazusCapacitySpectrum({ measure: "SA(1)" }),
    "fragility against PGA": pga,
    "its medians against SA(1)": { "W1 moderate code": { ...pga["W1 moderate code"], measure: "SA(1)" } },
  };
  for (const [name, vulnerability] of Object.entries(trials))
    await leafFindings(await study.with({ vulnerability }), name);
}
if (only !== "bundled") {
  const study = await california({ data: reference("data"), vulnerability: spectral });
  await treeFindings(study, "full", 3);
  await leafFindings(study, "full");
}
