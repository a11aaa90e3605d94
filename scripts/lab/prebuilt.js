// Builds our extension in the form that any JupyterLab 4 loads from its labextensions folder.
import { execFile } from "node:child_process";
import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { build } from "esbuild";
import { root } from "../project.js";
import { extensionFolder, installed, readJson } from "./files.js";
import { licenceTexts } from "./licences.js";

/** What the extension takes from the Lab that loads it, and the oldest versions that will do. */
const FROM_LAB = {
  "@jupyterlab/apputils": "^4.0.0",
  "@jupyterlab/completer": "^4.0.0",
  "@jupyterlab/notebook": "^4.0.0",
  "@jupyterlab/rendermime": "^4.0.0",
  "@jupyterlab/ui-components": "^4.0.0",
  "@lumino/widgets": "^2.0.0",
};

/** esbuild has made the code small already. */
const WEBPACK_CONFIG = "module.exports = { optimization: { minimize: false }, performance: false };";

/**
 * @param {string} folder
 * @returns {Promise<void>}
 */
export async function buildPrebuiltExtension(folder) {
  const stage = join(extensionFolder, "dist");
  rmSync(stage, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: [join(extensionFolder, "plugin", "index.ts")],
    outdir: stage,
    bundle: true,
    minify: true,
    splitting: true,
    metafile: true,
    format: "esm",
    logLevel: "error",
    external: Object.keys(FROM_LAB),
    loader: { ".raw.css": "text" },
  });

  const { version, license } = readJson(join(root, "package.json"));
  const sharedPackages = Object.fromEntries(
    Object.entries(FROM_LAB).map(([name, requiredVersion]) => [name, { requiredVersion }]),
  );
  const manifest = {
    name: "quaketree-lab",
    description: "The tree explorer, leaf stepper and Plotly figures of quaketree",
    version,
    license,
    main: "index.js",
    dependencies: FROM_LAB,
    jupyterlab: { extension: true, outputDir: "built", webpackConfig: "webpack.cjs", sharedPackages },
  };
  writeFileSync(join(stage, "package.json"), JSON.stringify(manifest));
  writeFileSync(join(stage, "webpack.cjs"), WEBPACK_CONFIG);
  cpSync(installed("@jupyterlab/core-meta", "core.package.json"), join(stage, "core", "package.json"));

  const builder = installed("@jupyterlab/builder", "lib", "build-labextension.js");
  await promisify(execFile)(process.execPath, [builder, "--core-path", join(stage, "core"), stage], {
    cwd: extensionFolder,
  });
  cpSync(join(stage, "built"), folder, { recursive: true });
  writeFileSync(join(folder, "LICENCES.txt"), licenceTexts(Object.keys(metafile.inputs)));
  rmSync(stage, { recursive: true });
}
