import { Option, type Command } from "commander";
import type { ReadLeavesOptions } from "../formats/leaves/read-leaves.js";
import type { AnyLeafTable } from "../tree/sum/summed-table.js";
import { numberFlag, repeated, repeatedNumber } from "./flag-values.js";

/** The flags that `withFileOptions` adds. */
export interface FileFlags extends Pick<ReadLeavesOptions, "decimal" | "sheet"> {
  readonly region?: readonly string[];
}

/** The flags that `withLeavesArgument` adds. */
export interface LeavesFlags extends FileFlags, Pick<ReadLeavesOptions, "weight" | "kind" | "skipFailed"> {
  readonly output?: readonly string[];
  readonly level?: readonly string[];
  readonly tree?: readonly string[];
  readonly poe?: readonly number[];
}

export const HTML_OPTION = ["--html <file>", "also write a page of figures, with the tree explorer"] as const;

/** Adds the options that settle what a file leaves open. */
export function withFileOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--decimal <mark>", 'the decimal mark, where "1,234" is ambiguous').choices([".", ","]),
    )
    .option("--sheet <name>", "the sheet of an Excel workbook")
    .option("--region <name>", "a tectonic region of an OpenQuake run's source model; repeatable", repeated);
}

/** Adds the options of the leaves that are drawn from a summed table too large to list. */
export function withDrawingOptions(command: Command): Command {
  return command
    .option("--draws <count>", "how many leaves to draw from a summed table too large to list", numberFlag)
    .option("--seed <number>", "of those draws (default: 1)", numberFlag);
}

/** Adds the argument LEAVES to a command, with the options that say how to read it. */
export function withLeavesArgument(command: Command): Command {
  const kinds = ["enumerated", "conditional", "sampled", "reweighted"];
  return withFileOptions(
    command
      .argument(
        "<leaves>",
        "a leaf table (level columns, weight, outputs), a .sum file, a folder from calculate or evaluate, or an OpenQuake output folder",
      )
      .option(
        "--output <name>",
        "an output to use; * stands for any text; repeatable (default: all, or the main ones of a large summed table)",
        repeated,
      )
      .option(
        "--level <column>",
        "a level column; repeatable (default: those that tell the rows apart)",
        repeated,
      )
      .option("--weight <column>", 'the column of weights (default: "weight", or the one that sums to 1)')
      .addOption(new Option("--kind <kind>", "what the rows are (default: every leaf once)").choices(kinds))
      .option("--tree <file>", "the tree that the rows are leaves of; repeatable", repeated)
      .option(
        "--skip-failed",
        "leave out the leaves that have no row or no result, and report the weight lost",
      )
      .option("--poe <p>", "also read the hazard curves at this probability; repeatable", repeatedNumber),
  );
}

export function readOptions(flags: LeavesFlags): ReadLeavesOptions {
  const {
    output: outputs,
    level: levels,
    region: regions,
    poe: poes,
    weight,
    kind,
    tree,
    decimal,
    sheet,
    skipFailed,
  } = flags;
  return { outputs, levels, regions, poes, weight, kind, tree, decimal, sheet, skipFailed };
}

/** Reads LEAVES with only the chosen outputs, and prints what was assumed or mended to standard error. */
export async function loadLeaves(path: string, flags: LeavesFlags): Promise<AnyLeafTable> {
  const { readLeaves } = await import("../formats/leaves/read-leaves.js");
  const leaves = await readLeaves(path, readOptions(flags));
  for (const note of leaves.notes) console.error(`Note: ${note}`);
  return leaves;
}
