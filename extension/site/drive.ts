// JupyterLite's own drive cannot delete or rename a published file, and knows nothing of trust or of versions.
import type { Contents, ServerConnection } from "@jupyterlab/services";
import { Signal } from "@lumino/signaling";
import { copyName, untitledName } from "../../kernel/lab/contents/names.js";
import { EMPTY_NOTEBOOK } from "../../kernel/lab/contents/notebook.js";
import { basename } from "../../src/platform/browser/paths.js";
import {
  change,
  entries,
  entriesAt,
  newEntry,
  onChange,
  parentOf,
  USER_FOLDER,
  type Change,
  type Entry,
} from "../../src/platform/browser/volume.js";
import { downloadAddress } from "./download-address.js";
import { blobIn, describe, entryOf, existing, read, refusal } from "./models.js";
import { pathOf, shownPath } from "./published.js";

function freePath(folder: string, nameOf: (attempt: number) => string): string {
  let attempt = 0;
  while (entries.has(`${folder}/${nameOf(attempt)}`)) attempt++;
  return `${folder}/${nameOf(attempt)}`;
}

function checkPlace(path: string): string {
  if (existing(parentOf(path)).content !== undefined)
    throw refusal(400, `"${shownPath(parentOf(path))}" is not a folder.`);
  if (
    shownPath(path)
      .split("/")
      .some((name) => name.startsWith("."))
  )
    throw refusal(400, `"${shownPath(path)}" would be hidden, as a name in it starts with a dot.`);
  return path;
}

function copies(from: string, to: string): Change[] {
  existing(from);
  if (to.startsWith(`${from}/`)) throw refusal(400, `"${shownPath(from)}" cannot be put inside itself.`);
  return entriesAt(from).map(([path, entry]) => [to + path.slice(from.length), entry]);
}

const removals = (path: string): Change[] =>
  entriesAt(path).flatMap(([each]): Change[] => (each === USER_FOLDER ? [] : [[each, undefined]]));

/** The site's files, for the file browser and the editors. */
export class SiteDrive implements Contents.IDrive {
  readonly name = "";
  readonly fileChanged: Signal<Contents.IDrive, Contents.IChangedArgs> = new Signal(this);
  readonly isDisposed = false;
  readonly #uploads = new Map<string, Blob[]>();
  /** They last until the page is reloaded. */
  readonly #checkpoints = new Map<string, Entry>();

  constructor(readonly serverSettings: ServerConnection.ISettings) {
    // The file browser lists its folder again, and an open document does not take the change for its own.
    onChange((changes) => {
      for (const [path] of changes) this.#tell("new", { path: shownPath(path) });
    });
  }

  dispose(): void {}

  get(shown: string, options?: Contents.IFetchOptions): Promise<Contents.IModel> {
    return read(pathOf(shown), options);
  }

  getDownloadUrl(shown: string): Promise<string> {
    return downloadAddress(pathOf(shown));
  }

  async newUntitled({
    path = "",
    type = "file",
    ext = "",
  }: Contents.ICreateOptions = {}): Promise<Contents.IModel> {
    const made = checkPlace(
      freePath(pathOf(path), (n) => untitledName(type, ext.replace(/^(?=[^.])/, "."), n)),
    );
    const model = made.endsWith(".ipynb")
      ? { type: "notebook", content: EMPTY_NOTEBOOK }
      : { type, content: "" };
    change([[made, entryOf(made, model)]]);
    return describe(made);
  }

  async save(shown: string, model: Partial<Contents.IModel> = {}): Promise<Contents.IModel> {
    const path = checkPlace(pathOf(shown));
    if (entries.has(path) && (existing(path).content === undefined) !== (model.type === "directory"))
      throw refusal(409, `"${shown}" already exists.`);
    if (model.chunk === undefined) change([[path, entryOf(path, model)]]);
    else {
      const parts = [...((model.chunk !== 1 && this.#uploads.get(path)) || []), blobIn(model)];
      this.#uploads.set(path, parts);
      if (model.chunk !== -1) return describe(path, newEntry(new Blob()));
      this.#uploads.delete(path);
      change([[path, newEntry(new Blob(parts))]]);
    }
    return this.#tell("save", describe(path));
  }

  async copy(shown: string, toFolder: string): Promise<Contents.IModel> {
    const from = pathOf(shown);
    const isFolder = existing(from).content === undefined;
    const to = checkPlace(freePath(pathOf(toFolder), (n) => copyName(basename(from), isFolder, n)));
    change(copies(from, to));
    return describe(to);
  }

  async rename(shown: string, newShown: string): Promise<Contents.IModel> {
    const [from, to] = [pathOf(shown), checkPlace(pathOf(newShown))];
    if (entries.has(to)) throw refusal(409, `"${newShown}" already exists.`);
    change([...copies(from, to), ...removals(from)]);
    this.#checkpoints.delete(from);
    return this.#tell("rename", describe(to), { path: shown });
  }

  async delete(shown: string): Promise<void> {
    change(removals(pathOf(shown)));
    this.#checkpoints.delete(pathOf(shown));
    this.#tell("delete", null, { path: shown });
  }

  async createCheckpoint(shown: string): Promise<Contents.ICheckpointModel> {
    this.#checkpoints.set(pathOf(shown), existing(pathOf(shown)));
    return (await this.listCheckpoints(shown))[0];
  }

  async listCheckpoints(shown: string): Promise<Contents.ICheckpointModel[]> {
    const entry = this.#checkpoints.get(pathOf(shown));
    return entry ? [{ id: "checkpoint", last_modified: new Date(entry.modified).toISOString() }] : [];
  }

  async restoreCheckpoint(shown: string): Promise<void> {
    const entry = this.#checkpoints.get(pathOf(shown));
    if (!entry) throw refusal(404, `"${shown}" has no checkpoint.`);
    change([[pathOf(shown), entry]]);
  }

  async deleteCheckpoint(shown: string): Promise<void> {
    this.#checkpoints.delete(pathOf(shown));
  }

  #tell<Model extends Contents.IChangedArgs["newValue"]>(
    type: Contents.IChangedArgs["type"],
    newValue: Model,
    oldValue: Contents.IChangedArgs["oldValue"] = null,
  ): Model {
    this.fileChanged.emit({ type, oldValue, newValue });
    return newValue;
  }
}
