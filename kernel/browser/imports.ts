import {
  importModule,
  resolveModule,
  takeLoadedFiles,
  type Module,
} from "../../src/platform/browser/modules.js";
import { needsNode } from "../../src/platform/browser/needs-node.js";
import { packageRoot, pathToFileURL, resolve } from "../../src/platform/browser/paths.js";
import * as tslab from "../executor/tslab.js";
import { noteModule, notePackage } from "../executor/usage.js";

/** A cell's `import.meta`. The working folder is known only once the worker has started. */
export const meta = {
  get url(): string {
    return pathToFileURL("notebook").href;
  },
  get filename(): string {
    return resolve("notebook");
  },
  get dirname(): string {
    return resolve();
  },
  resolve: (specifier: string): string => resolveModule(specifier, meta.url).href,
};

export async function importForCell(specifier: string): Promise<Module> {
  if (specifier === "tslab") return { ...tslab, default: tslab };
  const module = await importModule(specifier, meta.url);
  notePackage(specifier, pathToFileURL(packageRoot).href);
  for (const path of takeLoadedFiles()) noteModule(path);
  return module;
}

export const requireForCell = (specifier: string): unknown =>
  specifier === "tslab" ? tslab : needsNode("require(), unlike import,")();
