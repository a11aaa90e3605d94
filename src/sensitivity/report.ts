import type { Report } from "../core/display.js";
import { formatAmount } from "../core/multiples.js";
import { formatCount } from "../core/text.js";
import { sum } from "../stats/sum.js";
import { labeller } from "../tree/labels.js";
import { plusMinus } from "../tree/sampling-error.js";
import { leadingRows } from "./leading-rows.js";
import type { Sensitivity } from "./types.js";

const PAIRS_SHOWN = 10;

/** A share to four decimals, so that a column of them lines up. */
export const formatShare = (share: number): string => share.toFixed(4).replace(/^-(?=[0.]+$)/, "");

// Only a summed table's result has groupings, and there an error of 0 marks an exact figure.
const cell = ({ groupings }: Sensitivity, share: number, error?: number): string =>
  plusMinus(share, groupings ? error || undefined : error, formatShare);

export function pairsReport(result: Sensitivity): Report {
  const { pairs } = result;
  return {
    title: pairs.length > PAIRS_SHOWN ? `The ${PAIRS_SHOWN} largest interactions` : "Interactions",
    columns: ["Pair", "Second order"],
    rows: pairs
      .slice(0, PAIRS_SHOWN)
      .map((pair) => [
        pair.levels.map(labeller(result).level).join(" × "),
        cell(result, pair.second, pair.standardErrors?.second),
      ]),
  };
}

export function sensitivityReport(result: Sensitivity): Report[] {
  const { unit, mean, variance, levels, groups, groupings, notes } = result;
  const say = labeller(result);
  const title = `Sensitivity of ${say.output(result)} (mean ${formatAmount(mean, unit)}, SD ${formatAmount(Math.sqrt(variance), unit)})`;
  if (result.constant) return [{ title, columns: [], rows: [], notes }];
  const table = (what: string, indices: Sensitivity["levels"]): Omit<Report, "title"> => {
    const ranked = Object.entries(indices).sort(([, a], [, b]) => b.shapley - a.shapley);
    const [shown, rest] = leadingRows(ranked, groupings !== undefined);
    const rows = shown.map(([name, figures]) => [
      what === "Level" ? say.level(name) : name,
      ...(["first", "total", "shapley"] as const).map((key) =>
        cell(result, figures[key], figures.standardErrors?.[key]),
      ),
    ]);
    const others = sum(rest.map(([, { shapley }]) => shapley));
    if (rest.length > 0)
      rows.push([`${formatCount(rest.length)} others, together`, "", "", formatShare(others)]);
    return { columns: [what, "First order", "Total", "Shapley"], rows };
  };
  const telling = Object.entries(groupings ?? {}).filter(([, own]) => {
    const count = Object.keys(own).length;
    return count > 1 && count < Object.keys(levels).length;
  });
  const reports: Report[] = [
    { title, ...table("Level", levels), notes },
    { title: "Groups of levels", ...table("Group", groups) },
    ...telling.map(([by, own]) => ({ title: `Levels grouped by ${by}`, ...table("Group", own) })),
    pairsReport(result),
  ];
  return reports.filter(({ rows }) => rows.length > 0);
}
