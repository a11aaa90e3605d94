// Which sets and branches of a file a trimmed tree keeps, in a form that OpenQuake accepts.
import { InputError, listNames } from "../../core/errors.js";
import type { LogicTree, TreeLevel } from "../../tree/types.js";
import { words } from "../files/xml.js";
import { claimName } from "../trees/tree-json.js";
import { GMPE_TYPE, modelName, type NrmlBranch, type NrmlSet, type NrmlTree } from "./nrml-tree.js";
import type { SourceContents } from "./source-contents.js";

export interface KeptSet {
  readonly set: NrmlSet;
  readonly weights: ReadonlyMap<NrmlBranch, number>;
  /** Those that change, by the name of their attribute. */
  readonly filters: Readonly<Record<string, readonly string[]>>;
}

const KEEP_CURE = 'Keep the level of source models free, with --keep (the option "keep").';

function offeredWeights(set: NrmlSet, { name, branches, sets }: TreeLevel): Map<NrmlBranch, number> {
  if (new Set(sets.map(({ branches, weights }) => JSON.stringify([branches, weights]))).size > 1) {
    throw new InputError(
      `Level "${name}" offers different branches under different parents, which one NRML set cannot.`,
    );
  }
  const known = new Map(set.branches.map((branch) => [branch.name, branch]));
  // A datastore that was read without its job names its ground-motion branches for their models.
  const taken = new Set<string>();
  const byModel = new Map(set.branches.map((branch) => [claimName(modelName(branch.model), taken), branch]));
  return new Map(
    sets[0].branches.map((index, i) => {
      const branch =
        known.get(branches[index].name) ?? (set.type === GMPE_TYPE && byModel.get(branches[index].name));
      if (branch) return [branch, sets[0].weights[i]];
      throw set.element.error(
        `"${name}" has no branch "${branches[index].name}" to keep. Its branches are ${listNames([...known.keys()])}.`,
      );
    }),
  );
}

function altersNothing({ element }: NrmlSet, { ids, regions }: SourceContents): boolean {
  const sources = words(element.attributes.applyToSources);
  const region = element.attributes.applyToTectonicRegionType?.trim();
  return sources.length > 0 ? !sources.some((id) => ids.has(id)) : !!region && !regions.has(region);
}

/** Where every set alters one source on all paths, OpenQuake refuses two sets of one type for a source. */
function checkTypesDiffer(kept: readonly KeptSet[]): void {
  const sourcesOf = ({ set, filters }: KeptSet): readonly string[] =>
    filters.applyToSources ?? words(set.element.attributes.applyToSources);
  const later = kept.slice(1);
  if (later.some((each) => each.set.parents.length > 0 || sourcesOf(each).length !== 1)) return;
  const seen = new Set<string>();
  const second = later.find((each) => seen.size === seen.add(`${sourcesOf(each)} ${each.set.type}`).size);
  if (second) {
    throw second.set.element.error(
      `in the trimmed tree the source "${sourcesOf(second)}" would have two sets of ${second.set.type}, which OpenQuake refuses. ${KEEP_CURE}`,
    );
  }
}

/** With `contents`, a set goes if the source models that are left have nothing for it to alter. */
export function keptSets(original: NrmlTree, tree: LogicTree, contents?: SourceContents): KeptSet[] {
  const kept: KeptSet[] = [];
  /** The branches that now end the paths which ended in a branch: itself, or those before it if its set is gone. */
  const endsOf = new Map<string, readonly string[]>();
  let open: string[] = [];
  for (const set of original.sets) {
    const parents = [...new Set(set.parents.flatMap((id) => endsOf.get(id) ?? []))];
    if (set.parents.length > 0 && parents.length === 0) continue;
    const level = tree.levels.find(({ name }) => name === set.name);
    const weights = level
      ? offeredWeights(set, level)
      : new Map(set.branches.map((each) => [each, each.weight]));
    const ids = [...weights.keys()].map(({ id }) => id);
    const applied = parents.length > 0 ? parents : open;
    if (contents && altersNothing(set, contents)) {
      const divider = original.sets.find(
        (later) => new Set(ids.map((id) => later.parents.includes(id))).size > 1,
      );
      if (divider) {
        throw set.element.error(
          `"${set.name}" alters no source of the trimmed tree, so OpenQuake would refuse it, but "${divider.name}" depends on its branches. ${KEEP_CURE}`,
        );
      }
      for (const id of ids) endsOf.set(id, applied);
      continue;
    }
    const sources = words(set.element.attributes.applyToSources);
    const keptSources = sources.filter((id) => contents?.ids.has(id) ?? true);
    const filters = {
      ...(parents.join() !== set.parents.join() && { applyToBranches: parents }),
      ...(keptSources.length < sources.length && { applyToSources: keptSources }),
    };
    kept.push({ set, weights, filters });
    for (const id of ids) endsOf.set(id, [id]);
    open = [...open.filter((id) => !applied.includes(id)), ...ids];
  }
  if (contents) checkTypesDiffer(kept);
  return kept;
}

/** Says which sets that the tree has are gone for want of sources. */
export function removalNotes(original: NrmlTree, tree: LogicTree, contents?: SourceContents): string[] {
  const kept = keptSets(original, tree, contents).map(({ set }) => set);
  const gone = keptSets(original, tree).flatMap(({ set }) => (kept.includes(set) ? [] : set.name));
  if (gone.length === 0) return [];
  return [
    `No source that is kept is altered by ${listNames(gone)}. OpenQuake refuses such a set, so it was left out.`,
  ];
}
