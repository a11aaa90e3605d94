// Trimmed logic trees without their job, to be put in the place of the originals.
import { InputError, listNames } from "../../core/errors.js";
import type { LogicTree } from "../../tree/types.js";
import { basename, extname, join } from "../../platform/node/paths.js";
import { extensionOf, isFolder } from "../files/read-input.js";
import { checkIsNoInput } from "../files/same-file.js";
import { TABLE_EXTENSIONS, unknownEnding, writeOutput } from "../table/write-table.js";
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

/** The ending that says what to write: "" for a folder, which "v1.2/" is. */
export async function endingToWrite(path: string): Promise<string> {
  return /[\\/]$/.test(path) || (await isFolder(path)) ? "" : extensionOf(path);
}

/** The file that each of the originals would be written to, if `tree` can be written as NRML at all. */
export async function nrmlTargets(
  tree: LogicTree,
  originals: readonly NrmlTree[],
  path: string,
): Promise<string[]> {
  const isToFolder = (await endingToWrite(path)) === "";
  if (originals.length === 0) {
    if (isToFolder) throw unknownEnding(path, TABLE_EXTENSIONS);
    throw new InputError(
      `${path} was not written: NRML needs each branch's model, and this tree did not come from NRML. ` +
        'Name its NRML files with the option "original" (--tree), or write .json or .csv.',
    );
  }
  const known = new Set(originals.flatMap(({ sets }) => sets.map(({ name }) => name)));
  const strangers = tree.levels.map(({ name }) => name).filter((name) => !known.has(name));
  if (strangers.length > 0) {
    throw new InputError(
      `${path} was not written: no NRML file describes ${listNames(strangers)}. Give all the run's trees, or write .json or .csv.`,
    );
  }
  const ending = extname(path);
  const targets = originals.map(({ root, role }, i) => {
    if (isToFolder) return join(path, basename(root.source).replace(/^.*\.zip, /i, ""));
    const isOnly = originals.filter((other) => other.role === role).length === 1;
    return i === 0 ? path : `${path.slice(0, -ending.length)}-${isOnly ? role : i + 1}${ending}`;
  });
  if (new Set(targets).size < targets.length) {
    throw new InputError(
      `Nothing was written, as two of the trees have one file name. Write to a name that ends in .xml.`,
    );
  }
  const inputs = originals.map(({ root }) => root.source);
  for (const target of targets) await checkIsNoInput(target, inputs);
  return targets;
}

export async function writeNrmlTrees(
  tree: LogicTree,
  originals: readonly NrmlTree[],
  path: string,
): Promise<string[]> {
  const targets = await nrmlTargets(tree, originals, path);
  const texts: string[] = [];
  for (const original of originals)
    texts.push(trimmedNrml(original, tree, { contents: await contentsLeft(original, tree) }));
  for (const [i, target] of targets.entries()) await writeOutput(target, texts[i]);
  return targets;
}

/** Refuses a tree with filters that may name what went with a dropped source model, where that cannot be looked up. */
export async function checkFilters(original: NrmlTree, tree: LogicTree): Promise<void> {
  const isCut = sourceFiles(original, tree).length < sourceFiles(original).length;
  if (!isCut || (await contentsLeft(original, tree))) return;
  const filtered = keptSets(original, tree)
    .map(({ set }) => set)
    .filter(
      ({ parents, element: { attributes } }) =>
        parents.length === 0 && (attributes.applyToSources || attributes.applyToTectonicRegionType),
    );
  if (filtered.length === 0) return;
  throw filtered[0].element.error(
    `nothing was written. The trimmed tree drops a source model, and OpenQuake refuses ${listNames(filtered.map(({ name }) => name))} ` +
      "unless the others have its sources or its region. Name the run's job with --job, and write to a folder; or put the source models beside their tree.",
  );
}
