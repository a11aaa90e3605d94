// The files of an OpenQuake run, in a folder or a zip.
import { InputError, listNames, messageOf } from "../../core/errors.js";
import { readdir, stat } from "../../platform/node/files.js";
import { basename, dirname, join, posix } from "../../platform/node/paths.js";
import { isRunFolder } from "../../tree/folder/read-folder.js";
import { isHdf5 } from "../files/hdf5.js";
import { extensionOf, isFolder, readInput } from "../files/read-input.js";
import { openZip } from "../files/zip.js";
import { inZip, onDisk, type JobFile } from "./job/files.js";

export { parseTrees } from "./nrml-tree.js";

const REALIZATIONS_FILE = /^realizations(?:_(\d+))?\.csv(?:\.gz)?$/i;
const DATASTORE_FILE = /^calc_\d+\.hdf5(?:\.gz)?$/i;
/** OpenQuake's web interface packs an output of several files under such a name. */
const OUTPUT_ZIP = /^output-\d+.*\.zip$/i;
const RESULT_FILE = /^(hazard_(curve|map|uhs)|aggrisk|aggcurves|avg_losses|loss_curves)-.*\.csv$/i;

export interface RunFile extends JobFile {
  readonly name: string;
  /** Its folder, on the disk or in its zip. */
  readonly folder: string;
  readonly isPacked: boolean;
  size(): Promise<number>;
}

/** The exported files of one calculation. */
export interface RunFiles {
  /** What messages call the run. */
  readonly source: string;
  readonly realizations: RunFile;
  /** The calculation's number, where the names have it. */
  readonly id?: string;
  /** Each CSV, by its name without the calculation's number and the ending. */
  readonly outputs: ReadonlyMap<string, readonly RunFile[]>;
  /** The files among which its logic trees may be. */
  readonly beside: readonly RunFile[];
  /** The folders on the disk in which its job may be. */
  readonly homes: readonly string[];
}

export const isJobFile = ({ name }: Pick<RunFile, "name">): boolean => /\.ini$/i.test(name);

/** Also true of a job, for which `findRunFiles` has the cure. */
export async function isOpenQuakeRun(path: string): Promise<boolean> {
  if (typeof path !== "string") return false;
  const name = basename(path);
  if (await isFolder(path)) return !(await isRunFolder(path));
  if (REALIZATIONS_FILE.test(name) || isJobFile({ name }) || (await isHdf5(path))) return true;
  const members = extensionOf(path) === "zip" ? await membersOf(path) : [];
  const known = [REALIZATIONS_FILE, DATASTORE_FILE, RESULT_FILE];
  return members.some((file) => isJobFile(file) || known.some((pattern) => pattern.test(file.name)));
}

async function membersOf(path: string): Promise<RunFile[]> {
  const zip = await openZip(await readInput(path));
  return zip.names
    .filter((member) => !/(^|\/)(\.[^/]|__MACOSX\/)|\/$/.test(member))
    .map((member) => ({
      ...inZip(zip, member),
      name: posix.basename(member),
      folder: posix.dirname(member),
      isPacked: true,
      size: async () => zip.sizeOf(member),
    }));
}

const fileAt = (path: string): RunFile => ({
  ...onDisk(path),
  name: basename(path),
  folder: dirname(path),
  isPacked: false,
  size: async () => (await stat(path).catch(() => undefined))?.size ?? Infinity,
});

export async function listFolder(folder: string): Promise<{ files: RunFile[]; folders: string[] }> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw new InputError(`${folder} could not be read (${messageOf(error)}).`);
  });
  const paths = (isDirectory: boolean): string[] =>
    entries
      .filter((entry) => entry.isDirectory() === isDirectory && !entry.name.startsWith("."))
      .map(({ name }) => join(folder, name))
      .sort();
  return { files: paths(false).map(fileAt), folders: paths(true) };
}

/** A folder's own files, those one folder down, and those in its zips of outputs. */
async function filesIn(folder: string): Promise<{ top: RunFile[]; all: RunFile[] }> {
  const { files: top, folders } = await listFolder(folder);
  const all = [top];
  for (const inner of folders) all.push((await listFolder(inner).catch(() => ({ files: [] }))).files);
  for (const { name, path } of top) if (OUTPUT_ZIP.test(name)) all.push(await membersOf(path));
  return { top, all: all.flat() };
}

const isAJob = (path: string): InputError =>
  new InputError(
    `${path} is an OpenQuake job, and has no results yet. Compute them with \`quaketree calculate ${path} --out results\` ` +
      "(in a notebook, with readJob). Or run the job in OpenQuake, and give its calc_N.hdf5 or its exports.",
  );

function onlyOne(path: string, files: readonly RunFile[]): RunFile | undefined {
  if (files.length < 2) return files[0];
  const cure = files[0].isPacked ? "Unpack it, and give one of those files" : "Give one of those files";
  throw new InputError(
    `${path} holds several calculations: ${listNames(files.map((file) => file.path))}. ${cure} in its place.`,
  );
}

/** `path` is a folder, a zip, a datastore or, where a folder holds several calculations, one's realizations file. */
export async function findRunFiles(path: string): Promise<RunFiles | { readonly datastore: RunFile }> {
  const isWhole = await isFolder(path);
  if (!isWhole && isJobFile(fileAt(path))) throw await readInput(path).then(() => isAJob(path));
  if (!isWhole && (await isHdf5(path))) return { datastore: fileAt(path) };
  const isZip = !isWhole && extensionOf(path) === "zip";
  const folder = isWhole ? path : dirname(path);
  const members = isZip ? await membersOf(path) : undefined;
  const { top, all } = members ? { top: members, all: members } : await filesIn(folder);
  const named = (pattern: RegExp): RunFile[] => all.filter(({ name }) => pattern.test(name));
  const realizations = isWhole || isZip ? onlyOne(path, named(REALIZATIONS_FILE)) : fileAt(path);
  if (!realizations) {
    const datastore = onlyOne(path, named(DATASTORE_FILE));
    if (datastore) return { datastore };
    if (top.some(isJobFile) && named(RESULT_FILE).length === 0) throw isAJob(path);
    throw new InputError(
      `${path} has no realizations_N.csv, so it is not an OpenQuake output folder. ` +
        "Add that file, which `oq export realizations N` writes, or give the run's calc_N.hdf5.",
    );
  }
  const id = REALIZATIONS_FILE.exec(realizations.name)?.[1];
  const ending = new RegExp(`${id ? `_${id}` : ""}\\.csv(\\.gz)?$`, "i");
  const outputs = new Map<string, RunFile[]>();
  for (const file of named(ending)) {
    const stem = file.name.replace(ending, "");
    outputs.set(stem, [...(outputs.get(stem) ?? []), file]);
  }
  const own = realizations.isPacked ? folder : realizations.folder;
  const homes = isZip ? [folder] : [own, folder, join(folder, "..")];
  const hasOwnTrees = !isZip && !top.some(({ name }) => /\.(xml|nrml)$/i.test(name));
  const beside = hasOwnTrees ? all.filter((file) => file.folder === realizations.folder) : top;
  return { source: isZip ? path : folder, realizations, id, outputs, beside, homes };
}
