// A run may have had fewer branches than the trees that lie beside it: it was collapsed, trimmed, or given one
// ground-motion model. Its letters then count its own branches, and say nothing of which the files' branches they are.
import { InputError, listNames } from "../../core/errors.js";
import { sum } from "../../stats/sum.js";
import { ABSENT } from "../../tree/types.js";
import { GMPE_TYPE, nrmlLevels, type NrmlBranch, type NrmlSet } from "./nrml-tree.js";
import type { Part } from "./path-parts.js";
import { subsets } from "./regions.js";

const WEIGHT_PRECISION = 1e-4;
const MOST_BRANCHES_MATCHED = 16;
/** A sample that is less likely than this was not drawn from the set. */
const LEAST_CHANCE = 1e-6;

/** How many of a set's branches the rows reach, counted to the last of them. */
const reach = (choices: Int32Array): number =>
  choices.reduce((most, branch) => Math.max(most, branch + 1), 0);

const isParent = (set: NrmlSet, { sets }: Part): boolean =>
  sets.some(({ parents }) => set.branches.some(({ id }) => parents.includes(id)));

/** The branches of `set` that have these weights once renormalised, or letters if several choices of them do. */
function keptBranches(set: NrmlSet, shares: readonly number[]): NrmlBranch[] | undefined {
  const fits = (branches: readonly NrmlBranch[]): boolean => {
    const total = sum(branches.map(({ weight }) => weight));
    return branches.every(({ weight }, i) => Math.abs(weight / total - shares[i]) < WEIGHT_PRECISION);
  };
  if (set.branches.length > MOST_BRANCHES_MATCHED || set.branches[0].measureWeights.size > 0)
    return undefined;
  const [first, ...others] = [...subsets(set.branches, shares.length)].filter(fits);
  const total = sum(first?.map(({ weight }) => weight) ?? []);
  return first?.map((branch, i) => ({
    ...branch,
    weight: branch.weight / total,
    ...(others.length > 0 && { name: String.fromCharCode(65 + i) }),
  }));
}

/** `part` with other sets in the place of its own. A set that is undefined had one branch in the run. */
function withSets(part: Part, own: readonly (NrmlSet | undefined)[]): Part {
  const sets = own.filter((set) => set !== undefined);
  const fixed = part.sets.filter((_, level) => !own[level]);
  const cut = part.sets.filter((set, level) => own[level] && own[level] !== set);
  const names = (some: readonly NrmlSet[]): string => listNames(some.map(({ name }) => name));
  const notes = [
    fixed.length > 0 &&
      `The run had one branch of ${names(fixed)}, where the logic trees have several: it was collapsed or trimmed, ` +
        "or its job sets gsim. The run's tree leaves that out.",
    cut.length > 0 &&
      `The run had only some branches of ${names(cut)}. They are named where their weights show which they are, and lettered elsewhere.`,
  ];
  return {
    sets,
    choices: part.choices.filter((_, level) => own[level]),
    levels: nrmlLevels(sets),
    notes: [...part.notes, ...notes.filter((note) => note !== false)],
    altered: [...fixed, ...cut].map((set) => ({
      name: set.name,
      isCollapsed: set.type === GMPE_TYPE && fixed.includes(set),
    })),
  };
}

/** The part as an enumeration would have it. Undefined if the rows cannot be one of a part of these sets. */
export function narrowedPart(part: Part, weights: Float64Array): Part | undefined {
  const own: (NrmlSet | undefined)[] = [];
  for (const [level, set] of part.sets.entries()) {
    const choices = part.choices[level];
    const masses = new Float64Array(reach(choices));
    choices.forEach((branch, row) => branch !== ABSENT && (masses[branch] += weights[row]));
    if (masses.length === set.branches.length) own.push(set);
    else if (isParent(set, part)) return undefined;
    else if (masses.length <= 1) own.push(undefined);
    else {
      const branches = keptBranches(
        set,
        Array.from(masses, (mass) => mass / sum(masses)),
      );
      if (!branches) return undefined;
      own.push({ ...set, branches });
    }
  }
  return withSets(part, own);
}

/** The part of a sample, without the sets of which it cannot have drawn the first branch alone by chance. */
export function sampledPart(part: Part): Part {
  const own = part.sets.map((set, level) => {
    const choices = part.choices[level];
    const count = reach(choices);
    const weight = sum(set.branches.slice(0, count).map((branch) => branch.weight));
    const draws = choices.filter((branch) => branch !== ABSENT).length;
    if (Math.max(weight, count / set.branches.length) ** draws >= LEAST_CHANCE) return set;
    if (count === 1 && !isParent(set, part)) return undefined;
    throw new InputError(
      `None of ${draws} samples has the branch "${set.branches[count].name}" of "${set.name}", so these are not the run's logic trees. ` +
        'Name its own, or its job.ini, with the option "tree".',
    );
  });
  return own.includes(undefined) ? withSets(part, own) : part;
}
