import { checkNumber } from "../core/checks.js";
import { withReport, type Report } from "../core/display.js";
import { formatCount, formatLeafCount } from "../core/text.js";
import { partErrors, referenceOf, type Reference, type TrimErrors } from "../stats/distribution-gap.js";
import { firstOfEachLeaf } from "../tree/batches.js";
import { outputLabeller } from "../tree/labels.js";
import { tableFromParts, weightedOutput, type LeafTable } from "../tree/leaf-table.js";
import { listLeaves } from "../tree/listing.js";
import { sampleLeaves } from "../tree/sample.js";
import { samplingNotes, standardErrors } from "../tree/sampling-error.js";
import { isSummed, listed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices } from "../tree/types.js";
import { selectForward } from "./forward-selection.js";
import { chooseOutputs, type MatchedOutput, type OutputPattern } from "./outputs.js";
import { errorTable } from "./report.js";

export type RepresentativeErrors = TrimErrors & { readonly standardErrors?: TrimErrors };

export interface RepresentativeOptions {
  /** The most leaves to pick; the default is 50. */
  readonly count?: number;
  /** The outputs to report errors on but not to choose by, by name or pattern. The default is the others. */
  readonly check?: string | readonly string[];
  /** Of the leaves that are drawn from a tree too large to list; the default is 1. */
  readonly seed?: number;
}

/** A few leaves with new weights, and how well they stand for the full tree. */
export interface RepresentativeLeaves<C extends Choices = Choices, O extends string = string> {
  readonly leaves: number;
  readonly fullLeaves: number;
  /** The leaves, heaviest first, for any engine to run. */
  readonly list: readonly { readonly leaf: C; readonly weight: number }[];
  readonly outputs: Readonly<Record<O, RepresentativeErrors>>;
  /** The errors on the table's other outputs. */
  readonly otherOutputs: Readonly<Record<string, RepresentativeErrors>>;
  /** The same leaves as a table, to analyse or to `evaluate` with another model. */
  readonly table: LeafTable<C>;
  /** Of a tree too large to list, a sample. */
  readonly fullTable: LeafTable<C>;
  readonly notes: readonly string[];
}

const MOST_REPRESENTATIVES = 500;
/** Of a tree too large to list: the leaves to pick from, and as many fresh ones to measure against. */
const DRAWS = 2 ** 13;

function errorsOf(full: Reference, weightOf: ReadonlyMap<number, number>): TrimErrors {
  const positions = full.order.map((_, at) => at).filter((at) => weightOf.has(full.order[at]));
  const weights = Float64Array.from(positions, (at) => weightOf.get(full.order[at]) as number);
  return partErrors(full, { positions, weights }) as TrimErrors;
}

/** The errors of the leaves of `few`, which join the rows of `full` with no weight there. */
function measure(full: LeafTable, few: LeafTable, name: string): RepresentativeErrors {
  const { values, weights } = weightedOutput(full, name);
  const padded = (column: Float64Array, more: ArrayLike<number> = []): Float64Array => {
    const joined = new Float64Array(full.size + few.size);
    joined.set(column);
    joined.set(more, full.size);
    return joined;
  };
  const all = padded(values, few.outputs[name].values);
  const weightOf = new Map(Array.from(few.weights, (weight, i) => [full.size + i, weight]));
  const errorsUnder = (own: Float64Array): TrimErrors => errorsOf(referenceOf(all, padded(own)), weightOf);
  const spread = standardErrors(full, weights, (own) => {
    const { distance, mean, cv } = errorsUnder(own);
    return [distance, mean, cv];
  });
  return {
    ...errorsUnder(weights),
    ...(spread && { standardErrors: { distance: spread[0], mean: spread[1], cv: spread[2] } }),
  };
}

/** The picked rows of `pool`, heaviest first, with the outputs in `kept`. */
function pick<C extends Choices>(
  pool: LeafTable<C>,
  names: readonly string[],
  kept: readonly string[],
  count: number,
): LeafTable<C> {
  const columns = names.map((name) => weightedOutput(pool, name));
  const isEligible = new Uint8Array(pool.size);
  const sources = firstOfEachLeaf(pool);
  for (const { weights } of columns)
    weights.forEach((weight, row) => (isEligible[sources[row]] ||= +(weight > 0)));
  const references = columns.map(({ values, weights }) => referenceOf(values, weights));
  const picked = selectForward(references, isEligible, count);
  const weightOf = new Map(
    picked.rows.map((row, i) => [row, picked.weights[i]] as const).sort((a, b) => b[1] - a[1]),
  );
  const rows = Int32Array.from(weightOf.keys());
  const outputs = kept.map((name) => {
    const { weights, values, ...labels } = pool.outputs[name];
    return [name, { ...labels, values: Float64Array.from(rows, (row) => values[row]) }];
  });
  return tableFromParts({
    kind: "reweighted",
    tree: pool.tree,
    choices: pool.choices.map((column) => rows.map((row) => column[row])),
    weights: Float64Array.from(weightOf.values()),
    outputs: Object.fromEntries(outputs),
    notes: [
      "These leaves and weights keep the outputs' distributions, but not the levels' weights or indices.",
    ],
  });
}

/** Picks a few leaves and refits their weights, to keep the distributions of all the outputs, named as for `trim`. */
export function representativeLeaves<
  C extends Choices,
  O extends string,
  Chosen extends O | OutputPattern = O,
>(
  table: AnyLeafTable<C, O>,
  outputs?: Chosen | readonly Chosen[],
  { count = 50, check, seed = 1 }: RepresentativeOptions = {},
): RepresentativeLeaves<C, MatchedOutput<O, Chosen>> {
  const { chosen, others, notes } = chooseOutputs(table, outputs, check);
  checkNumber("count", count, { whole: true, atLeast: 1, atMost: MOST_REPRESENTATIVES });
  checkNumber("seed", seed, { whole: true });
  const [pool, full]: LeafTable<C>[] = [seed, seed + 1].map((own) =>
    isSummed(table) && !table.listable ? sampleLeaves(table, { size: DRAWS, seed: own }) : listed(table),
  );
  const few = pick(
    pool,
    chosen,
    isSummed(table) ? [...chosen, ...others] : Object.keys(table.outputs),
    count,
  );
  const errorsOn = (names: readonly string[]): Record<string, RepresentativeErrors> =>
    Object.fromEntries(names.map((name) => [name, measure(full, few, name)]));
  const fresh = `The leaves were picked from ${formatCount(DRAWS)} drawn ones, and measured against fresh ones.`;
  const result: RepresentativeLeaves<C> = {
    leaves: few.size,
    fullLeaves: full.sampling ? full.tree.leaves : full.size,
    list: listLeaves(few),
    outputs: errorsOn(chosen),
    otherOutputs: errorsOn(others),
    table: few,
    fullTable: full,
    notes: [...(pool === full ? [] : [fresh]), ...samplingNotes(full), ...notes],
  };
  return withReport(result, () => representativesReport(result, outputLabeller(table)));
}

function representativesReport(result: RepresentativeLeaves, labelOf: (name: string) => string): Report[] {
  const own = errorTable(
    `Representative leaves: ${result.leaves} of ${formatLeafCount(result.fullLeaves)}`,
    result.outputs,
    labelOf,
  );
  return [
    { ...own, notes: [...own.notes, ...result.notes] },
    errorTable("Outputs that they were not chosen on", result.otherOutputs, labelOf),
  ].filter(({ rows }) => rows.length > 0);
}
