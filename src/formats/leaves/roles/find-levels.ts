// Which columns are levels: the fewest that tell the rows apart, and those that they branch from.
import { InputError } from "../../../core/errors.js";
import { ABSENT } from "../../../tree/types.js";
import { intendedTotal } from "../../weights.js";
import { indicesWhere } from "../columns.js";
import {
  codingOf,
  determines,
  groupSizes,
  groupsOf,
  hasBlanks,
  isCounter,
  isEven,
  isUnique,
  joined,
  oneGroup,
  valueByGroup,
  type CodedColumn,
} from "./groups.js";
import { isBookkeepingName, isNamedAfter, isRemarkName, isWeightLikeName } from "./names.js";
import { isContinuous } from "./plain-sample.js";
import { sum } from "../../../stats/sum.js";
import { isWithin } from "../../../core/checks.js";
import { conditionalTree, nestedTree } from "../infer-tree.js";

/** Above this many columns, they are not compared in pairs. */
const MOST_COMPARED = 300;
/** In a sample, a column of more numbers than this that the levels determine is an output. */
const MOST_SAMPLED_BRANCHES = 20;

const isLevelWeight = (column: CodedColumn): boolean => !!column.numbers && isWeightLikeName(column);
const byPosition = (a: CodedColumn, b: CodedColumn): number => a.position - b.position;

/** The columns, from the least like a level to the most. */
function byDoubt(columns: readonly CodedColumn[]): CodedColumn[] {
  const ranked = columns.map((column) => {
    const coding = codingOf(column);
    const values = column.numbers && valueByGroup(coding, column.numbers);
    const doubts = [
      isBookkeepingName(column) && isUnique(column),
      isUnique(column),
      // The weights, under a name that does not say so, and perhaps less those of failed runs.
      !!column.numbers &&
        coding.codes.length > 4 &&
        isWithin(sum(column.numbers), { above: 0.5, below: 1.02 }),
      isBookkeepingName(column) || isLevelWeight(column),
      !isEven(column),
      coding.count,
      columns.length <= MOST_COMPARED && columns.some((other) => isNamedAfter(column, other)),
      isCounter(column) && columns.length > 2,
      !!values && intendedTotal(values) === 1,
      !!column.numbers,
      column.position,
    ];
    return { column, doubts: doubts.map(Number) };
  });
  ranked.sort((a, b) => b.doubts.map((doubt, i) => doubt - a.doubts[i]).find(Boolean) ?? 0);
  return ranked.map(({ column }) => column);
}

/** Drops each column in turn, if the others tell as many rows apart without it. */
function fewest(columns: readonly CodedColumn[], size: number): CodedColumn[] {
  const ordered = byDoubt(columns);
  const later = [oneGroup(size)];
  for (const column of ordered.toReversed()) later.push(joined(later[later.length - 1], codingOf(column)));
  later.reverse();
  let groups = oneGroup(size);
  const kept = ordered.filter((column, i) => {
    if (joined(groups, later[i + 1]).count === later[0].count) return false;
    groups = joined(groups, codingOf(column));
    return true;
  });
  return kept.sort(byPosition);
}

/** Whether `child` offers other branches, or none, under each branch of `parent`. */
function branchesFrom(parent: CodedColumn, child: CodedColumn): boolean {
  const { choices, branches } = child.level;
  const present = indicesWhere(choices.length, (row) => choices[row] !== ABSENT);
  const isNested = valueByGroup(
    { codes: present.map((row) => choices[row]), count: branches.length },
    present.map((row) => parent.level.choices[row]),
  );
  const isPresent = choices.map((code) => Number(code !== ABSENT));
  if (present.length < choices.length) return !!isNested || !!valueByGroup(codingOf(parent), isPresent);
  // Columns that determine one another are one level, and a number named after a level is its value.
  return (
    !!isNested &&
    !hasBlanks(parent) &&
    parent.level.branches.length < branches.length &&
    !isNamedAfter(parent, child)
  );
}

/** Refuses rows of which one column more than is needed tells them apart, when any of them could be the extra one. */
function checkNotInterchangeable(levels: readonly CodedColumn[], spare: readonly CodedColumn[]): void {
  for (const column of spare.filter(isEven)) {
    const size = column.level.choices.length;
    if (isUnique(column) || levels.some((level) => determines(codingOf(level), column))) continue;
    const rival = levels.find(
      (level, i) =>
        level.level.branches.length === column.level.branches.length &&
        groupsOf(levels.with(i, column), size).count === size,
    );
    if (rival) {
      throw new InputError(
        `Either "${rival.name}" or "${column.name}" could be a level, but the rows are too few for both. ` +
          'Name the levels with the option "level"; if both are, the rows are a selection of leaves, so also set "kind" to "reweighted".',
      );
    }
  }
}

/** The levels of a table that has each leaf once. `inPlace` says that the columns all stand where levels do. */
export function levelsOfLeaves(
  columns: readonly CodedColumn[],
  size: number,
  inPlace: boolean,
): CodedColumn[] {
  const varying = columns.filter((column) => codingOf(column).count > 1);
  const isGrid = varying.reduce((product, column) => product * codingOf(column).count, 1) === size;
  const needed = isGrid && groupsOf(varying, size).count === size ? varying : fewest(varying, size);
  const plausible = columns.filter(
    (column) => !needed.includes(column) && column.level.branches.length > 0 && !isLevelWeight(column),
  );
  const spare = plausible.filter((column) => varying.includes(column) && !isBookkeepingName(column));
  if (spare.length <= MOST_COMPARED && groupsOf(needed, size).count === size)
    checkNotInterchangeable(needed, spare);

  // A few rows of a large tree are told apart by a few of its levels, but the others are levels too.
  const isWhole = needed.reduce((product, column) => product * codingOf(column).count, 1) === size;
  if (inPlace && !isWhole && spare.length > 4 * needed.length) return [...needed, ...spare].sort(byPosition);

  const isCrossed = needed.length > 1 && needed.every((column) => isEven(column) && !hasBlanks(column));
  const levels = [...needed];
  for (const column of spare.length <= MOST_COMPARED ? spare.toReversed() : []) {
    const later = levels.filter(({ position }) => position > column.position);
    const isCandidate = (inPlace || (!column.numbers && !isCrossed)) && !isUnique(column);
    if (isCandidate && later.some((child) => branchesFrom(column, child))) levels.push(column);
  }
  // A level of one branch changes no number.
  const single = plausible.filter((column) => !varying.includes(column) && !isRemarkName(column));
  if (inPlace) levels.push(...single);
  return (levels.length > 0 ? levels : single.slice(0, 1)).sort(byPosition);
}

function weighsBranchesOf(column: CodedColumn, level: CodedColumn): boolean {
  const values = column.numbers && valueByGroup(codingOf(level), column.numbers);
  return !!values && values.length > 1 && intendedTotal(values) !== undefined;
}

/** Whether the columns, in this order, are the levels of a whole tree, and each is a choice of its own. */
export function areLevelsAsTheyStand(columns: readonly CodedColumn[], size: number): boolean {
  if (columns.length === 0 || columns.some(({ level }) => level.branches.length === 0)) return false;
  let groups = oneGroup(size);
  for (const column of columns) {
    const next = joined(groups, codingOf(column));
    const isSingle = column.level.branches.length === 1;
    if (isSingle ? isRemarkName(column) : next.count === groups.count) return false;
    groups = next;
  }
  if (groups.count < size) return false;
  const describes = (column: CodedColumn, other: CodedColumn): boolean =>
    (isLevelWeight(column) && weighsBranchesOf(column, other)) ||
    (isNamedAfter(column, other) && codingOf(column).count > 1 && determines(codingOf(other), column));
  const compared = columns.slice(0, MOST_COMPARED);
  if (compared.some((column) => compared.some((other) => other !== column && describes(column, other))))
    return false;
  const isGappy = columns.some(hasBlanks);
  if (!isGappy && columns.reduce((count, { level }) => count * level.branches.length, 1) === size)
    return true;
  const [levels, weights] = [columns.map(({ level }) => level), new Float64Array(size).fill(1)];
  return (isGappy ? conditionalTree(levels, weights, false) : nestedTree(levels, weights)) !== undefined;
}

/** The chance that two unrelated levels would group a sample's rows alike. */
function chanceOfAgreeing(column: CodedColumn): number {
  const size = column.level.choices.length;
  return groupSizes(codingOf(column)).reduce((chance, count) => chance * (count / size) ** count, 1);
}

/** The levels of a sample or a selection of leaves, in which a level need not be needed to tell the rows apart. */
export function levelsOfSample(
  columns: readonly CodedColumn[],
  size: number,
  inPlace: boolean,
): CodedColumn[] {
  const levels = new Set(columns);
  const others = (column: CodedColumn): CodedColumn[] => [...levels].filter((other) => other !== column);
  const isExtra = (column: CodedColumn): boolean => {
    const { count } = codingOf(column);
    if (column.level.branches.length === 0 || (isRemarkName(column) && (hasBlanks(column) || !inPlace)))
      return true;
    if (isBookkeepingName(column) && count > Math.min(size - 1, Math.max(size / 2, MOST_SAMPLED_BRANCHES)))
      return true;
    if (size >= MOST_SAMPLED_BRANCHES && (isUnique(column) || isContinuous(column))) return true;
    if (columns.length > MOST_COMPARED) return !inPlace && !!column.numbers && count > MOST_SAMPLED_BRANCHES;
    const owners = others(column).filter((other) => !isUnique(other) && determines(codingOf(other), column));
    if (isLevelWeight(column) && owners.some((owner) => weighsBranchesOf(column, owner))) return true;
    if (count > 1 && owners.some((owner) => isNamedAfter(column, owner))) return true;
    const isTwin = !hasBlanks(column) && owners.some((owner) => codingOf(owner).count === count);
    if (isTwin && chanceOfAgreeing(column) * columns.length ** 2 < 1e-3) return true;
    if (inPlace || !column.numbers) return false;
    const groups = groupsOf(others(column), size);
    const isTelling = groups.count <= 0.8 * size || count > Math.min(size / 2, MOST_SAMPLED_BRANCHES);
    return isTelling && determines(groups, column);
  };
  const many = (column: CodedColumn): number => (column.numbers ? codingOf(column).count : 0);
  const ordered = byDoubt(columns);
  const first = ordered.filter((column) => isUnique(column) || isBookkeepingName(column));
  const rest = ordered.filter((column) => !first.includes(column));
  for (const column of [...first, ...(inPlace ? rest : rest.sort((a, b) => many(b) - many(a)))]) {
    if (levels.size > 1 && isExtra(column)) levels.delete(column);
  }
  return [...levels];
}
