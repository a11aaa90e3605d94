// Tells a plain Monte Carlo sample, whose inputs are continuous, from a table of leaves.
import { InputError, listNames } from "../../../core/errors.js";
import { commonest } from "../../table/grid.js";
import type { Table } from "../../table/table.js";
import { readColumns, type Column, type ReadColumns } from "../columns.js";
import { codingOf, determines, groupSizes, groupsOf, isCoded, isCounter } from "./groups.js";
import { isIdName, isLeafWeightName, isNumberName, isRemarkName, isRunRecordName } from "./names.js";

/** Fewer rows, or values, than these say too little. */
const LEAST_ROWS = 20;
const MANY_VALUES = 50;
/** Below this, a column of different numbers before the weights is one of branches. */
const LEAST_WEIGHTED_ROWS = 100;

/** What `readLeaves` throws for a table that `readSample` reads. */
export class PlainSampleError extends InputError {
  /** The columns of continuous numbers, outputs among them. */
  readonly continuous: readonly string[];

  constructor(source: string, continuous: readonly string[]) {
    super(
      `${source} is a plain Monte Carlo sample, and no table of leaves: ${listNames(continuous)} vary continuously, ` +
        "and no levels tell its rows apart. Read it with readSample, or give it to quaketree sensitivity. " +
        'If it does hold leaves, name their levels with the option "level".',
    );
    this.continuous = continuous;
  }
}

/** Many values, which do not recur evenly as a level's branches do. */
export function isContinuous(column: Column): boolean {
  if (!column.numbers) return false;
  if (!isCoded(column)) return true;
  const coding = codingOf(column);
  if (coding.count <= Math.min(coding.codes.length / 2, MANY_VALUES)) return false;
  const usual = commonest([...groupSizes(coding)]);
  return usual.value === 1 || usual.count < 0.8 * coding.count;
}

/** The continuous columns of a plain sample, or undefined for any other table. */
export function continuousColumns({ columns, rows }: ReadColumns, weight?: Column): string[] | undefined {
  const size = rows.length;
  if (size < LEAST_ROWS) return undefined;
  const isId = (column: Column): boolean =>
    isCounter(column) || (isIdName(column) && !column.numbers && column.level?.branches.length === size);
  const before = columns.filter(({ position }) => weight && position < weight.position);
  const used = columns.filter(
    (column) =>
      column !== weight && !isId(column) && ![isRunRecordName, isRemarkName].some((test) => test(column)),
  );
  const continuous = new Set(used.filter(isContinuous));
  const discrete = used.filter((column) => !continuous.has(column)).filter(isCoded);
  if (continuous.size < 2) return undefined;
  const groups = groupsOf(discrete, size);
  const free = [...continuous].filter((column) => !isNumberName(column) && !determines(groups, column));
  if (groups.count > 0.9 * size || free.length < 2) return undefined;
  // Before the weights, a lone column of numbers is a level with a branch for each row.
  const inputs = before.filter((column) => continuous.has(column)).length;
  const isMixed = inputs === 1 && groups.count > 1 && size >= LEAST_WEIGHTED_ROWS;
  if (before.length > 0 && inputs < 2 && !isMixed) return undefined;
  return [...continuous].map(({ name }) => name);
}

/**
 * If the table is a plain Monte Carlo sample, the names of its continuous columns, inputs and outputs alike.
 * Undefined if levels tell its rows apart. It takes one pass over the rows.
 */
export function plainSampleColumns(table: Table): string[] | undefined {
  if (table.metadata !== undefined) return undefined;
  const read = readColumns(table);
  return continuousColumns(read, read.columns.find(isLeafWeightName));
}
