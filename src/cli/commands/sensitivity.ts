import { InvalidArgumentError, Option, type Command } from "commander";
import type { DrawingOptions } from "../../tree/sum/drawn-statistics.js";
import type { LogicTree } from "../../tree/types.js";
import type { MeasureName } from "../measures.js";
import { HTML_OPTION, withDrawingOptions, withLeavesArgument } from "../leaves-argument.js";
import { repeated } from "../flag-values.js";
import type { SampleFlags } from "../sample-sensitivity.js";
import { printResults } from "../print.js";

type Groups = Readonly<Record<string, readonly string[]>>;

interface Flags extends SampleFlags, DrawingOptions {
  readonly measure?: MeasureName;
}

/** An output of a tree with many levels takes a screen or two. */
const printedOutputs = ({ levels }: LogicTree): number => (levels.length > 20 ? 3 : 6);

function addGroup(text: string, earlier: Groups = {}): Groups {
  const [, name, levels] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Give a name and its levels, such as shaking=gmm,vs30.");
  return { ...earlier, [name]: levels.split(",").map((level) => level.trim()) };
}

export function register(program: Command): void {
  withDrawingOptions(
    withLeavesArgument(
      program
        .command("sensitivity")
        .description("Sobol indices and Shapley effects of the levels, or of a Monte Carlo sample's inputs"),
    ),
  )
    .addOption(
      new Option(
        "--measure <measure>",
        "another measure: a tornado diagram, PAWN, the value of research, or indices along each curve",
      )
        .choices(["tornado", "pawn", "research", "curve"])
        .conflicts(["pairs", "group"]),
    )
    .option(
      "--input <column>",
      "an input of a plain Monte Carlo sample; repeatable (default: all but the outputs)",
      repeated,
    )
    .option("--pairs", "also give second-order indices")
    .option(
      "--group <name=levels>",
      "also give a group's indices, as in shaking=gmm,vs30; repeatable",
      addGroup,
    )
    .option("--json", "print JSON")
    .option(...HTML_OPTION)
    .action(async (path: string, flags: Flags) => {
      const { sensitivity } = await import("../../sensitivity/index.js");
      const { affordable, loadShown } = await import("../shown-outputs.js");
      const { PlainSampleError } = await import("../../formats/leaves/roles/plain-sample.js");
      const shown =
        !flags.input &&
        (await loadShown(path, flags, (file) =>
          flags.json ? affordable(file, 5e8, 12, 5000) : printedOutputs(file.tree),
        ).catch((error: unknown) => {
          if (!(error instanceof PlainSampleError)) throw error;
        }));
      if (!shown) return (await import("../sample-sensitivity.js")).printSampleSensitivity(path, flags);
      const { leaves, names, note } = shown;
      const { draws, seed, pairs, group: groups, html } = flags;
      if (flags.measure) {
        const { measured } = await import("../measures.js");
        const { results, figures, json } = measured(shown, flags.measure, { draws, seed });
        if (html)
          await (await import("../results-page.js")).writeMeasurePage(html, path, shown, results, figures);
        await printResults(results, flags.json && { ...json, ...(note && { notes: [note] }) });
      } else {
        const results = names.map((output) => sensitivity(leaves, output, { pairs, groups, draws, seed }));
        const outputs = Object.fromEntries(results.map((result) => [result.output, result]));
        if (html) await (await import("../results-page.js")).writeSensitivityPage(html, path, shown, results);
        await printResults(results, flags.json && { outputs, ...(note && { notes: [note] }) });
      }
      if (note) console.error(`Note: ${note}`);
    });
}
