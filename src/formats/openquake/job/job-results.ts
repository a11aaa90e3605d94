// From a job's hazard to the files of its folder.
import type { EngineOptions } from "../../../hazard/run-tiles.js";
import { readFile, rm } from "../../../platform/node/files.js";
import { basename, join } from "../../../platform/node/paths.js";
import { writeAtomically } from "../../../platform/write-atomically.js";
import { interpolatedQuantiles, weightedMoments } from "../../../stats/weighted.js";
import type { LeafTable } from "../../../tree/leaf-table.js";
import { findCases } from "../../../tree/sum/cases.js";
import { summedTable, type SummedTable } from "../../../tree/sum/summed-table.js";
import type { OutputDefinition } from "../../../tree/sum/terms.js";
import { SUM_FILE } from "../../leaves/sum-file.js";
import { writeLeaves } from "../../leaves/write-leaves.js";
import { jobCurves } from "./curve-statistics.js";
import { disaggregationExports } from "./disaggregation-exports.js";
import { pythonFloat, type ExportedFile } from "./export-format.js";
import { hazardExports } from "./hazard-exports.js";
import type { LoadedJob } from "./load-job.js";
import { riskExports } from "./risk-exports.js";
import { classicalLosses, type LossStatistic } from "./risk-losses.js";

/** Names the files that were written, so that a later calculation removes those and no others. */
const LIST_FILE = "exports.txt";
const DRAWN_LOSSES_FILE = "losses.csv";

export async function removeResults(folder: string): Promise<void> {
  const list = await readFile(join(folder, LIST_FILE), "utf8").catch(() => undefined);
  if (list === undefined) return;
  const names = list.split("\n").filter((name) => name === basename(name) && /\.(csv|sum)$/.test(name));
  for (const name of [...names, LIST_FILE]) await rm(join(folder, name), { force: true });
}

function lossStatistics({ exports: { mean, quantiles, max, std } }: LoadedJob): LossStatistic[] {
  const all: (LossStatistic | false)[] = [
    mean && { name: "mean", of: (values, weights) => weightedMoments(values, weights).mean },
    std && { name: "std", of: (values, weights) => Math.sqrt(weightedMoments(values, weights).variance) },
    ...quantiles.map((quantile): LossStatistic => ({
      name: `quantile-${pythonFloat(quantile)}`,
      of: (values, weights) => interpolatedQuantiles(values, weights, [quantile])[0],
    })),
    max && { name: "max", of: (values) => values.reduce((most, value) => Math.max(most, value)) },
  ];
  return all.filter((each) => each !== false);
}

/** The hazard, after the losses of all its leaves. Those do not add over sources, so they are one term that reads every level. */
function withLosses(hazard: SummedTable, losses: LeafTable): SummedTable {
  const own = Object.entries(losses.outputs).filter(([name]) => !Object.hasOwn(hazard.outputs, name));
  const first = Object.values(hazard.outputs).reduce(
    (most, { formula }) => Math.max(most, formula.column + 1),
    0,
  );
  const { cases, count, levels } = findCases(hazard.tree, "The losses", ({ branchAt }) =>
    hazard.tree.levels.forEach((_, level) => branchAt(level)),
  );
  const values = new Float64Array(own.length * count);
  own.forEach(([, output], i) => values.set(output.values, i * count));
  const outputs = own.map(([name, { label, unit }], i): [string, OutputDefinition] => [
    name,
    { label, ...(unit && { unit }), formula: { kind: "sum", column: first + i } },
  ]);
  const term = {
    name: "losses",
    cases,
    count,
    levels,
    values,
    columns: Int32Array.from(own, (_, i) => first + i),
  };
  return summedTable({
    ...hazard,
    terms: [...hazard.terms, term],
    outputs: { ...Object.fromEntries(outputs), ...hazard.outputs },
  });
}

/** Marks the outputs whose mean curves the job takes over rates. */
function overRates(outputs: SummedTable["outputs"]): SummedTable["outputs"] {
  const marked = Object.entries(outputs).map(([name, output]) =>
    output.formula.kind === "sum"
      ? [name, output]
      : [name, { ...output, formula: { ...output.formula, useRates: true } }],
  );
  return Object.fromEntries(marked) as SummedTable["outputs"];
}

export interface JobResults {
  readonly table: SummedTable;
  /** The names of the files. */
  readonly files: readonly string[];
  /** The mean curves, by site, then measure, then level. */
  readonly mean: Float64Array;
}

/** Writes the table of all leaves, and OpenQuake's exports, in place of any that an earlier calculation wrote. */
export async function writeResults(
  job: LoadedJob,
  hazard: SummedTable,
  folder: string,
  options: EngineOptions,
): Promise<JobResults> {
  const { signal, onProgress } = options;
  const curves = await jobCurves(job, hazard, signal);
  const notes = [...job.notes, ...hazard.notes, ...curves.notes];
  const files: string[] = [];
  const write = async (exported: Iterable<ExportedFile> | AsyncIterable<ExportedFile>): Promise<void> => {
    for await (const [name, text] of exported) {
      signal?.throwIfAborted();
      files.push(name);
      await writeAtomically(join(folder, name), text);
    }
  };
  await removeResults(folder);
  try {
    await write(hazardExports(job, curves));
    if (job.disaggregation)
      await write(disaggregationExports(job, job.disaggregation, curves, options, notes));
    let parts = hazard;
    if (job.risk) {
      const byLeaf = job.exports.byRealization && curves.realizations.length > 0;
      const losses = await classicalLosses(job.risk.job, job.risk.placed, hazard, {
        statistics: lossStatistics(job),
        byLeaf,
        signal,
        onProgress,
      });
      await write(riskExports(job.risk.job, losses, curves.order));
      notes.push(...losses.table.notes);
      if (!losses.table.sampling) parts = withLosses(hazard, losses.table);
      else {
        files.push(DRAWN_LOSSES_FILE);
        await writeLeaves(losses.table, join(folder, DRAWN_LOSSES_FILE));
        notes.push(
          `The losses of the drawn leaves are in ${DRAWN_LOSSES_FILE}. The folder itself stands for the hazard of all leaves.`,
        );
      }
    }
    const useRates = job.exports.useRates;
    if (useRates)
      notes.push(
        "With use_rates, the exported statistics and the motions on the mean curves are taken over rates. For those of the probabilities in a summary, add --use-rates.",
      );
    const table = summedTable({
      ...parts,
      outputs: useRates ? overRates(parts.outputs) : parts.outputs,
      notes: [...new Set(notes)],
    });
    files.push(SUM_FILE);
    await writeLeaves(table, join(folder, SUM_FILE));
    return { table, files, mean: curves.mean };
  } finally {
    await writeAtomically(join(folder, LIST_FILE), files.map((name) => `${name}\n`).join(""));
  }
}
