import { InputError, listNames, unknownName } from "../../core/errors.js";
import { decodePart, spellings, type DecodedPart } from "./branch-paths.js";
import { GMPE_TYPE, type NrmlSet, type NrmlTree } from "./nrml-tree.js";

const MOST_TRIALS = 20_000;

/**
 * Decodes the ground-motion part of the paths. It covers only the regions in the source model, sorted by
 * name, and the folder does not say which those are: we look for the one choice that fits the rows.
 */
export function decodeRegions(
  tree: NrmlTree,
  parts: readonly string[],
  weights: Float64Array,
  named?: readonly string[],
): DecodedPart | undefined {
  const all = tree.sets.filter(({ type }) => type === GMPE_TYPE).sort((a, b) => (a.name < b.name ? -1 : 1));
  const others = tree.sets.filter(({ type }) => type !== GMPE_TYPE);
  const names = all.map(({ name }) => name);
  for (const name of named ?? [])
    if (!names.includes(name)) throw unknownName("tectonic region", name, names);
  const distinct = [...new Set(parts)];

  for (const spelling of spellings(tree.sets)) {
    const length = spelling.separator ? undefined : parts[0].length - others.length;
    const candidates = named ? [all.filter(({ name }) => named.includes(name))] : subsets(all, length);
    const fits: DecodedPart[] = [];
    let trials = 0;
    for (const regions of candidates) {
      if (++trials > MOST_TRIALS) throw unsettled(tree, names);
      const sets = [...regions, ...others];
      if (decodePart(sets, distinct.slice(-3), spelling))
        fits.push(...[decodePart(sets, parts, spelling) ?? []].flat());
    }
    const whole = fits.filter((fit) => isWhole(fit, distinct.length, weights));
    if (fits.length > 0) return onlyFit(tree, whole.length > 0 ? whole : fits, names);
  }
  return undefined;
}

/** Those of `size` items, or of any size but 0. */
export function* subsets<T>(items: readonly T[], size: number | undefined, chosen: T[] = []): Generator<T[]> {
  if (size === undefined) for (let each = items.length; each > 0; each--) yield* subsets(items, each);
  else if (size === 0) yield chosen;
  else {
    for (let i = 0; size > 0 && i + size <= items.length; i++) {
      yield* subsets(items.slice(i + 1), size - 1, [...chosen, items[i]]);
    }
  }
}

/** Whether the rows hold every combination of these sets, at the sets' own weights. */
function isWhole({ sets, choices }: DecodedPart, combinations: number, weights: Float64Array): boolean {
  if (sets.reduce((count, { branches }) => count * branches.length, 1) !== combinations) return false;
  return sets.every(({ branches }, level) => {
    const masses = new Float64Array(branches.length);
    choices[level].forEach((branch, row) => (masses[branch] += weights[row]));
    return branches.every(({ weight }, i) => Math.abs(masses[i] - weight) < 1e-4);
  });
}

/** Fits may differ in regions of one branch, which change no result and are then left out. */
function onlyFit(tree: NrmlTree, fits: readonly DecodedPart[], names: readonly string[]): DecodedPart {
  const [{ sets, choices }] = fits;
  const isInAll = (set: NrmlSet): boolean =>
    fits.every(
      (fit) =>
        fit.sets.includes(set) && (set.branches.length === 1 || fit.sets.indexOf(set) === sets.indexOf(set)),
    );
  if (fits.some((fit) => fit.sets.some((set) => set.branches.length > 1 && !isInAll(set))))
    throw unsettled(tree, names);
  return { sets: sets.filter(isInAll), choices: choices.filter((_, level) => isInAll(sets[level])) };
}

function unsettled({ root }: NrmlTree, names: readonly string[]): InputError {
  return new InputError(
    `The run uses only some of the tectonic regions in ${root.source}, and its files do not say which. ` +
      `Name those of its source model with the option "region", from ${listNames(names)}.`,
  );
}
