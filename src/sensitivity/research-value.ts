import { checkNumber } from "../core/checks.js";
import { withReport, type Report } from "../core/display.js";
import { formatAmount } from "../core/multiples.js";
import { formatNumber, formatPercent } from "../core/text.js";
import { sum } from "../stats/sum.js";
import { ascendingOrder, weightedMoments, weightedQuantiles } from "../stats/weighted.js";
import { labeller, labelsOf, type Labelled } from "../tree/labels.js";
import { chosenOutputs, weightedOutput, type LeafTable } from "../tree/leaf-table.js";
import { plusMinus, samplingNotes } from "../tree/sampling-error.js";
import { checkDrawing, type DrawingOptions } from "../tree/sum/drawn-statistics.js";
import { isSummed, listed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices, LevelName } from "../tree/types.js";
import { byLevel } from "./by-level.js";
import { leadingRows, restNote } from "./leading-rows.js";
import { outcomesOf } from "./outcomes.js";
import { branchSpreads } from "./sum/findings.js";
import type { WithStandardErrors } from "./types.js";

export interface OutputSpread {
  readonly sd: number;
  readonly quantile: number;
}

/** One way in which research could settle a level. `branch` is undefined where the level does not apply. */
export interface ResearchFinding extends OutputSpread {
  readonly branch: string | undefined;
  readonly probability: number;
}

/** An output's standard deviation and upper quantile today, and after each level is settled. */
export interface ResearchValue<L extends string = string> extends OutputSpread, Labelled {
  readonly output: string;
  readonly label: string;
  readonly unit?: string;
  /** The probability of `quantile`. */
  readonly probability: number;
  /** What to expect once the level is settled, and what each finding would give. */
  readonly levels: Readonly<
    Record<L, WithStandardErrors<OutputSpread> & { readonly findings: readonly ResearchFinding[] }>
  >;
  readonly notes: readonly string[];
}

export interface ResearchValueOptions extends DrawingOptions {
  /** The probability of the quantile; the default is 0.95. */
  readonly quantile?: number;
}

/**
 * For each level, how the spread and the 95th percentile (or another `quantile`) would change if research
 * settled it. The branches' weights are the chances of each finding.
 */
export function researchValue<C extends Choices, O extends string>(
  table: AnyLeafTable<C, O>,
  output: NoInfer<O>,
  { quantile: probability = 0.95, ...drawing }: ResearchValueOptions = {},
): ResearchValue<LevelName<C>> {
  chosenOutputs(table, [output]);
  checkNumber("quantile", probability, { atLeast: 0, atMost: 1 });
  checkDrawing(drawing);
  const { label = output, unit } = table.outputs[output];
  const spreads =
    isSummed(table) && !table.listable
      ? branchSpreads(table, output, probability, drawing)
      : rowSpreads(listed(table), output, probability);
  const result: ResearchValue = { output, label, unit, ...labelsOf(table.tree), probability, ...spreads };
  return withReport(result, () => researchReport(result, isSummed(table)));
}

function rowSpreads(
  table: LeafTable,
  output: string,
  probability: number,
): Pick<ResearchValue, keyof OutputSpread | "levels" | "notes"> {
  const { values, weights } = weightedOutput(table, output);
  const order = ascendingOrder(values);
  const spreadOf = (weights: Float64Array): OutputSpread => ({
    sd: Math.sqrt(weightedMoments(values, weights).variance),
    quantile: weightedQuantiles(values, weights, [probability], order)[0],
  });
  const findingsOf = (weights: Float64Array): ResearchFinding[][] =>
    table.tree.levels.map((_, level) =>
      outcomesOf(table, level, weights).map(({ weights, ...outcome }) => ({
        ...outcome,
        ...spreadOf(weights),
      })),
    );
  const findings = findingsOf(weights);
  const expected = byLevel(table, weights, (kept) =>
    (kept === weights ? findings : findingsOf(kept)).map((all) => ({
      sd: sum(all.map(({ probability, sd }) => probability * sd)),
      quantile: sum(all.map(({ probability, quantile }) => probability * quantile)),
    })),
  );
  const levels = Object.fromEntries(
    table.tree.levels.map(({ name }, level) => [name, { ...expected[name], findings: findings[level] }]),
  );
  return { ...spreadOf(weights), levels, notes: samplingNotes(table, output) };
}

function researchReport(result: ResearchValue, isOfSum: boolean): Report {
  const [leading, rest] = leadingRows(
    Object.entries(result.levels).sort(([, a], [, b]) => a.sd - b.sd),
    isOfSum,
  );
  const say = labeller(result);
  const percentile = `${formatNumber(100 * result.probability)}% quantile`;
  const cells = (key: keyof OutputSpread, level: ResearchValue["levels"][string]): string[] => {
    const scale = Math.abs(result[key]);
    const format = (change: number): string =>
      scale > 0 ? formatPercent(change / scale) : formatNumber(change);
    const changes = level.findings.map((finding) => finding[key] - result[key]);
    return [
      plusMinus(
        level[key] - result[key],
        isOfSum ? level.standardErrors?.[key] || undefined : level.standardErrors?.[key],
        format,
      ),
      `${format(Math.min(...changes))} to ${format(Math.max(...changes))}`,
    ];
  };
  return {
    title: `Change in ${say.output(result)} if research settled one level`,
    columns: ["Level", "SD, expected", "SD, range", `${percentile}, expected`, `${percentile}, range`],
    rows: leading.map(([name, level]) => [
      say.level(name),
      ...cells("sd", level),
      ...cells("quantile", level),
    ]),
    notes: [
      ...restNote(
        rest,
        () =>
          `would each be expected to cut the SD by at most ${formatPercent(1 - rest[0][1].sd / result.sd || 0, 2)}`,
      ),
      `Today the SD is ${formatAmount(result.sd, result.unit)} and the ${percentile} ${formatAmount(result.quantile, result.unit)}. ` +
        "A range runs over the level's branches.",
      ...result.notes,
    ],
  };
}
