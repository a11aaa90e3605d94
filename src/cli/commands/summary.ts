import { Option, type Command } from "commander";
import type { SummaryOptions } from "../../tree/summary.js";
import { repeatedNumber } from "../flag-values.js";
import { HTML_OPTION, withDrawingOptions, withLeavesArgument, type LeavesFlags } from "../leaves-argument.js";
import { printResults } from "../print.js";

interface Flags extends LeavesFlags, Pick<SummaryOptions, "quantileRule" | "draws" | "seed"> {
  readonly quantile?: readonly number[];
  readonly json?: boolean;
  readonly html?: string;
  readonly useRates?: boolean;
}

const PRINTED_OUTPUTS = 60;

export function register(program: Command): void {
  withDrawingOptions(
    withLeavesArgument(program.command("summary").description("weighted mean, spread and quantiles")),
  )
    .option("--quantile <p>", "a quantile to give; repeatable (default: 0.05, 0.5 and 0.95)", repeatedNumber)
    .addOption(
      new Option(
        "--quantile-rule <rule>",
        "invert the distribution function, or interpolate as OpenQuake does (the default for its runs)",
      ).choices(["inverse", "openquake"]),
    )
    .option("--use-rates", "the OpenQuake run had use_rates = true, where its files do not show it")
    .option("--json", "print JSON")
    .option(...HTML_OPTION)
    .action(async (path: string, flags: Flags) => {
      const { summary } = await import("../../tree/summary.js");
      const { isOpenQuakeRun } = await import("../../formats/openquake/folder.js");
      const { openQuakeSummary } = await import("../../formats/openquake/summary.js");
      const { isSummed, listed } = await import("../../tree/sum/summed-table.js");
      const { affordable, loadShown } = await import("../shown-outputs.js");
      const shown = await loadShown(path, flags, (file) =>
        flags.json ? affordable(file, 4e9, PRINTED_OUTPUTS, 200_000) : PRINTED_OUTPUTS,
      );
      const { leaves, names, note } = shown;
      const { quantile: quantiles, quantileRule, useRates, draws, seed } = flags;
      const result =
        useRates || (!isSummed(leaves) && (await isOpenQuakeRun(path)))
          ? openQuakeSummary(listed(leaves, "--use-rates"), { quantiles, quantileRule, useRates })
          : summary(leaves, names.length > 0 ? names : undefined, { quantiles, quantileRule, draws, seed });
      if (flags.html)
        await (await import("../results-page.js")).writeSummaryPage(flags.html, path, shown, result);
      await printResults(
        [result],
        flags.json && { ...result, notes: [...result.notes, ...(note ? [note] : [])] },
      );
      if (note) console.error(`Note: ${note}`);
    });
}
