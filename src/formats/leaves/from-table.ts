import { InputError, listNames, unknownName } from "../../core/errors.js";
import { matchesPattern } from "../../core/name-pattern.js";
import { formatNumber } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import type { LeafTable, LeafTableKind, LeafTableOutput } from "../../tree/leaf-table.js";
import type { LogicTree } from "../../tree/types.js";
import { within } from "../files/read-input.js";
import { checkLimit, LIMITS } from "../limits.js";
import { headerKey } from "../table/header.js";
import type { Table, TableFileOptions } from "../table/table.js";
import { intendedTotal } from "../weights.js";
import { assembleLeaves, type ListedLeaves } from "./assemble.js";
import { checkedNumbers, indicesWhere, readColumns, type Column, type ReadColumns } from "./columns.js";
import { flagPlaceholders } from "./failed-runs.js";
import { widened } from "./long-format.js";
import { roleNotes } from "./roles/describe.js";
import { isLeafWeightName, isNumberName, WEIGHT_NAMES } from "./roles/names.js";
import { continuousColumns, PlainSampleError } from "./roles/plain-sample.js";
import { findRoles, type Roles } from "./roles/roles.js";
import { rowsAt, withoutStrayRows } from "./roles/stray-rows.js";
import { KINDS, stampOf, type LeafStamp } from "./stamp.js";
import { UNNAMED_CURVE } from "./motions.js";
import type { KnownRoles } from "./roles/choose-levels.js";

export { WEIGHT_NAMES };

/** Says what a table's columns and rows are, where its cells do not show it. */
export interface LeafColumnOptions extends TableFileOptions {
  /** The level columns. The default is those that tell the rows apart. */
  readonly levels?: readonly string[];
  /** The weight column. The default is "weight", or the one that sums to 1. */
  readonly weight?: string;
  /** The outputs to read; * stands for any text. The default is all. */
  readonly outputs?: readonly string[];
  /** What the rows are. The default is every leaf once. */
  readonly kind?: LeafTableKind;
  /** The tree that the rows are leaves of. The default is to infer it from them. */
  readonly tree?: LogicTree;
  /** Leaves out the leaves that have no row, or no number for an output, and notes the weight that they had. */
  readonly skipFailed?: boolean;
}

export const LEAF_COLUMN_OPTIONS = [
  "levels",
  "weight",
  "outputs",
  "kind",
  "tree",
  "skipFailed",
  "decimal",
  "sheet",
];

export function leavesFromTable(table: Table, given: LeafColumnOptions): LeafTable {
  if (given.kind !== undefined && !KINDS.includes(given.kind))
    throw unknownName("kind of table", given.kind, KINDS);
  const stamp = stampOf(table);
  const options = {
    ...given,
    tree: given.tree ?? (given.levels ? undefined : stamp?.tree),
    kind: given.kind ?? stamp?.kind,
    weight: given.weight ?? stamp?.weight,
  };
  const notes = [...(stamp?.notes ?? []), ...table.notes];
  const known = knownRoles(table, options, stamp);
  const extras = extraColumns(stamp).map((name) => table.position(name));
  const all = readNeeded(table, known, extras, options, stamp);
  return within(table.source, () => {
    checkHeaded(all.columns);
    let read = stamp ? all : withoutStrayRows(all, notes);
    const weight = read.columns.find(({ position }) => position === (known.weight ?? known.headed));
    // A run that failed may have left no weight either, and then counts as a leaf without a row.
    if (options.skipFailed && weight?.numbers?.includes(NaN)) {
      const isWeighed = (row: number): boolean =>
        !Number.isNaN(weight.numbers?.[row]) ||
        read.columns.every(({ numbers }) => numbers === weight.numbers || !Number.isNaN(numbers?.[row]));
      read = rowsAt(read, indicesWhere(read.rows.length, isWeighed));
    }
    const { rows } = read;
    const columns = read.columns.filter(({ position }) => !extras.includes(position));
    const continuous =
      !known.levels && continuousColumns({ columns, rows }, weight ?? columns.find(isLeafWeightName));
    if (continuous) throw new PlainSampleError(table.source, continuous);
    const roles = findRoles({ columns, rows }, known, notes);
    notes.push(...roleNotes(roles, options));
    const isLong = roles.keys.length > 0;
    const outputs = isLong ? roles.outputs : chosenColumns(table, roles, options.outputs, stamp);
    checkRoles(roles, outputs, options);
    const listed = listLeaves(table, read, { ...roles, outputs }, options, stamp, notes);
    return assembleLeaves(
      isLong ? chosenOutputs(widened(listed, roles.levels, roles.keys), options.outputs) : listed,
    );
  });
}

/** Refuses a table whose first row is one of data. */
function checkHeaded(columns: readonly Column[]): void {
  const isData = (column: Column): boolean =>
    isNumberName(column) || !!column.level?.branches.includes(column.name);
  if (columns.length > 1 && columns.every(isData))
    throw new InputError("Its first row is one of data. Add a row above it that names the columns.");
}

/** The columns of numbers that are no outputs: their own weights, and the replicates. */
function extraColumns(stamp: LeafStamp | undefined): string[] {
  const names = [...(stamp?.outputs.map(({ weights }) => weights) ?? []), stamp?.sampling?.replicates];
  return [...new Set(names.filter((name) => name !== undefined))];
}

function knownRoles(table: Table, options: LeafColumnOptions, stamp: LeafStamp | undefined): KnownRoles {
  const { tree, weight, kind } = options;
  const levelNames = tree?.levels.map(({ name }) => name) ?? options.levels;
  const levels = levelNames?.map((name) => table.position(name, "Each level needs a column."));
  const headed = [...table.columns.keys()].filter((position) =>
    WEIGHT_NAMES.some((name) => headerKey(name) === headerKey(table.columns[position])),
  );
  const rank = (position: number): number =>
    WEIGHT_NAMES.findIndex((name) => headerKey(name) === headerKey(table.columns[position]));
  const [first, second] = headed
    .filter((position) => !levels?.includes(position))
    .sort((a, b) => rank(a) - rank(b));
  const outputs = [...(options.outputs ?? []), ...(stamp?.outputs.map(({ name }) => name) ?? [])];
  return {
    levels,
    weight: weight
      ? table.position(weight, 'Name the column of weights with the option "weight".')
      : undefined,
    headed: weight || (second !== undefined && rank(first) === rank(second)) ? undefined : first,
    outputs: new Set(outputs.map((name) => table.find(name)).filter((position) => position >= 0)),
    kind,
    hasTree: tree !== undefined,
  };
}

function readNeeded(
  table: Table,
  known: KnownRoles,
  extras: readonly number[],
  { outputs }: LeafColumnOptions,
  stamp: LeafStamp | undefined,
): ReadColumns {
  const positions = [...table.columns.keys()];
  const weight = known.weight ?? known.headed;
  const levels = new Set(known.levels ?? positions.filter((position) => position < (weight ?? 0)));
  const numbers = new Set([...known.outputs, ...extras, ...(weight === undefined ? [] : [weight])]);
  const wanted = new Set(outputs?.map((name) => table.find(name)));
  const patterns = outputs?.filter((name) => !table.has(name));
  const isUnwanted = (position: number): boolean =>
    !!stamp &&
    !!patterns &&
    known.outputs.has(position) &&
    !wanted.has(position) &&
    !patterns.some((pattern) => matchesPattern(pattern, table.columns[position]));
  const unused = new Set(positions.filter(isUnwanted));
  // A first column without a name is the row numbers that pandas and R write, unless nothing else names the rows.
  if (table.columns[0] === "" && weight !== 1 && !known.levels?.includes(0)) unused.add(0);
  return readColumns(table, { levels, numbers, unused });
}

/** The outputs that `names` pick. A pattern may also pick a column that would be ignored, if no other matches. */
function chosenColumns(
  table: Table,
  { outputs, ignored }: Roles,
  names: readonly string[] | undefined,
  stamp?: LeafStamp,
): readonly Column[] {
  const byPosition = new Map(outputs.map((column) => [column.position, column]));
  const chosen = names?.flatMap((name) => {
    if (table.has(name)) {
      const column = byPosition.get(table.find(name));
      if (column) return [column];
      throw new InputError(`"${name}" stands twice among the levels, weight and outputs. Rename one.`);
    }
    const matches = [outputs, [...ignored.keys()].filter(({ numbers }) => numbers)]
      .map((columns) => columns.filter((column) => matchesPattern(name, column.name)))
      .find((columns) => columns.length > 0);
    if (matches) return matches;
    throw unknownName(
      "output",
      name,
      stamp?.outputs.map((output) => output.name) ?? outputs.map((column) => column.name),
    );
  });
  return [...new Set(chosen ?? outputs)];
}

/** In long format, an output is picked by its own name or by its column's. */
function chosenOutputs(listed: ListedLeaves, patterns: readonly string[] | undefined): ListedLeaves {
  const outputs = patterns?.flatMap((pattern) => {
    const matches = listed.outputs.filter(
      ([name]) => matchesPattern(pattern, name) || matchesPattern(`${pattern}:*`, name),
    );
    if (matches.length > 0) return matches;
    throw unknownName(
      "output",
      pattern,
      listed.outputs.map(([name]) => name),
    );
  });
  return { ...listed, outputs: outputs ?? listed.outputs };
}

function checkRoles(
  { levels, column, ignored }: Roles,
  outputs: readonly Column[],
  options: LeafColumnOptions,
): void {
  if (outputs.length === 0 && !options.outputs) {
    const names = listNames([...levels, ...ignored.keys()].map(({ name }) => name));
    throw new InputError(`It has no output columns. Name them among ${names} with the option "output".`);
  }
  checkLimit("The table", "levels", levels.length, LIMITS.levels);
  const seen = new Set<string>();
  for (const { name, position } of [...levels, ...(column ? [column] : []), ...outputs]) {
    if (name === "") throw new InputError(`column ${position + 1} has no name. Name it, or remove it.`);
    if (seen.has(name))
      throw new InputError(`"${name}" stands twice among the levels, weight and outputs. Rename one.`);
    seen.add(name);
  }
}

function listLeaves(
  table: Table,
  { columns, rows }: ReadColumns,
  roles: Roles,
  { tree, kind, skipFailed }: LeafColumnOptions,
  stamp: LeafStamp | undefined,
  notes: string[],
): ListedLeaves {
  const extra = (name: string): Float64Array =>
    checkedNumbers(table, columns.find(({ position }) => position === table.position(name)) as Column, rows);
  const extras = new Map(extraColumns(stamp).map((name) => [name, extra(name)]));
  const described = new Map(stamp?.outputs.map(({ name, ...description }) => [name, description]));
  const isOpenSha = !!roles.column && roles.column.name === "Branch Weight";
  const isCurve = isOpenSha && roles.outputs.length > 1 && roles.outputs.every(isNumberName);
  const outputs = roles.outputs.map((column): [string, LeafTableOutput] => {
    const { weights, ...description } = described.get(column.name) ?? {};
    const values = checkedNumbers(table, column, rows, skipFailed ? "skip" : "refuse");
    if (!stamp) flagPlaceholders(column.name, values, skipFailed, notes);
    const point = isCurve && { point: { curve: UNNAMED_CURVE, axis: "x", x: Number(column.name) } };
    return [
      column.name,
      { values, ...point, ...description, ...(weights && { weights: extras.get(weights) }) },
    ];
  });
  let weights = roles.column ? checkedNumbers(table, roles.column, rows) : roles.products;
  // OpenSHA writes the weights of the branches that it was given, whatever they sum to.
  if (
    weights &&
    isOpenSha &&
    roles.keys.length === 0 &&
    !skipFailed &&
    !intendedTotal(weights) &&
    sum(weights) > 0
  ) {
    const total = sum(weights);
    weights = weights.map((weight) => weight / total);
    notes.push(`OpenSHA's branch weights sum to ${formatNumber(total, 7)}, and were renormalised.`);
  }
  const { replicates: replicateColumn = "", ...sampling } = stamp?.sampling ?? { method: "unknown" };
  const replicates = extras.get(replicateColumn);
  return {
    levels: roles.levels.map(({ level }) => level),
    weights,
    outputs,
    nameRow: (index) => `row ${rows[index]}`,
    tree,
    kind,
    skipFailed,
    sampling: stamp?.sampling && {
      ...sampling,
      ...(replicates && { replicates: Int32Array.from(replicates) }),
    },
    notes,
  };
}
