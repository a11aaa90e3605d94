import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { RunOptions } from "../../run/work.js";
import { leafNoise, noiseNotes } from "../../tree/leaf-noise.js";
import { withTableReport, type LeafTable } from "../../tree/leaf-table.js";
import { within } from "../files/read-input.js";
import { assembleLeaves } from "../leaves/assemble.js";
import { addHazardNoise } from "./event-noise.js";
import { openExports } from "./exports.js";
import { findRunFiles } from "./folder.js";
import { curveEndNotes, curvesAmong, HazardColumns } from "./hazard-columns.js";
import { LossColumns } from "./loss-columns.js";
import type { Gathering, OpenedRun } from "./opened-run.js";
import { OutputColumns } from "./output-columns.js";
import type { Realizations } from "./realizations.js";
import { runOrigins } from "./run-origin.js";

/** What an OpenQuake output folder does not record. */
export interface ReadOpenQuakeOptions extends RunOptions {
  /** The tectonic regions of the run's source model, where the paths do not settle them. */
  readonly regions?: readonly string[];
  /** Probabilities of exceedance at which to read a hazard map off each realization's curves. */
  readonly poes?: readonly number[];
}

interface ReadRunOptions extends ReadOpenQuakeOptions {
  /** The run's logic-tree files, or its job. */
  readonly trees?: readonly string[];
  readonly outputs?: readonly string[];
}

const NO_NOISE =
  "The run's events are a random sample, whose noise is part of the spread between realizations. It is not estimated here. " +
  "That is done for hazard and for aggregate losses, from the run's calc_N.hdf5 or from its exports of ruptures, events and risk_by_event.";

async function withRun<T>(
  path: string,
  { trees, regions }: ReadRunOptions,
  use: (opened: OpenedRun) => Promise<T>,
): Promise<T> {
  const files = await findRunFiles(path);
  if ("datastore" in files && regions)
    throw new InputError(`${path} records its tectonic regions. Leave out the option "region".`);
  const opened =
    "datastore" in files
      ? await (await import("./datastore/open-datastore.js")).openDatastore(files.datastore, trees)
      : await openExports(files, trees, regions);
  return use(opened).finally(() => opened.close());
}

/** A run's realizations, without its results. */
export function openRun(
  path: string,
  trees?: readonly string[],
  regions?: readonly string[],
): Promise<{ run: Realizations }> {
  return withRun(path, { trees, regions }, async ({ run }) => ({ run }));
}

/** A run's results by realization as a leaf table, from its exports or its datastore. */
export async function readRun(path: string, options: ReadRunOptions): Promise<LeafTable> {
  const poes = [...new Set(options.poes)].map((poe) =>
    checkNumber("Each of poes", poe, { above: 0, below: 1 }),
  );
  return withRun(path, options, async (opened) => {
    const { source, run, jobs, altered } = opened;
    const columns = new OutputColumns(source, run, options.outputs);
    const hazard = new HazardColumns(columns, poes, opened.hasSpectra);
    const losses = new LossColumns(columns, !opened.hasAggregates);
    const into: Gathering = { columns, hazard, losses, notes: [...run.notes], cures: [] };
    const eventSets = await opened.gather(into, options);
    const { notes, cures } = into;
    if (cures.length === 0) hazard.check(source);
    const { outputs, others } = columns.finish(notes, cures);
    if (outputs.length === 0) {
      const cure =
        "Run OpenQuake with individual_rlzs = true and collect_rlzs = false, and export them as CSV.";
      throw new InputError(
        `${source} has no hazard curves, maps or losses by realization. ${cures.join(" ") || cure}`,
      );
    }
    const [all, names] = [Object.fromEntries([...outputs, ...others]), outputs.map(([name]) => name)];
    if (eventSets) addHazardNoise(all, eventSets, hazard.years);
    notes.push(...cures, ...curveEndNotes(names, all, hazard.years));
    if (opened.hasEvents && !outputs.some(([, { values }]) => leafNoise.has(values))) notes.push(NO_NOISE);
    const settings = await opened.settings(curvesAmong(all));
    runOrigins.set(run.tree, {
      jobs,
      altered,
      settings,
      years: hazard.years,
      curves: Object.fromEntries(others),
    });

    const levels = run.tree.levels.map(({ name, branches }, level) => ({
      name,
      branches: branches.map((branch) => branch.name),
      choices: run.choices[level],
    }));
    const { tree, nameRow, sampling, weights } = run;
    const sample = sampling ? ({ kind: "sampled", weights, sampling } as const) : {};
    const table = within(source, () => assembleLeaves({ levels, outputs, tree, nameRow, notes, ...sample }));
    return withTableReport({ ...table, notes: [...table.notes, ...noiseNotes(table, names)] });
  });
}
