import { InputError, listNames, messageOf } from "../../core/errors.js";
import { checksum } from "../../platform/checksums.js";
import { readFile } from "../../platform/node/files.js";
import { writeAtomically } from "../../platform/write-atomically.js";
import type { OutputDescriptions } from "../batch-model.js";
import { unlabelledLevels } from "../labels.js";
import type { LeafTableKind } from "../leaf-table.js";
import type { TreeLevel } from "../types.js";
import { manifestPath } from "./layout.js";

const FORMAT = "quaketree-run";
const VERSION = 1;

/** All that a run's numbers depend on. It has no dates or absolute paths, and is the same on every machine. */
export interface Identity {
  /** The name of the model's file, or the command of an outside program. */
  readonly model: string | readonly string[];
  /** Checksums, by the path from the model's folder. */
  readonly files: Readonly<Record<string, string>>;
  readonly library: { readonly version: string; readonly checksum: string };
  readonly levels: readonly TreeLevel[];
  readonly leaves: {
    readonly kind: LeafTableKind;
    readonly size: number;
    readonly sampling?: { readonly method: string; readonly seed?: number };
    /** Of the rows, if they are listed in a file and are not simply those of the tree. */
    readonly checksum?: string;
  };
}

export interface Manifest extends Identity {
  readonly id: string;
  readonly shards: {
    /** Of the shards of leaves, and of the shards of the model's parts. */
    readonly count: number;
    readonly parts?: number;
    /** The most leaves in one, if the user set it. */
    readonly size?: number;
    /** Of the rows in each. */
    readonly checksum: string;
  };
  readonly describe: OutputDescriptions;
}

export const shardCount = ({ shards }: Manifest): number => shards.count + (shards.parts ?? 0);

export function writeManifest(folder: string, manifest: Manifest): Promise<void> {
  const content = { format: FORMAT, version: VERSION, ...manifest };
  const sealed = { ...content, checksum: checksum(JSON.stringify(content)) };
  return writeAtomically(manifestPath(folder), `${JSON.stringify(sealed, undefined, 2)}\n`);
}

/** The folder's manifest, or why it has none. "foreign" is a file of that name which is another program's. */
export async function readManifest(folder: string): Promise<Manifest | "absent" | "damaged" | "foreign"> {
  const path = manifestPath(folder);
  let stored: Record<string, unknown>;
  try {
    stored = Object(JSON.parse((await readFile(path, "utf8")).trim())) as typeof stored;
  } catch (error) {
    if (error instanceof SyntaxError) return "damaged";
    if (/ENOENT|ENOTDIR/.test(`${(error as NodeJS.ErrnoException).code}`)) return "absent";
    throw new InputError(`${path} could not be read (${messageOf(error)}).`, { cause: error });
  }
  const { checksum: seal, ...content } = stored;
  const { format, version, ...manifest } = content;
  if (format !== FORMAT) return "foreign";
  if (Number(version) > VERSION) {
    throw new InputError(
      `${path} is version ${version} of the format, and we read up to ${VERSION}. Update quaketree.`,
    );
  }
  return seal === checksum(JSON.stringify(content)) ? (manifest as unknown as Manifest) : "damaged";
}

export const differ = (a: unknown, b: unknown): boolean => JSON.stringify(a) !== JSON.stringify(b);

/** As `changesBetween`, for the checksums of files. */
export function changedFiles(old: Identity["files"], now: Identity["files"]): string[] {
  const names = Object.keys({ ...old, ...now }).filter((name) => old[name] !== now[name]);
  return names.length === 0 ? [] : [`the ${names.length === 1 ? "file" : "files"} ${listNames(names)}`];
}

/** What differs, in words such as "the tree". The library is left to the caller. */
export function changesBetween(old: Identity, now: Identity): string[] {
  const [before, after] = [old, now].map(({ leaves }) => leaves.sampling?.seed);
  const changes = changedFiles(old.files, now.files);
  if (differ(old.model, now.model))
    changes.unshift(typeof now.model === "string" ? "the model" : "the command");
  if (differ(unlabelledLevels(old.levels), unlabelledLevels(now.levels))) changes.push("the tree");
  else if (before !== after && before !== undefined && after !== undefined) {
    changes.push(`the seed (from ${before} to ${after})`);
  } else if (differ(old.leaves, now.leaves)) changes.push("the choice of leaves");
  return changes;
}

export function changedError(folder: string, changes: readonly string[]): InputError {
  return new InputError(
    `${folder} holds results from before a change to ${changes.join(" and ")}, and old and new are never mixed. ` +
      "Undo the change, choose another folder (as another model or job needs), or discard the old results with --replace (in a cell, replace: true).",
  );
}
