// Gives each column of a leaf table its role, by what the options say and else by what the cells show.
import { InputError, listNames } from "../../../core/errors.js";
import type { Column, ReadColumns } from "../columns.js";
import { hasNumbers, sumsToOne } from "./find-weights.js";
import { codingOf, determines, isCoded, isCounter, type CodedColumn } from "./groups.js";
import {
  isBookkeepingName,
  isIdName,
  isLeafWeightName,
  isNumberName,
  isRemarkName,
  isRunRecordName,
  isWeightLikeName,
} from "./names.js";
import { findWeighting, type Weighting } from "./weighting.js";
import { inferLevels, withKeys, type KnownRoles } from "./choose-levels.js";

export interface Roles extends Weighting {
  readonly levels: readonly CodedColumn[];
  readonly outputs: readonly Column[];
  /** The other columns, each with the reason: "numbers the rows". */
  readonly ignored: ReadonlyMap<Column, string>;
  /** Whether the columns are simply levels, "weight" and outputs, or were named so. */
  readonly isPlain: boolean;
}

export function findRoles({ columns, rows }: ReadColumns, known: KnownRoles, notes: string[]): Roles {
  const at = (position?: number): Column | undefined =>
    columns.find((column) => column.position === position);
  const [given, headed] = [at(known.weight), at(known.headed)];
  const isSample = known.kind === "sampled";
  const open = columns.filter((column) => column !== given && !known.outputs.has(column.position));
  const weight =
    given ??
    headed ??
    open.find((column) => isWeightLikeName(column) && !column.numbers?.includes(NaN) && sumsToOne(column));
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
  if (
    isIdName(column)
      ? isWhole(column) && column.level?.branches.length !== 1
      : isCounter(column) && !isAfterWeight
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
