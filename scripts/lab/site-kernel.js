// Bundles the kernel, the library and the packages that cells may import, for the workers of a site.
import { build } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, sep } from "node:path";
import ts from "typescript";
import { filesUnder, root } from "../project.js";
import { browserForms } from "./browser-forms.js";
import { readJson } from "./files.js";
import { licenceTexts } from "./licences.js";

/** What a cell may import, and the module that gives it. */
const PACKAGES = {
  quaketree: "./src/index.ts",
  ...Object.fromEntries(
    ["plot", "formats", "studies"].map((name) => [`quaketree/${name}`, `./src/${name}/index.ts`]),
  ),
  ...Object.fromEntries(["arquero", "jstat", "vega", "vega-lite"].map((name) => [name, name])),
};

/** These run as programs of their own, or are Node's form of something. */
const NEEDS_NODE = /^platform\/|-process$|\/slurm-task$/;

/**
 * The library's modules that threads run.
 * @returns {string[]}
 */
function threadModules() {
  const names = filesUnder("src").flatMap((path) =>
    [...readFileSync(join(root, path), "utf8").matchAll(/ownModule\("([^"]+)"\)/g)].map(([, name]) => name),
  );
  return [...new Set(names)].filter((name) => !NEEDS_NODE.test(name));
}

/**
 * The files that the library reads: its data, and what the build made that is not code.
 * @returns {string[]}
 */
function packagePaths() {
  const built = readdirSync(join(root, "dist")).filter(
    (name) => !/^(src|kernel|node|web|browser|lab)$|\./.test(name),
  );
  return ["package.json", "data", ...built.map((name) => join("dist", name))]
    .flatMap(filesUnder)
    .map((path) => path.replaceAll(sep, "/"));
}

/**
 * In Node, `import()` of a CommonJS package gives its names. Left to itself, esbuild gives only the default.
 * @type {import("esbuild").Plugin}
 */
const namedExports = {
  name: "named exports",
  setup({ onLoad, onResolve, resolve }) {
    onResolve({ filter: /^[@\w]/ }, async ({ path, kind, importer, resolveDir }) => {
      if (kind !== "dynamic-import" || !importer.startsWith(join(root, "src"))) return undefined;
      const found = await resolve(path, { kind: "import-statement", resolveDir });
      if (!found.path || /\bexport\b[\s*{]/.test(readFileSync(found.path, "utf8"))) return undefined;
      return { path, namespace: "commonjs" };
    });
    onLoad({ filter: /./, namespace: "commonjs" }, ({ path }) => {
      const names = Object.keys(createRequire(import.meta.url)(path)).filter((name) => name !== "default");
      const lines = names.map((name, i) => `const x${i} = all["${name}"]; export { x${i} as "${name}" };`);
      return {
        contents: [`const all = require("${path}"); export default all;`, ...lines].join("\n"),
        resolveDir: root,
      };
    });
  },
};

/**
 * Every file that the type checker reads for a cell that imports all the packages, by its path in a site.
 * @returns {Record<string, string>}
 */
function installedTypes() {
  /** @type {Record<string, string>} */
  const types = {};
  const options = {
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    module: ts.ModuleKind.Preserve,
    customConditions: ["node"],
    preserveSymlinks: true,
  };
  const cell = join(root, "dist", "cell.ts").replaceAll(sep, "/");
  const imports = [...Object.keys(PACKAGES), "./kernel/executor/globals.js", "./kernel/executor/tslab.js"];
  const inSite = (/** @type {string} */ path) => `/quaketree/${relative(root, path).replaceAll(sep, "/")}`;
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  host.getCurrentDirectory = () => root;
  host.getDefaultLibLocation = () => join(root, "node_modules", "typescript", "lib");
  host.readFile = (path) => {
    if (path === cell) return imports.map((name) => `import "${name}";`).join("");
    const text = ts.sys.readFile(path);
    if (text !== undefined) types[inSite(path)] = text;
    return text;
  };
  ts.createProgram([cell], options, host);
  // A package without types needs only to be found.
  for (const name of Object.keys(PACKAGES)) {
    const found = ts.resolveModuleName(name, cell, options, host).resolvedModule?.resolvedFileName;
    if (found) types[inSite(found)] ??= "";
  }
  return types;
}

/**
 * Needs dist/src, dist/kernel and the package's files.
 * @param {string} folder
 * @returns {Promise<void>}
 */
export async function buildSiteKernel(folder) {
  const bundling = build({
    absWorkingDir: root,
    entryPoints: Object.fromEntries([
      ...["kernel", "compiler", "executor", "thread", "check"].map((name) => [
        name,
        `./kernel/browser/${name}-main.ts`,
      ]),
      ...Object.entries(PACKAGES).map(([name, module]) => [`packages/${name}`, module]),
      ...threadModules().map((name) => [`modules/${name}`, `./src/${name}.ts`]),
    ]),
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    minify: true,
    metafile: true,
    logLevel: "error",
    plugins: [browserForms, namedExports],
    inject: [join(root, "src", "platform", "browser", "buffer.ts")],
    define: {
      PACKAGE_FILES: "{}",
      SITE_PACKAGES: JSON.stringify(Object.keys(PACKAGES)),
      SITE_VERSIONS: JSON.stringify({
        kernel: readJson(join(root, "package.json")).version,
        typescript: ts.version,
      }),
    },
  });
  const types = installedTypes();
  const { metafile } = await bundling;
  writeFileSync(join(folder, "types.json"), JSON.stringify(types));
  writeFileSync(join(folder, "package-files.json"), JSON.stringify(packagePaths()));
  const used = [...Object.keys(metafile.inputs), ...Object.keys(types)];
  writeFileSync(
    join(folder, "LICENCES.txt"),
    licenceTexts(used.map((path) => path.replace(/^.*?node_modules\//, "node_modules/"))),
  );
}
