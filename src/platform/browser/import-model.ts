import { InputError, messageOf } from "../../core/errors.js";
import type { ModelImporter } from "../types.js";
import { importModule, takeLoadedFiles } from "./modules.js";
import { fileURLToPath } from "./paths.js";

export async function modelImporter(url: string): Promise<ModelImporter> {
  return {
    load: () =>
      importModule(url, url).catch((error: unknown) => {
        throw new InputError(`${fileURLToPath(url)} could not be loaded: ${messageOf(error)}`);
      }),
    imported: takeLoadedFiles,
  };
}
