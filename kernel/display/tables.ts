import { reportHtml, reportText, type MimeBundle } from "../../src/core/display.js";
import { formatCount } from "../../src/core/text.js";
import { inspect } from "../node/values.js";

interface Table {
  readonly rowCount: number;
  readonly columns: readonly string[];
  /** Has a first column of row labels. */
  readonly isIndexed?: boolean;
  firstRows(count: number): unknown[][];
}

interface ArqueroTable {
  numRows(): number;
  columnNames(): string[];
  objects(options: { limit: number }): Record<string, unknown>[];
}

interface DanfoFrame {
  readonly columns: string[];
  readonly index: unknown[];
  readonly values: unknown[];
}

/** A table of up to `WHOLE` rows is shown whole, and of a longer one the first `HEAD`. */
const ROWS = { WHOLE: 50, HEAD: 20 };
const MOST_COLUMNS = 30;
const MOST_CHARACTERS = 100;

const hasMethods = (value: object, ...names: string[]): boolean =>
  names.every((name) => typeof Reflect.get(value, name) === "function");

// Both are known by their shape: a cell may have its own copy of Arquero, and Danfo.js is no dependency.
function asTable(value: object): Table | undefined {
  if (hasMethods(value, "numRows", "columnNames", "objects")) {
    const table = value as ArqueroTable;
    const columns = table.columnNames();
    const firstRows = (limit: number): unknown[][] =>
      table.objects({ limit }).map((row) => columns.map((name) => row[name]));
    return { rowCount: table.numRows(), columns, firstRows };
  }
  if (!hasMethods(value, "head", "iloc")) return undefined;
  const { columns, index, values } = value as DanfoFrame;
  if (![columns, index, values].every(Array.isArray)) return undefined;
  // A series has one value a row, and a data frame an array.
  const firstRows = (count: number): unknown[][] =>
    values.slice(0, count).map((row, i) => [index[i], row].flat());
  return { rowCount: values.length, columns, isIndexed: true, firstRows };
}

function cellText(value: unknown): string {
  if (typeof value === "number")
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));
  const text = typeof value === "string" ? value : inspect(value, { depth: 0, breakLength: Infinity });
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text;
}

const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The display of an Arquero table or of a Danfo.js data frame or series. */
export function tableBundle(value: object): MimeBundle | undefined {
  const table = asTable(value);
  if (!table) return undefined;
  const { rowCount, columns, isIndexed } = table;
  const rows = table.firstRows(rowCount > ROWS.WHOLE ? ROWS.HEAD : ROWS.WHOLE);
  const report = {
    title: `${counted(rowCount, "row")}, ${counted(columns.length, "column")}`,
    columns: [...(isIndexed ? [""] : []), ...columns.slice(0, MOST_COLUMNS).map(String)],
    rows: rows.map((row) => row.slice(0, MOST_COLUMNS + 1).map(cellText)),
    notes: [
      ...(rowCount > rows.length ? [`The first ${rows.length} rows are shown.`] : []),
      ...(columns.length > MOST_COLUMNS ? [`The first ${MOST_COLUMNS} columns are shown.`] : []),
    ],
  };
  return { "text/html": reportHtml(report), "text/plain": reportText(report) };
}
