import type { Report } from "../core/display.js";
import { formatCount, formatLeafCount, formatNumber, formatPercent } from "../core/text.js";
import type { TrimErrors } from "../stats/distribution-gap.js";
import { outputLabeller, treeLabeller } from "../tree/labels.js";
import { plusMinus } from "../tree/sampling-error.js";
import type { Subtree, TestedErrors, Trimming, TrimStep } from "./results.js";

/** A table with more rows than this shows those that matter most. */
const MOST_ROWS = 20;
const ROWS_SHOWN = 12;
const MOST_FREE_SHOWN = 40;

export const formatDistance = (distance: number): string => distance.toFixed(4);

type ShownErrors = TrimErrors & Partial<Pick<TestedErrors, "passes" | "standardErrors">>;

/** Of many outputs, those that fail come first, and then those that are farthest from the full tree. */
export function worstFirst<E extends { readonly distance: number; readonly passes?: boolean }>(
  outputs: Readonly<Record<string, E>>,
): [name: string, errors: E][] {
  const rank = ({ distance, passes }: E): number => distance + (passes === false ? 1 : 0);
  return Object.entries(outputs).sort(([, a], [, b]) => rank(b) - rank(a));
}

export function errorTable(
  title: string,
  outputs: Readonly<Record<string, ShownErrors>>,
  labelOf: (name: string) => string = (name) => name,
): Required<Report> {
  const all = Object.entries(outputs);
  const shown = all.length > MOST_ROWS ? worstFirst(outputs).slice(0, ROWS_SHOWN) : all;
  const isTested = all.some(([, { passes }]) => passes !== undefined);
  const passing = all.filter(([, { passes }]) => passes).length;
  const largest = (key: keyof TrimErrors): number =>
    all.reduce((most, [, errors]) => Math.max(most, Math.abs(errors[key])), 0);
  const summary =
    `These are the worst ${shown.length} of ${formatCount(all.length)} outputs${isTested ? `, of which ${formatCount(passing)} pass` : ""}. ` +
    `The largest errors are ${formatDistance(largest("distance"))} in distance, ${formatPercent(largest("mean"))} in the mean and ${formatPercent(largest("cv"))} in the cv.`;
  return {
    title,
    columns: ["Output", "Distance", "Error in mean", "Error in cv", ...(isTested ? ["Tests"] : [])],
    rows: shown.map(([name, { distance, mean, cv, standardErrors: spread, passes }]) => [
      labelOf(name),
      plusMinus(distance, spread?.distance, formatDistance),
      plusMinus(mean, spread?.mean || undefined, formatPercent),
      plusMinus(cv, spread?.cv || undefined, formatPercent),
      ...(isTested ? [passes ? "pass" : "fail"] : []),
    ]),
    notes: shown.length < all.length ? [summary] : [],
  };
}

const hasManyFixed = ({ fixed }: Subtree): boolean => Object.keys(fixed).length > MOST_ROWS;

function choiceNotes(result: Subtree): string[] {
  if (hasManyFixed(result)) return [];
  const say = treeLabeller(result.fullTable.tree);
  const dropped = Object.entries(result.dropped ?? {}).flatMap(([level, branches = []]) =>
    branches.map((branch) => say.leaf({ [level]: branch })),
  );
  return [
    `Fixed: ${say.leaf(result.fixed) || "no level"}.`,
    ...(dropped.length > 0 ? [`Dropped: ${dropped.join(", ")}.`] : []),
  ];
}

function freeLevelsReport({ tree, fixed, dropped = {}, fullTable }: Subtree): Report {
  const free = tree.levels.filter(({ sets }) => sets.some(({ branches }) => branches.length > 1));
  const say = treeLabeller(fullTable.tree);
  const hidden = free.length - MOST_FREE_SHOWN;
  return {
    title: `Levels that stay free: ${free.length} of ${fullTable.tree.levels.length}`,
    columns: ["Level", "Branches kept (weight)", ...(Object.keys(dropped).length > 0 ? ["Dropped"] : [])],
    rows: free
      .slice(0, MOST_FREE_SHOWN)
      .map(({ name, branches }) => [
        say.level(name),
        branches
          .map((branch) => `${say.branch(name, branch.name)} (${formatNumber(branch.weight, 3)})`)
          .join(", "),
        Object.hasOwn(dropped, name)
          ? dropped[name]?.map((branch) => say.branch(name, branch)).join(", ")
          : "",
      ]),
    notes: [
      ...(hidden > 0 ? [`${hidden} more stay free, and are in the result's \`tree\`.`] : []),
      `${Object.keys(fixed).length} levels are fixed. The result's \`fixed\`, or --json, has their branches.`,
    ],
  };
}

export function subtreeReport(result: Subtree, heading: string = "Subtree"): Report[] {
  const { leaves, fullLeaves, outputs, distanceBound, sourceVariants: variants } = result;
  const errors = errorTable(
    `${heading}: ${formatLeafCount(leaves)} of ${formatLeafCount(fullLeaves)} leaves`,
    outputs,
    outputLabeller(result.fullTable),
  );
  const bound = formatNumber(Math.min(1, distanceBound), 2);
  const notes = [
    ...errors.notes,
    ...choiceNotes(result),
    result.summed && result.fullTable.sampling
      ? `The distance may be at most ${bound}.`
      : `At this size the Kolmogorov–Smirnov test allows a distance of ${bound}.`,
    ...(variants
      ? [
          `It needs ${formatCount(variants.kept)} of the ${formatCount(variants.full)} source variants, which saves ${formatCount(variants.full - variants.kept)}.`,
        ]
      : []),
    ...result.notes,
  ];
  return [...(hasManyFixed(result) ? [freeLevelsReport(result)] : []), { ...errors, notes }];
}

function stepsReport({ steps, outputs, fullTable }: Trimming): Report {
  const say = treeLabeller(fullTable.tree);
  const shown = steps.length > MOST_ROWS ? steps.slice(-ROWS_SHOWN) : steps;
  const areAllFixes = shown.every(({ action }) => action === "fix");
  const verbs: Record<NonNullable<TrimStep["action"]>, string> = {
    fix: "fix at",
    drop: "drop",
    move: "move to",
  };
  return {
    title:
      shown.length < steps.length
        ? `The last ${shown.length} of ${formatCount(steps.length)} steps`
        : "Steps",
    columns: [
      "Level",
      areAllFixes ? "Fixed at" : "Step",
      "Leaves",
      Object.keys(outputs).length === 1 ? "Distance" : "Largest distance",
    ],
    rows: shown.map(({ action = "fix", level, branch, leaves, distance }) => [
      say.level(level),
      `${areAllFixes ? "" : `${verbs[action]} `}${say.branch(level, branch)}`,
      formatLeafCount(leaves),
      formatDistance(distance),
    ]),
  };
}

export function trimmingReport(result: Trimming): Report[] {
  const { method, provenSmallest, tests, outputs, otherOutputs } = result;
  const exact = Object.values(outputs).every(({ passes }) => passes)
    ? `Smallest subtree${provenSmallest ? "" : " found"} within a distance of ${tests.maxDistance}`
    : "Exact search";
  return [
    ...subtreeReport(result, method === "path" ? "Path search" : exact),
    ...[
      errorTable("Outputs that it was not chosen on", otherOutputs, outputLabeller(result.fullTable)),
      stepsReport(result),
    ].filter(({ rows }) => rows.length > 0),
  ];
}
