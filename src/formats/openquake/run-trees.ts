// Finds the logic trees of a run's exports, and the job that made them.
import { InputError, listNames } from "../../core/errors.js";
import { basename, dirname, join, resolve } from "../../platform/node/paths.js";
import { decodeText } from "../files/decode.js";
import { extensionOf, isFolder, type Input } from "../files/read-input.js";
import { isJobFile, listFolder, type RunFile, type RunFiles } from "./folder.js";
import { onDisk, openJob, type JobFile } from "./job/files.js";
import { readSettings, type JobSettings } from "./job/settings.js";
import { nrmlOrigins, parseTrees, type NrmlTree } from "./nrml-tree.js";
import { fitRealizations, listRealizations, type ListedRealizations } from "./realizations-file.js";
import type { Realizations } from "./realizations.js";
import { sourceContents, sourceFiles, unlessRefused } from "./source-contents.js";

export const TREE_SETTINGS = ["source_model_logic_tree_file", "gsim_logic_tree_file"];
/** Larger XML files are source models, and are not opened. */
const MOST_TREE_BYTES = 20_000_000;

/** Trees that may be the run's, and the job that names them. */
export interface TreeChoice {
  readonly trees: readonly NrmlTree[];
  readonly sourceTree?: JobFile;
  readonly job?: JobSettings;
}

export async function treesOf(files: readonly JobFile[]): Promise<TreeChoice> {
  const inputs: Input[] = [];
  for (const file of files) inputs.push(await file.read());
  const trees = await parseTrees(inputs);
  const source = trees.find(({ role }) => role === "source")?.root.source;
  return { trees, sourceTree: files[inputs.findIndex((input) => input.source === source)] };
}

export async function treesOfJob(
  file: JobFile,
  overrides?: Readonly<Record<string, string>>,
): Promise<TreeChoice> {
  const job = await readSettings(file, [], overrides);
  const names = TREE_SETTINGS.flatMap((setting) => job.text(setting) ?? []);
  return { ...(await treesOf(names.map((name) => file.beside(name)))), job };
}

/** The option "tree" names the files of the trees, or the job. */
export async function namedTrees(paths: readonly string[]): Promise<TreeChoice> {
  const isJob =
    paths.length === 1 && (["ini", "zip"].includes(extensionOf(paths[0])) || (await isFolder(paths[0])));
  return isJob ? treesOfJob(await openJob(paths[0])) : treesOf(paths.map(onDisk));
}

async function treesAmong(source: string, files: readonly RunFile[]): Promise<TreeChoice> {
  const found: RunFile[] = [];
  for (const file of files.filter(({ name }) => /\.(xml|nrml)$/i.test(name)))
    if ((await file.size()) <= MOST_TREE_BYTES && decodeText(await file.read()).includes("logicTree"))
      found.push(file);
  const choice = await treesOf(found);
  for (const role of ["source", "gmpe"]) {
    const names = choice.trees.filter((tree) => tree.role === role).map(({ root }) => basename(root.source));
    if (names.length > 1) {
      throw new InputError(
        `${source} has several ${role} trees: ${listNames(names)}. Name the run's, or its job.ini, with the option "tree".`,
      );
    }
  }
  return choice;
}

/** Whether a job's calculator makes such exports as these. */
function makes(job: JobSettings, stems: readonly string[]): boolean {
  const mode = job.text("calculation_mode") ?? "";
  const has = (pattern: RegExp): boolean => stems.some((stem) => pattern.test(stem));
  if (has(/^(agg(risk|curves)|avg_losses|loss_curves)/) && !/risk|damage|ebrisk/.test(mode)) return false;
  return !has(/^(events|agg(risk|curves))/) || /event_based|ebrisk|scenario/.test(mode);
}

async function jobsNear(
  { homes, beside, outputs }: RunFiles,
  named: readonly string[],
): Promise<TreeChoice[]> {
  const folders = [...homes, ...named.flatMap((path) => [dirname(path), join(dirname(path), "..")])];
  const files = beside.filter(({ isPacked }) => isPacked);
  for (const folder of new Map(folders.toReversed().map((path) => [resolve(path), path])).values())
    files.push(...((await unlessRefused(listFolder(folder)))?.files ?? []));
  const jobs: TreeChoice[] = [];
  for (const file of files.filter(isJobFile)) {
    const choice = await unlessRefused(treesOfJob(file));
    if (choice?.job?.has("calculation_mode") && makes(choice.job, [...outputs.keys()])) jobs.push(choice);
  }
  return jobs;
}

/** The regions of the source models, where the paths alone may not show which the run used. */
async function regionsInUse(
  { trees, sourceTree }: TreeChoice,
  { paths }: ListedRealizations,
): Promise<string[] | undefined> {
  const [source, gmpe] = ["source", "gmpe"].map((role) => trees.find((tree) => tree.role === role));
  const letters = paths[0][1]?.length;
  if (!source || !sourceTree || !gmpe || !(letters < gmpe.sets.length)) return undefined;
  const regions = (await unlessRefused(sourceContents(sourceTree, sourceFiles(source))))?.regions;
  const names = gmpe.sets.map(({ name }) => name).filter((name) => regions?.has(name));
  return names.length === letters ? names : undefined;
}

/** Less is better: what the trees do not describe, and then being a sample. */
const doubts = ({ parts, sampling }: Realizations): number =>
  parts.reduce(
    (count, { sets, levels, altered = [] }) => count + altered.length + levels.length - sets.length,
    sampling ? 0.5 : 0,
  );

const signature = ({ parts }: Realizations): string =>
  JSON.stringify(
    parts.map(({ sets }) =>
      sets.map(({ name, branches }) => [name, branches.map(({ id, model, weight }) => [id, model, weight])]),
    ),
  );

/** The realizations by the trees that are named, or else by those that fit best: the folder's own, or a job's. */
export async function readRealizations(
  files: RunFiles,
  named: readonly string[] | undefined,
  regions: readonly string[] | undefined,
): Promise<{ run: Realizations; jobs: JobSettings[] }> {
  const listed = await listRealizations(await files.realizations.read());
  const given = named && (await namedTrees(named));
  const jobs = given?.job ? [given] : await jobsNear(files, named ?? []);
  const isSample = jobs.some(
    ({ job }) => Number(job?.text("number_of_logic_tree_samples")) === listed.ids.length,
  );
  const fit = async (choice: TreeChoice): Promise<TreeChoice & { run: Realizations }> => {
    const hints = { regions: regions ?? (await regionsInUse(choice, listed)), isSample };
    return { ...choice, run: fitRealizations(listed, choice.trees, hints) };
  };
  const ofJobs = (await Promise.all(jobs.map((job) => unlessRefused(fit(job))))).filter((each) => !!each);
  const own = (async () => fit(given ?? (await treesAmong(files.source, files.beside))))();
  const isCured =
    !given &&
    ofJobs.some(({ run }) => run.parts.every(({ altered = [] }) => altered.every((set) => set.isCollapsed)));
  const first = await (isCured ? unlessRefused(own) : own);
  // A job's trees are taken in the place of none, but only if they fit.
  const rivals = given ? [] : ofJobs.filter(({ run }) => run.parts.some(({ sets }) => sets.length > 0));
  const choices = [...(first?.trees.length || rivals.length === 0 ? [first ?? ofJobs[0]] : []), ...rivals];
  const { run, trees, job } = choices.toSorted((a, b) => doubts(a.run) - doubts(b.run))[0];
  nrmlOrigins.set(run.tree, trees);
  const notes = [
    ...(job && !given ? [`The logic trees are those of ${job.source}.`] : []),
    ...trees.flatMap((tree) => tree.notes),
    ...run.notes,
  ];
  return {
    run: { ...run, notes },
    jobs: ofJobs.filter((each) => signature(each.run) === signature(run)).flatMap((each) => each.job ?? []),
  };
}
