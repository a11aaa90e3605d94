// Where a table keeps its weights: in one column, in one for each level, or nowhere.
import { InputError, listNames } from "../../../core/errors.js";
import { sum } from "../../../stats/sum.js";
import { agreeButForRounding, intendedTotal, normaliseWeights } from "../../weights.js";
import type { Column } from "../columns.js";
import { fitBranchWeights } from "../fit-weights.js";
import { codingOf, groupsOf, hasBlanks, valueByGroup, type CodedColumn } from "./groups.js";
import { isLeafWeightName, isNumberName, isOutputKeyName, isWeightLikeName, wordsOf } from "./names.js";

export type NumberColumn = Column & { readonly numbers: Float64Array };

export const hasNumbers = (column: Column): column is NumberColumn => column.numbers !== undefined;

const finite = (values: Float64Array): Float64Array => values.filter((value) => !Number.isNaN(value));

const couldWeigh = (column: Column): column is NumberColumn =>
  hasNumbers(column) &&
  !isNumberName(column) &&
  column.numbers.some((value) => value > 0) &&
  !column.numbers.some((value) => value < 0 || value > 100);

/** Whether the column sums to 1; or to 100, if its name is a weight's. */
export function sumsToOne(column: Column): boolean {
  const total = couldWeigh(column) && intendedTotal(finite(column.numbers));
  return total === 1 || (total === 100 && isWeightLikeName(column));
}

/** Whether the numbers are in proportion to products of branch weights, which the numbers of a result seldom are. */
function areProducts(levels: readonly CodedColumn[], values: Float64Array): boolean {
  if (levels.length < 2 || levels.some(hasBlanks) || values.includes(NaN)) return false;
  const { products } = fitBranchWeights(
    levels.map(({ level }) => level),
    values,
  );
  const total = sum(products);
  return agreeButForRounding(
    values,
    products.map((product) => product / total),
  );
}

const SETS_OF_KEYS = 5000;

/** The sets of up to three columns, within each of whose groups the weights sum to 1: a table in long format. */
export function keysOfWeights(levels: readonly CodedColumn[], weights: Float64Array): CodedColumn[][] {
  const total = sum(finite(weights));
  const varying = levels.filter((level) => codingOf(level).count > 1);
  let sets: CodedColumn[][] = [[]];
  for (let size = 1; size <= 3 && size < varying.length && sets.length < SETS_OF_KEYS; size++) {
    sets = sets.flatMap((set) =>
      varying.slice(varying.indexOf(set[size - 2]) + 1).map((next) => [...set, next]),
    );
    const found = sets.filter((set) => {
      const isNear = (count: number): boolean =>
        [1, 100].some((each) => Math.abs(total / count / each - 1) < 0.021);
      if (size === 1 && !isNear(codingOf(set[0]).count)) return false;
      const { codes, count } = groupsOf(set, weights.length);
      if (!isNear(count) || count === weights.length) return false;
      const groups = Array.from({ length: count }, (): number[] => []);
      codes.forEach((code, row) => groups[code].push(weights[row]));
      return groups.every((group) => intendedTotal(group));
    });
    if (found.length > 0) return found;
  }
  return [];
}

/** The one column that weighs whole leaves, among those that are no levels. */
export function leafWeightColumn(
  spare: readonly Column[],
  levels: readonly CodedColumn[],
): NumberColumn | undefined {
  const whole = spare.filter(sumsToOne) as NumberColumn[];
  const choices = [
    whole.filter(isLeafWeightName),
    whole.filter(isWeightLikeName),
    whole.filter(({ numbers }) => areProducts(levels, numbers)),
  ].find((each) => each.length > 0);
  if (!choices) return undefined;
  const [first] = choices;
  const shares = first.numbers.map((value) => value / (intendedTotal(finite(first.numbers)) as number));
  if (choices.slice(1).every(({ numbers }) => agreeButForRounding(numbers, shares))) return first;
  throw new InputError(
    `${listNames(choices.map(({ name }) => name))} each sum to 1. Name the column of weights with the option "weight".`,
  );
}

/** A column that weighs whole leaves though it does not sum to 1: rows are missing, or there is one for each output. */
export function unevenWeightColumn(
  spare: readonly Column[],
  levels: readonly CodedColumn[],
): NumberColumn | undefined {
  const named = spare.filter(isLeafWeightName).filter(hasNumbers);
  if (named.length > 1) {
    throw new InputError(
      `None of ${listNames(named.map(({ name }) => name))} sums to 1, and nor does their product. Mend the weights.`,
    );
  }
  const keys = levels.filter(isOutputKeyName);
  const fits = (column: NumberColumn): boolean => {
    const isNamed = isWeightLikeName(column);
    const total = sum(finite(column.numbers)) / groupsOf(keys, column.numbers.length).count;
    if (isNamed && Math.abs(total - 1) < 0.15) return true;
    if (total < 0.5 || !(isNamed || column.numbers.every((value) => value < 1))) return false;
    const isLong = total > 1.5 && keysOfWeights(levels, column.numbers).length > 0;
    return (isLong && isNamed) || ((isLong || total < 1.001) && areProducts(levels, column.numbers));
  };
  return named[0] ?? spare.slice(0, SETS_OF_KEYS).filter(couldWeigh).find(fits);
}

export interface LevelWeights {
  readonly columns: readonly Column[];
  readonly products: Float64Array;
  /** The levels of several branches that have no column of weights. */
  readonly unweighted: readonly CodedColumn[];
  readonly notes: readonly string[];
}

/** The columns that each weigh the branches of one level. If they are `needed`, one that misses 1 is an error. */
export function levelWeightColumns(
  spare: readonly Column[],
  levels: readonly CodedColumn[],
  needed: boolean,
): LevelWeights | undefined {
  const candidates = spare.filter(couldWeigh);
  const size = levels[0].level.choices.length;
  const notes: string[] = [];
  const products = new Float64Array(size).fill(1);
  const unweighted = new Set(levels.filter(({ level }) => level.branches.length > 1));
  const isConstant = ({ numbers }: NumberColumn): boolean => numbers.every((value) => value === numbers[0]);
  const named = candidates.filter(isWeightLikeName);

  // In a conditional tree, a level's weights depend on its parents, and are blank where it is absent.
  const together = products.map((_, row) =>
    named.reduce((product, { numbers }) => product * (Number.isNaN(numbers[row]) ? 1 : numbers[row]), 1),
  );
  const isNested =
    levels.some(hasBlanks) || levels.reduce((n, level) => n * codingOf(level).count, 1) > 1.5 * size;
  if (isNested && named.length > 1 && Math.abs(sum(together) - 1) < 0.15)
    return { columns: named, products: together, unweighted: [], notes };

  // Equal weights fit any level of as many branches, so they take what is left, and names come before the rest.
  const rank = (column: NumberColumn): number =>
    2 * Number(!isWeightLikeName(column)) + Number(isConstant(column));
  const columns = candidates
    .toSorted((a, b) => rank(a) - rank(b))
    .filter((column) => {
      const isCalled = (level: CodedColumn): boolean => wordsOf(column.name).includes(wordsOf(level.name));
      const distance = (level: CodedColumn): number =>
        isCalled(level) ? 0 : Math.abs(column.position - level.position - 0.75);
      for (const level of [...unweighted].sort((a, b) => distance(a) - distance(b))) {
        const coding = codingOf(level);
        const values = hasBlanks(level) ? undefined : valueByGroup(coding, column.numbers);
        if (!values || values.includes(NaN)) continue;
        const total = intendedTotal(values);
        const isMeant =
          needed &&
          !isLeafWeightName(column) &&
          /weight|\bwt?\b/.test(wordsOf(column.name)) &&
          (isCalled(level) || !isConstant(column));
        if (!isMeant && !(total === 1 || (total && isWeightLikeName(column)))) continue;
        const weights = normaliseWeights(`The weights in "${column.name}"`, values, notes);
        coding.codes.forEach((code, row) => (products[row] *= weights[code]));
        return unweighted.delete(level);
      }
      return false;
    })
    .sort((a, b) => a.position - b.position);
  return columns.length > 0 ? { columns, products, unweighted: [...unweighted], notes } : undefined;
}
