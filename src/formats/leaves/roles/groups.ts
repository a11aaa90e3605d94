// How columns group the rows: which tell them apart, and which determine one another.
import { jointCodes, type Coding } from "../../../tree/level-codes.js";
import { ABSENT } from "../../../tree/types.js";
import type { Column } from "../columns.js";
import type { LevelColumn } from "../rows.js";

/** A column that could be a level. */
export type CodedColumn = Column & { readonly level: LevelColumn };

export const isCoded = (column: Column): column is CodedColumn => column.level !== undefined;

export const hasBlanks = ({ level }: CodedColumn): boolean => level.choices.includes(ABSENT);

/** A blank counts as one more value. */
export function codingOf(column: CodedColumn): Coding {
  const { branches, choices } = column.level;
  if (!hasBlanks(column)) return { codes: choices, count: branches.length };
  return {
    codes: choices.map((code) => (code === ABSENT ? branches.length : code)),
    count: branches.length + 1,
  };
}

export const oneGroup = (size: number): Coding => ({ codes: new Int32Array(size), count: 1 });

export function joined(a: Coding, b: Coding): Coding {
  if (a.count === a.codes.length || b.count === 1) return a;
  return b.count === b.codes.length || a.count === 1 ? b : jointCodes(a, b);
}

/** Rows share a code when they agree in all of `columns`. */
export function groupsOf(columns: readonly CodedColumn[], size: number): Coding {
  return columns.reduce((groups, column) => joined(groups, codingOf(column)), oneGroup(size));
}

/** The one value that each group has, or undefined if some group has two. */
export function valueByGroup({ codes, count }: Coding, values: ArrayLike<number>): Float64Array | undefined {
  const found = new Float64Array(count).fill(NaN);
  for (let row = 0; row < codes.length; row++) {
    if (Number.isNaN(found[codes[row]])) found[codes[row]] = values[row];
    else if (found[codes[row]] !== values[row] && !Number.isNaN(values[row])) return undefined;
  }
  return found;
}

export function determines(groups: Coding, column: Column): boolean {
  return valueByGroup(groups, column.numbers ?? (column.level as LevelColumn).choices) !== undefined;
}

/** How many rows each group has. */
export function groupSizes({ codes, count }: Coding): Int32Array {
  const sizes = new Int32Array(count);
  for (const code of codes) sizes[code]++;
  return sizes;
}

/** Whether the column holds whole numbers that all differ and leave few gaps, as the numbers of runs do. */
export function isCounter({ numbers }: Column): boolean {
  if (!numbers || numbers.length < 3 || !numbers.every(Number.isInteger)) return false;
  const sorted = numbers.toSorted();
  const span = sorted[sorted.length - 1] - sorted[0] + 1;
  return span <= 1.2 * sorted.length && sorted.every((value, i) => value !== sorted[i - 1]);
}

/** Whether every value has as many rows, as a level of a whole tree has. */
export const isEven = (column: CodedColumn): boolean => new Set(groupSizes(codingOf(column))).size === 1;

export const isUnique = (column: CodedColumn): boolean =>
  codingOf(column).count === column.level.choices.length;
