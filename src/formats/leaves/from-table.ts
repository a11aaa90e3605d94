import { InputError, listNames, unknownName } from "../../core/errors.js";
import { matchesPattern } from "../../core/name-pattern.js";
import type { LeafTable, LeafTableKind, LeafTableOutput } from "../../tree/leaf-table.js";
import type { LogicTree } from "../../tree/types.js";
import { within } from "../files/read-input.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { Table, TableFileOptions } from "../table/table.js";
import { assembleLeaves } from "./assemble.js";
import { scanRows } from "./rows.js";
import { KINDS, stampOf, type LeafStamp } from "./stamp.js";
import { PlainSampleError, plainSampleColumns } from "./roles/plain-sample.js";

export const WEIGHT_NAMES = ["weight", "weights", "weight (%)", "weight %"];

/** Names the columns of a table that is not laid out as levels, then `weight`, then outputs. */
export interface LeafColumnOptions extends TableFileOptions {
  /** The level columns. The default is those before the weight. */
  readonly levels?: readonly string[];
  /** The weight column. The default is "weight". */
  readonly weight?: string;
  /** The outputs to read; * stands for any text. The default is all. */
  readonly outputs?: readonly string[];
  /** What the rows are. The default is every leaf once. */
  readonly kind?: LeafTableKind;
  /** The tree that the rows are leaves of. The default is to infer it from them. */
  readonly tree?: LogicTree;
}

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
  const continuous = options.tree || options.levels ? undefined : plainSampleColumns(table);
  if (continuous) throw new PlainSampleError(table.source, continuous);
  const extras = extraColumns(stamp).map((name) => table.position(name));
  const { levels, weight, outputs } = layoutOf(table, options, extras);
  const positions = [...outputs, ...weight, ...extras];
  const scanned = scanRows(table, levels, positions);
  const numbers = new Map(positions.map((position, i) => [table.columns[position], scanned.numbers[i]]));
  const described = new Map(stamp?.outputs.map(({ name, ...description }) => [name, description]));
  const outputAt = (position: number): [string, LeafTableOutput] => {
    const name = table.columns[position];
    const { weights, ...description } = described.get(name) ?? {};
    return [
      name,
      {
        values: numbers.get(name) as Float64Array,
        ...description,
        ...(weights && { weights: numbers.get(weights) }),
      },
    ];
  };
  const { replicates: replicateColumn = "", ...sampling } = stamp?.sampling ?? { method: "unknown" };
  const replicates = numbers.get(replicateColumn);
  const listing = {
    levels: scanned.levels,
    weights: weight.length > 0 ? scanned.numbers[outputs.length] : undefined,
    outputs: outputs.map(outputAt),
    nameRow: (index: number) => `row ${scanned.rows[index]}`,
    tree: options.tree,
    kind: options.kind,
    sampling: stamp?.sampling && {
      ...sampling,
      ...(replicates && { replicates: Int32Array.from(replicates) }),
    },
    notes: [...(stamp?.notes ?? []), ...table.notes],
  };
  return within(table.source, () => assembleLeaves(listing));
}

/** The columns of numbers that are no outputs: their own weights, and the replicates. */
function extraColumns(stamp: LeafStamp | undefined): string[] {
  const names = [...(stamp?.outputs.map(({ weights }) => weights) ?? []), stamp?.sampling?.replicates];
  return [...new Set(names.filter((name) => name !== undefined))];
}

/** The positions of the columns. There is one weight column, or none. */
function layoutOf(
  table: Table,
  options: LeafColumnOptions,
  extras: readonly number[],
): Record<"levels" | "weight" | "outputs", number[]> {
  const { source, columns } = table;
  const levelNames = options.tree?.levels.map(({ name }) => name) ?? options.levels;
  const canDoWithout = !options.weight && (options.tree || (options.kind === "sampled" && levelNames));
  const weight = canDoWithout
    ? table.find(WEIGHT_NAMES)
    : table.position(options.weight ?? WEIGHT_NAMES, 'Name the column of weights with the option "weight".');
  // A first column without a name is the row numbers that pandas and R write.
  const free = [...columns.keys()].filter(
    (position) => (position > 0 || columns[0] !== "") && position !== weight && !extras.includes(position),
  );
  const named = new Set(options.outputs?.map((name) => table.find(name)));
  const levels =
    levelNames?.map((name) => table.position(name, "Each level needs a column.")) ??
    free.filter((position) => position < weight && !named.has(position));
  const available = free.filter((position) => !levels.includes(position));
  const chosen = options.outputs?.flatMap((name) => {
    const matches = table.has(name)
      ? [table.find(name)]
      : available.filter((position) => matchesPattern(name, columns[position]));
    if (matches.length > 0) return matches;
    return within(source, () => {
      throw unknownName(
        "output",
        name,
        available.map((position) => columns[position]),
      );
    });
  });
  const outputs = [...new Set(chosen ?? available)];

  if (levels.length === 0) {
    throw new InputError(
      `${source} has no level columns before its weights. Name each with the option "level".`,
    );
  }
  if (outputs.length === 0 && !chosen) {
    throw new InputError(
      `${source} has no output columns after its weights. Name them among ${listNames(columns)} with the option "output".`,
    );
  }
  checkLimit(source, "levels", levels.length, LIMITS.levels);
  const weights = weight < 0 ? [] : [weight];
  const seen = new Set<string>();
  for (const position of [...levels, ...weights, ...outputs]) {
    const name = columns[position];
    if (name === "")
      throw new InputError(`${source}: column ${position + 1} has no name. Name it, or remove it.`);
    if (seen.has(name))
      throw new InputError(
        `${source}: "${name}" stands twice among the levels, weight and outputs. Rename one.`,
      );
    seen.add(name);
  }
  return { levels, weight: weights, outputs };
}
