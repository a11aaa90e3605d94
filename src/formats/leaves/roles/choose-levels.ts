// Where to look for a table's levels: among those named, before the weights, or anywhere.
import type { LeafTableKind } from "../../../tree/leaf-table.js";
import type { Column } from "../columns.js";
import { areLevelsAsTheyStand, levelsOfLeaves, levelsOfSample } from "./find-levels.js";
import { codingOf, determines, groupsOf, isCounter, isEven, isUnique, type CodedColumn } from "./groups.js";
import { withMergedCellsFilled, withOneSpelling } from "./mend-levels.js";
import {
  isBookkeepingName,
  isNamedAfter,
  isNumberName,
  isOutputKeyName,
  isRemarkName,
  isRunRecordName,
  isWeightLikeName,
} from "./names.js";
import { isContinuous } from "./plain-sample.js";

/** Levels that have a row for this share of their combinations are a whole tree, less some failed runs. */
const NEARLY_WHOLE = 0.7;

/** What the options and the stamp say. Columns are given by their positions. */
export interface KnownRoles {
  readonly levels?: readonly number[];
  readonly weight?: number;
  /** The only column headed "weight". */
  readonly headed?: number;
  readonly outputs: ReadonlySet<number>;
  readonly kind?: LeafTableKind;
  readonly hasTree: boolean;
}

export interface FoundLevels {
  readonly levels: readonly CodedColumn[];
  /** The columns in which cells were filled or respelt, and some others. */
  readonly mended: readonly CodedColumn[];
}

function mend(
  columns: readonly CodedColumn[],
  { kind }: KnownRoles,
  notes: string[],
): readonly CodedColumn[] {
  const isSample = kind === "sampled" || kind === "reweighted";
  return withOneSpelling(withMergedCellsFilled(columns, isSample, notes), isSample, notes);
}

/** The named levels; and if leaves recur, the columns that tell their rows apart, as in long format. */
export function withKeys(
  named: readonly CodedColumn[],
  candidates: readonly CodedColumn[],
  size: number,
  known: KnownRoles,
  notes: string[],
): FoundLevels {
  if (known.kind === "sampled" || known.kind === "reweighted" || groupsOf(named, size).count > size / 1.5) {
    // A tree's branches are spelt as it spells them.
    const levels = known.hasTree
      ? withMergedCellsFilled(named, !!known.kind, notes)
      : mend(named, known, notes);
    return { levels, mended: [] };
  }
  const possible = candidates.filter(
    (column) => !isContinuous(column) && !isRemarkName(column) && !isWeightLikeName(column),
  );
  const inOrder = [...named, ...possible].sort((a, b) => a.position - b.position);
  const mended = withMergedCellsFilled(inOrder, false, notes);
  const filled = named.map(
    ({ position }) => mended.find((column) => column.position === position) as CodedColumn,
  );
  const levels = known.hasTree ? filled : withOneSpelling(filled, false, notes);
  const leaves = groupsOf(levels, size);
  const level = { name: "", branches: Array.from({ length: leaves.count }, String), choices: leaves.codes };
  const leaf: CodedColumn = { name: "leaf of the tree", position: -1, level, words: new Map() };
  const free = mended.filter(
    (column) => !known.levels?.includes(column.position) && !determines(leaves, column),
  );
  const keys = levelsOfLeaves([leaf, ...free], size, false).filter((column) => column !== leaf);
  const isLong = keys.length > 0 && leaves.count * groupsOf(keys, size).count * 0.9 <= size;
  return { levels: isLong ? [...levels, ...keys] : levels, mended };
}

/** Ids, remarks and results tell any rows apart, and so would hide those that are merged or repeated. */
function isDistracting(column: CodedColumn): boolean {
  const { count, codes } = codingOf(column);
  if (count === 1) return isRemarkName(column);
  if (isUnique(column)) return codes.length > 2 || isBookkeepingName(column) || !!column.numbers;
  return (
    isRunRecordName(column) ||
    (isBookkeepingName(column) && !isEven(column)) ||
    (codes.length > 4 && isContinuous(column))
  );
}

/** A different number in every row, as a result has. */
const isMeasured = (column: CodedColumn): boolean => !!column.numbers && isUnique(column);

interface Reading extends FoundLevels {
  readonly notes: readonly string[];
  /** Whether the levels tell all the rows apart. */
  readonly isEnough: boolean;
  /** Whether two or more levels have rows for nearly all of their combinations. */
  readonly isGrid: boolean;
}

export function inferLevels(
  candidates: readonly CodedColumn[],
  weight: Column | undefined,
  size: number,
  known: KnownRoles,
  notes: string[],
): FoundLevels {
  const isPartial = known.kind !== undefined && known.kind !== "enumerated";
  /** Of the distracting columns, only those that are `admitted` can be levels. */
  const read = (
    columns: readonly CodedColumn[],
    inPlace: boolean,
    admitted?: (column: CodedColumn) => boolean,
  ): Reading => {
    const own: string[] = [];
    const aside = new Set(
      columns.filter(isPartial ? (column) => isUnique(column) || isRemarkName(column) : isDistracting),
    );
    const mended = mend(
      columns.filter((column) => !aside.has(column)),
      known,
      own,
    );
    const pool = [...mended, ...(admitted ? [...aside].filter(admitted) : [])].sort(
      (a, b) => a.position - b.position,
    );
    const levels = (isPartial ? levelsOfSample : levelsOfLeaves)(pool, size, inPlace);
    const counts = levels.map((level) => codingOf(level).count).filter((count) => count > 1);
    const { count } = groupsOf(levels, size);
    const isGrid = counts.length > 1 && counts.reduce((a, b) => a * b) * NEARLY_WHOLE <= count;
    return { levels, mended, notes: own, isEnough: count === size && levels.length > 0, isGrid };
  };
  const before = candidates.filter(({ position }) => position < (weight?.position ?? -1));
  const after = candidates.filter(
    (column) => column.position > (weight?.position ?? -1) && !isNumberName(column),
  );
  const anywhere = [...before, ...after];
  const isWorded = (level: CodedColumn): boolean =>
    !level.numbers || before.includes(level) || isOutputKeyName(level);

  const choose = (): Reading => {
    if (isPartial) {
      const isInPlace =
        before.some((column) => !isBookkeepingName(column) || codingOf(column).count <= size / 2) &&
        after.every((column) => column.numbers || isBookkeepingName(column));
      return read(isInPlace ? before : anywhere, isInPlace, () => true);
    }
    const isStandIn = (level: CodedColumn): boolean =>
      after.some((other) => (!other.numbers || isWeightLikeName(level)) && isNamedAfter(level, other));
    const own: string[] = [];
    const spelt = withOneSpelling(before, false, own);
    const standing = areLevelsAsTheyStand(spelt, size)
      ? { levels: spelt, mended: [], notes: own, isEnough: true, isGrid: false }
      : undefined;
    const usual = standing ?? read(before, true);
    const hasText = after.some(
      (column) => !column.numbers && !isDistracting(column) && codingOf(column).count > 1,
    );
    const isDoubted = (level: CodedColumn): boolean =>
      isStandIn(level) ||
      (hasText
        ? isUnique(level) || isBookkeepingName(level)
        : isUnique(level) && (!!level.numbers || isBookkeepingName(level)));
    if (usual.isEnough && !usual.levels.some(isDoubted)) return usual;
    const wider = after.length > 0 ? read(anywhere, false) : usual;
    const isConvincing = wider.isEnough && (wider.isGrid || before.length === 0);
    if (usual.isEnough) {
      // Two outputs of a few rows may cross by chance.
      const isSure =
        usual.levels.some(isStandIn) ||
        wider.levels.some((level) => !level.numbers && !before.includes(level)) ||
        (size > (usual.levels.some(isMeasured) ? 4 : 8) && wider.levels.every(isEven));
      const isStray = usual.levels.every((level) => isMeasured(level) || isBookkeepingName(level));
      return isSure && (isConvincing || (isStray && (wider.isEnough || wider.levels.length > 1)))
        ? wider
        : usual;
    }
    // A level may have a branch for each row: in a tree of one level, or under parents that each have their own.
    const nested = read(
      before,
      true,
      (column) =>
        !isBookkeepingName(column) ||
        !isUnique(column) ||
        !usual.levels.some((level) => codingOf(level).count > 1),
    );
    const isNamed = nested.levels.every(
      (level) => !isBookkeepingName(level) && !isCounter(level) && !(level.numbers && isContinuous(level)),
    );
    if (isConvincing && (wider.levels.every(isWorded) || usual.isGrid || !(nested.isEnough && isNamed)))
      return wider;
    // Rows that agree in every level of a whole tree are repeated leaves, which will be refused.
    if (usual.isGrid) return wider.levels.every(isWorded) ? wider : usual;
    if (wider.isGrid && !wider.isEnough && !(nested.isEnough && isNamed)) return wider;
    if (wider.isEnough && wider.levels.every(isWorded) && !(nested.isEnough && isNamed)) return wider;
    if (nested.isEnough) return nested;
    const last = read(
      anywhere,
      false,
      (column) =>
        wider.levels.length === 0 ||
        (isBookkeepingName(column) ? isEven(column) && !isUnique(column) : !column.numbers),
    );
    return before.length === 0 || (last.isEnough && last.levels.every(isWorded)) || usual.levels.length === 0
      ? last
      : usual;
  };
  const found = choose();
  notes.push(...found.notes);
  return found;
}
