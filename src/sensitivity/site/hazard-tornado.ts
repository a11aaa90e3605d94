import { checkOptions } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatAmount } from "../../core/multiples.js";
import { formatNumber, formatPercent } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { weightedMoments } from "../../stats/weighted.js";
import { labeller, labelsOf, type Labelled } from "../../tree/labels.js";
import { chosenOutputs, weightedOutput, type LeafTable } from "../../tree/leaf-table.js";
import { plusMinus, samplingNotes, standardErrors } from "../../tree/sampling-error.js";
import {
  heightOfMean,
  lazyCrossing,
  pointFormula,
  targetOf,
  type LevelFormula,
} from "../../tree/sum/mean-curve.js";
import { momentsByWeights, weightsUnder } from "../../tree/sum/moments.js";
import type { AnyLeafTable } from "../../tree/sum/summed-table.js";
import { layoutOf, type TermsOnTree } from "../../tree/sum/variables.js";
import type { Choices, LevelName, LogicTree } from "../../tree/types.js";
import { leadingRows, restNote } from "../leading-rows.js";
import { NOT_APPLICABLE, outcomesOf } from "../outcomes.js";
import { branchLeaves, branchMoments } from "../sum/branches.js";
import { motionOf, type InvestigationTimeOptions } from "./motions.js";

/** One branch of a level. Those of no weight are left out. */
export interface HazardTornadoMark {
  /** "(absent)" stands for the leaves that lack the level. */
  readonly branch: string;
  /** The summed weight of its leaves. */
  readonly weight: number;
  /** The motion on the mean curve of its leaves. */
  readonly value: number;
  /** `value` over the motion on the mean curve of all leaves. */
  readonly ratio: number;
}

export interface HazardTornadoLevel {
  /** The highest ratio less the lowest. */
  readonly swing: number;
  /** Set when the table is a sample. */
  readonly standardErrors?: { readonly swing: number };
  readonly branches: readonly HazardTornadoMark[];
}

/** How far knowing each branch would move the motion on the mean hazard curve. */
export interface HazardTornado<L extends string = string> extends Labelled {
  readonly output: string;
  readonly label: string;
  readonly unit?: string;
  /** The motion on the mean curve of all leaves. */
  readonly onMeanCurve: number;
  readonly levels: Readonly<Record<L, HazardTornadoLevel>>;
  readonly notes: readonly string[];
}

interface Crossings {
  readonly centre: number;
  readonly marks: readonly (readonly Omit<HazardTornadoMark, "ratio">[])[];
}

const swingsOf = ({ centre, marks }: Crossings): number[] =>
  marks.map(
    (own) =>
      (Math.max(...own.map(({ value }) => value)) - Math.min(...own.map(({ value }) => value))) / centre,
  );

function summedCrossings(table: TermsOnTree, formula: LevelFormula, tree: LogicTree): Crossings {
  const layout = layoutOf(table);
  const weights = weightsUnder(layout)(tree);
  const points: ReturnType<typeof momentsByWeights>[] = [];
  const momentsAt = (point: number): NonNullable<(typeof points)[number]> => {
    const moments = (points[point] ??= momentsByWeights(layout, pointFormula(formula, point)));
    if (moments) return moments;
    throw new InputError(
      'The sources share too many levels for an exact mean probability. Name a return period, as in "PGA:rp=475".',
    );
  };
  const crossing = (meanAt: (point: number) => number, near?: number): number =>
    lazyCrossing(formula.levels, (point) => heightOfMean(formula, meanAt(point)), targetOf(formula), near);
  const centre = crossing((point) => momentsAt(point)(weights).mean);
  const marks = tree.levels.map(({ branches }, level) =>
    branchLeaves(layout, weights, level).map((leaves) => ({
      branch: branches[leaves.branch]?.name ?? NOT_APPLICABLE,
      weight: leaves.probability,
      value: crossing((point) => branchMoments(leaves, momentsAt(point)).mean, centre),
    })),
  );
  return { centre, marks };
}

function rowCrossings(
  table: LeafTable,
  weights: Float64Array,
  crossing: (weights: Float64Array) => number,
): Crossings {
  const marks = table.tree.levels.map((_, level) =>
    outcomesOf(table, level, weights).map(({ branch = NOT_APPLICABLE, probability, weights }) => ({
      branch,
      weight: probability,
      value: crossing(weights),
    })),
  );
  return { centre: crossing(weights), marks };
}

/**
 * The tornado diagram of a site study: for each branch, the motion on the mean curve of its leaves, over the motion on
 * the mean curve of all. It is exact on a tree of any size. Any return period or probability may be named.
 *
 * @example
 * hazardTornado(leaves, "PGA:rp=10000");
 */
export function hazardTornado<C extends Choices>(
  table: AnyLeafTable<C>,
  motion: string,
  options: InvestigationTimeOptions = {},
): HazardTornado<LevelName<C>> {
  if (!table?.outputs) chosenOutputs(table);
  checkOptions("hazardTornado", options, ["investigationTime"]);
  const found = motionOf(table, motion, options);
  let crossings: Crossings;
  let errors: readonly number[] | undefined;
  if ("formula" in found) {
    crossings = summedCrossings(
      { tree: table.tree, terms: found.terms },
      found.formula,
      found.tree ?? table.tree,
    );
  } else {
    const rows = table as LeafTable;
    const crossing = (kept: Float64Array): number =>
      lazyCrossing(
        found.levels,
        (point) => weightedMoments(rows.outputs[found.points[point]].values, kept).mean,
        found.target,
      );
    const { weights } = weightedOutput(rows, found.points[0]);
    crossings = rowCrossings(rows, weights, crossing);
    errors = standardErrors(rows, weights, (kept) => swingsOf(rowCrossings(rows, kept, crossing)));
  }
  const { centre, marks } = crossings;
  const [lowest, highest] = [found.levels[0], found.levels[found.levels.length - 1]];
  if (centre === 0 || centre === highest) {
    throw new InputError(
      `The mean curve does not reach "${motion}" between its levels of ${formatNumber(lowest)} and ${formatNumber(highest)}. ` +
        `Compute it at ${centre === 0 ? "lower" : "higher"} levels, or choose a ${centre === 0 ? "longer" : "shorter"} return period.`,
    );
  }
  const offCurve = sum(marks.flat().map(({ value }) => +(value === 0 || value === highest)));
  const swings = swingsOf(crossings);
  const levels = table.tree.levels.map(({ name }, level): [string, HazardTornadoLevel] => [
    name,
    {
      swing: swings[level],
      ...(errors?.[level] && { standardErrors: { swing: errors[level] } }),
      branches: marks[level].map((mark) => ({ ...mark, ratio: mark.value / centre })),
    },
  ]);
  const result: HazardTornado = {
    ...{ output: motion, label: found.label, unit: found.unit, onMeanCurve: centre },
    ...labelsOf(table.tree),
    levels: Object.fromEntries(levels),
    notes: [
      "Each ratio is the motion on the mean curve of a branch's leaves, over that on the mean curve of all leaves.",
      ...(offCurve > 0
        ? [
            `For ${offCurve} of the branches the motion lies beyond the curve's levels, and is given as 0 or as the last level.`,
          ]
        : []),
      ...("formula" in found ? [] : samplingNotes(table as LeafTable)),
    ],
  };
  return withReport(result, () => hazardTornadoReport(result));
}

function hazardTornadoReport(result: HazardTornado): Report {
  const { unit, onMeanCurve, levels, notes } = result;
  const say = labeller(result);
  const [leading, rest] = leadingRows(Object.entries(levels).sort(([, a], [, b]) => b.swing - a.swing));
  const format = (ratio: number): string => ratio.toFixed(3);
  return {
    title: `Hazard tornado of ${say.output(result)}, which is ${formatAmount(onMeanCurve, unit)} on the mean curve`,
    columns: ["Level", "Swing", "Lowest ratio", "At (weight)", "Highest ratio", "At (weight)"],
    rows: leading.map(([name, { swing, standardErrors: errors, branches }]) => {
      const sorted = branches.toSorted((a, b) => a.ratio - b.ratio);
      const ends = [sorted[0], sorted[sorted.length - 1]];
      return [
        say.level(name),
        plusMinus(swing, errors?.swing, format),
        ...ends.flatMap(({ ratio, branch, weight }) => [
          format(ratio),
          `${say.branch(name, branch)} (${formatNumber(weight, 3)})`,
        ]),
      ];
    }),
    notes: [...restNote(rest, () => `swing by at most ${formatPercent(rest[0][1].swing, 2)}`), ...notes],
  };
}
