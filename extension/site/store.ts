// Keeps the user's changes in the browser, and brings them back over the published files.
import { Signal } from "@lumino/signaling";
import { authored, type Edition } from "../../kernel/site/manifest.js";
import { blobOf } from "../../src/platform/browser/contents.js";
import {
  change,
  entries,
  mount,
  onChange,
  USER_FOLDER,
  type Change,
  type ChangeListener,
} from "../../src/platform/browser/volume.js";
import { openDatabase, type Database, type Kept } from "./database.js";
import { assetsAddress, editions, isAsPublished, packageFiles, published, storeName } from "./published.js";

/** The first half of an atomic write. */
const isDraft = (path: string): boolean => /\/\.[^/]*\.tmp$/.test(path);

async function isEdited({ path, entry, base }: Kept): Promise<boolean> {
  if (!entry) return false;
  const bytes = await (await blobOf(entry)).arrayBuffer().catch(() => undefined);
  return !bytes || authored(path, new Uint8Array(bytes)) !== base?.authored;
}

export class Store {
  /** The user's files of which a newer version has been published. */
  readonly outdated: string[] = [];
  /** The paths whose present state is only in this page. */
  readonly unsaved = new Set<string>();
  /** After each try to keep changes: undefined, or why it failed. */
  readonly tried = new Signal<this, unknown>(this);
  /** Why the browser keeps nothing, if it does not. */
  refusal?: unknown;
  database?: Database;
  readonly #bases = new Map<string, Edition | undefined>();
  readonly #otherTabs = new BroadcastChannel(storeName);
  #queue = Promise.resolve();

  async open(): Promise<void> {
    const files = new Map(published);
    try {
      const database = await openDatabase(storeName);
      for (const record of await database.readAll()) {
        const { path, entry, base } = record;
        const edition = editions.get(path);
        const isSuperseded = edition && edition.sha256 !== base?.sha256;
        if (isSuperseded && !(await isEdited(record))) {
          this.unsaved.add(path);
          continue;
        }
        if (isSuperseded && edition.authored !== base?.authored) this.outdated.push(path);
        this.#bases.set(path, base);
        if (entry) files.set(path, entry);
        else files.delete(path);
      }
      this.database = database;
    } catch (error) {
      this.refusal = error;
    }
    mount({ scripts: `${assetsAddress}kernel/`, folder: USER_FOLDER }, [...files, ...packageFiles]);
    const listener: ChangeListener = (changes) => this.#keep(changes);
    onChange(listener);
    this.#otherTabs.onmessage = ({ data }) => change(data as Change[], listener);
    if (this.unsaved.size > 0) this.#keep([]);
  }

  #keep(changes: readonly Change[]): void {
    const lasting = changes.filter(([path]) => !isDraft(path));
    for (const [path] of lasting) this.unsaved.add(path);
    this.#otherTabs.postMessage(lasting);
    this.#queue = this.#queue.then(async () => {
      if (this.unsaved.size === 0) return;
      const failure = await this.#write([...this.unsaved]);
      // One file that is too large must not take the others with it. Deletions wait, as they may be half a rename.
      const files = failure ? [...this.unsaved].filter((path) => entries.has(path)) : [];
      for (const path of files) await this.#write([path]);
      this.tried.emit(this.unsaved.size > 0 ? failure : undefined);
    });
  }

  /** Gives the error, if there is one. */
  async #write(paths: readonly string[]): Promise<unknown> {
    const states = paths.map((path) => ({ path, entry: entries.get(path) }));
    const removed = states.filter(({ path, entry }) => isAsPublished(path, entry)).map(({ path }) => path);
    for (const path of removed) this.#bases.delete(path);
    try {
      const records: Kept[] = [];
      for (const { path, entry } of states.filter((state) => !isAsPublished(state.path, state.entry))) {
        // A copy of a published file must outlast the version of the site that it came from.
        const content = typeof entry?.content === "string" ? await blobOf(entry) : entry?.content;
        const base = this.#bases.has(path) ? this.#bases.get(path) : editions.get(path);
        records.push({ path, entry: entry && { ...entry, content }, base });
      }
      if (!this.database) throw this.refusal;
      await this.database.write(records, removed);
    } catch (error) {
      return error ?? new Error("The browser gave no reason.");
    }
    for (const { path, entry } of states) if (entries.get(path) === entry) this.unsaved.delete(path);
    return undefined;
  }
}
