import { readFile } from "node:fs/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { InputError, messageOf } from "../../core/errors.js";
import { ownModule, packageFile } from "../package-file.js";
import type { ModelImporter } from "../types.js";
import type { HookData } from "./module-hooks.js";
import { registerHooks } from "./register-hooks.js";
import { isTypeScript } from "./thread.js";

/** Makes this thread ready to import the user's module at `url`. */
export async function modelImporter(url: string): Promise<ModelImporter> {
  const ownCode = ["dist", "src"].map((folder) => `${pathToFileURL(packageFile(folder)).href}/`);
  if (!isTypeScript(import.meta.url)) {
    // The library loads several times as fast before there are hooks.
    if (/["']quaketree["']/.test(await readFile(new URL(url), "utf8"))) {
      await import(pathToFileURL(packageFile("dist", "node", "index.js")).href);
    }
    if (isTypeScript(url)) (await import("tsx/esm/api")).register();
  }
  const data: Omit<HookData, "port"> = { ownCode, importer: import.meta.url };
  const reported = ownCode.some((folder) => url.startsWith(folder))
    ? undefined
    : await registerHooks(ownModule("platform/node/module-hooks"), data);
  return {
    load: () =>
      import(url).catch((error: unknown) => {
        throw new InputError(`${fileURLToPath(url)} could not be loaded: ${messageOf(error)}`);
      }),
    imported: () =>
      (reported?.() ?? []).map((file) =>
        fileURLToPath(file.replace(/^(.*\/node_modules\/(@[^/]+\/)?[^/]+\/).*/, "$1package.json")),
      ),
  };
}
