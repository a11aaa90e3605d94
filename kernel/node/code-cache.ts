import { existsSync, readFileSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { dirname, join } from "node:path";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";
import { writeAtomically } from "../../src/platform/write-atomically.js";

/**
 * Loads TypeScript for later `require` calls, with V8's compiled code from an earlier start if there is any.
 * The function returned stores that code: call it once the compiler has worked, so that it holds what is used.
 */
export function preloadTypeScript(): () => void {
  const require = createRequire(import.meta.url);
  const path = require.resolve("typescript");
  const { version } = require("typescript/package.json") as { version: string };
  const modules = join(dirname(path), "..", "..");
  const cache = join(modules, ".cache", "quaketree", `typescript-${version}-${cachedDataVersionTag()}`);

  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(Module.wrap(readFileSync(path, "utf8")), { filename: path, cachedData });
  const module = Object.assign(new Module(path), { loaded: true });
  script.runInThisContext()(module.exports, createRequire(path), module, path, dirname(path));
  require.cache[path] = module;

  return () => {
    if (cachedData && !script.cachedDataRejected) return;
    // In a folder that cannot be written, every start is as slow as the first.
    writeAtomically(cache, script.createCachedData()).catch(() => undefined);
  };
}
