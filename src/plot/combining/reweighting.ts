import type { ReweightedTable } from "../../combine/reweight.js";
import { InputError } from "../../core/errors.js";
import { formatCount, formatNumber } from "../../core/text.js";
import { treeLabeller } from "../../tree/labels.js";
import { levelIndex } from "../../tree/logic-tree.js";
import type { Choices, LevelName } from "../../tree/types.js";
import { groupedBars } from "../analysis/grouped-bars.js";
import { chart, checkFigureOptions, type Chart, type ChartOptions } from "../chart.js";

/** Each branch's weight before and after `reweight`, for the named levels (by default, all). */
export function reweighting<C extends Choices>(
  table: ReweightedTable<C>,
  options: ChartOptions & { readonly levels?: readonly NoInfer<LevelName<C>>[] } = {},
): Chart {
  checkFigureOptions("reweighting", options, ["levels"]);
  const { tree, branches } = table as ReweightedTable;
  if (!branches) throw new InputError("This figure takes the result of reweight(leaves, evidence).");
  const levels = options.levels?.map((name) => tree.levels[levelIndex(tree, name)]) ?? tree.levels;
  const say = treeLabeller(tree);
  const bars = levels.flatMap((level) =>
    level.branches.flatMap((branch) => {
      const { prior, posterior } = branches[level.name][branch.name];
      const name = `${say.level(level.name)}: ${say.branch(level.name, branch.name)}`;
      return [
        { name, series: "Prior", value: prior },
        { name, series: "Posterior", value: posterior },
      ];
    }),
  );
  return chart(
    {
      text: options.title ?? "Branch weights before and after the evidence",
      subtitle: `${formatNumber(table.effectiveLeaves, 3)} effective leaves of ${formatCount(table.size)}`,
    },
    groupedBars(bars, { title: "Weight" }, options),
    options,
  );
}
