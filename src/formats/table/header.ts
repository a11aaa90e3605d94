import { InputError } from "../../core/errors.js";
import { commonest, isBlank, type Cell, type Grid } from "./grid.js";

const ROWS_SEARCHED = 200;

export interface Header {
  readonly names: readonly string[];
  /** The header's row, or 0 in a format that holds it apart. */
  readonly row: number;
  /** The titles and comments above it, one a row. */
  readonly preamble: readonly string[];
  readonly note?: string;
}

/** A column's name without what people vary: letter case, spaces and underscores. */
export function headerKey(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_\u200b\ufeff]+/g, "");
}

/** The units in which these columns are read. A heading may spell them out, as "Vs30 (m/s)" does. */
const OWN_UNITS: readonly RegExp[] = [
  /^(lon|long|longitude|lng|lat|latitude)(deg|degrees|°[en]?|dd|wgs84)$/,
  /^(vs30)(m\/?s|mps|m\/sec)$/,
  /^(depth|radius|placesd)(km)$/,
  /^(median|intensity|iml)(g)$/,
  /^(rate|sd)((1?\/|per)(yr|year))$/,
  /^(magnitude|mag)(mw)$/,
  /^(time|date|datetime)(utc)$/,
];

/** The key of a heading without its unit, if that is the unit in which such a column is read. */
export function keyWithoutUnit(name: string): string | undefined {
  const key = headerKey(name).replace(/[()[\]]/g, "");
  return OWN_UNITS.map((pattern) => pattern.exec(key)?.[1]).find(Boolean);
}

const widthOf = (cells: readonly Cell[]): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;
const filledIn = (cells: readonly Cell[]): number => cells.filter((cell) => !isBlank(cell)).length;
const isComment = (cells: readonly Cell[]): boolean => /^\s*(#|\/\/|% )/.test(String(cells[0]));

const isNumber = (cell: string): boolean => /^[+-]?[.,]?\d[\d.,]*(e[+-]?\d+)?$/i.test(cell);

interface Row {
  readonly cells: string[];
  readonly row: number;
}

/** R's `write.table` heads every column but the first, which names the rows. */
function lacksFirstHeading(grid: Grid, { cells }: Row, below: readonly Row[]): boolean {
  const first = below.map((row) => row.cells[0]);
  return (
    below.length > 1 &&
    !cells.some(isBlank) &&
    below.every((row) => row.cells.length === cells.length + 1) &&
    below.some((row) => !isBlank(row.cells[cells.length])) &&
    new Set(first).size === first.length &&
    (grid.mayNameRows ||
      (first.every((cell) => /^\d+$/.test(cell)) && !/id|index|n(o|r|umber)$/i.test(cells[0])))
  );
}

/**
 * pandas heads columns that have a MultiIndex with a row for each of its levels, and then names the index's columns
 * in a row of their own. The headings become "loss:return_period=100".
 */
function stackedHeader(rows: readonly Row[], width: number): Header | undefined {
  const last = rows
    .slice(0, 5)
    .findIndex(({ cells }, i) => i > 0 && widthOf(cells) < width && filledIn(cells) === widthOf(cells));
  if (last < 0 || rows[0].row !== 1 || rows[last].row !== last + 1) return undefined;
  const index = rows[last].cells.slice(0, widthOf(rows[last].cells));
  const above = rows.slice(0, last).map(({ cells }) => cells);
  const isStacked =
    !index.some(isNumber) &&
    !isComment(index) &&
    widthOf(rows[last + 1]?.cells ?? []) === width &&
    above.some((cells) => widthOf(cells) === width) &&
    above.every((cells) => filledIn(cells.slice(0, index.length)) <= 1 && widthOf(cells) > index.length) &&
    (index.length > 1 || isBlank(above[0][0]));
  if (!isStacked) return undefined;
  const parts = above.map(() => "");
  const names = Array.from({ length: width - index.length }, (_, i) => {
    let isMerged = true;
    above.forEach((cells, level) => {
      const cell = cells[index.length + i] ?? "";
      const name = cells.slice(0, index.length).find(Boolean);
      if (cell || !isMerged) parts[level] = cell && name ? `${name}=${cell}` : cell;
      isMerged &&= !cell;
    });
    return parts.filter(Boolean).join(":");
  });
  return { names: [...index, ...names], row: rows[last].row, preamble: [] };
}

/** The first row that has one of the `expected` names, or else the first that is as wide as the table. */
export function findHeader(grid: Grid, expected: readonly string[]): Header {
  if (grid.header) return { names: grid.header.map((name) => name.trim()), row: 0, preamble: [] };
  const rows: Row[] = [];
  grid.scan((cells, row) => {
    if (widthOf(cells) > 0) rows.push({ cells: cells.map((cell) => String(cell).trim()), row });
  }, ROWS_SEARCHED);
  if (rows.length === 0) throw new InputError(`${grid.source} is empty. It needs a header and rows.`);

  const plain = rows.filter(({ cells }) => !isComment(cells));
  const width = commonest(plain.map(({ cells }) => widthOf(cells))).value;
  const stacked = stackedHeader(rows, width);
  if (stacked) return stacked;
  const keys = new Set(expected.map(headerKey));
  const spans = (cells: string[]): boolean => widthOf(cells) >= width && 2 * filledIn(cells) > width;
  const names = ({ cells }: { cells: string[] }): boolean =>
    filledIn(cells) >= Math.min(2, width) &&
    cells.some((cell) => keys.has(headerKey(cell)) || keys.has(keyWithoutUnit(cell) ?? "\0"));
  const widest = plain.find(({ cells }) => spans(cells));
  // The first full row may be one of data, under a header that is a comment, or that is one cell short.
  const previous = widest?.cells.some(isNumber) ? rows[rows.indexOf(widest) - 1] : undefined;
  const isHeader = (row: Row): boolean =>
    isComment(row.cells)
      ? widthOf(row.cells) === width && !row.cells.some(isNumber)
      : lacksFirstHeading(grid, row, plain.slice(plain.indexOf(row) + 1));
  const found =
    plain.find((row) => spans(row.cells) && names(row)) ??
    rows.find((row) => spans(row.cells) && names(row)) ??
    plain.find(names) ??
    (previous && isHeader(previous) ? previous : widest) ??
    plain[0] ??
    rows[0];
  const cells = found.cells.slice(0, widthOf(found.cells));
  // NumPy and others mark the header itself as a comment.
  if (isComment(cells) && cells.length > 1) cells[0] = cells[0].replace(/^[#%]\s+|^#(?=\p{L})/u, "");
  const hasRowNames = lacksFirstHeading(
    grid,
    found,
    plain.filter(({ row }) => row > found.row),
  );
  return {
    names: hasRowNames ? ["", ...cells] : cells,
    ...(hasRowNames && {
      note: `The first column of ${grid.source} has no heading, and was taken for R's row names.`,
    }),
    row: found.row,
    preamble: rows.filter(({ row }) => row < found.row).map(({ cells }) => cells.filter(Boolean).join(",")),
  };
}
