// Gives each column of a leaf table its role, by what the options say and else by what the cells show.
import { InputError, listNames } from "../../../core/errors.js";
import type { LeafTableKind } from "../../../tree/leaf-table.js";
import type { Column, ReadColumns } from "../columns.js";
import { levelsOfLeaves, levelsOfSample } from "./find-levels.js";
import { hasNumbers, sumsToOne } from "./find-weights.js";
import { codingOf, determines, groupsOf, isCoded, isCounter, type CodedColumn } from "./groups.js";
import { withMergedCellsFilled, withOneSpelling } from "./mend-levels.js";
import {
  isBookkeepingName,
  isIdName,
  isLeafWeightName,
  isNumberName,
  isOutputKeyName,
  isRemarkName,
  isRunRecordName,
  isWeightLikeName,
} from "./names.js";
import { isContinuous } from "./plain-sample.js";
import { findWeighting, type Weighting } from "./weighting.js";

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

export interface Roles extends Weighting {
  readonly levels: readonly CodedColumn[];
  readonly outputs: readonly Column[];
  /** The other columns, each with the reason: "numbers the rows". */
  readonly ignored: ReadonlyMap<Column, string>;
  /** Whether the columns are simply levels, "weight" and outputs, or were named so. */
  readonly isPlain: boolean;
}

/** Levels that leave more of their combinations than this without a row are not believed. */
const LEAST_FILLED = 0.5;

export function findRoles({ columns, rows }: ReadColumns, known: KnownRoles, notes: string[]): Roles {
  const at = (position?: number): Column | undefined =>
    columns.find((column) => column.position === position);
  const [given, headed] = [at(known.weight), at(known.headed)];
  const isSample = known.kind === "sampled";
  const open = columns.filter((column) => column !== given && !known.outputs.has(column.position));
  const weight = given ?? headed ?? open.find((column) => isWeightLikeName(column) && sumsToOne(column));
  const candidates = open
    .filter(
      (column) => column !== weight && !isLeafWeightName(column) && !known.levels?.includes(column.position),
    )
    .filter(isCoded);

  const named = (known.levels ?? []).map((position) => at(position) as CodedColumn);
  const found = known.levels
    ? withKeys(named, candidates, rows.length, known, notes)
    : inferLevels(candidates, weight, rows.length, known, notes);
  if (found.levels.length === 0) {
    throw new InputError(
      `None of its columns, ${listNames(columns.map(({ name }) => name))}, could be a level. Name each with the option "level".`,
    );
  }
  const mended = new Map([...found.mended, ...found.levels].map((column) => [column.position, column]));
  const isLevel = (column: Column): boolean =>
    found.levels.some(({ position }) => position === column.position);
  const rest = columns
    .filter((column) => !isLevel(column))
    .map((column) => mended.get(column.position) ?? column);
  const clues = {
    given,
    headed,
    named: found.levels.slice(0, named.length),
    hasTree: known.hasTree,
    isSample,
  };
  const spare = rest.filter(({ position }) => !known.outputs.has(position));
  const weighting = findWeighting(found.levels, spare, clues, notes);
  const levels = found.levels.filter((level) => !weighting.keys.includes(level));

  // Where the release before this inference read the table, every column of numbers that it gave is still an output.
  const isUsual =
    weighting.keys.length === 0 &&
    (weighting.column
      ? weighting.column === (given ?? headed)
      : known.hasTree || (isSample && !!known.levels)) &&
    (!!known.levels || levels.every(({ position }) => position < (weighting.column as Column).position));
  const isInPlace = ({ position }: Column): boolean =>
    !!known.levels || position > (weight?.position ?? Infinity);
  const ignored = new Map<Column, string>();
  const others = rest.filter((column) => column !== weighting.column);
  for (const column of others) {
    const isKept = known.outputs.has(column.position) || (isUsual && isInPlace(column) && isFilled(column));
    const reason = isKept ? undefined : reasonToIgnore(column, found.levels, weighting, isInPlace(column));
    if (reason) ignored.set(column, reason);
  }
  // A table has some output, even if it depends on one level alone, or counts 1, 2, 3.
  if (ignored.size === others.length) {
    const last = others.findLast(
      (column) => isFilled(column) && !isBookkeepingName(column) && !weighting.ofLevels.includes(column),
    );
    if (last) ignored.delete(last);
  }
  const rank = (column: Column): number =>
    isBookkeepingName(column) && isDoubtful(column) ? 2 : Number(!isInPlace(column));
  const outputs = others.filter((column) => !ignored.has(column)).sort((a, b) => rank(a) - rank(b));
  const isPlain =
    isUsual && outputs.every((column) => isInPlace(column) || known.outputs.has(column.position));
  return { ...weighting, levels, outputs, ignored, isPlain };
}

const isFilled = (column: Column): boolean =>
  hasNumbers(column) && column.name !== "" && column.numbers.some((value) => !Number.isNaN(value));

/** An output that more likely records the run than its result. */
export const isDoubtful = (column: Column): boolean =>
  (isIdName(column) && isCounter(column)) || (isRunRecordName(column) && !/^(time|node)$/i.test(column.name));

function reasonToIgnore(
  column: Column,
  levels: readonly CodedColumn[],
  { ofLevels, column: weight }: Weighting,
  isAfterWeight: boolean,
): string | undefined {
  if (column.level?.branches.length === 0) return "is blank";
  if (ofLevels.includes(column)) return "weighs the branches of one level";
  if (isNumberName(column) && column.numbers) return undefined;
  if (isRunRecordName(column)) return "records the run";
  const isUnique = !column.level || column.level.branches.length === column.level.choices.length;
  if (
    isCounter(column) ? !isAfterWeight || isIdName(column) : isUnique && isIdName(column) && isWhole(column)
  )
    return "numbers the rows";
  if (isRemarkName(column)) return "holds remarks";
  if (
    weight &&
    column.numbers &&
    (isLeafWeightName(column) || (isWeightLikeName(column) && sumsToOne(column)))
  )
    return "holds other weights";
  if (column.level && codingOf(column as CodedColumn).count === 1) return "is the same in every row";
  const owner = levels.find((level) => {
    const coding = codingOf(level);
    // Beside a level with a branch for each row, every output would follow from it.
    return (coding.count < coding.codes.length || !column.numbers) && determines(coding, column);
  });
  if (owner) return `follows from "${owner.name}"`;
  return isFilled(column)
    ? undefined
    : column.numbers && column.name === ""
      ? "has no heading"
      : "is text that no level needs";
}

const isWhole = ({ numbers }: Column): boolean => !numbers || numbers.every(Number.isInteger);

interface Found {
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
function withKeys(
  named: readonly CodedColumn[],
  candidates: readonly CodedColumn[],
  size: number,
  known: KnownRoles,
  notes: string[],
): Found {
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

function inferLevels(
  candidates: readonly CodedColumn[],
  weight: Column | undefined,
  size: number,
  known: KnownRoles,
  notes: string[],
): Found {
  const isPartial = known.kind !== undefined && known.kind !== "enumerated";
  const attempt = (columns: readonly CodedColumn[], inPlace: boolean): Found & { notes: string[] } => {
    const own: string[] = [];
    // Ids, remarks and results would tell any rows apart, and hide those that are merged or repeated.
    const isAside = (column: CodedColumn): boolean => {
      const { count } = codingOf(column);
      if (isBookkeepingName(column) && (count === size || isRemarkName(column))) return true;
      return count === size ? size > 2 : !inPlace && size > 4 && isContinuous(column);
    };
    const core = columns.filter((column) => !isAside(column));
    const mended = core.length > 0 ? mend(core, known, own) : [];
    const aside = columns.filter(isAside);
    const all = [...mended, ...aside].sort((a, b) => a.position - b.position);
    if (isPartial) return { levels: levelsOfSample(all, size, inPlace), mended, notes: own };
    const distinct = groupsOf(mended, size).count;
    // A few rows that agree in every level are repeated leaves. Many are the branches of a level set aside.
    const isRepeated =
      distinct < size &&
      distinct > 0.75 * size &&
      aside.every((column) => isBookkeepingName(column) || column.numbers);
    const unnamed = all.filter(
      (column) => !isBookkeepingName(column) || !aside.includes(column) || codingOf(column).count < size,
    );
    const pool =
      isRepeated && !inPlace
        ? mended
        : unnamed.some((column) => !column.numbers || inPlace) && distinct > 1
          ? unnamed
          : all;
    return { levels: levelsOfLeaves(pool, size, inPlace), mended, notes: own };
  };

  const before = candidates.filter(({ position }) => position < (weight?.position ?? -1));
  const anywhere = candidates.filter((column) => !isNumberName(column) || before.includes(column));
  let found = before.length > 0 ? attempt(before, true) : undefined;
  const after = anywhere.filter((column) => !before.includes(column));
  const isEnough = (levels: readonly CodedColumn[]): boolean => {
    if (isPartial) return !after.some((column) => !column.numbers && !isBookkeepingName(column));
    // The rows' numbers alone will do only if there is nothing better.
    const isNumbering = levels.some(
      (level) => codingOf(level).count === size && (isIdName(level) || level.numbers),
    );
    return (
      groupsOf(levels, size).count === size &&
      !(isNumbering && after.some((column) => !column.numbers || !isContinuous(column)))
    );
  };
  if (!found || !isEnough(found.levels)) {
    const wider = attempt(anywhere, false);
    const combinations = wider.levels.reduce((count, level) => count * codingOf(level).count, 1);
    const isGrid =
      wider.levels.length > 1 &&
      combinations * LEAST_FILLED <= size &&
      groupsOf(wider.levels, size).count === size;
    const isWorded = wider.levels.every(
      (level) => !level.numbers || before.includes(level) || isOutputKeyName(level),
    );
    const hadRows = found && groupsOf(found.levels, size).count === size;
    if (
      !found ||
      isPartial ||
      (hadRows ? isGrid && (isWorded || found.levels.some(isIdName) || size > 8) : isGrid || isWorded)
    )
      found = wider;
  }
  notes.push(...found.notes);
  return found;
}
