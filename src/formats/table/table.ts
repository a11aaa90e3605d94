import { checkNumber, isWithin, type Bounds } from "../../core/checks.js";
import { InputError, listNames } from "../../core/errors.js";
import { within } from "../files/read-input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { orderShownBy, parseDate } from "./dates.js";
import { isBlank, plainText, type Cell, type Grid, type RowVisitor } from "./grid.js";
import { findHeader, headerKey, keyWithoutUnit } from "./header.js";
import { markShownBy, parseNumber, type Convention, type DecimalMark } from "./numbers.js";
import { endsInTotals, startsWithOwnUnits } from "./margins.js";

/** How to read a table, where its file does not say. */
export interface TableFileOptions {
  /** The decimal mark, for a table in which "1,234" could be read both ways. */
  readonly decimal?: DecimalMark;
  /** The sheet of an Excel workbook. */
  readonly sheet?: string;
}

/** A column's name, or the names that it may go by. Case, spaces and underscores do not count. */
export type ColumnName = string | readonly string[];

/** A cell that says that it has no value. */
export const NOT_GIVEN = /^(|#?n\/?a|<na>|nan|null|none|-)$/i;

const ROWS_SAMPLED = 2000;

/** Typed access to the named columns of a grid. An `index` counts rows of data from 0. */
export class Table {
  readonly source: string;
  /** As typed, without the spaces around them. */
  readonly columns: readonly string[];
  /** The titles and comments above the header. */
  readonly preamble: readonly string[];
  readonly metadata?: string;
  readonly #notes: string[];
  readonly #grid: Grid;
  readonly #headerRow: number;
  readonly #decimal?: DecimalMark;
  readonly #positions = new Map<string, number[]>();
  readonly #read = new Set<number>();
  readonly #lacking = new Set<string>();
  #marks?: Set<DecimalMark | undefined>[];
  #loaded?: { cells: Cell[][]; rows: number[] };

  /** `expect` has names of columns that tell the header from a title above it. */
  constructor(grid: Grid, { decimal, expect = [] }: TableFileOptions & { expect?: readonly string[] } = {}) {
    if (decimal !== undefined && decimal !== "." && decimal !== ",") {
      throw new InputError(`The decimal mark must be "." or ",", but is ${JSON.stringify(decimal)}.`);
    }
    const { names, row, preamble, note } = findHeader(grid, expect);
    checkLimit(grid.source, "columns", names.length, LIMITS.columns);
    this.source = grid.source;
    this.columns = names;
    this.preamble = preamble;
    this.metadata = grid.metadata;
    this.#notes = [...(grid.notes ?? []), ...(note ? [note] : [])];
    this.#grid = grid;
    this.#headerRow = row;
    this.#decimal = decimal;
    names.map(headerKey).forEach((key, position) => {
      if (!this.#positions.get(key)?.push(position)) this.#positions.set(key, [position]);
    });
    names.forEach((name, position) => {
      const key = keyWithoutUnit(name);
      if (key && !this.#positions.has(key)) this.#positions.set(key, [position]);
    });
  }

  /** What was assumed or mended so far. */
  get notes(): readonly string[] {
    return this.#notes;
  }

  /** The number of rows of data. */
  get size(): number {
    return this.#load().rows.length;
  }

  has(name: ColumnName): boolean {
    return this.find(name) >= 0;
  }

  /** The position of a column, or -1. */
  find(name: ColumnName): number {
    for (const wanted of [name].flat()) {
      const alike = this.#positions.get(headerKey(wanted)) ?? [];
      const exact = alike.filter((position) => this.columns[position] === wanted);
      const matches = exact.length > 0 ? exact : alike;
      if (matches.length > 1) {
        throw new InputError(
          `${this.source} has ${matches.length} columns named "${wanted}". Rename all but one.`,
        );
      }
      if (matches.length === 1) return matches[0];
    }
    for (const wanted of [name].flat()) this.#lacking.add(wanted);
    return -1;
  }

  /** The names that were looked for in vain. */
  lacking(): string[] {
    return [...this.#lacking];
  }

  /** The named columns that hold something, and that nothing has read. */
  unread(): string[] {
    const names = this.columns.filter(
      (name, position) =>
        name !== "" && !this.#read.has(position) && !this.#load().cells[position].every(isBlank),
    );
    return [...new Set(names)];
  }

  /** The position of a column, or an error that lists the table's columns. */
  position(name: ColumnName, cure: string = "Add it, or rename one."): number {
    const position = this.find(name);
    if (position >= 0) return position;
    throw new InputError(
      `${this.source} has no column "${[name].flat()[0]}". Its columns are ${listNames(this.columns)}. ${cure}`,
    );
  }

  /** An error that names the file and the row of data at `index`. */
  error(index: number, message: string): InputError {
    return new InputError(`${this.place(index)}: ${message}`);
  }

  /** "leaves.csv, row 12". */
  place(index: number): string {
    return `${this.source}, row ${this.#load().rows[index]}`;
  }

  /** A column as typed, without the spaces around it. A blank cell is an error. */
  texts(name: ColumnName): string[] {
    const position = this.position(name);
    return this.optionalTexts(name).map((text, index) => {
      if (text === undefined) throw this.error(index, `${this.columns[position]} is blank. Fill it in.`);
      return text;
    });
  }

  /** As `texts`, with undefined for a blank cell, and for every cell if the column is missing. */
  optionalTexts(
    name: ColumnName,
    { isRead = true }: { readonly isRead?: boolean } = {},
  ): (string | undefined)[] {
    const { cells, rows } = this.#load();
    const position = this.find(name);
    if (isRead) this.#read.add(position);
    return rows.map((_, index) =>
      isBlank(cells[position]?.[index]) ? undefined : plainText(String(cells[position][index])),
    );
  }

  /** A column of finite numbers within `bounds`. A blank cell is an error. */
  numbers(name: ColumnName, bounds?: Bounds): Float64Array {
    const position = this.position(name);
    const read = this.numberReader(position, bounds);
    const { cells, rows } = this.#load();
    return Float64Array.from(cells[position], (cell, index) => read(cell, rows[index]));
  }

  /** As `numbers`, with undefined for a cell that is blank or "NA", and for every cell if the column is missing. */
  optionalNumbers(name: ColumnName, bounds?: Bounds): (number | undefined)[] {
    const position = this.find(name);
    const { cells, rows } = this.#load();
    if (position < 0) return rows.map(() => undefined);
    const read = this.numberReader(position, bounds);
    return cells[position].map((cell, index) =>
      NOT_GIVEN.test(String(cell).trim()) ? undefined : read(cell, rows[index]),
    );
  }

  /** A column of dates, as milliseconds from 1970 in UTC. `texts` may stand for its cells. */
  dates(name: ColumnName, texts: readonly string[] = this.texts(name)): Float64Array {
    const order = texts.map(orderShownBy).find(Boolean);
    return Float64Array.from(texts, (text, index) => {
      const date = parseDate(text, order);
      if (date !== "ambiguous" && !Number.isNaN(date)) return date;
      const fault = date === "ambiguous" ? "could have the day or the month first" : "is not a date";
      throw this.error(
        index,
        `${this.columns[this.position(name)]} "${text}" ${fault}. Write it as 2024-01-31.`,
      );
    });
  }

  /** Visits each row of data without keeping it: for tables too large to hold as text. */
  scan(visit: RowVisitor, lastRow?: number): void {
    const width = this.columns.length;
    this.#grid.scan((cells, row) => {
      if (row <= this.#headerRow || cells.every(isBlank)) return;
      const isComment = typeof cells[0] === "string" && /^#( |$)/.test(cells[0]) && this.#headerRow > 0;
      if (isComment && width > 1 && isBlank(cells[width - 1])) return;
      if (cells[0] === "```" && cells.slice(1).every(isBlank)) return;
      // Files that were joined end to end each bring their header.
      if (cells[0] === this.columns[0] && width > 1 && this.columns.every((name, i) => name === cells[i]))
        return;
      if (row > LIMITS.rows) checkLimit(this.source, "rows or more", row, LIMITS.rows);
      if (cells.length > width && !cells.slice(width).every(isBlank)) {
        throw new InputError(
          `${this.source}, row ${row} has ${cells.length} cells, and the header ${width}. ` +
            "Name every column, and put quotation marks around a cell that holds the delimiter.",
        );
      }
      visit(cells.length < width ? [...cells, ...Array<Cell>(width - cells.length).fill("")] : cells, row);
    }, lastRow);
  }

  /** Turns the cells that `scan` gives for one column into finite numbers. */
  numberReader(position: number, bounds?: Bounds, cure: string = ""): (cell: Cell, row: number) => number {
    const name = this.columns[position];
    this.#read.add(position);
    const convention = this.#convention(position);
    return (cell, row) => {
      const value = typeof cell === "number" ? cell : parseNumber(cell, convention);
      if (value === "ambiguous" || !Number.isFinite(value)) {
        throw new InputError(
          `${this.source}, row ${row}: ${name} ${numberFault(cell, value)} ${cure}`.trimEnd(),
        );
      }
      return bounds && !isWithin(value, bounds)
        ? within(`${this.source}, row ${row}`, () => checkNumber(name, value, bounds))
        : value;
    };
  }

  /** As `numberReader`, with NaN for a cell that holds no finite number, and "ambiguous" for one such as 1,234. */
  numberParser(position: number): (cell: Cell) => number | "ambiguous" {
    const convention = this.#convention(position);
    return (cell) => {
      const value = typeof cell === "number" ? cell : parseNumber(cell, convention);
      return value === "ambiguous" || Number.isFinite(value) ? value : NaN;
    };
  }

  /** A column's own cells settle its decimal mark, and failing that, the other columns do. */
  #convention(position: number): Convention {
    if (this.#decimal) return { withPoint: this.#decimal, withComma: this.#decimal };
    if (!this.#marks) {
      const marks = this.columns.map(() => new Set<DecimalMark | undefined>());
      this.scan((cells) => marks.forEach((seen, i) => seen.add(markShownBy(cells[i]))), ROWS_SAMPLED);
      this.#marks = marks;
    }
    const own = this.#marks[position];
    if (own.has(".") !== own.has(",")) {
      const mark = own.has(".") ? "." : ",";
      return { withPoint: mark, withComma: mark };
    }
    const hasCommas = this.#marks.some((seen) => seen.has(","));
    const hasPoints = this.#marks.some((seen) => seen.has("."));
    return {
      withPoint: hasCommas ? undefined : ".",
      withComma: hasCommas === hasPoints ? undefined : hasCommas ? "," : ".",
    };
  }

  #load(): { cells: Cell[][]; rows: number[] } {
    if (this.#loaded) return this.#loaded;
    const cells = this.columns.map((): Cell[] => []);
    const rows: number[] = [];
    this.scan((values, row) => {
      for (let i = 0; i < cells.length; i++) cells[i].push(values[i]);
      checkLimit(this.source, "cells or more", rows.push(row) * cells.length, LIMITS.cells);
    });
    const held = { names: this.columns, columns: cells, parsers: cells.map((_, i) => this.numberParser(i)) };
    const leaveOut = (index: number, what: string): void => {
      this.#notes.push(`Row ${rows[index]} of ${this.source} was left out, as it holds ${what}.`);
      for (const column of [...cells, rows]) column.splice(index, 1);
    };
    if (startsWithOwnUnits(held)) leaveOut(0, "units");
    if (cells.length > 0 && endsInTotals(held)) leaveOut(rows.length - 1, "totals");
    return (this.#loaded = { cells, rows });
  }
}

function numberFault(cell: Cell, value: number | "ambiguous"): string {
  if (isBlank(cell)) return "is blank. Give it a number.";
  const shown = JSON.stringify(String(cell).trim().slice(0, 60));
  if (value === "ambiguous") {
    return `${shown} could be a decimal or thousands. Remove the thousands marks, or set the option "decimal".`;
  }
  const isInfinite = !Number.isNaN(value) || /^"[+-]?(inf|infinity|nan)"$/i.test(shown);
  return `${shown} is not a ${isInfinite ? "finite " : ""}number.`;
}
