import { createRequire, register } from "node:module";
import { isAbsolute, join } from "node:path";
import { pathToFileURL } from "node:url";
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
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

/** Once the hooks are in place, they name here each of the user's files that they load. */
let loadedFiles: MessagePort | undefined;

export async function importForCell(specifier: string): Promise<Module> {
  if (specifier === "tslab") return { ...tslab, default: tslab };
  // Hooks slow every later import, so they wait until a cell asks for a file that may need them.
  if (!loadedFiles && (isAbsolute(specifier) || /^(\.|file:)|\.(json|m?ts)$/.test(specifier))) {
    const { port1, port2 } = new MessageChannel();
    register("./import-hooks.js", import.meta.url, { data: port2, transferList: [port2] });
    process.setSourceMapsEnabled(true);
    loadedFiles = port1;
  }
  const address = resolveForCell(isAbsolute(specifier) ? pathToFileURL(specifier).href : specifier);
  const module = (await import(address)) as Module;
  notePackage(specifier, address);
  for (let next; (next = loadedFiles && receiveMessageOnPort(loadedFiles));)
    noteModule(next.message as string);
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
