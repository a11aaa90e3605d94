import { InputError } from "../../core/errors.js";
import { isObject, parseJson, type JsonObject } from "../files/json.js";
import type { Input } from "../files/read-input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { gridOfColumns, type Columns, type Grid } from "./grid.js";

export function jsonGrid(input: Input): Grid {
  const document = parseJson(input);
  if (!isObject(document) || typeof document.format !== "string") {
    return gridOfColumns(input.source, columnsOf(input.source, document));
  }
  const { columns, ...metadata } = document;
  return gridOfColumns(input.source, columnsOf(input.source, columns ?? []), JSON.stringify(metadata));
}

/** Our JSON: the metadata's keys, and the columns by name. */
export function jsonBytes(columns: Columns, metadata: string): Buffer {
  const lines = columns.map(
    ([name, values]) => `${JSON.stringify(name)}:${JSON.stringify(Array.from(values))}`,
  );
  return Buffer.from(`${metadata.slice(0, -1)},\n"columns":{\n${lines.join(",\n")}\n}}\n`);
}

interface ArqueroLike {
  columnNames(): string[];
  array(name: string): ArrayLike<unknown>;
}

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** The columns of an Arquero table, a Danfo.js frame, a list of records, named columns, or pandas's JSON. */
export function columnsOf(source: string, frame: unknown): Columns {
  if (Array.isArray(frame) && frame.every(isObject)) return recordColumns(source, frame.map(flattened));
  if (isObject(frame)) {
    if (typeof frame.columnNames === "function") {
      const table = frame as unknown as ArqueroLike;
      return table.columnNames().map((name) => [name, table.array(name)]);
    }
    const rows = frame.values ?? frame.data;
    if (Array.isArray(frame.columns) && Array.isArray(rows) && rows.every(Array.isArray)) {
      checkLimit(source, "cells", frame.columns.length * rows.length, LIMITS.cells);
      return frame.columns.map((name, i) => [String(name), rows.map((row) => row[i])]);
    }
    if (isObject(frame.schema) && frame.data) return columnsOf(source, frame.data);
    const entries = Object.entries(frame);
    if (entries.every(([, values]) => isList(values))) return ofEqualLength(source, entries as Columns);
    if (entries.every(([, values]) => isObject(values))) {
      // pandas's orient="index" has a row under each row number, where its default has a column under each name.
      const isRowNumber = (key: string): boolean => /^\d+$/.test(key);
      const rows = Object.values(frame) as JsonObject[];
      if (Object.keys(frame).every(isRowNumber) && !Object.keys(rows[0] ?? {}).every(isRowNumber))
        return recordColumns(source, rows);
      const labels = [...new Set(entries.flatMap(([, values]) => Object.keys(values as JsonObject)))];
      checkLimit(source, "cells", entries.length * labels.length, LIMITS.cells);
      return entries.map(([name, values]) => [name, labels.map((label) => own(values as JsonObject, label))]);
    }
  }
  throw new InputError(`${source} is not a table. Give a list of rows as objects, or an object of columns.`);
}

const own = (record: JsonObject, key: string): unknown =>
  Object.hasOwn(record, key) ? record[key] : undefined;

/** The fields of `{ choices: { gmm }, loss }` as those of one row, where their names do not clash. */
function flattened(record: JsonObject): JsonObject {
  const isNested = (value: unknown): value is JsonObject => isObject(value) && !(value instanceof Date);
  if (!Object.values(record).some(isNested)) return record;
  const fields = Object.entries(record).flatMap(([key, value]) =>
    isNested(value)
      ? Object.entries(value).map(([name, each]) => ({ name, within: key, each }))
      : [{ name: key, within: "", each: value }],
  );
  const names = fields.map(({ name }) => name);
  return Object.fromEntries(
    fields.map(({ name, within, each }) => [
      within && names.indexOf(name) !== names.lastIndexOf(name) ? `${within}.${name}` : name,
      each,
    ]),
  );
}

function recordColumns(source: string, records: readonly JsonObject[]): Columns {
  const names: string[] = [];
  const known = new Set<string>();
  for (const record of records) {
    const keys = Object.keys(record);
    // A key that the first rows lack goes where it stands in its own row: a level stays before the weight.
    keys.forEach((key, i) => {
      if (known.has(key)) return;
      checkLimit(source, "columns", known.add(key).size, LIMITS.columns);
      names.splice(i === 0 ? 0 : names.lastIndexOf(keys[i - 1]) + 1, 0, key);
    });
  }
  checkLimit(source, "cells", names.length * records.length, LIMITS.cells);
  return names.map((name) => [name, records.map((record) => own(record, name))]);
}

function ofEqualLength(source: string, columns: Columns): Columns {
  const odd = columns.find(([, values]) => values.length !== columns[0][1].length);
  if (!odd) return columns;
  throw new InputError(
    `${source}: column "${odd[0]}" has ${odd[1].length} values, and "${columns[0][0]}" ${columns[0][1].length}. ` +
      "Give every column a value for each row.",
  );
}
