import { mkdir } from "node:fs/promises";
import { dirname, posix } from "node:path";
import { messageOf } from "../../../src/core/errors.js";
import { writeAtomically } from "../../../src/platform/write-atomically.js";
import { exists, type Place } from "../folder.js";
import { HttpError, textField, type JsonObject } from "../http.js";
import { checkNotebook, hasOnlyTrustedOutputs, markCells, notebookText } from "./notebook.js";
import { isWritable } from "./read.js";
import type { Store } from "./store.js";
import { recordTrust } from "./trust.js";

/** The bytes of a file that a request carries. */
export function bytesOf(body: JsonObject): Buffer {
  const content = textField(body, "content");
  if (body.format === "text") return Buffer.from(content);
  // Node would skip what is not base64, and save the rest.
  if (body.format === "base64" && !/[^A-Za-z\d+/=\s]/.test(content)) return Buffer.from(content, "base64");
  throw new HttpError(400, 'A file must come in the format "text", or as well-formed "base64".');
}

export async function checkParent({ path, file }: Place): Promise<void> {
  if (!(await exists(dirname(file))))
    throw new HttpError(404, `There is no folder "${posix.dirname(path)}".`);
}

export async function saveBytes(place: Place, content: string | Uint8Array): Promise<void> {
  await checkParent(place);
  if ((await exists(place.file)) && !(await isWritable(place.file))) {
    throw new HttpError(403, `"${place.path}" is read-only. Save it under another name.`);
  }
  await writeAtomically(place.file, content);
}

async function saveNotebook({ home }: Store, place: Place, content: unknown): Promise<void> {
  const notebook = checkNotebook(content, place.path);
  const text = notebookText(markCells(notebook, undefined));
  await saveBytes(place, text);
  // The work is saved. Without its record the notebook only opens as untrusted.
  if (hasOnlyTrustedOutputs(notebook))
    await recordTrust(home, text).catch((error) => console.error(messageOf(error)));
}

export async function save(store: Store, place: Place, body: JsonObject): Promise<void> {
  if (body.type === "notebook") return saveNotebook(store, place, body.content);
  if (body.type !== "directory") return saveBytes(place, bytesOf(body));
  await mkdir(place.file, { recursive: true });
}
