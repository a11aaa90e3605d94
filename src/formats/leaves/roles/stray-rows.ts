// Rows that people add to a table and that are no leaves: units under the header, totals and footnotes at the end.
import { sum } from "../../../stats/sum.js";
import { ABSENT } from "../../../tree/types.js";
import { indicesWhere, levelAt, NO_RESULT, valuesAt, type Column, type ReadColumns } from "../columns.js";

const MOST_FOOTER_ROWS = 8;
const STATISTIC = /^(grand |weighted )?(totals?|sum|summe|mean|average|median|min|max|std|all|check)\b/i;

export function rowsAt({ columns, rows }: ReadColumns, kept: Int32Array): ReadColumns {
  return {
    columns: columns.map((column) => ({
      ...column,
      level: column.level && levelAt(column.level, kept),
      numbers: column.numbers && valuesAt(column.numbers, kept),
    })),
    rows: kept.map((index) => rows[index]),
  };
}

export function withoutStrayRows(read: ReadColumns, notes: string[]): ReadColumns {
  const { columns, rows } = read;
  const wordAt = ({ level, words }: Column, index: number): string | undefined =>
    (words.get(rows[index]) ?? level?.branches[level.choices[index]])?.toString();
  const isNumberAt = ({ numbers }: Column, index: number): boolean => !Number.isNaN(numbers?.[index] ?? NaN);
  const isLone = ({ level }: Column, index: number): boolean =>
    !level || level.choices.indexOf(level.choices[index]) === level.choices.lastIndexOf(level.choices[index]);
  const wordsIn = (index: number): Column[] =>
    columns.filter((column) => !isNumberAt(column, index) && wordAt(column, index) !== undefined);

  const isUnits = (): boolean =>
    !columns.some((column) => isNumberAt(column, 0)) &&
    wordsIn(0).every((column) => isLone(column, 0)) &&
    wordsIn(0).some(
      (column) =>
        column.numbers && !NO_RESULT.test((wordAt(column, 0) as string).replace(/^[-–—]$/, "no unit")),
    );
  const isFooter = (index: number): boolean => {
    const words = wordsIn(index);
    const numbers = columns.filter((column) => isNumberAt(column, index));
    if (words.length > 1 || !words.every((column) => isLone(column, index))) return false;
    const word = words[0] && (wordAt(words[0], index) as string);
    if (numbers.length === 0) return columns.length > 2;
    // A level that is blank in this row alone, where a leaf would have a branch.
    const lacksLevel = columns.some(({ level }) => level?.choices.indexOf(ABSENT) === index);
    const addsUp = numbers.some(({ numbers: values }) => {
      const above = sum((values as Float64Array).subarray(0, index));
      return above !== 0 && Math.abs(above / (values as Float64Array)[index] - 1) < 1e-6;
    });
    if (word === undefined) return lacksLevel && addsUp && !isNumberAt(columns[0], index);
    if (!STATISTIC.test(word)) return false;
    // A branch may be called "mean" or "max", but then it leaves no other level blank.
    const isBlankAt = (column: Column): boolean => column !== words[0] && !isNumberAt(column, index);
    const isUsuallyFilled = ({ level }: Column): boolean =>
      !level || !level.choices.subarray(0, Math.max(2, rows.length - MOST_FOOTER_ROWS)).includes(ABSENT);
    const isTotal = /total|sum/i.test(word) && addsUp;
    return (
      isTotal || columns.some((column) => !column.numbers && isBlankAt(column) && isUsuallyFilled(column))
    );
  };

  const start = rows.length > 2 && isUnits() ? 1 : 0;
  let end = rows.length;
  while (end > Math.max(start + 2, rows.length - MOST_FOOTER_ROWS) && isFooter(end - 1)) end--;
  if (start > 0) notes.push(`Row ${rows[0]} was left out, as it holds units or descriptions and no numbers.`);
  if (end < rows.length) {
    const which =
      end + 1 === rows.length ? `Row ${rows[end]} was` : `Rows ${rows[end]} to ${rows.at(-1)} were`;
    notes.push(`${which} left out, as totals or footnotes.`);
  }
  if (start === 0 && end === rows.length) return read;
  return rowsAt(
    read,
    indicesWhere(end, (index) => index >= start),
  );
}
