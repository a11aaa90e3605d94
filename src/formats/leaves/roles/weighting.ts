// Settles a table's weights, and whether it is in long format, once its levels are known.
import { InputError, listNames } from "../../../core/errors.js";
import { formatNumber } from "../../../core/text.js";
import { sum } from "../../../stats/sum.js";
import { agreeButForRounding, intendedTotal } from "../../weights.js";
import type { Column } from "../columns.js";
import {
  keysOfWeights,
  leafWeightColumn,
  levelWeightColumns,
  sumsToOne,
  unevenWeightColumn,
  type LevelWeights,
} from "./find-weights.js";
import { codingOf, type CodedColumn } from "./groups.js";
import { isLeafWeightName, isOutputKeyName, isWeightLikeName } from "./names.js";

export interface Weighting {
  /** The column of the leaves' weights, if there is one. */
  readonly column?: Column;
  /** Otherwise, the products of the levels' columns. */
  readonly products?: Float64Array;
  /** The columns that weigh one level each. */
  readonly ofLevels: readonly Column[];
  /** The columns that name an output in long format, and are no levels. */
  readonly keys: readonly CodedColumn[];
}

export interface WeightClues {
  /** The column that an option or a stamp names. */
  readonly given?: Column;
  /** The column headed "weight", if there is just one. */
  readonly headed?: Column;
  /** The levels that were named, and so cannot be keys. */
  readonly named: readonly CodedColumn[];
  readonly hasTree: boolean;
  readonly isSample: boolean;
}

const namesOf = (columns: readonly Column[]): string => listNames(columns.map(({ name }) => name));

/** `levels` tell the rows apart, and `spare` are the other columns. */
export function findWeighting(
  levels: readonly CodedColumn[],
  spare: readonly Column[],
  clues: WeightClues,
  notes: string[],
): Weighting {
  const { given, headed, named, hasTree, isSample } = clues;
  const free = levels.filter((level) => !named.includes(level) && codingOf(level).count > 1);
  const keysByName = named.length > 0 ? free : free.length > 1 ? free.filter(isOutputKeyName) : [];
  // With a tree, weights are not needed, so only a name makes a column the weights.
  const pool = hasTree ? spare.filter(isWeightLikeName) : spare;
  const whole = given ?? (headed && sumsToOne(headed) ? headed : leafWeightColumn(pool, levels));
  const others = pool.filter((column) => column !== whole);
  const ofLevels = levelWeightColumns(whole ? others.filter(isWeightLikeName) : others, levels, !whole);
  const isComplete = ofLevels?.unweighted.length === 0;
  // A lone column headed "weight" is the leaves', even if it varies with one level only.
  const isOfLeaves = ofLevels?.columns.length === 1 && isLeafWeightName(ofLevels.columns[0]);

  if (!whole && ofLevels && !isOfLeaves && !(headed && !ofLevels.columns.includes(headed))) {
    // The rows of a sample were drawn by these weights, and a tree has its own.
    if (isSample || hasTree) return { ofLevels: ofLevels.columns, keys: isSample ? [] : keysByName };
    const weighting = byLevel(ofLevels, keysByName, named, notes);
    if (weighting) return weighting;
  }
  const column =
    whole ?? headed ?? (isSample ? pool.find(isLeafWeightName) : unevenWeightColumn(pool, levels));
  const unused = ofLevels?.columns.filter((each) => each !== column && isWeightLikeName(each)) ?? [];
  if (!column?.numbers) {
    const doubtful = hasTree ? undefined : spare.find(sumsToOne);
    if (doubtful && spare.some((other) => other !== doubtful && other.numbers)) {
      throw new InputError(
        `"${doubtful.name}" sums to 1, so it could be the weights or an output. ` +
          'Name it with the option "weight", or name it among the outputs with the option "output".',
      );
    }
    return { column, ofLevels: unused, keys: isSample ? [] : keysByName };
  }
  if (whole && isComplete && !isSample && !agreeButForRounding(column.numbers, ofLevels.products))
    notes.push(
      `"${column.name}" is not the product of ${namesOf(ofLevels.columns)}, and was used in their place.`,
    );
  const keys = isSample ? [] : named.length > 0 ? free : keysOf(column.numbers, free, keysByName, notes);
  return { column, ofLevels: unused, keys };
}

/** Undefined if the columns more likely hold the values of branches that happen to sum to 1. */
function byLevel(
  { columns, products, unweighted, notes: rounding }: LevelWeights,
  keysByName: readonly CodedColumn[],
  named: readonly CodedColumn[],
  notes: string[],
): Weighting | undefined {
  const keys = unweighted.filter((level) => keysByName.includes(level));
  const equal = unweighted.filter((level) => !keys.includes(level));
  if (equal.length > 0 && named.length > 0 && !columns.some(isWeightLikeName)) return undefined;
  if (equal.length > 0 && named.length === 0) {
    throw new InputError(
      `There seem to be weights of levels in ${namesOf(columns)}, and none for ${namesOf(equal)}. ` +
        'Add a column of weights for each level; or name all the levels with the option "level", and those without weights get equal ones.',
    );
  }
  notes.push(...rounding);
  if (equal.length > 0)
    notes.push(`The branches of ${namesOf(equal)} have no weights, and were given equal ones.`);
  const leaves = equal.reduce((count, level) => count * codingOf(level).count, 1);
  return { products: products.map((product) => product / leaves), ofLevels: columns, keys };
}

/** The columns for each of whose values the weights sum to 1 on their own. */
function keysOf(
  weights: Float64Array,
  levels: readonly CodedColumn[],
  byName: readonly CodedColumn[],
  notes: string[],
): readonly CodedColumn[] {
  const known = weights.filter((weight) => !Number.isNaN(weight));
  const total = intendedTotal(known);
  if (total === 1 && byName.length > 0) {
    notes.push(
      `${namesOf(byName)} counted among the levels, as the weights sum to 1 over all the rows. ` +
        "If it names outputs, give weights that sum to 1 for each of them.",
    );
  }
  if (sum(known) < 1.5 || (total === 100 && byName.length === 0)) return [];
  const sets = keysOfWeights(levels, weights);
  const likely = sets.length > 1 || total ? sets.filter((set) => set.every(isOutputKeyName)) : sets;
  if (likely.length === 1) return likely[0];
  if (total || sets.length === 0) return total ? [] : byName;
  throw new InputError(
    `The weights sum to ${formatNumber(sum(known), 7)}, and to 1 for each value of ${sets.map(namesOf).join(", or of ")}. ` +
      'Name the levels with the option "level", and the remaining column will name the outputs.',
  );
}
