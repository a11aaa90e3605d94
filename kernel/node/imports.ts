import { createRequire } from "node:module";
import { isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { registerHooks } from "../../src/platform/node/register-hooks.js";
import * as tslab from "../executor/tslab.js";
import { noteModule, notePackage } from "../executor/usage.js";

type Module = Record<string, unknown>;

const folder = process.cwd();
const filename = join(folder, "notebook");
const url = pathToFileURL(filename).href;

/** A cell's `import.meta`. */
export const meta = { url, filename, dirname: folder, resolve: resolveForCell };

const isMissing = (error: unknown): boolean =>
  /MODULE_NOT_FOUND/.test(`${(error as { code?: string }).code}`);

/** What `near` gives or, if it finds no module, what our own packages do. */
function withFallback<T>(near: () => T, ours: () => T): T {
  try {
    return near();
  } catch (error) {
    if (!isMissing(error)) throw error;
    try {
      return ours();
    } catch (second) {
      throw isMissing(second) ? error : second;
    }
  }
}

function resolveForCell(specifier: string): string {
  return withFallback(
    () => import.meta.resolve(specifier, url),
    () => import.meta.resolve(specifier),
  );
}

/** Once the hooks are in place, this gives the user's files that they have loaded. */
let loadedFiles: Promise<() => string[]> | undefined;

export async function importForCell(specifier: string): Promise<Module> {
  if (specifier === "tslab") return { ...tslab, default: tslab };
  // Hooks slow every later import, so they wait until a cell asks for a file that may need them.
  if (!loadedFiles && (isAbsolute(specifier) || /^(\.|file:)|\.(json|m?ts)$/.test(specifier))) {
    loadedFiles = registerHooks(new URL("./import-hooks.js", import.meta.url));
    process.setSourceMapsEnabled(true);
  }
  const loaded = await loadedFiles;
  const address = resolveForCell(isAbsolute(specifier) ? pathToFileURL(specifier).href : specifier);
  const module = (await import(address)) as Module;
  notePackage(specifier, address);
  for (const path of loaded?.() ?? []) noteModule(path);
  return module;
}

const [requireNear, requireOurs] = [createRequire(url), createRequire(import.meta.url)];

export const requireForCell = new Proxy(requireNear, {
  apply: (_target, _self, [specifier]: [string]) =>
    specifier === "tslab"
      ? tslab
      : withFallback(
          () => requireNear(specifier),
          () => (specifier.startsWith(".") ? requireNear : requireOurs)(specifier),
        ),
});
