// A site's files as JupyterLab's contents API describes them.
import { ServerConnection, type Contents } from "@jupyterlab/services";
import {
  checkNotebook,
  hasOnlyTrustedOutputs,
  joinLines,
  markCells,
  notebookText,
} from "../../kernel/lab/contents/notebook.js";
import { parseJson } from "../../kernel/lab/json.js";
import { mediaType } from "../../kernel/lab/media-type.js";
import { isUtf8 } from "../../src/platform/browser/bytes.js";
import { blobOf } from "../../src/platform/browser/contents.js";
import { basename } from "../../src/platform/browser/paths.js";
import { entries, newEntry, parentOf, USER_FOLDER, type Entry } from "../../src/platform/browser/volume.js";
import { shownPath } from "./published.js";

/** JupyterLab goes by the status, and shows the message. */
export const refusal = (status: number, message: string): Error =>
  new ServerConnection.ResponseError(new Response(null, { status }), message);

export function existing(path: string): Entry {
  const entry = entries.get(path);
  if (!entry) throw refusal(404, `There is no "${shownPath(path)}".`);
  return entry;
}

/** A file or folder without its content. */
export function describe(path: string, entry: Entry = existing(path)): Contents.IModel {
  const type = entry.content === undefined ? "directory" : path.endsWith(".ipynb") ? "notebook" : "file";
  const time = new Date(entry.modified).toISOString();
  return {
    ...{ name: path === USER_FOLDER ? "" : basename(path), path: shownPath(path), type },
    ...{ created: time, last_modified: time, writable: true, format: null, content: null },
    size: type === "directory" ? undefined : entry.size,
    mimetype: (type === "file" && mediaType(path)) || "",
  };
}

export async function read(
  path: string,
  { content = true, type, format }: Contents.IFetchOptions = {},
): Promise<Contents.IModel> {
  const entry = existing(path);
  const model = describe(path);
  if (!content) return model;
  if (model.type === "directory") {
    const inside = [...entries.keys()].filter(
      (other) => parentOf(other) === path && !basename(other).startsWith("."),
    );
    return { ...model, format: "json", content: inside.map((other) => describe(other)) };
  }
  const bytes = Buffer.from(await (await blobOf(entry)).arrayBuffer());
  if ((type ?? model.type) === "notebook") {
    const notebook = joinLines(checkNotebook(parseJson(new TextDecoder().decode(bytes)), model.path));
    return {
      ...model,
      type: "notebook",
      format: "json",
      content: markCells(notebook, entry.isTrusted === true),
    };
  }
  if (format !== "base64" && isUtf8(bytes))
    return { ...model, type: "file", format: "text", content: bytes.toString() };
  if (format === "text")
    throw refusal(400, `"${model.path}" is not UTF-8 text, so editing it would damage it.`);
  return { ...model, type: "file", format: "base64", content: bytes.toString("base64") };
}

export const blobIn = ({ format, content }: Partial<Contents.IModel>): Blob =>
  new Blob([
    format === "base64"
      ? new Uint8Array(Buffer.from(content, "base64"))
      : format === "json"
        ? JSON.stringify(content)
        : content,
  ]);

/** What saving `model` at `path` puts there. */
export function entryOf(path: string, model: Partial<Contents.IModel>): Entry {
  if (model.type === "directory") return newEntry();
  if (model.type !== "notebook") return newEntry(blobIn(model));
  const notebook = checkNotebook(model.content, shownPath(path));
  const text = notebookText(markCells(notebook, undefined));
  return { ...newEntry(new Blob([text])), isTrusted: hasOnlyTrustedOutputs(notebook) };
}
