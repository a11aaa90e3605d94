// Creating, copying, renaming and deleting. None of them overwrites anything.
import {
  constants,
  cp,
  copyFile,
  lstat,
  mkdir,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
} from "node:fs/promises";
import { sep } from "node:path";
import { exists, locate, type Place } from "../folder.js";
import { HttpError, type JsonObject } from "../http.js";
import { deleteCheckpoint, moveCheckpoint } from "./checkpoints.js";
import { copyName, untitledName } from "./names.js";
import { EMPTY_NOTEBOOK, notebookText } from "./notebook.js";
import { describe } from "./read.js";
import { checkParent } from "./save.js";

/** Makes the first of `nameOf(0)`, `nameOf(1)`, ... that is free. `make` must fail on one that is taken. */
async function makeUnderFreeName(
  root: string,
  folder: Place,
  nameOf: (attempt: number) => string,
  make: (file: string) => Promise<unknown>,
): Promise<Place> {
  for (let attempt = 0; ; attempt++) {
    if (await exists(`${folder.file}${sep}${nameOf(attempt)}`)) continue;
    const place = await locate(root, `${folder.path}/${nameOf(attempt)}`);
    try {
      await make(place.file);
      return place;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
  }
}

export function create(root: string, folder: Place, { type, ext = "" }: JsonObject): Promise<Place> {
  if (type === "directory") {
    return makeUnderFreeName(root, folder, (n) => untitledName(type, "", n), mkdir);
  }
  if (typeof ext !== "string" || /[/\\]/.test(ext)) throw new HttpError(400, "That is not a file extension.");
  const isNotebook = type === "notebook" || ext === ".ipynb";
  return makeUnderFreeName(
    root,
    folder,
    (n) => untitledName(type, ext, n),
    (file) => writeFile(file, isNotebook ? notebookText(EMPTY_NOTEBOOK) : "", { flag: "wx" }),
  );
}

async function checkNotWithin(source: Place, folder: Place): Promise<void> {
  if (`${await realpath(folder.file)}${sep}`.startsWith(`${await realpath(source.file)}${sep}`)) {
    throw new HttpError(400, `"${source.path}" cannot be copied into itself.`);
  }
}

export async function copy(root: string, source: Place, folder: Place): Promise<Place> {
  await checkNotWithin(source, folder);
  const isFolder = (await describe(source)).type === "directory";
  const nameOf = (n: number): string => copyName(source.name, isFolder, n);
  return makeUnderFreeName(root, folder, nameOf, async (file) => {
    if (!isFolder) return copyFile(source.file, file, constants.COPYFILE_EXCL);
    await mkdir(file, { mode: (await stat(source.file)).mode | 0o700 });
    // Links stay links, so that a copy brings nothing in from outside.
    await cp(await realpath(source.file), file, { recursive: true, verbatimSymlinks: true });
  });
}

function checkNotRoot({ path }: Place): void {
  if (path === "") throw new HttpError(400, "The served folder itself cannot be renamed or deleted.");
}

/** Where names ignore case, "a.ts" exists when "A.ts" is renamed to it. */
async function differOnlyInCase(from: Place, to: Place): Promise<boolean> {
  if (from.path.toLowerCase() !== to.path.toLowerCase()) return false;
  return (await lstat(from.file, { bigint: true })).ino === (await lstat(to.file, { bigint: true })).ino;
}

export async function move(root: string, from: Place, to: Place): Promise<void> {
  checkNotRoot(from);
  await checkParent(to);
  if ((await exists(to.file)) && !(await differOnlyInCase(from, to))) {
    throw new HttpError(409, `"${to.path}" already exists.`);
  }
  await rename(from.file, to.file);
  await moveCheckpoint(root, from, to);
}

export async function remove(root: string, place: Place): Promise<void> {
  checkNotRoot(place);
  await deleteCheckpoint(root, place);
  await rm(place.file, { recursive: true });
}
