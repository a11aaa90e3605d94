// Bundles JupyterLab from its npm packages, with our extension built in.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { root } from "../project.js";
import { browserForms } from "./browser-forms.js";
import { extensionFolder, installed, readJson } from "./files.js";
import { licenceTexts } from "./licences.js";

/**
 * @typedef {object} LabPackage
 * @property {string} name
 * @property {string} version
 * @property {string} [styleModule]
 * @property {{ extension?: boolean, mimeExtension?: boolean, schemaDir?: string, themePath?: string }} jupyterlab
 */

/**
 * Every JupyterLab extension that extension/package.json lists.
 * @returns {LabPackage[]}
 */
function labPackages() {
  return Object.keys(readJson(join(extensionFolder, "package.json")).dependencies)
    .filter((name) => /^@jupyterlab\/.*-extension$/.test(name))
    .map((name) => readJson(installed(name, "package.json")));
}

/**
 * The module that imports all the packages and starts Lab.
 * @param {LabPackage[]} packages
 * @returns {string}
 */
function entryModule(packages) {
  /** @type {(kind: "extension" | "mimeExtension") => string} */
  const all = (kind) => packages.flatMap(({ jupyterlab }, i) => (jupyterlab[kind] ? [`p${i}`] : [])).join();
  return [
    ...packages.map(({ name }, i) => `import p${i} from "${name}";`),
    ...packages.map(({ name, styleModule }) => (styleModule ? `import "${name}/${styleModule}";` : "")),
    'import { start } from "./application/start.ts";',
    `start([${all("extension")}].flat(), [${all("mimeExtension")}].flat());`,
  ].join("\n");
}

/**
 * JupyterLab's packages are written for webpack. This does what they expect of it.
 * @type {import("esbuild").Plugin}
 */
const webpackConventions = {
  name: "webpack-conventions",
  setup(bundler) {
    bundler.onResolve({ filter: /^~/ }, ({ path, kind, resolveDir }) =>
      bundler.resolve(path.slice(1), { kind, resolveDir }),
    );
    // An icon is text to a script, and an address to a style sheet.
    bundler.onResolve({ filter: /\.svg$/ }, ({ path, kind, resolveDir }) =>
      kind === "url-token" ? { path: join(resolveDir, path), suffix: "?url" } : undefined,
    );
    bundler.onLoad({ filter: /\.svg$/ }, async ({ path, suffix }) => ({
      contents: await readFile(path),
      loader: suffix === "?url" ? "dataurl" : "text",
    }));
    // MathJax is CommonJS, whose names a dynamic import finds under `default`.
    bundler.onLoad({ filter: /mathjax-extension[\\/]lib[\\/]index\.js$/ }, async ({ path }) => ({
      contents: (await readFile(path, "utf8")).replace(
        /import\('mathjax[^)]*\)/g,
        "$&.then((m) => m.default)",
      ),
    }));
  },
};

/** @type {import("esbuild").BuildOptions} */
const OPTIONS = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  logLevel: "error",
  loader: { ".raw.css": "text", ".md": "text", ".png": "dataurl", ".woff": "file", ".woff2": "file" },
  plugins: [webpackConventions, browserForms],
  // Browsers that can run Lab take the fonts' other formats.
  external: ["*.eot", "*.eot?#iefix", "*.ttf", "*.svg#fontawesome", "mermaid", "@mermaid-js/*"],
};

/**
 * Each plugin's settings, as the server offers them.
 * @param {LabPackage[]} packages
 * @returns {object[]}
 */
function settingSchemas(packages) {
  return packages.flatMap(({ name, version, jupyterlab: { schemaDir } }) => {
    if (!schemaDir || !existsSync(installed(name, schemaDir))) return [];
    return readdirSync(installed(name, schemaDir)).map((file) => ({
      id: `${name}:${basename(file, ".json")}`,
      version,
      schema: readJson(installed(name, schemaDir, file)),
    }));
  });
}

/**
 * Builds Lab into `folder`, and gives the files that went into it.
 * @param {string} folder
 * @returns {Promise<string[]>}
 */
export async function buildApplication(folder) {
  const packages = labPackages();
  const { metafile } = await build({
    ...OPTIONS,
    stdin: { contents: entryModule(packages), resolveDir: extensionFolder },
    outdir: folder,
    entryNames: "main",
    format: "esm",
    splitting: true,
    metafile: true,
    define: {
      PACKAGE_FILES: "{}",
      global: "globalThis",
      __dirname: '""',
      "process.env.NODE_ENV": '"production"',
    },
    banner: { js: 'globalThis.process ??= { env: {}, argv: [], cwd: () => "/" };' },
  });
  await build({
    ...OPTIONS,
    entryPoints: packages.flatMap(({ name, jupyterlab: { themePath } }) =>
      themePath ? [{ in: installed(name, themePath), out: `themes/${name}/index` }] : [],
    ),
    outdir: folder,
  });
  const inputs = Object.keys(metafile.inputs);
  const { version } = readJson(installed("@jupyterlab/application", "package.json"));
  writeFileSync(join(folder, "about.json"), JSON.stringify({ version }));
  writeFileSync(join(folder, "schemas.json"), JSON.stringify(settingSchemas(packages)));
  writeFileSync(join(folder, "LICENCES.txt"), licenceTexts(inputs));
  return inputs;
}
