import { withReport, type Report } from "../core/display.js";
import { InputError, unknownName } from "../core/errors.js";
import { formatCount, formatNumber } from "../core/text.js";
import { sum } from "../stats/sum.js";
import { outputLabeller, shownLevels } from "./labels.js";
import { choicesAt, describeLeaf, enumerateLeaves, isConditional, type LeafRows } from "./leaves.js";
import { WEIGHT_TOLERANCE } from "./logic-tree.js";
import { ABSENT, type Choices, type LogicTree } from "./types.js";
import { isConstant } from "../stats/rounding.js";

/**
 * - `enumerated`: every leaf of a tree of independent levels once, in the tree's order, with product weights.
 * - `conditional`: the same for a tree in which a level depends on another, or is absent from some leaves.
 * - `sampled`: some leaves, perhaps repeated. Results carry a sampling error.
 * - `reweighted`: any leaves, with weights that are not the tree's, as after Bayes or a refit.
 */
export type LeafTableKind = "enumerated" | "conditional" | "sampled" | "reweighted";

/** One number for each leaf. */
export interface LeafTableOutput {
  readonly values: Float64Array;
  /** This output's own weights, where they differ from the table's. */
  readonly weights?: Float64Array;
  /** What a figure calls it; the default is its name. */
  readonly label?: string;
  readonly unit?: string;
  /** Set where the output is one point of a curve: loss at a return period of 250 years, say. */
  readonly point?: { readonly curve: string; readonly axis: string; readonly x: number };
}

export interface LeafSampling {
  /** How the rows were drawn; "unknown" when a file does not say. */
  readonly method: string;
  readonly seed?: number;
  /** The independent replicate that each row belongs to. Without it, the rows count as independent. */
  readonly replicates?: Int32Array;
}

/** A logic tree with one column of numbers for each output. Every analysis takes one. */
export interface LeafTable<C extends Choices = Choices, O extends string = string> extends LeafRows {
  readonly kind: LeafTableKind;
  readonly tree: LogicTree<C>;
  /** The number of rows. */
  readonly size: number;
  readonly outputs: Readonly<Record<O, LeafTableOutput>>;
  /** Set when the rows are a sample, also after they were reweighted. */
  readonly sampling?: LeafSampling;
  /** What was assumed or mended in making the table. */
  readonly notes: readonly string[];
}

export interface TableParts<C extends Choices, O extends string> extends LeafRows {
  readonly kind: LeafTableKind;
  readonly tree: LogicTree<C>;
  readonly outputs: Readonly<Record<O, LeafTableOutput>>;
  readonly sampling?: LeafSampling;
  readonly notes?: readonly string[];
}

/**
 * Checks the columns and makes the table. The caller vouches for `kind`: the rows of an enumerated or a
 * conditional table must be those of `enumerateLeaves`, which analyses rely on.
 */
export function tableFromParts<C extends Choices, O extends string>(
  parts: TableParts<C, O>,
): LeafTable<C, O> {
  const size = parts.weights.length;
  const leafIn = (row: number): string => describeLeaf(choicesAt(parts.tree, parts.choices, row));
  const checkLength = (what: string, column: Float64Array): void => {
    if (column.length !== size) {
      throw new InputError(
        `There are ${formatCount(column.length)} ${what} for ${formatCount(size)} leaves.`,
      );
    }
  };
  const checkWeights = (what: string, weights: Float64Array): void => {
    checkLength(what, weights);
    const row = weights.findIndex((weight) => !(weight >= 0));
    if (row >= 0) throw new InputError(`The ${what} hold ${weights[row]} at the leaf ${leafIn(row)}.`);
    const total = sum(weights);
    if (Math.abs(total - 1) > WEIGHT_TOLERANCE) {
      throw new InputError(`The ${what} sum to ${formatNumber(total, 7)}, not 1.`);
    }
  };

  checkWeights("leaf weights", parts.weights);
  for (const [name, { values, weights }] of Object.entries<LeafTableOutput>(parts.outputs)) {
    checkLength(`values of "${name}"`, values);
    if (weights) checkWeights(`weights of "${name}"`, weights);
    const row = values.findIndex((value) => !Number.isFinite(value));
    if (row >= 0) {
      throw new InputError(
        `Output "${name}" is ${values[row]} at the leaf ${leafIn(row)}. Every output must be a finite number.`,
      );
    }
  }
  return withTableReport({ ...parts, size, notes: parts.notes ?? [] });
}

/** Gives its display to a table that is known to be sound. */
export function withTableReport<C extends Choices, O extends string>(
  table: LeafTable<C, O>,
): LeafTable<C, O> {
  return withReport(table, () => tableReport(table));
}

/** The table of a whole tree, from outputs in the order of `enumerateLeaves`. */
export function completeTable<C extends Choices, O extends string>(
  tree: LogicTree<C>,
  outputs: Readonly<Record<O, LeafTableOutput>>,
  notes: readonly string[] = [],
): LeafTable<C, O> {
  const kind = isConditional(tree) ? "conditional" : "enumerated";
  return tableFromParts({ kind, tree, ...enumerateLeaves(tree), outputs, notes });
}

export function outputNames<O extends string>(table: Pick<LeafTable<Choices, O>, "outputs">): O[] {
  return Object.keys(table.outputs) as O[];
}

/** An output with the weights that apply to it, or an error that lists the table's outputs. */
export function weightedOutput(
  table: LeafTable,
  name: string,
): LeafTableOutput & { readonly weights: Float64Array } {
  if (!Object.hasOwn(table.outputs, name)) throw unknownName("output", name, outputNames(table));
  const output = table.outputs[name];
  const { values, weights = table.weights } = output;
  // No analysis must rank the levels by rounding.
  const common = isConstant(values, weights) ? values[weights.findIndex((weight) => weight > 0)] : undefined;
  return {
    ...output,
    ...(common !== undefined && { values: values.map((value, row) => (weights[row] > 0 ? common : value)) }),
    weights,
  };
}

const ROWS_SHOWN = 6;
const OUTPUTS_SHOWN = 8;

function tableReport(table: LeafTable): Report {
  const levels = shownLevels(table.tree.levels);
  const names = outputNames(table);
  const shown = names.slice(0, OUTPUTS_SHOWN);
  const rows = Array.from({ length: Math.min(table.size, ROWS_SHOWN) }, (_, row) => [
    ...levels.map(({ branches }, i) =>
      table.choices[i][row] === ABSENT ? "" : branches[table.choices[i][row]].name,
    ),
    table.weights[row],
    ...shown.map((name) => table.outputs[name].values[row]),
  ]);
  const notes = [...table.notes];
  if (shown.length < names.length) notes.unshift(`Showing ${shown.length} of ${names.length} outputs.`);
  if (rows.length < table.size) notes.unshift(`Showing the first ${rows.length} rows.`);
  return {
    title: `Leaf table (${table.kind}): ${formatCount(table.size)} leaves`,
    columns: [...levels.map(({ name }) => name), "weight", ...shown.map(outputLabeller(table))],
    rows,
    notes,
  };
}

/** The outputs that an analysis was asked for: one, several or, by default, all. */
export function chosenOutputs<O extends string>(
  table: Pick<LeafTable<Choices, O>, "tree" | "outputs">,
  names?: O | readonly O[],
): O[] {
  if (!table?.outputs || !table.tree) {
    throw new InputError("This needs a leaf table, such as `await evaluate(tree, model)` gives.");
  }
  const chosen = names === undefined ? outputNames(table) : [...new Set([names].flat() as O[])];
  if (chosen.length === 0) throw new InputError("Name at least one output.");
  for (const name of chosen)
    if (!Object.hasOwn(table.outputs, name)) throw unknownName("output", name, outputNames(table));
  return chosen;
}
