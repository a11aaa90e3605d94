// What the source models of a tree hold, as far as the filters of its sets and its ground-motion tree depend on it.
import { InputError } from "../../core/errors.js";
import type { LogicTree } from "../../tree/types.js";
import { decodeText } from "../files/decode.js";
import { words } from "../files/xml.js";
import type { JobFile } from "./job/files.js";
import type { NrmlSet, NrmlTree } from "./nrml-tree.js";

/** The ids of the sources, and their tectonic regions. OpenQuake refuses a filter on any other. */
export interface SourceContents {
  readonly ids: ReadonlySet<string>;
  readonly regions: ReadonlySet<string>;
}

export const namesFiles = ({ type }: NrmlSet): boolean => type === "sourceModel" || type === "extendModel";

/** The files that the source tree names, or those of the branches that `tree` keeps. */
export function sourceFiles({ sets }: NrmlTree, tree?: LogicTree): string[] {
  const [files, keptIds] = [new Set<string>(), new Set<string>()];
  for (const set of sets) {
    if (set.parents.length > 0 && !set.parents.some((id) => keptIds.has(id))) continue;
    const kept = tree?.levels.find(({ name }) => name === set.name)?.branches;
    for (const branch of set.branches) {
      if (kept && !kept.some(({ name }) => name === branch.name)) continue;
      keptIds.add(branch.id);
      for (const file of namesFiles(set) ? words(branch.model) : []) files.add(file);
    }
  }
  return [...files];
}

/** The text is searched and not parsed, as a source model may be very large. `file` is the source tree's. */
export async function sourceContents(file: JobFile, names: readonly string[]): Promise<SourceContents> {
  const [ids, regions] = [new Set<string>(), new Set<string>()];
  for (const name of names.filter((each) => !/\.hdf5$/i.test(each))) {
    const text = decodeText(await file.beside(name).read()).replace(/<!--.*?-->/gs, "");
    for (const found of text.matchAll(/<[\w:]+Source\s(?:[^>"']|"[^"]*"|'[^']*')*?\bid\s*=\s*(["'])(.*?)\1/g))
      ids.add(found[2].trim());
    for (const found of text.matchAll(/\stectonicRegion\s*=\s*(["'])(.*?)\1/g)) regions.add(found[2].trim());
  }
  return { ids, regions };
}

/** The result of `promise`, or undefined if it ends in bad input. */
export function unlessRefused<T>(promise: Promise<T>): Promise<T | undefined> {
  return promise.catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
}
