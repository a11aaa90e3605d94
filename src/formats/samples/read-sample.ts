import { checkOptions } from "../../core/checks.js";
import { InputError, listNames } from "../../core/errors.js";
import { matchesPattern } from "../../core/name-pattern.js";
import { formatCount, formatPercent } from "../../core/text.js";
import { withSampleReport, type GivenSample, type SampleColumn } from "../../sensitivity/given/sample.js";
import { sum } from "../../stats/sum.js";
import { ABSENT } from "../../tree/types.js";
import { checkedNumbers, indicesWhere, readColumns, valuesAt, type Column } from "../leaves/columns.js";
import { isLeafWeightName } from "../leaves/roles/names.js";
import { readTable } from "../table/read-table.js";
import type { Table, TableFileOptions } from "../table/table.js";
import { sampleRoles } from "./roles.js";

/** In the names of columns, `*` stands for any text. */
export interface ReadSampleOptions extends TableFileOptions {
  /** The default is every column but the outputs, the weights, ids, run times and remarks. */
  readonly inputs?: readonly string[];
  /** The default is those after the weights, those named as outputs are (`y`, `loss`), or the last. */
  readonly outputs?: readonly string[];
  /** The column of weights, if it is not named "weight". */
  readonly weight?: string;
  /** Leaves out the runs that lack an output, and reports their weight. */
  readonly skipFailed?: boolean;
}

/** Stands for a categorical input's blank cell. */
const BLANK = "(blank)";

function columnsNamed(
  table: Table,
  columns: readonly Column[],
  names?: readonly string[],
): Column[] | undefined {
  const positions = (names && [names].flat())?.flatMap((name) => {
    const matches = table.columns.filter((each) => matchesPattern(name, each));
    return (matches.length > 0 ? matches : [name]).map((each) => table.position(each, "Name one of them."));
  });
  return positions && [...new Set(positions)].map((position) => columns[position]);
}

/**
 * Reads runs of a model from a table with a row for each, in CSV, Excel, JSON, Parquet or Arrow, for
 * `sampleSensitivity`. A column of numbers is a continuous input, and one of text a categorical input.
 */
export async function readSample(path: string, options: ReadSampleOptions = {}): Promise<GivenSample> {
  checkOptions("readSample", options, ["inputs", "outputs", "weight", "skipFailed", "decimal", "sheet"]);
  const expect = [options.inputs ?? [], options.outputs ?? [], options.weight ?? []].flat();
  const table = await readTable(path, { ...options, expect });
  const { columns, rows } = readColumns(table);
  const weight =
    options.weight === undefined
      ? columns.find(
          (column) =>
            isLeafWeightName(column) && ![options.inputs, options.outputs].flat().includes(column.name),
        )
      : columns[table.position(options.weight)];
  const { inputs, outputs } = sampleRoles(table.source, columns, {
    inputs: columnsNamed(table, columns, options.inputs),
    outputs: columnsNamed(table, columns, options.outputs),
    weight,
  });
  const numbersOf = (column: Column, failed?: "skip" | "refuse"): Float64Array => {
    if (column.numbers) return checkedNumbers(table, column, rows, failed);
    throw new InputError(`${table.source}: "${column.name}" holds text, and must hold numbers.`);
  };
  const results = outputs.map((column) => numbersOf(column, options.skipFailed ? "skip" : "refuse"));
  const kept = indicesWhere(rows.length, (index) => results.every((values) => !Number.isNaN(values[index])));
  if (kept.length === 0) throw new InputError(`${table.source} has no run with all its outputs.`);
  const weights = weight && numbersOf(weight);
  const negative = weights?.findIndex((value) => value < 0) ?? -1;
  if (negative >= 0)
    throw new InputError(`${table.source}, row ${rows[negative]}: the weight is negative. Give 0 or more.`);
  const inputOf = (column: Column): SampleColumn => {
    if (column.numbers) return valuesAt(numbersOf(column), kept);
    const { branches = [], choices = [] } = column.level ?? {};
    return Array.from(kept, (index) => (choices[index] === ABSENT ? BLANK : branches[choices[index]]));
  };

  const list = (some: readonly Column[]): string => listNames(some.map(({ name }) => name));
  const unused = columns.filter((column) => ![...inputs, ...outputs, weight].includes(column));
  const lost = 1 - (weights ? sum(valuesAt(weights, kept)) / sum(weights) : kept.length / rows.length);
  const notes = [
    ...table.notes,
    `${table.source} is read as a plain sample of ${formatCount(kept.length)} runs, ` +
      `${weight ? `weighted by "${weight.name}"` : "of equal weight"}. Inputs: ${list(inputs)}. Outputs: ${list(outputs)}.` +
      (unused.length > 0 ? ` Not used: ${list(unused)}.` : "") +
      (options.inputs && options.outputs
        ? ""
        : ' To choose others, set "inputs" and "outputs" (--input, --output).'),
  ];
  if (kept.length < rows.length) {
    notes.push(
      `Runs left out as failed: ${formatCount(rows.length - kept.length)}, with ${formatPercent(lost, 2)} of the weight. ` +
        "The indices are those of the others.",
    );
  }
  return withSampleReport({
    inputs: Object.fromEntries(inputs.map((column) => [column.name, inputOf(column)])),
    outputs: Object.fromEntries(outputs.map(({ name }, i) => [name, valuesAt(results[i], kept)])),
    ...(weights && { weights: valuesAt(weights, kept) }),
    notes,
  });
}
