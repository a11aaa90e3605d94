import { ABSENT } from "../../tree/types.js";
import { plainText, type Cell } from "../table/grid.js";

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

/** What two spellings of one branch share: "7" and "7.0", "Rock" and "rock", or 7.3 and 7.300000000000001. */
export function branchKey(typed: string): string {
  const name = plainText(typed);
  const value = /^[+-]?(\d+[.,]?\d*|\.\d+)(e[+-]?\d+)?$/i.test(name) ? Number(name.replace(",", ".")) : NaN;
  if (Number.isNaN(value)) return name.replace(/\s+/g, " ").toLowerCase();
  const short = Number(value.toPrecision(6));
  return String(
    Number.isInteger(value) ? value : Math.fround(short) === value ? short : Number(value.toPrecision(12)),
  );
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
