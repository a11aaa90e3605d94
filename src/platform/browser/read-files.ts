// Outside a site there are only the package's own data and WebAssembly, which the build puts in the bundle.
import { blobOf, bytesNow } from "./contents.js";
import { needsNode } from "./needs-node.js";
import { basename, fileURLToPath, packageRoot, resolve } from "./paths.js";
import { entries, isSite, parentOf, type Entry } from "./volume.js";

/** Base 64, by the path from the package's folder. */
declare const PACKAGE_FILES: Readonly<Record<string, string>>;

export type Path = string | URL;
type Encoding = BufferEncoding | { readonly encoding?: BufferEncoding };
type Kind = Record<"isFile" | "isDirectory" | "isFIFO" | "isSymbolicLink", () => boolean>;
type Status = Kind & Record<"size" | "mtimeMs" | "ctimeMs", number>;
type Listed = string | (Kind & { readonly name: string });

const REASONS = {
  ENOENT: "no such file or directory",
  EISDIR: "it is a folder",
  ENOTDIR: "it is not a folder",
  EEXIST: "it already exists",
  EROFS: "a site can write only in the folder that its file browser shows",
};

export const fileError = (code: keyof typeof REASONS, path: Path): Error =>
  Object.assign(new Error(`${code}: ${REASONS[code]}, '${path}'`), { code });

export const absolute = (path: Path): string => resolve(path instanceof URL ? fileURLToPath(path) : path);

const files = PACKAGE_FILES;
const bundled = (path: Path): string | undefined =>
  String(path).startsWith(`${packageRoot}/`) ? files[String(path).slice(packageRoot.length + 1)] : undefined;

let onRead: ((path: string) => void) | undefined;

/** For file-use.ts. */
export const watchReads = (listener: (path: string) => void): void => void (onRead = listener);

export function entryAt(path: Path): Entry {
  if (!isSite) needsNode(`Reading ${path}`)();
  const entry = entries.get(absolute(path));
  if (!entry) throw fileError("ENOENT", path);
  return entry;
}

function fileAt(path: Path): Entry {
  const entry = entryAt(path);
  if (entry.content === undefined) throw fileError("EISDIR", path);
  onRead?.(path instanceof URL ? fileURLToPath(path) : path);
  return entry;
}

function decoded(bytes: Buffer, options?: Encoding): Buffer | string {
  const encoding = typeof options === "object" ? options.encoding : options;
  return encoding ? bytes.toString(encoding) : bytes;
}

export const existsSync = (path: Path): boolean => bundled(path) !== undefined || entries.has(absolute(path));

export function readFileSync(path: Path, options?: Encoding): Buffer | string {
  const text = bundled(path);
  return decoded(text ? Buffer.from(text, "base64") : Buffer.from(bytesNow(fileAt(path))), options);
}

export async function readFile(path: Path, options?: Encoding): Promise<Buffer | string> {
  if (bundled(path)) return readFileSync(path, options);
  return decoded(Buffer.from(await (await blobOf(fileAt(path))).arrayBuffer()), options);
}

export async function* createReadStream(path: Path): AsyncGenerator<Buffer | string> {
  yield await readFile(path);
}

const kindOf = (isFile: boolean): Kind => ({
  isFile: () => isFile,
  isDirectory: () => !isFile,
  isFIFO: () => false,
  isSymbolicLink: () => false,
});

export function statSync(path: Path, { throwIfNoEntry = true } = {}): Status | undefined {
  if (bundled(path)) return { ...kindOf(true), size: readFileSync(path).length, mtimeMs: 0, ctimeMs: 0 };
  if (isSite && !throwIfNoEntry && !existsSync(path)) return undefined;
  const { content, size, modified } = entryAt(path);
  return { ...kindOf(content !== undefined), size, mtimeMs: modified, ctimeMs: modified };
}

export function readdirSync(path: Path, { withFileTypes = false, recursive = false } = {}): Listed[] {
  if (recursive) needsNode("Listing a folder recursively")();
  if (entryAt(path).content !== undefined) throw fileError("ENOTDIR", path);
  const folder = absolute(path);
  return [...entries]
    .filter(([other]) => other !== folder && parentOf(other) === folder)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([other, { content }]) =>
      withFileTypes ? { ...kindOf(content !== undefined), name: basename(other) } : basename(other),
    );
}

export const realpathSync = (path: Path): string => entryAt(path) && absolute(path);

const opened = new Map<number, Buffer>();
let lastDescriptor = 2;

export function openSync(path: Path, flags: string = "r"): number {
  if (flags !== "r") needsNode("Writing a file piece by piece")();
  opened.set(++lastDescriptor, readFileSync(path) as Buffer);
  return lastDescriptor;
}

export function readSync(
  file: number,
  into: Uint8Array,
  offset: number,
  length: number,
  position: number,
): number {
  if (typeof position !== "number") needsNode("Reading a file piece by piece")();
  const piece = (opened.get(file) as Buffer).subarray(position, position + length);
  into.set(piece, offset);
  return piece.length;
}

export const closeSync = (file: number): void => void opened.delete(file);

export const stat = async (path: Path): Promise<Status | undefined> => statSync(path);
export const access = async (path: Path): Promise<void> => void statSync(path);
export const realpath = async (path: Path): Promise<string> => realpathSync(path);
export const readdir = async (...given: Parameters<typeof readdirSync>): Promise<Listed[]> =>
  readdirSync(...given);
