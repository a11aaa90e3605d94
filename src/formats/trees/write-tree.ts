import type { LogicTree } from "../../tree/types.js";
import { nrmlOrigins } from "../openquake/nrml-tree.js";
import { endingToWrite, writeNrmlTrees } from "../openquake/trimmed-trees.js";
import { TABLE_EXTENSIONS, unknownEnding, writeOutput, writeTable } from "../table/write-table.js";
import { readTree } from "./read-tree.js";
import { levelsJson, TREE_STAMP } from "./tree-json.js";
import { sheetColumns } from "./tree-sheet.js";

export interface WriteTreeOptions {
  /** The NRML files, or the OpenQuake folder, that the tree is a part of. The default is where it was read from. */
  readonly original?: string | readonly string[];
}

/** What `trim` gives. */
export interface TrimmedTreeToWrite {
  readonly tree: LogicTree;
  readonly fullTable: { readonly tree: LogicTree };
}

/**
 * Writes a tree, or the result of `trim`, in the format that the path's ending names, and gives the files written.
 * OpenQuake keeps a tree in two files: `trimmed.xml` gets the source tree and `trimmed-gmpe.xml` the other,
 * and a folder gets both under their original names.
 */
export async function writeTree(
  subject: LogicTree | TrimmedTreeToWrite,
  path: string,
  options: WriteTreeOptions = {},
): Promise<string[]> {
  const [tree, whole] = "levels" in subject ? [subject, subject] : [subject.tree, subject.fullTable.tree];
  const extension = await endingToWrite(path);
  if (extension === "xml" || extension === "") {
    const originals = nrmlOrigins.get(options.original ? await readTree(options.original) : whole) ?? [];
    return writeNrmlTrees(tree, originals, path);
  }
  if (!TABLE_EXTENSIONS.includes(extension)) throw unknownEnding(path, ["xml", ...TABLE_EXTENSIONS]);
  if (extension === "json")
    await writeOutput(path, `${JSON.stringify({ ...TREE_STAMP, levels: levelsJson(tree) }, null, 2)}\n`);
  else await writeTable(path, sheetColumns(tree), { metadata: TREE_STAMP, isEssential: false });
  return [path];
}
