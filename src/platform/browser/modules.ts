// Imports in a site: the packages that it was built with, and the user's own files, which the compiler translates.
import { InputError, listNames } from "../../core/errors.js";
import { findModule } from "../find-module.js";
import type { TranslatedModule } from "../types.js";
import { readFile } from "./files.js";
import { nodeModule } from "./node-modules.js";
import { dirname, fileURLToPath, packageRoot, pathToFileURL } from "./paths.js";
import { entries, site } from "./volume.js";
import { askAbove } from "./workers.js";

export type Module = Record<string, unknown>;

/** The packages that the build bundled. */
declare const SITE_PACKAGES: readonly string[];

const OWN_CODE = `${packageRoot}/dist/src/`;

interface Loaded {
  readonly modified?: number;
  readonly module: { exports: Module };
  readonly ready: Promise<void>;
  /** The files that it is waiting for, by which a circle of imports is found. */
  readonly awaited: Set<string>;
}

const loaded = new Map<string, Loaded>();
const unreported: string[] = [];
/** Of the user's files, by path. A file's code starts on the second line of its script. */
export const sourceMaps = new Map<string, string>();

/** The user's files that were loaded since the last call. */
export const takeLoadedFiles = (): string[] => unreported.splice(0);

const fetchScript = (name: string, query: string = ""): Promise<Module> =>
  import(`${site.scripts}${name}.js${query}`).catch((error: unknown) => {
    if (!(error instanceof TypeError) || !/import.* module|module script/i.test(error.message)) throw error;
    throw new InputError(`${name} could not be fetched. Check the connection, and reload the page.`);
  });

async function importPackage(name: string): Promise<Module> {
  if (SITE_PACKAGES.includes(name)) return fetchScript(`packages/${name}`);
  const builtIn = nodeModule(name);
  if (builtIn) return builtIn;
  throw new InputError(
    `Importing "${name}" needs Node.js. In a browser, cells import ${listNames(SITE_PACKAGES.filter((each) => !each.includes("/")))} and the site's own files.`,
  );
}

export const resolveModule = (specifier: string, from: string): URL =>
  specifier.startsWith("/") ? pathToFileURL(specifier) : new URL(specifier, from);

async function evaluate(path: string, module: { exports: Module }): Promise<void> {
  const text = String(await readFile(path));
  unreported.push(path);
  if (path.endsWith(".json")) return void (module.exports = JSON.parse(text));
  const url = pathToFileURL(path).href;
  const { body, sourceMap, imports } = await askAbove<TranslatedModule>("translate", path, text);
  sourceMaps.set(path, sourceMap);
  const needed = new Map<string, Module>();
  for (const specifier of imports) needed.set(specifier, await exportsOf(specifier, url, path));
  const run = (0, eval)(`(async (module, exports, require, $module) => {\n${body}\n})\n//# sourceURL=${url}`);
  await run(module, module.exports, (specifier: string) => needed.get(specifier), {
    import: (specifier: string) => importModule(specifier, url),
    meta: { url, filename: path, dirname: dirname(path) },
  });
}

const waitsFor = (path: string, other: string): boolean =>
  path === other || [...(loaded.get(path)?.awaited ?? [])].some((next) => waitsFor(next, other));

async function exportsOf(specifier: string, from: string, importer: string = ""): Promise<Module> {
  if (!/^(\.|\/|file:)/.test(specifier)) return { __esModule: true, ...(await importPackage(specifier)) };
  const wanted = resolveModule(specifier, from);
  if (wanted.pathname.startsWith(OWN_CODE))
    return {
      __esModule: true,
      ...(await fetchScript(`modules/${wanted.pathname.slice(OWN_CODE.length, -3)}`, wanted.search)),
    };
  const found = findModule(wanted);
  if (!found) throw new InputError(`There is no file ${fileURLToPath(wanted)} to import. Check its path.`);
  const path = fileURLToPath(found);
  if (!loaded.has(path)) {
    const module = { exports: {} };
    const ready = evaluate(path, module);
    loaded.set(path, { modified: entries.get(path)?.modified, module, ready, awaited: new Set() });
    ready.catch(() => loaded.delete(path));
  }
  const { module, ready } = loaded.get(path) as Loaded;
  if (waitsFor(path, importer)) return module.exports;
  const awaited = loaded.get(importer)?.awaited.add(path);
  await ready.finally(() => awaited?.delete(path));
  return module.exports;
}

/** As `import()` in the module at the file URL `from`. Once any of the user's files is edited, they all load anew. */
export async function importModule(specifier: string, from: string): Promise<Module> {
  if ([...loaded].some(([path, { modified }]) => entries.get(path)?.modified !== modified)) loaded.clear();
  const exported = await exportsOf(specifier, from);
  if (!exported?.__esModule) return { ...(Array.isArray(exported) ? {} : exported), default: exported };
  // Its names stay live, as a module's do.
  const names = Object.keys(exported).filter((name) => name !== "__esModule");
  const getters = names.map((name) => [name, { enumerable: true, get: () => exported[name] }]);
  return Object.create(null, { ...Object.fromEntries(getters), [Symbol.toStringTag]: { value: "Module" } });
}
