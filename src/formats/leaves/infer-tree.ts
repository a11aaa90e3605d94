import { InputError } from "../../core/errors.js";
import { sum } from "../../stats/sum.js";
import { offeredSet } from "../../tree/leaves.js";
import { treeFromLevels } from "../../tree/logic-tree.js";
import { ABSENT, type BranchSet, type LogicTree, type TreeLevel } from "../../tree/types.js";
import type { LevelColumn } from "./rows.js";

/** The weight that the rows put on each branch. */
type Masses = Map<number, number>;

/** Twelve digits drop the noise of summing, so that 0.3 comes back as 0.3 in any order of rows. */
function shares(masses: readonly number[]): number[] {
  const total = sum(masses);
  return masses.map((mass) => (total > 0 ? Number((mass / total).toPrecision(12)) : 1 / masses.length));
}

function levelOf({ name, branches }: LevelColumn, sets: readonly BranchSet[]): TreeLevel {
  const weights = new Map(
    sets.toReversed().flatMap((set) => set.branches.map((i, k) => [i, set.weights[k]])),
  );
  return { name, sets, branches: branches.map((name, i) => ({ name, weight: weights.get(i) ?? 0 })) };
}

function plainLevel(column: LevelColumn, weights: Float64Array): TreeLevel {
  if (column.branches.length === 0) {
    throw new InputError(`The level "${column.name}" is blank in every row. Remove its column.`);
  }
  const masses = new Float64Array(column.branches.length);
  const lost = new Float64Array(masses.length);
  column.choices.forEach((branch, row) => {
    if (branch === ABSENT) return;
    // Kahan's summation.
    const term = weights[row] - lost[branch];
    const next = masses[branch] + term;
    lost[branch] = next - masses[branch] - term;
    masses[branch] = next;
  });
  return levelOf(column, [{ when: [], branches: [...masses.keys()], weights: shares([...masses]) }]);
}

/** The tree of independent levels in which each branch weighs what its rows do. */
export function plainTree(columns: readonly LevelColumn[], weights: Float64Array): LogicTree {
  return treeFromLevels(columns.map((column) => plainLevel(column, weights)));
}

/** The tree of independent levels with these weights of their branches. */
export function weightedTree(columns: readonly LevelColumn[], weights: readonly Float64Array[]): LogicTree {
  return treeFromLevels(
    columns.map((column, i) =>
      levelOf(column, [{ when: [], branches: [...weights[i].keys()], weights: shares([...weights[i]]) }]),
    ),
  );
}

/** A point in the tree at which a level is chosen: one row that passes it, and the weight on each branch. */
interface Fork {
  readonly row: number;
  readonly masses: Masses;
}

const offerOf = ({ masses }: Fork): string => [...masses.keys()].sort((a, b) => a - b).join();

function forksBy(keys: ArrayLike<number | string>, choices: Int32Array, weights: Float64Array): Fork[] {
  const forks = new Map<number | string, Fork>();
  choices.forEach((branch, row) => {
    const fork = forks.get(keys[row]) ?? { row, masses: new Map() };
    fork.masses.set(branch, (fork.masses.get(branch) ?? 0) + weights[row]);
    forks.set(keys[row], fork);
  });
  return [...forks.values()];
}

/**
 * The tree in which each level offers just the branches that the rows show, depending on as few earlier
 * levels as possible. A sample shows only some of them, and so only whether a level is present counts.
 * Undefined if no tree of at most three parents a level fits.
 */
export function conditionalTree(
  columns: readonly LevelColumn[],
  weights: Float64Array,
  isSample: boolean,
): LogicTree | undefined {
  const levels: TreeLevel[] = [];
  let prefixes = new Float64Array(weights.length);
  for (const [index, column] of columns.entries()) {
    const forks = forksBy(prefixes, column.choices, weights);
    if (forks.some(({ masses }) => masses.has(ABSENT) && masses.size > 1)) return undefined;
    const offers = forks.map((fork) => (isSample ? String(fork.masses.has(ABSENT)) : offerOf(fork)));
    const level = offers.every((offer) => offer === offers[0])
      ? plainLevel(column, weights)
      : dependentLevel(columns.slice(0, index), column, weights, forks, offers);
    if (!level) return undefined;
    levels.push(level);
    const ids = new Map<number, number>();
    prefixes = prefixes.map((prefix, row) => {
      const key = prefix * (column.branches.length + 1) + column.choices[row] + 1;
      if (!ids.has(key)) ids.set(key, ids.size);
      return ids.get(key) as number;
    });
  }
  return treeFromLevels(levels);
}

/** Parents that each have branches of their own make a conditional tree. Any other gap is a missing leaf. */
export function nestedTree(columns: readonly LevelColumn[], weights: Float64Array): LogicTree | undefined {
  const tree = conditionalTree(columns, weights, false);
  const hasOwnBranches = tree?.levels.every(({ sets, branches }) => {
    const offers = new Map(sets.map((set) => [set.branches.join(), set.branches.length]));
    return sum([...offers.values()]) === branches.length && sets[0].when.length <= 1;
  });
  return hasOwnBranches ? tree : undefined;
}

const MOST_PARENT_TRIALS = 2000;
const MOST_SETS = 2000;

function* parentChoices(count: number): Generator<number[]> {
  for (let a = count - 1; a >= 0; a--) yield [a];
  for (let a = count - 1; a >= 0; a--) for (let b = 0; b < a; b++) yield [b, a];
  for (let a = count - 1; a >= 0; a--)
    for (let b = 0; b < a; b++) for (let c = 0; c < b; c++) yield [c, b, a];
}

function dependentLevel(
  earlier: readonly LevelColumn[],
  column: LevelColumn,
  weights: Float64Array,
  forks: readonly Fork[],
  offers: readonly string[],
): TreeLevel | undefined {
  let trials = 0;
  for (const parents of parentChoices(earlier.length)) {
    if (++trials > MOST_PARENT_TRIALS) break;
    const keyAt = (row: number): string => parents.map((parent) => earlier[parent].choices[row]).join();
    const seen = new Map<string, string>();
    const decides = forks.every(({ row }, i) => {
      const key = keyAt(row);
      if (!seen.has(key)) seen.set(key, offers[i]);
      return seen.get(key) === offers[i] && seen.size <= MOST_SETS;
    });
    if (!decides) continue;
    const groups = forksBy(
      Array.from(weights, (_, row) => keyAt(row)),
      column.choices,
      weights,
    );
    const present = groups.filter(({ masses }) => !masses.has(ABSENT));
    // A condition names branches, so it cannot ask for a parent to be absent.
    if (present.some(({ row }) => parents.some((parent) => earlier[parent].choices[row] === ABSENT)))
      continue;
    const level = levelOf(column, mergeAlike(present.map((fork) => setAt(fork, parents, earlier))));
    const isOffered = ({ row }: Fork): boolean =>
      offeredSet(
        level,
        earlier.map(({ choices }) => choices[row]),
      ) !== undefined;
    if (groups.every((fork) => isOffered(fork) !== fork.masses.has(ABSENT))) return level;
  }
  return undefined;
}

function setAt(
  { row, masses }: Fork,
  parents: readonly number[],
  earlier: readonly LevelColumn[],
): BranchSet {
  const branches = [...masses.keys()].sort((a, b) => a - b);
  return {
    when: parents.map((level) => ({ level, branches: [earlier[level].choices[row]] })),
    branches,
    weights: shares(branches.map((branch) => masses.get(branch) as number)),
  };
}

/** Sets that differ only in the branch of their last parent become one. */
function mergeAlike(sets: readonly BranchSet[]): BranchSet[] {
  const merged = new Map<string, BranchSet>();
  for (const set of sets) {
    const others = set.when.slice(0, -1);
    const last = set.when[others.length];
    const key = JSON.stringify([others, set.branches, set.weights.map((weight) => weight.toPrecision(9))]);
    const branches = [...(merged.get(key)?.when[others.length].branches ?? []), ...last.branches];
    merged.set(key, { ...set, when: [...others, { level: last.level, branches }] });
  }
  return [...merged.values()];
}
