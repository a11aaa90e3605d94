import { checkNumber } from "../core/checks.js";
import { withReport } from "../core/display.js";
import { listNames, unknownName } from "../core/errors.js";
import { cite, PORTER_MILNER_FIELD } from "../core/references.js";
import { formatCount } from "../core/text.js";
import { droppedNames, fixedNames } from "../tree/fix-levels.js";
import { trimNoiseNotes } from "../tree/leaf-noise.js";
import { isSummed, isUnlisted, type AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices, LevelName } from "../tree/types.js";
import { criteriaOf, DEFAULT_CAP, type TrimTests } from "./criteria.js";
import type { FoundPoint } from "./found.js";
import { chooseOutputs, type MatchedOutput, type OutputPattern } from "./outputs.js";
import { trimmingReport } from "./report.js";
import type { Subtree, Trimming, TrimPoint } from "./results.js";
import { trimTerms } from "./sum/trim-terms.js";
import { trimRows } from "./trim-rows.js";

export type { Trimming };

export interface TrimOptions<L extends string = string> extends TrimTests {
  /** "path" (the default) is the paper's greedy search; "exact" finds the smallest subtree that passes. */
  readonly method?: "path" | "exact";
  /** Levels that must stay free. */
  readonly keep?: readonly L[];
  /** The most subtrees that exact search examines one by one; the default is 100 million. */
  readonly budget?: number;
  /** The search goes on until it has at most this many leaves, even if it then fails the tests. */
  readonly maxLeaves?: number;
  /** The outputs to report errors on but not to choose by, by name or pattern. The default is the others. */
  readonly check?: string | readonly string[];
  /** Of the leaves that are drawn from a tree too large to list; the default is 1. */
  readonly seed?: number;
}

function sizeNotes({ leaves, outputs }: Subtree, chosen: readonly string[], maxLeaves: number): string[] {
  const failed = chosen.filter((name) => !outputs[name].passes);
  const notes = [];
  if (leaves > maxLeaves) {
    notes.push(
      `It still has more than ${formatCount(maxLeaves)} leaves, as no other level could be fixed. Keep fewer levels free.`,
    );
  }
  if (failed.length > 0) {
    notes.push(
      `No subtree of at most ${formatCount(maxLeaves)} leaves was found that passes the tests. This one fails on ${listNames(failed)}. ` +
        "Allow more leaves, or choose on fewer outputs.",
    );
  }
  return notes;
}

/**
 * Finds a small subtree whose distribution of each named output is close to the full tree's, by the three tests of
 * Porter, Milner and Field: distance, mean and coefficient of variation. A name may be a pattern, such as
 * "*:rp=475@*". The default is all outputs, but for the points of the curves in a large summed table.
 */
export function trim<C extends Choices, O extends string, Chosen extends O | OutputPattern = O>(
  table: AnyLeafTable<C, O>,
  outputs?: Chosen | readonly Chosen[],
  options: TrimOptions<NoInfer<LevelName<C>>> = {},
): Trimming<C, MatchedOutput<O, Chosen>> {
  const { method = "path", keep = [], budget = 1e8, maxLeaves = Infinity, seed = 1 } = options;
  if (method !== "path" && method !== "exact") throw unknownName("method", method, ["path", "exact"]);
  cite(PORTER_MILNER_FIELD);
  checkNumber("budget", budget, { atLeast: 1 });
  checkNumber("seed", seed, { whole: true });
  if (maxLeaves !== Infinity) checkNumber("maxLeaves", maxLeaves, { atLeast: 1 });
  const choice = chooseOutputs(table, outputs, options.check);
  const tests = criteriaOf(options, method === "exact" || isUnlisted(table) ? DEFAULT_CAP : 1);
  const settings = { method, keep, budget, maxLeaves, seed };
  const { subtree, steps, frontier, provenSmallest } =
    isSummed(table) && !table.listable
      ? trimTerms<C>(table, choice, tests, settings)
      : trimRows<C>(table, choice, tests, settings);

  const { tree } = table;
  const pointOf = ({ restriction, leaves, errors }: FoundPoint): TrimPoint<C> => ({
    fixed: fixedNames(tree, restriction.fixed),
    dropped: droppedNames(tree, restriction),
    leaves,
    distance: errors.reduce((most, { distance }) => Math.max(most, distance), 0),
    outputs: Object.fromEntries(choice.chosen.map((name, i) => [name, errors[i]])),
  });
  const errorsOn = (names: readonly string[]): Subtree["outputs"] =>
    Object.fromEntries(
      names
        .filter((name) => Object.hasOwn(subtree.outputs, name))
        .map((name) => [name, subtree.outputs[name]]),
    );
  const result: Trimming<C> = {
    method,
    ...subtree,
    tests,
    outputs: errorsOn(choice.chosen),
    otherOutputs: errorsOn(choice.others),
    steps: steps.map((step) => {
      const { name, branches } = tree.levels[step.level];
      return { action: step.action, level: name, branch: branches[step.branch].name, ...pointOf(step) };
    }),
    frontier: frontier.map(pointOf),
    provenSmallest,
    notes: [
      ...sizeNotes(subtree, choice.chosen, maxLeaves),
      ...subtree.notes,
      ...choice.notes,
      ...trimNoiseNotes(table, subtree, choice.chosen),
    ],
  };
  return withReport(result, () => trimmingReport(result));
}
