import { readRunFolder } from "../../tree/folder/read-folder.js";
import type { LeafTable } from "../../tree/leaf-table.js";
import { checkDescribesItself, withChosenOutputs } from "./select-outputs.js";

/** The leaves in a run folder, with the outputs that `options` pick. */
export async function runFolderLeaves(
  folder: string,
  options: { readonly outputs?: readonly string[] },
): Promise<LeafTable> {
  checkDescribesItself(folder, "a run folder", options, ["poes"]);
  return withChosenOutputs(await readRunFolder(folder), options.outputs);
}
