import { withReport } from "../core/display.js";
import { InputError, unknownName } from "../core/errors.js";
import { formatCount, formatNumber, formatPercent } from "../core/text.js";
import { fillIn } from "../sensitivity/fill-in.js";
import {
  distinctLeaves,
  fitSurrogate,
  planFit,
  type SurrogateLink,
  type SurrogatePlan,
} from "../sensitivity/surrogate.js";
import { weightedMoments } from "../stats/weighted.js";
import { outputLabeller } from "../tree/labels.js";
import {
  chosenOutputs,
  completeTable,
  tableFromParts,
  weightedOutput,
  type LeafTable,
} from "../tree/leaf-table.js";
import { sampleLeaves } from "../tree/sample.js";
import { isUnlisted, listed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices } from "../tree/types.js";
import type { TrimTests } from "./criteria.js";
import { mismatchError, sampleMismatch } from "../tree/sample-check.js";
import { unseenBranches } from "../tree/sampling-error.js";

/** A whole tree's outputs, predicted from a sample of its leaves. */
export interface Screening<C extends Choices = Choices, O extends string = string> {
  /** For any analysis. It has the sample's own values at the sampled leaves. */
  readonly table: LeafTable<C, O>;
  /** Each output's link, and from cross-validation its root mean square `error` over its SD, and the points. */
  readonly outputs: Readonly<
    Record<O, Pick<SurrogatePlan, "link" | "validation"> & { readonly error: number }>
  >;
  /** Options for `trim`'s path search that leave room for the prediction's error. */
  readonly tests: Required<Pick<TrimTests, "maxMeanError" | "maxCvError">>;
  readonly notes: readonly string[];
}

const LINKS: readonly SurrogateLink[] = ["log", "asinh", "identity"];
const FEWEST_LEAVES = 10;
const MOST_LEAVES_PREDICTED = 2_000_000;
const LARGE_SAMPLE = 2 ** 18;
const PAPER_TOLERANCE = 0.05;
/** Of a leaf's error, in standard deviations: most of it cancels among a subtree's leaves. A rule of thumb. */
const MARGIN = 0.2;
const POOR_ERROR = 0.3;

/**
 * Predicts every leaf from an evaluated sample, by main effects and interactions, so that a slow model's tree
 * can be ranked and trimmed without evaluating it. Cross-validation picks the `link` unless it is given.
 */
export function screen<C extends Choices, O extends string, Chosen extends O = O>(
  table: AnyLeafTable<C, O>,
  outputs?: Chosen | readonly Chosen[],
  { link }: { readonly link?: SurrogateLink } = {},
): Screening<C, Chosen> {
  if (isUnlisted(table)) {
    throw new InputError(
      "A summed table already holds every leaf, so there is nothing to predict. Give it to `sensitivity` or `trim` as it is.",
    );
  }
  const sample = listed(table);
  const names = chosenOutputs<O>(sample, outputs);
  if (link && !LINKS.includes(link)) throw unknownName("link", link, LINKS);
  const mismatch = sampleMismatch(sample);
  if (mismatch?.isDependence) throw mismatchError(mismatch, "Screening");
  const { tree } = sample;
  const isListed = tree.leaves <= MOST_LEAVES_PREDICTED;
  const target = isListed ? completeTable(tree, {}) : sampleLeaves(tree, { size: LARGE_SAMPLE });
  const fits = names.map((name) => {
    const output = sample.outputs[name];
    if (output.weights)
      throw new InputError(`"${name}" has weights of its own, which screening cannot extend to the tree.`);
    const leaves = distinctLeaves(sample, weightedOutput(sample, name).values, sample.weights);
    if (leaves.values.length < Math.min(FEWEST_LEAVES, tree.leaves)) {
      throw new InputError(
        `Screening needs at least ${FEWEST_LEAVES} distinct leaves. Take a larger sample.`,
      );
    }
    if (link === "log" && leaves.values.some((value) => value <= 0)) {
      throw new InputError(`"${name}" is not always positive, so it has no logarithm. Use the link "asinh".`);
    }
    const plan = planFit(leaves, link && [link]);
    const { values } = fillIn(target, leaves, fitSurrogate(leaves, plan));
    const { mean, variance } = weightedMoments(values, target.weights);
    const cv = mean === 0 ? 1 : Math.sqrt(variance) / Math.abs(mean);
    return { name, output: { ...output, values }, ...plan, error: Math.sqrt(plan.unexplained), cv };
  });

  const largest = Math.max(...fits.map(({ error }) => error));
  const notes = [`The outputs are predicted from a sample of ${formatCount(sample.size)} leaves.`];
  if (!isListed)
    notes.push(`The tree is too large to list, so the table is a sample of ${formatCount(target.size)}.`);
  if (mismatch) notes.push(`${mismatch.finding} The predicted table has the tree's weights.`);
  const unseen = tree.levels.flatMap(({ name }, level) =>
    unseenBranches(sample, level).names.map((branch) => `${name} = ${branch}`),
  );
  if (unseen.length > 0)
    notes.push(`No sampled leaf has ${unseen.join(" or ")}, so nothing is known of the effect.`);
  if (largest > POOR_ERROR) notes.push("The fit is poor: sample more leaves before you trust it.");
  const tightened = (error: number): number =>
    Math.max(PAPER_TOLERANCE / 2, PAPER_TOLERANCE - MARGIN * error);
  const result: Screening<C> = {
    table: tableFromParts({
      ...target,
      outputs: Object.fromEntries(fits.map((fit) => [fit.name, fit.output])),
      notes,
    }),
    outputs: Object.fromEntries(
      fits.map(({ name, link, error, validation }) => [name, { link, error, validation }]),
    ),
    tests: {
      maxMeanError: tightened(Math.max(...fits.map(({ error, cv }) => error * Math.max(1, cv)))),
      maxCvError: tightened(largest),
    },
    notes,
  };
  return withReport(result, () => ({
    title: `Screening of ${formatCount(tree.leaves)} leaves`,
    columns: ["Output", "Link", "Cross-validated error / SD", "Variance unexplained"],
    rows: fits.map(({ name, link, error }) => [
      outputLabeller(sample)(name),
      link,
      formatPercent(error),
      formatPercent(error ** 2, 2),
    ]),
    notes: [
      ...notes,
      `To leave room for the prediction's error, trim with limits of ${formatNumber(result.tests.maxMeanError)} on the mean's error and ${formatNumber(result.tests.maxCvError)} on the cv's.`,
    ],
  }));
}
