import { InputError } from "../../core/errors.js";
import { ABSENT } from "../../tree/types.js";
import type { Cell } from "../table/grid.js";
import type { Table } from "../table/table.js";

/** A level as a file shows it: its branches in the order that they first appear, and each row's. */
export interface LevelColumn {
  readonly name: string;
  readonly branches: readonly string[];
  readonly choices: Int32Array;
}

/** An array of numbers that grows in blocks, so that growing never holds two copies of a table. */
export class Blocks<T extends Int32Array | Float64Array> {
  readonly #make: (length: number) => T;
  #blocks: T[] = [];
  #last: T;
  #used = 0;
  #length = 0;

  constructor(make: (length: number) => T) {
    this.#make = make;
    this.#last = make(0);
  }

  push(value: number): void {
    if (this.#used === this.#last.length) {
      this.#blocks.push((this.#last = this.#make(Math.min(1 << 16, this.#length + 16))));
      this.#used = 0;
    }
    this.#last[this.#used++] = value;
    this.#length++;
  }

  finish(): T {
    const all = this.#make(this.#length);
    let start = 0;
    for (const block of this.#blocks.splice(0)) {
      all.set(block.subarray(0, this.#length - start), start);
      start += block.length;
    }
    return all;
  }
}

export interface ScannedRows {
  readonly levels: LevelColumn[];
  readonly numbers: Float64Array[];
  /** Each one's row in the file. */
  readonly rows: Int32Array;
}

const CURE_FOR_WORDS =
  'Correct it; or, if the column is a level or a remark, name the right ones with the options "level" and "output".';

/** Reads the columns at `levels` as branches, and those at `numbers` as numbers, in one pass. */
export function scanRows(table: Table, levels: readonly number[], numbers: readonly number[]): ScannedRows {
  const coders = levels.map(() => branchCoder());
  const readers = numbers.map((position) => table.numberReader(position, undefined, CURE_FOR_WORDS));
  const choices = levels.map(() => new Blocks((length) => new Int32Array(length)));
  const values = numbers.map(() => new Blocks((length) => new Float64Array(length)));
  const rows = new Blocks((length) => new Int32Array(length));
  table.scan((cells, row) => {
    for (let i = 0; i < levels.length; i++) choices[i].push(coders[i].code(cells[levels[i]]));
    for (let i = 0; i < numbers.length; i++) values[i].push(readers[i](cells[numbers[i]], row));
    rows.push(row);
  });
  const scanned = {
    levels: levels.map((position, i) => ({
      name: table.columns[position],
      branches: coders[i].branches,
      choices: choices[i].finish(),
    })),
    numbers: values.map((column) => column.finish()),
    rows: rows.finish(),
  };
  if (scanned.rows.length === 0) throw new InputError(`${table.source} has no rows under its header.`);
  return scanned;
}

/** Numbers the branches of a level as they appear. A blank cell is ABSENT. */
export function branchCoder(): { branches: string[]; code(cell: Cell): number } {
  const branches: string[] = [];
  const codes = new Map<Cell, number>([
    ["", ABSENT],
    [NaN, ABSENT],
  ]);
  let lastCell: Cell = "";
  let lastCode = ABSENT;
  return {
    branches,
    code(cell) {
      if (cell === lastCell) return lastCode;
      let code = codes.get(cell);
      if (code === undefined) {
        const name = typeof cell === "number" ? numberName(cell) : cell.trim().normalize();
        code = codes.get(name) ?? branches.push(name) - 1;
        codes.set(name, code).set(cell, code);
      }
      lastCell = cell;
      return (lastCode = code);
    },
  };
}

/** A branch typed as 7.3 and stored in 32 bits is still "7.3". */
function numberName(value: number): string {
  const short = Number(value.toPrecision(6));
  return String(Math.fround(short) === value && !Number.isInteger(value) ? short : value);
}
