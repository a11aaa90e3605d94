import { Option, type Command } from "commander";
import type { TrimOptions } from "../../trim/trim.js";
import { numberFlag, repeated } from "../flag-values.js";
import { HTML_OPTION, loadLeaves, withLeavesArgument, type LeavesFlags } from "../leaves-argument.js";
import { printResults } from "../print.js";

interface Flags extends LeavesFlags, TrimOptions {
  readonly check?: readonly string[];
  readonly json?: boolean;
  readonly html?: string;
  readonly write?: string;
  readonly job?: string;
}

export function register(program: Command): void {
  withLeavesArgument(program.command("trim").description("a smaller tree with the same distributions"))
    .addOption(
      new Option("--method <method>", "the paper's greedy search, or the smallest subtree")
        .choices(["path", "exact"])
        .default("path"),
    )
    .option(
      "--max-distance <d>",
      "a cap on the distance (default: 0.05 for exact search or a tree too large to list)",
      numberFlag,
    )
    .option("--max-mean-error <e>", "the largest relative error in the mean (default: 0.05)", numberFlag)
    .option("--max-cv-error <e>", "the largest relative error in the cv (default: 0.05)", numberFlag)
    .option("--significance <p>", "of the Kolmogorov–Smirnov test (default: 0.01)", numberFlag)
    .option("--keep <level>", "a level that must stay free; repeatable", repeated)
    .option(
      "--check <output>",
      "an output to report errors on, but not to choose by; * stands for any text; repeatable",
      repeated,
    )
    .option(
      "--max-leaves <count>",
      "go on until it has at most so many leaves (default: 15000 where a summed table is written for OpenQuake)",
      numberFlag,
    )
    .option("--seed <seed>", "of the leaves drawn from a tree too large to list (default: 1)", numberFlag)
    .option("--budget <count>", "the most subtrees that exact search examines (default: 1e8)", numberFlag)
    .option("--json", "print JSON")
    .option(...HTML_OPTION)
    .option(
      "--write <file>",
      "save the trimmed tree: a folder for a whole OpenQuake job, .xml for its trees alone, or .json, .csv or .xlsx",
    )
    .option(
      "--job <job>",
      "the OpenQuake job that the tree is from, for --write to make a whole job (default: the one that was run)",
    )
    .action(async (path: string, flags: Flags) => {
      const { trim } = await import("../../trim/trim.js");
      const { matchingOutputs } = await import("../../trim/outputs.js");
      const { isSummed } = await import("../../tree/sum/summed-table.js");
      const { MOST_PATHS } = await import("../../formats/openquake/write-nrml.js");
      const { isOpenQuakeRun } = await import("../../formats/openquake/folder.js");
      const { sumFileAt } = await import("../../formats/leaves/sum-file.js");
      const { checkSaveFlags, checkWritable, prepareSaving } = await import("../save-trimmed.js");
      const { output, check, job } = flags;
      const isForOpenQuake = await checkSaveFlags(path, flags);
      if (flags.html) await checkWritable(flags.html, false);
      // A run of OpenQuake's is read by the trees of the job that is named.
      const trees =
        flags.tree ?? (job && !sumFileAt(path) && (await isOpenQuakeRun(path)) ? [job] : undefined);
      const leaves = await loadLeaves(path, {
        ...flags,
        tree: trees,
        output: output && [...output, ...(check ?? [])],
      });
      const save = await prepareSaving(leaves.tree, path, flags);
      const heldOut = new Set(matchingOutputs(leaves, check ?? []));
      const chosen = output && Object.keys(leaves.outputs).filter((name) => !heldOut.has(name));
      const { maxLeaves = isForOpenQuake && isSummed(leaves) ? MOST_PATHS : Infinity } = flags;
      const result = trim(leaves, chosen, { ...flags, maxLeaves });
      const { tree, table, fullTable, summed, ...figures } = result;
      await printResults([result], flags.json && figures);
      if (flags.maxLeaves === undefined && Object.values(result.outputs).some(({ passes }) => !passes))
        console.error(
          "Note: It fails the tests, as it was cut to what OpenQuake enumerates. --max-leaves changes that.",
        );
      await save(result);
      if (flags.html) await (await import("../results-page.js")).writeTrimPage(flags.html, path, result);
    });
}
