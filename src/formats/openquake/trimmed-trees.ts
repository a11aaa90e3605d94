// Trimmed logic trees without their job, to be put in the place of the originals.
import { listNames } from "../../core/errors.js";
import type { LogicTree } from "../../tree/types.js";
import { onDisk } from "./job/files.js";
import { keptSets } from "./kept-sets.js";
import type { NrmlTree } from "./nrml-tree.js";
import { sourceContents, sourceFiles, unlessRefused, type SourceContents } from "./source-contents.js";
import { trimmedNrml } from "./write-nrml.js";

/** Undefined if no source model is dropped, or if those that are kept are not beside their tree. */
async function contentsLeft(original: NrmlTree, tree: LogicTree): Promise<SourceContents | undefined> {
  const files = sourceFiles(original, tree);
  if (files.length === sourceFiles(original).length) return undefined;
  return unlessRefused(sourceContents(onDisk(original.root.source), files));
}

export async function trimmedTree(original: NrmlTree, tree: LogicTree): Promise<string> {
  return trimmedNrml(original, tree, { contents: await contentsLeft(original, tree) });
}

/** Refuses a tree with filters that may name what went with a dropped source model, where that cannot be looked up. */
export async function checkFilters(original: NrmlTree, tree: LogicTree): Promise<void> {
  const isCut = sourceFiles(original, tree).length < sourceFiles(original).length;
  if (!isCut || (await contentsLeft(original, tree))) return;
  const filtered = keptSets(original, tree)
    .map(({ set }) => set)
    .filter(({ parents, element: { attributes } }) => parents.length === 0 && (attributes.applyToSources || attributes.applyToTectonicRegionType));
  if (filtered.length === 0) return;
  throw filtered[0].element.error(
    `nothing was written. The trimmed tree drops a source model, and OpenQuake refuses ${listNames(filtered.map(({ name }) => name))} ` +
      "unless the others have its sources or its region. Name the run's job with --job, and write to a folder; or put the source models beside their tree.",
  );
}
