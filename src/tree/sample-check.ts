// Tests whether a sample's rows could have been drawn by its tree's weights: each level alone, and each pair.
import { InputError } from "../core/errors.js";
import { formatPercent } from "../core/text.js";
import { sum } from "../stats/sum.js";
import type { LeafTable } from "./leaf-table.js";
import { offeredSet } from "./leaves.js";
import { branchCodes, jointCodes } from "./level-codes.js";
import { ABSENT, type TreeLevel } from "./types.js";

/** How a sample departs from its tree. */
export interface SampleMismatch {
  readonly isDependence: boolean;
  /** A sentence that names the clearest departure. */
  readonly finding: string;
}

/** A bound on the chance that a true sample fails either test. It is loose: the rate is some ten times less. */
const FALSE_ALARMS = 0.002;
/** A departure of less probability than this is no matter, however certain: weights are typed with few digits. */
const SLIGHT = 0.004;
const MOST_BRANCHES_PAIRED = 30;
const MOST_WORK = 2e8;
/** What a table counts as whose rows are most of the leaves once each, with weights that are their frequencies. */
const TALLIED_DRAWS = 1000;

/** Where each row stands at a level: in which set of branches, and at which of them. */
interface Slots {
  readonly level: TreeLevel;
  /** The last slot is that of the rows without the level. */
  readonly codes: Int32Array;
  readonly slots: readonly { readonly set: number; readonly branch: number }[];
}

function slotsOf({ tree, choices }: LeafTable, index: number): Slots {
  const level = tree.levels[index];
  const slots = level.sets.flatMap(({ branches }, set) => branches.map((branch) => ({ set, branch })));
  const places = level.sets.map(() => level.branches.map(() => slots.length));
  slots.forEach(({ set, branch }, place) => (places[set][branch] = place));
  const parents = [...new Set(level.sets.flatMap(({ when }) => when.map((each) => each.level)))];
  const path = new Int32Array(index);
  const codes = choices[index].map((branch, row) => {
    for (const parent of parents) path[parent] = choices[parent][row];
    const set = parents.length > 0 ? level.sets.indexOf(offeredSet(level, path) as never) : 0;
    return places[set]?.[branch] ?? slots.length;
  });
  return { level, codes, slots: [...slots, { set: -1, branch: ABSENT }] };
}

/** A number for each branch, as it departs in each slot from what the tree expects there, with its variance. */
function departures({ level, slots }: Slots, score: (branch: number) => number): [number[], number[]] {
  const moments = level.sets.map(({ branches, weights }) => {
    const mean = sum(branches.map((branch, i) => weights[i] * score(branch)));
    return [mean, sum(branches.map((branch, i) => weights[i] * (score(branch) - mean) ** 2))];
  });
  return [
    slots.map(({ set, branch }) => (set < 0 ? 0 : score(branch) - moments[set][0])),
    slots.map(({ set }) => (set < 0 ? 0 : moments[set][1])),
  ];
}

/** Each branch against the rest, and the branches' order, which shows a trend that no one of many branches does. */
function scoresOf({ branches: { length } }: TreeLevel): ((branch: number) => number)[] {
  const count = length > MOST_BRANCHES_PAIRED || length === 2 ? 0 : length;
  return [
    (branch) => (branch + 1) / length,
    ...Array.from({ length: count }, (_, own) => (branch: number) => +(branch === own)),
  ];
}

/** Minus the log of Bennett's bound on the chance of a sum so large, which holds for the rarest branches too. */
function surprise(total: number, variance: number, largest: number): number {
  if (Math.abs(total) < SLIGHT) return 0;
  const ratio = (largest * Math.abs(total)) / variance;
  return variance > 0 ? (variance / largest ** 2) * ((1 + ratio) * Math.log1p(ratio) - ratio) : Infinity;
}

export function distinctCount(table: LeafTable): number {
  return new Set(table.choices.map((_, level) => branchCodes(table, level)).reduce(jointCodes).codes).size;
}

function findMismatch(table: LeafTable): SampleMismatch | undefined {
  const { tree, weights, size, sampling } = table;
  const heaviest = weights.reduce((a, b) => Math.max(a, b));
  const isEven = weights.every((weight) => weight > heaviest * (1 - 1e-6));
  const isTally =
    !isEven && size >= 0.8 * tree.leaves && size <= tree.leaves && distinctCount(table) === size;
  const largest = isTally ? Math.min(heaviest, 1 / TALLIED_DRAWS) : heaviest;
  const squares = weights.map((weight) => weight * Math.min(weight, largest));
  const all = tree.levels.map((_, level) => slotsOf(table, level));

  /** The clearest departure of `own`'s scores, where rows count by the scores of an `earlier` level, if any. */
  const tested = (own: Slots, scores: readonly [number[], number[]][], earlier?: Slots): number[] => {
    const width = own.slots.length;
    const cells = width * (earlier?.slots.length ?? 1);
    const [mass, noise] = [new Float64Array(cells), new Float64Array(cells)];
    for (let row = 0; row < size; row++) {
      const cell = (earlier ? earlier.codes[row] * width : 0) + own.codes[row];
      mass[cell] += weights[row];
      noise[cell] += squares[row];
    }
    const multiples = !earlier
      ? [[1]]
      : scoresOf(earlier.level).map((score) => {
          const values = earlier.slots.map(({ branch }) => score(branch));
          const mean = mass.reduce(
            (total, weight, cell) => total + weight * values[Math.floor(cell / width)],
            0,
          );
          return values.map((value) => value - mean);
        });
    return multiples.flatMap((by) =>
      scores.map(([gaps, variances]) => {
        let [total, expected, seen, most] = [0, 0, 0, 0];
        for (let cell = 0; cell < cells; cell++) {
          const [multiple, slot] = [by[Math.floor(cell / width)], cell % width];
          total += mass[cell] * multiple * gaps[slot];
          expected += noise[cell] * multiple ** 2 * variances[slot];
          seen += noise[cell] * (multiple * gaps[slot]) ** 2;
          most = Math.max(most, Math.abs(multiple * gaps[slot]));
        }
        // Rows of unequal weight may have been drawn by other chances than the tree's, and vary as they are seen to.
        return surprise(total, isEven || isTally ? expected : Math.max(expected, seen), largest * most);
      }),
    );
  };

  // Our own draws are independent by their making, and a Sobol sequence's pairs do not scatter as chance does.
  const isOurs = sampling?.seed !== undefined && ["sobol", "latin", "random"].includes(sampling.method);
  const reach = isOurs ? 0 : Math.ceil(MOST_WORK / (size + 500) / all.length);
  const worst = { surprise: 0, levels: [0, 0] };
  let count = 0;
  all.forEach((own, later) => {
    if (reach === 0 || own.slots.length > 500) return;
    const scores = scoresOf(own.level).map((score) => departures(own, score));
    for (let other = Math.max(0, later - reach); other < later; other++) {
      for (const found of tested(own, scores, all[other])) {
        if (found > worst.surprise) Object.assign(worst, { surprise: found, levels: [other, later] });
        count++;
      }
    }
  });
  if (worst.surprise > Math.max(0, Math.log((2 * count) / FALSE_ALARMS))) {
    const [a, b] = worst.levels.map((level) => tree.levels[level].name);
    const finding = `The branches of "${a}" and "${b}" go together in the sample, as its tree does not allow.`;
    return { isDependence: true, finding };
  }

  const limit = Math.log((2 * sum(all.map(({ level }) => level.branches.length + 1))) / FALSE_ALARMS);
  for (const [index, own] of all.entries()) {
    const { name, branches } = own.level;
    if (branches.length > 2000) continue;
    const scores = branches.map((_, own) => (branch: number) => +(branch === own));
    const gaps = [...scores, scoresOf(own.level)[0]].map((score) => departures(own, score));
    const found = tested(own, gaps);
    if (!found.some((each) => each > limit)) continue;
    const branch = found.indexOf(Math.max(...found.slice(0, -1)));
    const share = sum(weights.filter((_, row) => table.choices[index][row] === branch));
    const excess = weights.reduce(
      (total, weight, row) => total + weight * gaps[branch][0][own.codes[row]],
      0,
    );
    return {
      isDependence: false,
      finding: `${name} = ${branches[branch].name} has ${formatPercent(share)} of the sample's weight, where its tree gives it ${formatPercent(share - excess)}.`,
    };
  }
  return undefined;
}

const known = new WeakMap<LeafTable, SampleMismatch | undefined>();

/** How a sampled table departs from its tree by more than chance would. Undefined if it does not, or is no sample. */
export function sampleMismatch(table: LeafTable): SampleMismatch | undefined {
  if (table.kind !== "sampled") return undefined;
  if (!known.has(table)) known.set(table, findMismatch(table));
  return known.get(table);
}

/** The error of an analysis whose result would hold only if the rows followed the tree. */
export function mismatchError({ finding }: SampleMismatch, analysis: string): InputError {
  return new InputError(
    `${finding} ${analysis} needs a sample that was drawn by the tree's weights. Give the tree that the rows were ` +
      'drawn from, or set the option "kind" to "reweighted" to take the rows and their weights as they stand.',
  );
}
