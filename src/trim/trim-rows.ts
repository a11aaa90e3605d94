import { formatCount } from "../core/text.js";
import { latticeSize } from "../tree/lattice.js";
import type { AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices } from "../tree/types.js";
import { beamSearch } from "./beam-search.js";
import type { TrimCriteria } from "./criteria.js";
import { exactSearch } from "./exact-search.js";
import type { Found, FoundPoint, Settings } from "./found.js";
import { measureRows } from "./measure-rows.js";
import type { OutputChoice } from "./outputs.js";
import { pathSearch } from "./path-search.js";
import {
  allPass,
  fullTree,
  largestDistance,
  leavesOf,
  searchOf,
  type Candidate,
  type Search,
} from "./search.js";
import { listedSubtree, rowsFor } from "./sum/summed-subtree.js";

/** At most this many subtrees hold enough rows to be examined. */
function subtreesToExamine({ table, levels, fewestRows }: Search): number {
  const fixable = levels.filter(({ factors }) => factors.length > 0).length;
  return Math.min(latticeSize(levels), (table.size / fewestRows) * 2 ** fixable);
}

/** The smallest that passes. If that is too large: the nearest that is not, or else the end of a forced path. */
function bestOf(search: Search, frontier: readonly Candidate[], maxLeaves: number): Candidate | undefined {
  const small = frontier.filter(({ fixed, rows }) => leavesOf(search, fixed, rows) <= maxLeaves);
  return (
    small.find((candidate) => allPass(search, candidate)) ??
    small.toSorted((a, b) => largestDistance(a) - largestDistance(b))[0] ??
    pathSearch(search, maxLeaves).at(-1)
  );
}

/** Trims a table that has rows, or can list them. */
export function trimRows<C extends Choices>(
  table: AnyLeafTable<C>,
  { chosen, others }: OutputChoice,
  criteria: TrimCriteria,
  { method, keep, budget, maxLeaves }: Settings,
): Found<C> {
  const rows = rowsFor(table, [...chosen, ...others]);
  const search = searchOf(rows, chosen, criteria, keep);
  const provenSmallest = method === "exact" && subtreesToExamine(search) <= budget;
  const steps = method === "path" ? pathSearch(search, maxLeaves) : [];
  const frontier =
    method === "path"
      ? []
      : (provenSmallest ? exactSearch(search) : beamSearch(search, budget / 4)).candidates();
  const { fixed } =
    (method === "path" ? steps.at(-1) : bestOf(search, frontier, maxLeaves)) ?? fullTree(search);

  const known = new Map(chosen.map((name, i) => [name, search.references[i]]));
  const measured = measureRows(rows, { fixed }, [...chosen, ...others], criteria, known);
  const notes = [...measured.notes];
  if (method === "exact" && !provenSmallest) {
    notes.push(
      `The tree has more subtrees than the budget of ${formatCount(budget)}, so the result is not proven smallest.`,
    );
  }
  if (search.fewestRows > 1)
    notes.push(`Subtrees with under ${search.fewestRows} of the rows were not tried.`);
  const pointOf = (candidate: Candidate): FoundPoint => ({
    restriction: { fixed: candidate.fixed },
    leaves: leavesOf(search, candidate.fixed, candidate.rows),
    errors: candidate.errors,
  });
  return {
    subtree: listedSubtree(table, { fixed }, { ...measured, notes }),
    steps: steps.map(({ level, ...step }) => ({
      action: "fix",
      level,
      branch: step.fixed[level],
      ...pointOf(step),
    })),
    frontier: frontier.map(pointOf),
    provenSmallest: provenSmallest && chosen.every((name) => measured.outputs[name].passes),
  };
}
