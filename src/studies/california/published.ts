import { withReport } from "../../core/display.js";
import { unknownName } from "../../core/errors.js";
import { formatCount, formatPercent } from "../../core/text.js";
import { readBundled } from "../../platform/usage.js";
import { treeLabeller } from "../../tree/labels.js";
import type { Trimming } from "../../trim/trim.js";
import { outputLabel, TREE } from "./tree.js";

/** A tree trimmed for one output. */
export interface TrimmedTreeOutline {
  readonly fixed: Readonly<Record<string, string | undefined>>;
  readonly leaves: number;
}

export interface PaperComparison {
  readonly ours: Readonly<Record<string, TrimmedTreeOutline>>;
  readonly published: Readonly<Record<string, TrimmedTreeOutline>>;
}

function publishedTrees(): Record<string, TrimmedTreeOutline> {
  const { fixed } = JSON.parse(readBundled("california", "porter-milner-field.json")) as {
    fixed: Record<string, TrimmedTreeOutline["fixed"]>;
  };
  const trees = Object.entries(fixed).map(([output, levels]) => [
    output,
    {
      fixed: levels,
      leaves: TREE.levels.reduce(
        (count, { name, branches }) => count * (name in levels ? 1 : branches.length),
        1,
      ),
    },
  ]);
  return Object.fromEntries(trees) as Record<string, TrimmedTreeOutline>;
}

/** `trimmings` holds one result for each output to compare. */
export function publishedComparison(trimmings: readonly Trimming[]): PaperComparison {
  const published = publishedTrees();
  const ours = trimmings.flatMap(({ fixed, leaves, outputs }) =>
    Object.entries(outputs).map(([output, errors]) => {
      if (!Object.hasOwn(published, output))
        throw unknownName("published output", output, Object.keys(published));
      return { output, fixed: fixed as TrimmedTreeOutline["fixed"], leaves, errors };
    }),
  );
  const row = (label: string, cell: (tree: (typeof ours)[number]) => string): string[] => [
    label,
    ...ours.map(cell),
  ];
  const names = ours.map(({ output }) => outputLabel(output));
  const shown = treeLabeller(TREE);
  const comparison = {
    ours: Object.fromEntries(ours.map(({ output, fixed, leaves }) => [output, { fixed, leaves }])),
    published,
  };

  return withReport(comparison, () => [
    {
      title: "The branch at which each level is fixed: ours / the paper's Table 2",
      columns: ["Level", ...names],
      rows: TREE.levels.map(({ name }) =>
        row(shown.level(name), ({ output, fixed }) =>
          [fixed, published[output].fixed].map((each) => shown.branch(name, each[name] ?? "–")).join(" / "),
        ),
      ),
      notes: ["A dash marks a level that keeps all its branches."],
    },
    {
      title: `What is left of ${TREE.levels.length} levels and ${formatCount(TREE.leaves)} leaves, beside the paper's Table 3`,
      columns: ["", ...names],
      rows: [
        row("Free levels, ours", ({ fixed }) => String(TREE.levels.length - Object.keys(fixed).length)),
        row("Free levels, the paper's", ({ output }) =>
          String(TREE.levels.length - Object.keys(published[output].fixed).length),
        ),
        row("Leaves, ours", ({ leaves }) => formatCount(leaves)),
        row("Leaves, the paper's", ({ output }) => formatCount(published[output].leaves)),
        row("Our distance from the full tree", ({ errors }) => errors.distance.toFixed(3)),
        row("Our error in the mean", ({ errors }) => formatPercent(errors.mean)),
        row("Our error in the coefficient of variation", ({ errors }) => formatPercent(errors.cv)),
      ],
      notes: [
        "The paper's Table 3 has no column for the expected annual loss: its figures here follow from its Table 2.",
      ],
    },
  ]);
}
