// OpenQuake's own file of a calculation, calc_N.hdf5.
import { InputError, listNames } from "../../../core/errors.js";
import { basename } from "../../../platform/node/paths.js";
import { openHdf5, parseHdf5, type Hdf5File } from "../../files/hdf5.js";
import type { RunFile } from "../folder.js";
import { onDisk, withSlashes, type JobFile } from "../job/files.js";
import { nrmlOrigins, type NrmlSet } from "../nrml-tree.js";
import type { OpenedRun } from "../opened-run.js";
import { partOfSets } from "../path-parts.js";
import { realizationsOf } from "../realizations.js";
import { namedTrees, TREE_SETTINGS, treesOfJob, type TreeChoice } from "../run-trees.js";
import { unlessRefused } from "../source-contents.js";
import { EXPORT_CURE, readParameters, recordedSettings, type RunParameters } from "./parameters.js";
import { gatherHazard } from "./stored-hazard.js";
import { gatherLosses } from "./stored-losses.js";
import { readStoredRealizations } from "./stored-realizations.js";
import { readStoredTrees, sameSetIn } from "./stored-trees.js";

const UNREAD = ["disagg-rlzs", "damages-rlzs", "bcr-rlzs", "mean_rates_by_src", "reinsurance-avg_portfolio"];
const MOST_PARENTS = 5;

const open = async (file: JobFile, isPacked: boolean): Promise<Hdf5File> =>
  isPacked ? parseHdf5(await file.read()) : openHdf5(file.path);

/** A run that started from another's hazard, with --hc, leaves its trees in that one's datastore. */
async function openParents(file: Hdf5File, at: RunFile, depth: number = 0): Promise<void> {
  const id = readParameters(file).hazard_calculation_id;
  if (!id || depth > MOST_PARENTS) return;
  const name = typeof id === "number" ? `calc_${id}.hdf5` : basename(withSlashes(id));
  for (const own of [name, `${name}.gz`])
    file.parent ??= await unlessRefused(open(at.beside(own), at.isPacked));
  if (file.parent) return openParents(file.parent, at, depth + 1);
  if (!file.has("full_lt"))
    throw new InputError(
      `${file.source} started from the hazard of ${name}, which has its logic trees. Put that file beside it.`,
    );
}

/** The job where the run left it, or else beside the datastore or one folder up. The first that fits is taken. */
async function* possibleJobs(at: RunFile, parameters: RunParameters): AsyncGenerator<TreeChoice> {
  const path = String(parameters.inputs.job_ini);
  const name = basename(withSlashes(path));
  const recorded = Object.entries(recordedSettings(parameters)).filter(([key]) =>
    TREE_SETTINGS.includes(key),
  );
  for (const file of [() => at.beside(name), () => onDisk(path), () => at.beside(`../${name}`)]) {
    const choice = await unlessRefused((async () => treesOfJob(file(), Object.fromEntries(recorded)))());
    if (choice) yield choice;
  }
}

async function describe(file: Hdf5File, at: RunFile, named?: readonly string[]): Promise<OpenedRun> {
  await openParents(file, at);
  const parameters = readParameters(file);
  if (Object.keys(parameters.site_labels ?? {}).length > 0)
    throw new InputError(
      `${file.source} has site_labels, so its sites have different logic trees. ${EXPORT_CURE}`,
    );
  const hasSourceTree =
    /\.(xml|nrml)$/i.test(String(file.attribute("full_lt/source_model_lt", "filename"))) &&
    [file, file.parent].some((each) => each && readParameters(each).inputs.source_model_logic_tree);
  const trees = await readStoredTrees(file, hasSourceTree);
  const stored = readStoredRealizations(file, trees);
  const isCollapsed = [parameters.collapse_gsim_logic_tree ?? []].flat().length > 0;
  const isLevel = ({ branches, element }: NrmlSet): boolean =>
    branches.length > 1 || !(isCollapsed || element.attributes.applyToTectonicRegionType === "*");
  const sets = [...trees.source, ...trees.gmpe.filter(isLevel)];

  const misfits = ({ trees: typed }: TreeChoice): NrmlSet[] => sets.filter((set) => !sameSetIn(typed, set));
  const choices = named ? [await namedTrees(named)] : [];
  if (!choices[0]?.job) for await (const choice of possibleJobs(at, parameters)) choices.push(choice);
  const best = named ? choices[0] : (choices.find((choice) => misfits(choice).length === 0) ?? choices[0]);
  const job = best?.job ?? choices.find((choice) => choice.job && misfits(choice).length === 0)?.job;
  const altered = (best ? misfits(best) : []).map(({ name }) => ({ name, isCollapsed: false }));
  const withIds = (set: NrmlSet): NrmlSet => {
    const typed = sameSetIn(best?.trees ?? [], set)?.branches;
    return {
      ...set,
      branches: set.branches.map((branch, i) => ({ ...branch, name: typed?.[i].name ?? branch.name })),
    };
  };
  const left = trees.gmpe.filter((set) => isCollapsed && !isLevel(set));
  const notes = [
    altered.length > 0 &&
      `The job's files no longer have the run's ${listNames(altered.map(({ name }) => name))}. The run's own trees are used.`,
    left.length > 0 &&
      `With collapse_gsim_logic_tree, the run had one ground-motion model for ${listNames(left.map(({ name }) => name))}: ` +
        `${listNames(left.map(({ branches }) => branches[0].name))}. The run's tree leaves that out.`,
    stored.method &&
      !file.has("_rates") &&
      !String(file.attribute("/", "engine_version")).startsWith("3.24.") &&
      "The ground-motion branches of the sample were drawn again from its seed, as OpenQuake 3.24 draws them. For this version that could not be checked: its exports say which they are.",
  ].filter((note) => typeof note === "string");
  const parts = [
    partOfSets({ sets: trees.source, choices: stored.source }),
    partOfSets(
      {
        sets: trees.gmpe.filter(isLevel).map(withIds),
        choices: stored.gmpe.filter((_, i) => isLevel(trees.gmpe[i])),
      },
      notes,
    ),
  ];
  const sampling = stored.method
    ? { method: stored.method, seed: Number(file.attribute("full_lt", "seed")) }
    : undefined;
  const run = realizationsOf(parts, [...stored.weights.keys()], stored.weights, sampling);
  if (best && altered.length === 0) nrmlOrigins.set(run.tree, best.trees);

  const store = { file, parameters, trees, stored, run };
  const hasEvents = /event_based|ebrisk|scenario/.test(parameters.calculation_mode);
  // A job that was named has its own paths.
  const recorded = Object.entries(recordedSettings(parameters)).filter(
    ([name]) => !(named && TREE_SETTINGS.includes(name)),
  );
  return {
    source: file.source,
    run,
    jobs: job ? [job.file] : [],
    altered,
    hasSpectra: Object.keys(parameters.hazard_imtls ?? {}).length > 1,
    hasAggregates: file.has("aggrisk"),
    hasEvents,
    async gather(into) {
      gatherLosses(store, into);
      gatherHazard(store, into);
      const unread = UNREAD.filter((name) => file.has(name));
      if (unread.length > 0) into.notes.push(`These results are not read: ${listNames(unread)}.`);
      return hasEvents ? (parameters.ses_per_logic_tree_path ?? 1) : undefined;
    },
    settings: async () => Object.fromEntries(recorded),
    close: () => file.close(),
  };
}

export async function openDatastore(at: RunFile, named?: readonly string[]): Promise<OpenedRun> {
  const file = await open(at, at.isPacked);
  return describe(file, at, named).catch((error: unknown) => {
    file.close();
    throw error;
  });
}
