import { needsNode } from "./needs-node.js";
import { absolute, entryAt, fileError, type Path } from "./read-files.js";
import {
  change,
  entries,
  entriesAt,
  isSite,
  newEntry,
  parentOf,
  USER_FOLDER,
  type Change,
} from "./volume.js";

type Content = string | Uint8Array | readonly Uint8Array[];
type WriteOptions = BufferEncoding | { readonly flag?: string; readonly encoding?: BufferEncoding };

interface OpenFile {
  readonly path: string;
  sync(): Promise<void>;
  close(): Promise<void>;
}

function writable(given: Path): string {
  if (!isSite) needsNode("Working with files")();
  const path = absolute(given);
  if (!path.startsWith(`${USER_FOLDER}/`)) throw fileError("EROFS", given);
  return path;
}

/** Where a file may be put. */
function placeFor(given: Path): string {
  const path = writable(given);
  if (!entries.has(parentOf(path))) throw fileError("ENOENT", given);
  if (entryAt(parentOf(path)).content !== undefined) throw fileError("ENOTDIR", given);
  if (entries.has(path) && entryAt(path).content === undefined) throw fileError("EISDIR", given);
  return path;
}

export function writeFileSync(given: Path, content: Content, options: WriteOptions = {}): void {
  const { flag = "w", encoding } = typeof options === "string" ? { encoding: options } : options;
  if (!/^wx?$/.test(flag)) needsNode("Writing a file piece by piece")();
  const path = placeFor(given);
  if (flag === "wx" && entries.has(path)) throw fileError("EEXIST", given);
  // Copies, as a Blob takes no view of shared memory.
  const parts = [content]
    .flat()
    .map((part) => (typeof part === "string" ? Buffer.from(part, encoding) : Buffer.from(part)));
  change([[path, newEntry(new Blob(parts))]]);
}

export function mkdirSync(given: Path, { recursive = false } = {}): void {
  const existing = entries.get(absolute(given));
  if (existing && recursive && existing.content === undefined) return;
  if (existing) throw fileError("EEXIST", given);
  if (recursive) mkdirSync(parentOf(writable(given)), { recursive });
  change([[placeFor(given), newEntry()]]);
}

export function rmSync(given: Path, { recursive = false, force = false } = {}): void {
  const path = writable(given);
  if (force && !entries.has(path)) return;
  if (entryAt(given).content === undefined && !recursive) throw fileError("EISDIR", given);
  change(entriesAt(path).map(([each]) => [each, undefined]));
}

export function renameSync(from: Path, to: Path): void {
  const [source, target] = [writable(from), placeFor(to)];
  entryAt(from);
  const moved = entriesAt(source);
  change([
    ...moved.map(([path]): Change => [path, undefined]),
    ...moved.map(([path, entry]): Change => [target + path.slice(source.length), entry]),
  ]);
}

export async function open(path: Path, flag: string = "r"): Promise<OpenFile> {
  writeFileSync(path, "", { flag });
  return { path: absolute(path), sync: async () => undefined, close: async () => undefined };
}

export const writeFile = async (
  file: Path | OpenFile,
  content: Content,
  options?: WriteOptions,
): Promise<void> => writeFileSync((file as OpenFile).path ?? file, content, options);
export const mkdir = async (...given: Parameters<typeof mkdirSync>): Promise<void> => mkdirSync(...given);
export const rm = async (...given: Parameters<typeof rmSync>): Promise<void> => rmSync(...given);
export const rename = async (from: Path, to: Path): Promise<void> => renameSync(from, to);
