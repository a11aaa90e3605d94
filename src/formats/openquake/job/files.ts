import { InputError, listNames } from "../../../core/errors.js";
import { readdir } from "../../../platform/node/files.js";
import { dirname, isAbsolute, join, posix } from "../../../platform/node/paths.js";
import { isFolder, readInput, unpacked, type Input } from "../../files/read-input.js";
import { openZip, type Zip } from "../../files/zip.js";

/** One of a job's files, on disk or in its zip. */
export interface JobFile {
  /** The same for every spelling of its path. */
  readonly path: string;
  read(): Promise<Input>;
  /** The file that this one names. */
  beside(name: string): JobFile;
}

const USUAL_NAMES = ["job.ini", "job_hazard.ini", "job_haz.ini"];

/** Jobs that were written on Windows have backslashes. */
export const withSlashes = (name: string): string => name.replaceAll("\\", "/");

export function onDisk(path: string): JobFile {
  return {
    path,
    read: () => readInput(path),
    beside: (name) => onDisk(isAbsolute(name) ? name : join(dirname(path), withSlashes(name))),
  };
}

export function inZip(zip: Zip, member: string): JobFile {
  return {
    path: member,
    read: async () => unpacked(await zip.read(member)),
    beside(name) {
      const other = posix.join(posix.dirname(member), withSlashes(name));
      if (/^(\/|[a-z]:)/i.test(withSlashes(name)) || /^\.\.(\/|$)/.test(other))
        throw new InputError(
          `${zip.source}, ${member}: the path "${name}" leads out of the zip. Put that file in it.`,
        );
      return inZip(zip, other);
    },
  };
}

function iniAmong(source: string, names: readonly string[]): string {
  const found = names.filter((name) => /\.ini$/i.test(name) && !/(^|\/)(\.|__MACOSX\/)/.test(name));
  if (found.length === 1) return found[0];
  for (const usual of USUAL_NAMES) {
    const named = found.filter((name) => posix.basename(name) === usual);
    if (named.length === 1) return named[0];
  }
  throw new InputError(
    found.length === 0
      ? `${source} has no job.ini. Give an OpenQuake job file, or a zip that has one.`
      : `${source} has several jobs: ${listNames(found)}. Give one of them, unpacked, or name it job.ini.`,
  );
}

/** The job file at `path`, or in the folder or zip at `path`. */
export async function openJob(path: string): Promise<JobFile> {
  if (await isFolder(path)) return onDisk(join(path, iniAmong(path, await readdir(path))));
  const input = await readInput(path);
  if (input.bytes.toString("latin1", 0, 2) !== "PK") return { ...onDisk(path), read: async () => input };
  const zip = await openZip(input);
  return inZip(zip, iniAmong(path, zip.names));
}
