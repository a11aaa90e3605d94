// The rows that people put around a table's data: units under the header, and totals at the end.
import { isBlank, type Cell } from "./grid.js";
import { keyWithoutUnit } from "./header.js";

/** `columns` hold the cells of data, and `parsers` turn each column's into numbers. */
interface Cells {
  readonly names: readonly string[];
  readonly columns: readonly (readonly Cell[])[];
  readonly parsers: readonly ((cell: Cell) => number | "ambiguous")[];
}

/** Whether the last row is headed "Total", and has the sum of some column. */
export function endsInTotals({ columns, parsers }: Cells): boolean {
  const last = columns[0].length - 1;
  const hasLabel = columns.some((cells) => /^(grand )?(totals?|sum):?$/i.test(String(cells[last]).trim()));
  const addsUp = (cells: readonly Cell[], i: number): boolean => {
    const values = cells.map((cell) => (isBlank(cell) ? 0 : Number(parsers[i](cell))));
    const total = values.reduce((a, b) => a + b) - values[last];
    return total !== 0 && Math.abs(values[last] / total - 1) < 1e-4;
  };
  return last > 1 && hasLabel && columns.some(addsUp);
}

/** Whether the first row has no number, and only dashes or the units in which its columns are read. */
export function startsWithOwnUnits({ names, columns }: Cells): boolean {
  const isOwn = (cell: Cell, name: string): boolean =>
    isBlank(cell) ||
    /^[([]?[-–—][)\]]?$/.test(String(cell).trim()) ||
    keyWithoutUnit(name + cell) !== undefined;
  return columns.length > 1 && columns[0].length > 1 && columns.every(([cell], i) => isOwn(cell, names[i]));
}
