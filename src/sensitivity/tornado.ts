import { withReport, type Report } from "../core/display.js";
import { InputError, unknownName } from "../core/errors.js";
import { multipleFor } from "../core/multiples.js";
import { formatNumber } from "../core/text.js";
import { weightedMoments } from "../stats/weighted.js";
import { labeller, labelsOf, type Labelled } from "../tree/labels.js";
import { chosenOutputs, weightedOutput, type LeafTable } from "../tree/leaf-table.js";
import { choicesAt, describeLeaf } from "../tree/leaves.js";
import { plusMinus, samplingNotes } from "../tree/sampling-error.js";
import { checkDrawing, type DrawingOptions } from "../tree/sum/drawn-statistics.js";
import { rowEvaluator } from "../tree/sum/rows.js";
import { isSummed, listed, type AnyLeafTable, type SummedTable } from "../tree/sum/summed-table.js";
import type { Choices, LevelName, LogicTree } from "../tree/types.js";
import { byLevel } from "./by-level.js";
import { leadingRows, restNote } from "./leading-rows.js";
import { NOT_APPLICABLE, outcomesOf } from "./outcomes.js";
import { branchMeans } from "./sum/findings.js";
import { tornadoPaths } from "./tornado-leaves.js";
import type { WithStandardErrors } from "./types.js";
import { isConstant } from "../stats/rounding.js";

export interface TornadoOptions<C extends Choices = Choices> extends DrawingOptions {
  /**
   * "leaf" varies one level at a time from a baseline leaf; "mean" takes the mean of each branch's leaves.
   * The default is "leaf", unless the table is a sample or lacks those leaves.
   */
  readonly around?: "leaf" | "mean";
  /** The baseline's branches; the default at each level is the heaviest. */
  readonly baseline?: Partial<C>;
}

export interface TornadoBarEnd {
  readonly branch: string;
  readonly value: number;
}

export type TornadoBar = WithStandardErrors<{ readonly swing: number }> & {
  readonly low: TornadoBarEnd;
  readonly high: TornadoBarEnd;
};

/** How far each level alone moves an output. */
export interface Tornado<L extends string = string> extends Labelled {
  readonly output: string;
  readonly label: string;
  readonly unit?: string;
  /** The baseline leaf, unless the bars are around the mean. */
  readonly baseline?: Choices;
  /** The output at the baseline leaf, or its mean. */
  readonly centre: number;
  readonly levels: Readonly<Record<L, TornadoBar>>;
  readonly notes: readonly string[];
}

const MOST_LEVELS_NAMED = 16;

function barOf(ends: readonly TornadoBarEnd[]): TornadoBar {
  const sorted = ends.toSorted((a, b) => a.value - b.value);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  return { low, high, swing: high.value - low.value };
}

type Bars = Pick<Tornado, "baseline" | "centre" | "levels">;

function aroundMean(table: LeafTable, output: string): Bars & { notes: readonly string[] } {
  const { values, weights } = weightedOutput(table, output);
  const barsOf = (weights: Float64Array): TornadoBar[] =>
    table.tree.levels.map((_, level) =>
      barOf(
        outcomesOf(table, level, weights).map(({ branch = NOT_APPLICABLE, weights }) => ({
          branch,
          value: weightedMoments(values, weights).mean,
        })),
      ),
    );
  const bars = barsOf(weights);
  const swings = byLevel(table, weights, (kept) => barsOf(kept).map(({ swing }) => ({ swing })));
  const levels = table.tree.levels.map(({ name }, level) => [name, { ...bars[level], ...swings[name] }]);
  return {
    centre: weightedMoments(values, weights).mean,
    levels: Object.fromEntries(levels),
    notes: samplingNotes(table, output),
  };
}

function aroundSummedMean(
  table: SummedTable,
  output: string,
  options: DrawingOptions,
): Bars & { notes: readonly string[] } {
  const { centre, levels, notes } = branchMeans(table, output, options);
  const isFlat = isConstant(levels.flatMap(({ means }) => means.map(({ value }) => value)));
  const bars = levels.map(({ means, swingError }, level) => [
    table.tree.levels[level].name,
    {
      ...barOf(isFlat ? means.map((mean) => ({ ...mean, value: centre })) : means),
      ...(swingError !== undefined && { standardErrors: { swing: swingError } }),
    },
  ]);
  return { centre, levels: Object.fromEntries(bars), notes };
}

type Paths = readonly (readonly number[])[];

/** An output at some leaves, or undefined where the table lacks one. */
function valuesAt(table: AnyLeafTable, output: string, paths: Paths): (number | undefined)[] {
  if (isSummed(table)) {
    const choices = paths[0].map((_, level) => Int32Array.from(paths, (path) => path[level]));
    return [...rowEvaluator(table.terms, choices)(table.outputs[output].formula)];
  }
  const { values } = weightedOutput(table, output);
  return paths.map((path) =>
    values.find((_, row) => path.every((branch, level) => table.choices[level][row] === branch)),
  );
}

/** The bars around a leaf, or the first leaf that they need and the table lacks. */
function aroundLeaf(
  tree: LogicTree,
  valuesAt: (paths: Paths) => readonly (number | undefined)[],
  baseline: Choices,
): Bars | { missing: Choices } {
  const { centre, varied } = tornadoPaths(tree, baseline);
  const leafOf = (path: readonly number[]): Choices =>
    choicesAt(
      tree,
      path.map((i) => Int32Array.of(i)),
      0,
    );
  const paths = [centre, ...varied.flat()];
  const values = valuesAt(paths);
  const isFlat = !values.includes(undefined) && isConstant(values as number[]);
  const found = new Map(values.map((value, i) => [paths[i], isFlat ? values[0] : value]));
  for (const [path, value] of found) if (value === undefined) return { missing: leafOf(path) };
  const levels = tree.levels.map(({ name, branches }, level) => {
    const paths = varied[level].length > 0 ? varied[level] : [centre];
    const ends = paths.map((path) => ({
      branch: branches[path[level]]?.name ?? NOT_APPLICABLE,
      value: found.get(path) as number,
    }));
    return [name, barOf(ends)];
  });
  return {
    baseline: leafOf(centre),
    centre: found.get(centre) as number,
    levels: Object.fromEntries(levels),
  };
}

/** A tornado diagram's numbers. Its swings ignore the branches' weights and, around a leaf, all interactions. */
export function tornado<C extends Choices, O extends string>(
  table: AnyLeafTable<C, O>,
  output: NoInfer<O>,
  { around, baseline, ...drawing }: TornadoOptions<NoInfer<C>> = {},
): Tornado<LevelName<C>> {
  chosenOutputs(table, [output]);
  if (around && around !== "leaf" && around !== "mean") throw unknownName("centre", around, ["leaf", "mean"]);
  checkDrawing(drawing);
  const { label = output, unit } = table.outputs[output];
  const mode = around ?? (baseline ? "leaf" : table.kind === "sampled" ? "mean" : undefined);
  const atLeaf =
    mode === "mean"
      ? undefined
      : aroundLeaf(table.tree, (paths) => valuesAt(table, output, paths), baseline ?? {});
  if (atLeaf && "missing" in atLeaf && mode === "leaf") {
    throw new InputError(
      `The table lacks the leaf ${describeLeaf(atLeaf.missing)}. Evaluate tornadoLeaves(tree), or set around to "mean".`,
    );
  }
  const described = { output, label, unit, ...labelsOf(table.tree) };
  let result: Tornado;
  if (atLeaf && "centre" in atLeaf) {
    const isLong = isSummed(table) && table.tree.levels.length > MOST_LEVELS_NAMED;
    const chosen = labeller(described).leaf((isLong ? baseline : atLeaf.baseline) ?? {});
    const leaf = isLong ? `of the heaviest branches${chosen && `, but for ${chosen}`}` : chosen;
    result = { ...described, ...atLeaf, notes: [`One level at a time varies from the leaf ${leaf}.`] };
  } else {
    const bars =
      isSummed(table) && !table.listable
        ? aroundSummedMean(table, output, drawing)
        : aroundMean(listed(table), output);
    result = {
      ...described,
      ...bars,
      notes: ["Each value is the mean of the leaves that have the branch.", ...bars.notes],
    };
  }
  return withReport(result, () => tornadoReport(result, isSummed(table)));
}

function tornadoReport(result: Tornado, isShortened: boolean): Report {
  const { unit, centre, levels, notes } = result;
  const say = labeller(result);
  const [leading, rest] = leadingRows(
    Object.entries(levels).sort(([, a], [, b]) => b.swing - a.swing),
    isShortened,
  );
  const { size, unit: shown } = multipleFor(centre, unit);
  return {
    title: `Tornado of ${say.output(result)}${shown ? ` (${shown})` : ""}, around ${formatNumber(centre / size)}`,
    columns: ["Level", "Swing", "Lowest", "At", "Highest", "At"],
    rows: leading.map(([name, { swing, low, high, standardErrors }]) => [
      say.level(name),
      plusMinus(swing / size, standardErrors && standardErrors.swing / size),
      ...[low, high].flatMap(({ value, branch }) => [value / size, say.branch(name, branch)]),
    ]),
    notes: [...restNote(rest, () => `swing by at most ${formatNumber(rest[0][1].swing / size)}`), ...notes],
  };
}
