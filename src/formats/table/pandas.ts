// What pandas records of a frame's index and headings, in Parquet and Feather files.
import { isObject } from "../files/json.js";
import type { Columns } from "./grid.js";

export const PANDAS_KEY = "pandas";

/** What pandas calls a level of an index that has no name. */
const UNNAMED = /^__index_level_(\d+)__$/;

function parsed(metadata: string | undefined): { index: unknown[]; headings: unknown[] } {
  let document: unknown;
  try {
    document = JSON.parse(metadata ?? "{}");
  } catch {
    // The columns are whole without it.
  }
  const list = (key: string): unknown[] =>
    isObject(document) && Array.isArray(document[key]) ? document[key] : [];
  return {
    index: list("index_columns"),
    headings: list("column_indexes").map((level) => isObject(level) && level.name),
  };
}

/** The columns as the frame shows them: its index first, and "('loss', '100')" as "loss:return_period=100". */
export function asInFrame(columns: Columns, metadata: string | undefined): Columns {
  const { index, headings } = parsed(metadata);
  const heading = (name: string): string => {
    const level = UNNAMED.exec(name)?.[1];
    if (level !== undefined) return `level_${level}`;
    if (headings.length < 2 || !/^\(.*\)$/.test(name)) return name;
    const parts = [...name.matchAll(/'([^']*)'|[^\s(),']+/g)].map(([whole, quoted]) => quoted ?? whole);
    return parts
      .flatMap((part, i) => (part === "" ? [] : headings[i] ? `${headings[i]}=${part}` : part))
      .join(":");
  };
  const place = (name: string): number => (index.includes(name) ? index.indexOf(name) : index.length);
  // A lone index of numbers without a name only labels the rows.
  const isRowLabel = ([name, values]: Columns[number]): boolean =>
    UNNAMED.test(name) && index.length < 2 && typeof values[0] !== "string";
  return columns
    .filter((column) => !isRowLabel(column))
    .sort(([a], [b]) => place(a) - place(b))
    .map(([name, values]) => [heading(name), values]);
}
