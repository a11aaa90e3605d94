// A table's columns before their roles are known: each as branches, as numbers, or as both.
import { InputError } from "../../core/errors.js";
import { ABSENT } from "../../tree/types.js";
import { isBlank, type Cell } from "../table/grid.js";
import type { Table } from "../table/table.js";
import { Blocks, branchCoder, type LevelColumn } from "./rows.js";

export interface Column {
  readonly name: string;
  readonly position: number;
  /** Its cells as branches, unless they are numbers too many to be a level's. */
  readonly level?: LevelColumn;
  /** Set if it mostly holds numbers. NaN stands for any other cell. */
  readonly numbers?: Float64Array;
  /** The cells that are neither a number nor blank, by their row in the file. */
  readonly words: ReadonlyMap<number, Cell>;
}

export interface ReadColumns {
  readonly columns: readonly Column[];
  /** Each row's number in the file. */
  readonly rows: Int32Array;
}

/** The positions of the columns whose form is known. Those in `unused` are not read. */
export interface KnownColumns {
  readonly levels?: ReadonlySet<number>;
  readonly numbers?: ReadonlySet<number>;
  readonly unused?: ReadonlySet<number>;
}

const ROWS_SAMPLED = 2000;
const FAR_COLUMN = 200;
/** Of a column of numbers, and of all such columns together. */
const MOST_BRANCHES = 5000;
const MOST_BRANCHES_IN_ALL = 200_000;

/** What programs and people write where a run gave no number. */
export const NO_RESULT =
  /^(|[-–—.?]+|<?n\.?\/?a\.?>?|[+-]?(nan|inf|infinity)|null|none|missing|#.*|\*+|err(or)?\b.*|fail.*|crash.*|time[d ]*out)$/i;

/** Whether each column holds more numbers than words, going by its first rows. */
function holdNumbers(table: Table, positions: readonly number[]): boolean[] {
  const parsers = positions.map((position) => table.numberParser(position));
  const lead = new Int32Array(positions.length);

  table.scan(
    (cells) =>
      positions.forEach((position, i) => {
        if (!Number.isNaN(parsers[i](cells[position]))) {
          lead[i]++;
        } else if (!NO_RESULT.test(String(cells[position]).trim())) lead[i]--;
      }),
    Math.max(220, Math.min(ROWS_SAMPLED, MOST_BRANCHES_IN_ALL / positions.length)),
  );
  return positions.map((_, i) => lead[i] >= 0);
}

/** Reads every column in one pass. */
export function readColumns(table: Table, known: KnownColumns = {}): ReadColumns {
  const positions = [...table.columns.keys()].filter((position) => !known.unused?.has(position));
  const isNumeric = holdNumbers(table, positions);
  const most = Math.max(20, Math.min(MOST_BRANCHES, MOST_BRANCHES_IN_ALL / positions.length));
  const readers = positions.map((position, i) => {
    const isNumbers = known.numbers?.has(position);
    // Far to the right of a table that starts with its levels, numbers are outputs, and coding them takes long.
    const isFar = isNumeric[i] && position > FAR_COLUMN && !!known.levels?.size;
    const isCoded = !(isNumbers || isFar) || known.levels?.has(position);
    return {
      position,
      most: known.levels?.has(position) || !isNumeric[i] ? Infinity : most,
      coder: isCoded ? branchCoder() : undefined,
      choices: isCoded ? new Blocks((length) => new Int32Array(length)) : undefined,
      parse: isNumbers || isNumeric[i] ? table.numberParser(position) : undefined,
      values: new Blocks((length) => new Float64Array(length)),
      /** Each branch's number, so that a cell seen before is not parsed again. */
      parsed: [] as number[],
      words: new Map<number, Cell>(),
    };
  });
  const rows = new Blocks((length) => new Int32Array(length));
  table.scan((cells, row) => {
    for (const reader of readers) {
      const cell = cells[reader.position];
      let code = ABSENT;
      if (reader.coder) {
        reader.choices?.push((code = reader.coder.code(cell)));
        if (code >= reader.most) reader.coder = reader.choices = undefined;
      }
      if (!reader.parse) continue;
      let value = code === ABSENT ? undefined : reader.parsed[code];
      if (value === undefined) {
        const parsed = reader.parse(cell);
        value = parsed === "ambiguous" ? NaN : parsed;
        if (code !== ABSENT && typeof cell === "string") reader.parsed[code] = value;
      }
      if (Number.isNaN(value) && !isBlank(cell)) reader.words.set(row, cell);
      reader.values.push(value);
    }
    rows.push(row);
  });
  const columns = readers.map(({ position, coder, choices, parse, values, words }): Column => {
    const name = table.columns[position];
    const level = coder && choices && { name, branches: coder.branches, choices: choices.finish() };
    return { name, position, level, numbers: parse && values.finish(), words };
  });
  const read = { columns, rows: rows.finish() };
  if (read.rows.length === 0) throw new InputError(`${table.source} has no rows under its header.`);
  return read;
}

/** Ends the message of an error that a failed run would cause. */
export const SKIP_FAILED =
  'To leave out the leaves whose runs failed, set the option "skipFailed" (--skip-failed).';

/** A column's numbers, or an error at its first other cell. `failed` says what to do if that may be a failed run. */
export function checkedNumbers(
  table: Table,
  { numbers, words, position }: Column,
  rows: Int32Array,
  failed?: "skip" | "refuse",
): Float64Array {
  const values = numbers as Float64Array;
  const parse = table.numberParser(position);
  for (let index = 0; index < values.length; index++) {
    if (!Number.isNaN(values[index])) continue;
    const cell = words.get(rows[index]) ?? "";
    const isAmbiguous = parse(cell) === "ambiguous";
    if (failed !== "skip" || isAmbiguous)
      table.numberReader(position, undefined, failed && !isAmbiguous ? SKIP_FAILED : "")(cell, rows[index]);
  }
  return values;
}

/** A level at some of its rows, without the branches that only the others had. */
export function levelAt({ name, branches, choices }: LevelColumn, kept: Int32Array): LevelColumn {
  const names: string[] = [];
  const codes = new Int32Array(branches.length).fill(ABSENT);
  const recoded = kept.map((index) => {
    const branch = choices[index];
    if (branch === ABSENT) return ABSENT;
    if (codes[branch] === ABSENT) codes[branch] = names.push(branches[branch]) - 1;
    return codes[branch];
  });
  return { name, branches: names, choices: recoded };
}

export function valuesAt(values: Float64Array, kept: Int32Array): Float64Array {
  return new Float64Array(kept.length).map((_, i) => values[kept[i]]);
}

/** The indices below `size` that pass `test`. */
export function indicesWhere(size: number, test: (index: number) => boolean): Int32Array {
  return new Int32Array(size).map((_, index) => index).filter(test);
}
