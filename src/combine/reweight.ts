import { aliasedOption, checkNumber } from "../core/checks.js";
import { withReport, type Report } from "../core/display.js";
import { InputError } from "../core/errors.js";
import { formatCount, formatNumber } from "../core/text.js";
import { logSumExp } from "../stats/log-space.js";
import { lognormal, type LognormalDispersion } from "../stats/lognormal.js";
import { normal } from "../stats/normal.js";
import { effectiveCount } from "../stats/samples.js";
import { treeLabeller } from "../tree/labels.js";
import { tableFromParts, weightedOutput, type LeafTable, type LeafTableOutput } from "../tree/leaf-table.js";
import { choicesAt, describeLeaf } from "../tree/leaves.js";
import { listed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import { ABSENT, type Choices } from "../tree/types.js";

/** How probable the evidence is if a leaf is right, up to a constant. It gets the leaf and its outputs. */
export type LeafLikelihood<C extends Choices, O extends string> = (
  leaf: C,
  outputs: Readonly<Record<O, number>>,
) => number;

/** A measurement of one output, with a normal error of deviation `sd` or a lognormal one of `dispersion`. */
export type OutputObservation<O extends string> = { readonly output: O; readonly observed: number } & (
  { readonly sd: number } | LognormalDispersion
);

export interface UpdatedBranchWeight {
  readonly prior: number;
  readonly posterior: number;
}

/** A leaf table with posterior weights. Every analysis takes it. */
export interface ReweightedTable<C extends Choices = Choices, O extends string = string> extends LeafTable<
  C,
  O
> {
  /** 1/Σw²: the number of equally weighted leaves that would carry as much. */
  readonly effectiveLeaves: number;
  readonly priorEffectiveLeaves: number;
  /** The log of the likelihood's prior mean, by which two trees can be compared on the same evidence. */
  readonly logEvidence: number;
  /** The total weight of the leaves that take each branch, by level and branch. */
  readonly branches: {
    readonly [Level in keyof C]: Readonly<Record<NonNullable<C[Level]>, UpdatedBranchWeight>>;
  };
}

const leafAt = (table: LeafTable, row: number): string =>
  describeLeaf(choicesAt(table.tree, table.choices, row));

function observationLogs(table: LeafTable, observation: OutputObservation<string>): Float64Array {
  const { values } = weightedOutput(table, observation?.output);
  const given = observation as { observed: number; sd?: number } & Partial<LognormalDispersion>;
  const { observed, sd } = given;
  const dispersion = aliasedOption(given, "dispersion", "logSd");
  if ((sd === undefined) === (dispersion === undefined)) {
    throw new InputError(
      'An observation needs exactly one of "sd" and "dispersion", for the size of its error.',
    );
  }
  if (sd !== undefined) return values.map(normal({ mean: checkNumber("observed", observed), sd }).logPdf);
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0) {
    throw new InputError(
      `"${observation.output}" is negative at the leaf ${leafAt(table, negative)}, which a lognormal error ` +
        'does not allow. Give "sd" in place of "dispersion".',
    );
  }
  checkNumber("observed", observed, { above: 0 });
  const ratio = lognormal({ median: 1, dispersion: dispersion as number });
  return values.map((value) => (value > 0 ? ratio.logPdf(observed / value) - Math.log(value) : -Infinity));
}

function likelihoodLogs<C extends Choices, O extends string>(
  table: LeafTable<C, O>,
  likelihood: LeafLikelihood<C, O>,
  isLog: boolean,
): Float64Array {
  const outputs = Object.entries<LeafTableOutput>(table.outputs);
  return table.weights.map((_, row) => {
    const values = Object.fromEntries(outputs.map(([name, output]) => [name, output.values[row]]));
    const value = likelihood(choicesAt(table.tree, table.choices, row), values as Record<O, number>);
    if (typeof value === "number" && value < Infinity && (isLog || value >= 0))
      return isLog ? value : Math.log(value);
    throw new InputError(
      `The ${isLog ? "log " : ""}likelihood is ${value} at the leaf ${leafAt(table, row)}. It must be ` +
        (isLog
          ? "a finite number or -Infinity."
          : "a finite number of at least 0; for a logarithm, pass { log: true }."),
    );
  });
}

function posterior(prior: Float64Array, logs: Float64Array): { weights: Float64Array; logEvidence: number } {
  // Measured from the best leaf, so that a huge log likelihood does not swallow the prior.
  const best = logs.reduce((most, log, row) => (prior[row] > 0 ? Math.max(most, log) : most), -Infinity);
  if (best === -Infinity) {
    throw new InputError(
      "The likelihood is 0 at every leaf that has weight, so the evidence rules out the whole tree. " +
        "Widen its error or, if it has only underflowed, return its logarithm and pass { log: true }.",
    );
  }
  const joint = prior.map((weight, row) => Math.log(weight) + (logs[row] - best));
  const logTotal = logSumExp(joint);
  return { weights: joint.map((log) => Math.exp(log - logTotal)), logEvidence: best + logTotal };
}

function branchWeights(table: LeafTable, after: Float64Array): ReweightedTable["branches"] {
  return Object.fromEntries(
    table.tree.levels.map(({ name, branches }, level) => {
      const totals = branches.map(() => ({ prior: 0, posterior: 0 }));
      table.choices[level].forEach((branch, row) => {
        if (branch === ABSENT) return;
        totals[branch].prior += table.weights[row];
        totals[branch].posterior += after[row];
      });
      return [name, Object.fromEntries(branches.map((branch, i) => [branch.name, totals[i]]))];
    }),
  );
}

function reweightedReport(table: ReweightedTable): Report {
  const say = treeLabeller(table.tree);
  return {
    title: `Reweighted leaves: ${formatNumber(table.effectiveLeaves, 3)} effective of ${formatCount(table.size)}, from ${formatNumber(table.priorEffectiveLeaves, 3)} before`,
    columns: ["Level", "Branch", "Prior", "Posterior"],
    rows: table.tree.levels.flatMap((level) =>
      level.branches.map(({ name }, i) => {
        const weights = table.branches[level.name][name];
        return [
          i === 0 ? say.level(level.name) : "",
          say.branch(level.name, name),
          weights.prior.toFixed(3),
          weights.posterior.toFixed(3),
        ];
      }),
    ),
    notes: table.notes,
  };
}

const FEW_LEAVES = 10;

/**
 * Updates the leaves' weights by Bayes' rule, from an observation of one output or from any likelihood.
 * With `log: true` the function returns the likelihood's logarithm. Dependent data go in one joint likelihood.
 *
 * @example
 * reweight(leaves, { output: "eal", observed: 3.2e9, dispersion: 0.3 });
 * reweight(leaves, (leaf, { rate }) => rate ** 3 * Math.exp(-rate * 150));
 */
export function reweight<C extends Choices, O extends string>(
  source: AnyLeafTable<C, O>,
  evidence: LeafLikelihood<C, O> | OutputObservation<NoInfer<O>>,
  options: { readonly log?: boolean } = {},
): ReweightedTable<C, O> {
  const table = listed(source, "Reweighting");
  const logs =
    typeof evidence === "function"
      ? likelihoodLogs(table, evidence, options.log ?? false)
      : observationLogs(table, evidence);
  const { weights, logEvidence } = posterior(table.weights, logs);
  const outputs = Object.entries<LeafTableOutput>(table.outputs).map(([name, output]) => [
    name,
    output.weights ? { ...output, weights: posterior(output.weights, logs).weights } : output,
  ]);
  const effectiveLeaves = effectiveCount(weights);
  const priorEffectiveLeaves = effectiveCount(table.weights);
  const notes = [...table.notes];
  if (effectiveLeaves < Math.min(FEW_LEAVES, priorEffectiveLeaves / 2)) {
    notes.push(
      `The weight rests on ${formatNumber(effectiveLeaves, 2)} of ${formatCount(table.size)} leaves, so spreads ` +
        "may be too narrow. Check the evidence and its error, or add leaves near it.",
    );
  }
  const { tree, choices, sampling } = table;
  const result = Object.assign(
    tableFromParts({
      kind: "reweighted",
      tree,
      choices,
      weights,
      outputs: Object.fromEntries(outputs),
      sampling,
      notes,
    }),
    { effectiveLeaves, priorEffectiveLeaves, logEvidence, branches: branchWeights(table, weights) },
  );
  return withReport(result, () => reweightedReport(result)) as ReweightedTable<C, O>;
}
