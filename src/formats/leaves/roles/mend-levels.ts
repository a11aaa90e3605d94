// What spreadsheets do to a level's column: merged cells, and two spellings of one branch.
import { listNames } from "../../../core/errors.js";
import { ABSENT } from "../../../tree/types.js";
import { branchKey } from "../rows.js";
import { groupsOf, hasBlanks, type CodedColumn } from "./groups.js";

/**
 * The columns with each blank replaced by the cell above, if they were merged cells. A blank is otherwise a level
 * that the leaf lacks, so this is done only where the rows make no tree as they stand.
 */
export function withMergedCellsFilled(
  columns: readonly CodedColumn[],
  isSample: boolean,
  notes: string[],
): readonly CodedColumn[] {
  const gappy = columns.filter((column) => hasBlanks(column) && column.level.choices[0] !== ABSENT);
  if (gappy.length === 0) return columns;
  const size = columns[0].level.choices.length;
  // Cells are merged within those to their left, so a blank after a filled cell stays blank.
  const isMerged = new Uint8Array(size).fill(1);
  const filled = new Map<CodedColumn, CodedColumn>();
  const isOutside = (a: CodedColumn, b: CodedColumn): boolean =>
    b.level.choices.every((code, row) => code !== ABSENT || a.level.choices[row] === ABSENT);
  const isMirrored =
    gappy.length > 1 &&
    gappy.every(
      (column, i) => i === 0 || (isOutside(column, gappy[i - 1]) && !isOutside(gappy[i - 1], column)),
    );
  for (const column of isMirrored && gappy[0] !== columns[0] ? gappy.toReversed() : gappy) {
    const choices = column.level.choices.slice();
    const numbers = column.numbers?.slice();
    for (let row = 1; row < size; row++) {
      if (choices[row] !== ABSENT) isMerged[row] = 0;
      if (!isMerged[row]) continue;
      choices[row] = choices[row - 1];
      if (numbers) numbers[row] = numbers[row - 1];
    }
    if (choices.some((code, row) => code !== column.level.choices[row]))
      filled.set(column, { ...column, numbers, level: { ...column.level, choices } });
  }
  const result = columns.map((column) => filled.get(column) ?? column);
  const startsBlank = gappy[0] === columns[0];
  const [before, after] = [columns, result].map((each) => groupsOf(each, size).count);
  if (!startsBlank && (isSample || after < size || before === size)) return columns;
  const names = listNames([...filled.keys()].map(({ name }) => name));
  notes.push(`The blank cells of ${names} were read as merged cells, which repeat the one above.`);
  return result;
}

/** The columns with one spelling of each branch, unless both spellings are needed to tell rows apart. */
export function withOneSpelling(
  columns: readonly CodedColumn[],
  isSample: boolean,
  notes: string[],
): readonly CodedColumn[] {
  const result = [...columns];
  columns.forEach((column, i) => {
    const { name, branches, choices } = column.level;
    // A sample repeats its rows, so it cannot show that "1.1" and "1.10" are two branches.
    const keys = branches.map((branch) =>
      !isSample || /^-?[1-9]\d*(\.0*)?$/.test(branch) ? branchKey(branch) : branch,
    );
    if (new Set(keys).size === keys.length) return;
    const codeOf = new Map<string, number>();
    const names = branches.filter(
      (_, code) => !codeOf.has(keys[code]) && codeOf.set(keys[code], codeOf.size),
    );
    const codes = keys.map((key) => codeOf.get(key) as number);
    const level = { name, branches: names, choices: choices.map((code) => codes[code] ?? ABSENT) };
    const [before, after] = [result, result.with(i, { ...column, level })].map(
      (each) => groupsOf(each, choices.length).count,
    );
    if (!isSample && after < before) return;
    result[i] = { ...column, level };
    const other = branches.findIndex((branch, code) => names[codes[code]] !== branch);
    notes.push(`In "${name}", ${listNames([names[codes[other]], branches[other]])} were read as one branch.`);
  });
  return result;
}
