import { InputError, listNames } from "../../core/errors.js";
import { join, posix } from "../../platform/node/paths.js";
import type { LogicTree } from "../../tree/types.js";
import { checkIsNoInput } from "../files/same-file.js";
import { writeOutput } from "../table/write-table.js";
import { JobFolder, namedIn } from "./job-folder.js";
import { openJob, withSlashes, type JobFile } from "./job/files.js";
import { parseLiteral } from "./job/literal.js";
import { readSettings, type JobSettings } from "./job/settings.js";
import { removalNotes } from "./kept-sets.js";
import { nrmlOrigins, parseNrmlTree, type NrmlTree } from "./nrml-tree.js";
import { originOf, type RunOrigin } from "./run-origin.js";
import { TREE_SETTINGS } from "./run-trees.js";
import { sourceContents, sourceFiles } from "./source-contents.js";
import { enumerationNotes, trimmedNrml } from "./write-nrml.js";

export interface WriteJobOptions {
  /** Settings that replace the job's own, written as in a job.ini. */
  readonly settings?: Readonly<Record<string, string | number | boolean>>;
}

export interface WrittenJob {
  /** The job.ini first. */
  readonly files: readonly string[];
  readonly notes: readonly string[];
}

/** A job that was checked against the tree that will be trimmed. */
export interface OriginalJob {
  readonly settings: JobSettings;
  /** By the setting that names each. */
  readonly trees: ReadonlyMap<string, NrmlTree>;
  /** The files that must not be written over. */
  readonly inputs: readonly string[];
  readonly notes: readonly string[];
}

const SAMPLES = "number_of_logic_tree_samples";
/** Of a tree that is still too large to enumerate, where the job asks for none. */
const USUAL_SAMPLES = 1000;

/** A setting's words and numbers, so that two spellings of one value compare equal. */
function meaning(text: string = "false"): string {
  const plain = (value: unknown): unknown =>
    value instanceof Map ? [...value].map(plain).sort() : Array.isArray(value) ? value.map(plain) : value;
  const own = /l(og|in)scale|^\{/.test(text) ? String(plain(parseLiteral(text))) : text;
  const flag = (word: string): string => ({ true: "1", false: "0" })[word.toLowerCase()] ?? word;
  const parts = own
    .split(/[\s,[\]]+/)
    .filter(Boolean)
    .map(flag);
  return parts
    .map((word) => (Number.isNaN(Number(word)) ? posix.normalize(word) : Number(word).toPrecision(6)))
    .join();
}

/** The settings that the run had and its job has not, as after `oq run -p`. */
function overridesOf(settings: JobSettings, origin?: RunOrigin): Record<string, string> {
  const differing = Object.entries(origin?.settings ?? {}).filter(
    ([name, text]) => name !== SAMPLES && meaning(text) !== meaning(settings.text(name)),
  );
  return Object.fromEntries(differing);
}

function checkTrees(settings: JobSettings, trees: readonly NrmlTree[], whole: LogicTree): void {
  const known = new Set(trees.flatMap(({ sets }) => sets.map(({ name }) => name)));
  const strangers = whole.levels.filter(({ name }) => !known.has(name));
  if (known.size > 0 && strangers.length > 0) {
    throw new InputError(
      `Nothing was written: the logic trees of ${settings.source} have no set for ${listNames(strangers.map(({ name }) => name))}. Give the job that the tree came from.`,
    );
  }
  const collapses = settings.has("collapse_gsim_logic_tree") || settings.has("gsim");
  checkUnaltered(whole, `${settings.source} and its logic trees`, collapses);
}

/** Refuses to cut down files that are not those of the run. `collapses` says that its job has one GMM for some regions. */
export function checkUnaltered(whole: LogicTree, files: string, collapses: boolean = false): void {
  const altered = originOf(whole)?.altered.filter(({ isCollapsed }) => !(isCollapsed && collapses)) ?? [];
  if (altered.length === 0) return;
  throw new InputError(
    `Nothing was written, as ${files} differ from the run in ${listNames(altered.map(({ name }) => name))}. ` +
      "Name the job that was run with --job, and add to it any setting that was given with -p.",
  );
}

/** Finds all that can be wrong before the tree is trimmed. `whole` is the tree of all leaves. */
export async function openOriginalJob(
  file: JobFile,
  whole: LogicTree,
  folder: string,
  options: WriteJobOptions = {},
): Promise<OriginalJob> {
  const carried = overridesOf(await readSettings(file, [], options.settings), originOf(whole));
  const settings = await readSettings(file, [], { ...carried, ...options.settings });
  const [trees, taken] = [new Map<string, NrmlTree>(), new Set<string>()];
  for (const setting of TREE_SETTINGS.filter((name) => settings.has(name))) {
    const name = settings.text(setting) as string;
    if (/\.zip$/i.test(name))
      throw settings.error(setting, `${name} is a zip. Unpack it, and name the tree in it.`);
    trees.set(setting, await parseNrmlTree(await file.beside(name).read(), taken));
  }
  checkTrees(settings, [...trees.values()], whole);
  const inputs = [
    file.path,
    ...[...trees.values(), ...(nrmlOrigins.get(whole) ?? [])].map(({ root }) => root.source),
  ];
  for (const name of ["job.ini", ...inputs.map((path) => posix.basename(withSlashes(path)))])
    await checkIsNoInput(join(folder, name), inputs);
  const names = Object.keys(carried).filter((name) => !Object.hasOwn(options.settings ?? {}, name));
  const notes =
    names.length > 0
      ? [`The new job has the run's ${listNames(names)}, which ${settings.source} does not.`]
      : [];
  return { settings, trees, inputs, notes };
}

/** Takes out the settings that hold only for the old job's realizations or its place. */
function dropStale(values: Map<string, string>, samples: number): string[] {
  const stale = [
    "rlz_index",
    "hazard_calculation_id",
    ...(samples === 0 ? ["collect_rlzs"].filter((name) => /^(true|1)$/i.test(values.get(name) ?? "")) : []),
    ...(/^([a-z]:|[\\/~]|\.\.)/i.test(values.get("export_dir") ?? "") ? ["export_dir"] : []),
  ].filter((name) => values.delete(name));
  return stale.length > 0
    ? [`The new job leaves out ${listNames(stale)}, which held only for the old one.`]
    : [];
}

export async function writeTrimmedJob(
  original: OriginalJob,
  tree: LogicTree,
  folder: string,
): Promise<WrittenJob> {
  const { settings, trees } = original;
  const values = new Map(settings.names.map((name) => [name, settings.text(name) as string]));
  const [copy, notes] = [new JobFolder(settings.file), [...original.notes]];
  for (const [setting, text] of values)
    if (/_(file|csv|hdf5)$/.test(setting) && !trees.has(setting))
      values.set(setting, await copy.copySetting(setting, text));
  for (const [setting, nrml] of trees) {
    const name = values.get(setting) as string;
    const files = sourceFiles(nrml, tree);
    const paths = new Map<string, string>();
    for (const file of files) paths.set(file, await copy.copySources(namedIn(name, file)));
    const contents =
      nrml.role === "source" ? await sourceContents(settings.file.beside(name), files) : undefined;
    const text = trimmedNrml(nrml, tree, { pathOf: (file) => paths.get(file) ?? file, contents });
    const own = posix.basename(withSlashes(name));
    const written = nrml.role === "gmpe" ? await copy.copyModelFiles(name, text) : text;
    const target = copy.contents.has(own) ? `${nrml.role}_${own}` : own;
    copy.contents.set(target, written);
    values.set(setting, target);
    notes.push(...removalNotes(nrml, tree, contents));
  }

  const tooLarge = enumerationNotes(tree, settings.number("max_potential_paths"));
  const samples = tooLarge.length > 0 ? settings.number(SAMPLES) || USUAL_SAMPLES : 0;
  if (samples > 0) notes.push(...tooLarge, `The job that was written asks for ${samples} samples.`);
  values.set(SAMPLES, String(samples));
  notes.push(...dropStale(values, samples));
  const lines = [...values].map(([name, text]) => `${name} = ${text.replaceAll("\n", "\n  ")}\n`);
  const contents = [["job.ini", `[general]\n${lines.join("")}`] as const, ...copy.contents];
  for (const [name] of contents)
    await checkIsNoInput(join(folder, name), [...original.inputs, ...copy.originals]);
  for (const [name, content] of contents.toReversed()) await writeOutput(join(folder, name), content);
  return { files: contents.map(([name]) => join(folder, name)), notes };
}

/**
 * Writes to `folder` a copy of an OpenQuake job that runs there, with the logic trees cut down to a subtree of
 * theirs, such as `trim` gives. OpenQuake enumerates it, or samples it if the notes say that it is too large.
 */
export async function writeJob(
  subject: LogicTree | { readonly tree: LogicTree },
  job: string,
  folder: string,
  options: WriteJobOptions = {},
): Promise<WrittenJob> {
  const tree = "levels" in subject ? subject : subject.tree;
  const whole = (subject as { fullTable?: { tree: LogicTree } }).fullTable?.tree ?? tree;
  return writeTrimmedJob(await openOriginalJob(await openJob(job), whole, folder, options), tree, folder);
}
