import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { access, constants, readdir, readFile, stat } from "node:fs/promises";
import { isHidden, locate, type Place } from "../folder.js";
import { HttpError, parseJson, tooLarge } from "../http.js";
import { mediaType } from "../media-type.js";
import { checkNotebook, joinLines, markCells } from "./notebook.js";
import type { Store } from "./store.js";
import { isTrusted } from "./trust.js";

/** A file or folder, as Jupyter Server's contents API describes it. */
export interface Entry {
  readonly name: string;
  readonly path: string;
  readonly type: string;
  readonly created: Date;
  readonly last_modified: Date;
  readonly size: number | null;
  readonly writable: boolean;
  readonly mimetype: string | null;
  readonly format: string | null;
  readonly content: unknown;
  readonly hash?: string;
  readonly hash_algorithm?: string;
}

export const isWritable = (file: string): Promise<boolean> =>
  access(file, constants.W_OK).then(
    () => true,
    () => false,
  );

/** An entry without its content. */
export async function describe({ name, path, file }: Place): Promise<Entry> {
  const stats = await stat(file);
  if (!stats.isFile() && !stats.isDirectory()) throw new HttpError(400, `"${path}" is not an ordinary file.`);
  const type = stats.isDirectory() ? "directory" : name.endsWith(".ipynb") ? "notebook" : "file";
  return {
    name,
    path,
    type,
    created: stats.birthtime,
    last_modified: stats.mtime,
    size: stats.isFile() ? stats.size : null,
    writable: await isWritable(file),
    mimetype: (type === "file" && mediaType(name)) || null,
    format: null,
    content: null,
  };
}

/** Leaves out what could not be opened: hidden files, devices, and links that leave the folder. */
async function list({ root }: Store, { path, file }: Place): Promise<Entry[]> {
  const names = (await readdir(file)).filter((name) => !isHidden(name));
  const entries = await Promise.allSettled(
    names.map((name) => locate(root, `${path}/${name}`).then(describe)),
  );
  return entries.flatMap((entry) => (entry.status === "fulfilled" ? [entry.value] : []));
}

async function notebookContent({ home }: Store, path: string, text: string): Promise<Partial<Entry>> {
  const notebook = joinLines(checkNotebook(parseJson(text.replace(/^\uFEFF/, "")), path));
  return { format: "json", content: markCells(notebook, await isTrusted(home, text)) };
}

function fileContent({ path, mimetype }: Entry, bytes: Buffer, format: string | null): Partial<Entry> {
  if (format !== "base64" && isUtf8(bytes)) {
    return { format: "text", content: bytes.toString(), mimetype: mimetype ?? "text/plain" };
  }
  if (format === "text")
    throw new HttpError(400, `"${path}" is not UTF-8 text, so editing it would damage it.`);
  return {
    format: "base64",
    content: bytes.toString("base64"),
    mimetype: mimetype ?? "application/octet-stream",
  };
}

/** An entry with what `query` asks for: its content, in a type and format, and its checksum. */
export async function read(store: Store, place: Place, query: URLSearchParams): Promise<Entry> {
  const entry = await describe(place);
  const wantsContent = query.get("content") !== "0";
  if (entry.type === "directory") {
    return wantsContent ? { ...entry, format: "json", content: await list(store, place) } : entry;
  }
  const type = query.get("type") ?? entry.type;
  if (type === "directory") throw new HttpError(400, `"${place.path}" is not a folder.`);
  if (!wantsContent && query.get("hash") !== "1") return { ...entry, type };
  if (Number(entry.size) > store.maxBytes) throw tooLarge(`"${place.path}"`, store.maxBytes);

  const bytes = await readFile(place.file);
  const hashed = {
    ...entry,
    type,
    hash: createHash("sha256").update(bytes).digest("hex"),
    hash_algorithm: "sha256",
  };
  if (!wantsContent) return hashed;
  if (type === "notebook")
    return { ...hashed, ...(await notebookContent(store, place.path, bytes.toString())) };
  return { ...hashed, ...fileContent(entry, bytes, query.get("format")) };
}
