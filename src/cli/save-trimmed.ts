// What `quaketree trim --write` saves. All that can be checked is checked before the search.
import { constants } from "node:fs";
import { InputError, listNames } from "../core/errors.js";
import { checkIsNoInput } from "../formats/files/same-file.js";
import { jobOfFolder } from "../formats/openquake/job-of-folder.js";
import { openJob, type JobFile } from "../formats/openquake/job/files.js";
import { nrmlOrigins } from "../formats/openquake/nrml-tree.js";
import { originOf } from "../formats/openquake/run-origin.js";
import { checkFilters, endingToWrite, nrmlTargets } from "../formats/openquake/trimmed-trees.js";
import {
  checkUnaltered,
  openOriginalJob,
  writeTrimmedJob,
  type WrittenJob,
} from "../formats/openquake/write-job.js";
import { enumerationNotes } from "../formats/openquake/write-nrml.js";
import { TABLE_EXTENSIONS } from "../formats/table/write-table.js";
import { writeTree } from "../formats/trees/write-tree.js";
import { access, readdir, stat } from "../platform/node/files.js";
import { dirname, resolve } from "../platform/node/paths.js";
import type { LogicTree } from "../tree/types.js";
import type { Subtree } from "../trim/results.js";

export interface SaveFlags {
  readonly write?: string;
  readonly job?: string;
  readonly tree?: readonly string[];
}

/** Refuses a path that cannot become a file, or a folder. */
export async function checkWritable(path: string, isFolder: boolean): Promise<void> {
  for (let at = resolve(path); ; at = dirname(at)) {
    const found = await stat(at).catch(() => undefined);
    if (!found && at !== dirname(at)) continue;
    const needsFolder = isFolder || at !== resolve(path);
    if (found?.isDirectory() !== needsFolder)
      throw new InputError(
        `${path} cannot be written, as ${at} is ${needsFolder ? "not " : ""}a folder. Choose another name.`,
      );
    return access(at, constants.W_OK).catch(() => {
      throw new InputError(`${path} cannot be written, as you may not write to ${at}. Choose another place.`);
    });
  }
}

/** Checks the flags before anything is read, and says whether they ask for OpenQuake's files. */
export async function checkSaveFlags(
  leavesPath: string,
  { write, job, tree = [] }: SaveFlags,
): Promise<boolean> {
  const ending = write === undefined ? undefined : await endingToWrite(write);
  if (job && ending !== "")
    throw new InputError("--job needs --write with a folder, for the new job's files.");
  if (write === undefined) return false;
  const endings = ["xml", ...TABLE_EXTENSIONS];
  if (ending && !endings.includes(ending)) {
    throw new InputError(
      `${write} has no ending that says what to write. Choose from ${listNames(endings.map((each) => `.${each}`))}, or write ${write}/ for a folder.`,
    );
  }
  await checkIsNoInput(write, [leavesPath, ...tree]);
  await checkWritable(write, ending === "");
  return ending === "" || ending === "xml";
}

/** The one job that was found beside an OpenQuake run. */
function jobOfRun(tree: LogicTree): JobFile | undefined {
  const { jobs = [] } = originOf(tree) ?? {};
  if (jobs.length < 2) return jobs[0];
  throw new InputError(
    `Several jobs fit the run: ${listNames(jobs.map(({ path }) => path))}. Name the one that was run with --job.`,
  );
}

type Saver = (result: Subtree) => Promise<WrittenJob>;

/** A folder gets a whole job where the job is known, and otherwise its logic trees alone. */
async function saverOf(whole: LogicTree, path: string, leavesPath: string, given?: string): Promise<Saver> {
  const ending = await endingToWrite(path);
  if (ending !== "" && ending !== "xml")
    return async (result) => ({ files: await writeTree(result, path), notes: [] });
  const known = ending === "" ? await jobOfFolder(leavesPath, whole) : undefined;
  const gmmNotes = known?.hasOtherGmms
    ? ["The calculation had --gmm or --region-gmm, but these files have the job's own ground-motion models."]
    : [];
  const named = given ?? known?.path;
  const job = named ? await openJob(named) : ending === "" ? jobOfRun(whole) : undefined;
  if (job) {
    const original = await openOriginalJob(job, whole, path, { settings: known?.settings });
    return async ({ tree }) => {
      const { files, notes } = await writeTrimmedJob(original, tree, path);
      return { files, notes: [...notes, ...gmmNotes] };
    };
  }
  const originals = nrmlOrigins.get(whole) ?? [];
  checkUnaltered(whole, "the logic trees' files", true);
  if (originals.length === 0 && originOf(whole))
    throw new InputError(
      `${path} cannot be written, as the run's job and logic trees were not found. Name the job with --job, and write to a folder.`,
    );
  await nrmlTargets(whole, originals, path);
  const alone =
    `${known ? "The job's files were not found as they were calculated" : "No job was found"}, so only the trees were written. ` +
    "Put them in place of the job's own, and set number_of_logic_tree_samples = 0; or name the job with --job to get a whole one.";
  return async (result) => {
    for (const original of originals) await checkFilters(original, result.tree);
    const notes = [...enumerationNotes(result.tree), ...gmmNotes, ...(ending === "" ? [alone] : [])];
    return { files: await writeTree(result, path), notes };
  };
}

/** Gives the function that saves the result. `whole` is the tree of the table that is to be trimmed. */
export async function prepareSaving(
  whole: LogicTree,
  leavesPath: string,
  { write, job }: SaveFlags,
): Promise<(result: Subtree) => Promise<void>> {
  const save = write === undefined ? undefined : await saverOf(whole, write, leavesPath, job);
  const before = write === undefined ? [] : await readdir(write).catch(() => []);
  return async (result) => {
    const { files = [], notes = [] } = (await save?.(result)) ?? {};
    for (const file of files) console.error(`Wrote ${file}`);
    for (const note of notes) console.error(`Note: ${note}`);
    if (before.length > 0)
      console.error(
        `Note: ${write} already held ${listNames(before)}. Files of the same names were replaced, and any others were left.`,
      );
  };
}
