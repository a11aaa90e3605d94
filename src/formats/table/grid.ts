/** A cell as its file holds it. A blank one is "". */
export type Cell = string | number;

/** `row` counts from 1, as a spreadsheet does. */
export type RowVisitor = (cells: readonly Cell[], row: number) => void;

/** Rows of cells, whatever the file's format. Each format makes one, and one reader takes it from there. */
export interface Grid {
  readonly source: string;
  /** The column names, in a format that holds them apart from the rows. */
  readonly header?: readonly string[];
  /** What we wrote beside the cells, as JSON. */
  readonly metadata?: string;
  readonly notes?: readonly string[];
  /** Whether a first column of any text may be R's row names, which have no heading. Numbers always may. */
  readonly mayNameRows?: boolean;
  /** Visits the rows up to `lastRow`, or all. The visitor must not keep `cells`. */
  scan(visit: RowVisitor, lastRow?: number): void;
}

/** Named columns of equal length. */
export type Columns = readonly (readonly [name: string, values: ArrayLike<unknown>])[];

export function toCell(value: unknown): Cell {
  if (typeof value === "string" || typeof value === "number") return value;
  if (value === null || value === undefined) return "";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "invalid date" : value.toISOString();
  return typeof value === "object" ? "[a nested value]" : String(value);
}

export function gridOfColumns(source: string, columns: Columns, metadata?: string): Grid {
  const size = columns.reduce((most, [, values]) => Math.max(most, values.length), 0);
  return {
    source,
    header: columns.map(([name]) => name),
    metadata,
    scan(visit, lastRow = Infinity) {
      const cells: Cell[] = [];
      for (let row = 0; row < Math.min(size, lastRow); row++) {
        for (let i = 0; i < columns.length; i++) cells[i] = toCell(columns[i][1][row]);
        visit(cells, row + 1);
      }
    },
  };
}

/** Text as it looks: without the spaces around it, with plain spaces for no-break ones, and with no hidden signs. */
export function plainText(text: string): string {
  return text
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, "")
    .replace(/\p{Zs}/gu, " ")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .trim()
    .normalize();
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** The most frequent of `values`, the larger on a tie, and how often it occurs. */
export function commonest(values: readonly number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, count };
}

/** Where Parquet and Arrow files keep our metadata. */
export const METADATA_KEY = "quaketree";

/** What a Parquet or an Arrow file holds. */
export interface StoredColumns {
  readonly columns: Columns;
  readonly metadata?: string;
}
