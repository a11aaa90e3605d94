// What `quaketree sensitivity` does with a plain Monte Carlo sample.
import { InputError } from "../core/errors.js";
import { readSample } from "../formats/samples/read-sample.js";
import { sampleSensitivity } from "../sensitivity/given/sample-sensitivity.js";
import type { LeavesFlags } from "./leaves-argument.js";
import { printResults } from "./print.js";

export interface SampleFlags extends LeavesFlags {
  readonly input?: readonly string[];
  readonly pairs?: boolean;
  readonly group?: Readonly<Record<string, readonly string[]>>;
  readonly seed?: number;
  readonly json?: boolean;
  readonly html?: string;
}

const FOR_TREES = ["measure", "level", "tree", "poe", "region", "draws"];

export async function printSampleSensitivity(path: string, flags: SampleFlags): Promise<void> {
  const misplaced = Object.entries(flags).find(
    ([key, value]) => FOR_TREES.includes(key) || (key === "kind" && value !== "sampled"),
  );
  if (misplaced) {
    throw new InputError(
      `${path} is read as a plain sample of runs, and --${misplaced[0]} needs the leaves of a logic tree. ` +
        "Leave it out to get the inputs' Sobol indices and Shapley effects.",
    );
  }
  const {
    input: inputs,
    output: outputs,
    weight,
    skipFailed,
    decimal,
    sheet,
    pairs,
    group: groups,
    seed,
  } = flags;
  const sample = await readSample(path, { inputs, outputs, weight, skipFailed, decimal, sheet });
  const { notes = [] } = sample;
  for (const note of notes) console.error(`Note: ${note}`);
  const results = Object.keys(sample.outputs).map((name) =>
    sampleSensitivity(sample, name, { pairs, groups, seed }),
  );
  if (flags.html) await (await import("./results-page.js")).writeSamplePage(flags.html, path, notes, results);
  const json = { outputs: Object.fromEntries(results.map((result) => [result.output, result])) };
  await printResults(results, flags.json && json);
}
