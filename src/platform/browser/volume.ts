// The files of a site (docs/site.md). Its page and each of its workers hold a copy of this table, and tell each
// other of every change. A content is fetched only when it is read.

export interface Entry {
  /** The bytes, or the address to fetch them from. A folder has none. */
  readonly content?: Blob | string;
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** Of a notebook: this user made its outputs, or declared them safe. */
  readonly isTrusted?: boolean;
}

/** An absolute path and what is now there. */
export type Change = readonly [path: string, entry: Entry | undefined];
/** `isOwn` is false for changes that another worker or page made. */
export type ChangeListener = (changes: readonly Change[], isOwn: boolean) => void;

export interface Site {
  /** The address of the folder that holds the workers' scripts, with a slash at its end. */
  readonly scripts: string;
  /** The working folder. */
  readonly folder: string;
}

/** The folder that the file browser shows, and the only one that can be written. */
export const USER_FOLDER = "/files";

export const entries = new Map<string, Entry>();
const listeners = new Set<ChangeListener>();

/** False in a page that has only bundled the library. */
export let isSite: boolean = false;
export let site: Site = { scripts: "", folder: "/" };

export const parentOf = (path: string): string => path.slice(0, path.lastIndexOf("/")) || "/";

export function mount(given: Site, files: Iterable<readonly [string, Entry]>): void {
  [isSite, site] = [true, given];
  for (const [path, entry] of files) entries.set(path, entry);
  for (const [path, { modified }] of entries)
    if (!entries.has(parentOf(path))) entries.set(parentOf(path), { size: 0, modified });
}

/** Returns a function that stops the listening. */
export function onChange(listener: ChangeListener): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Makes changes, and tells every listener but the one that they came from. */
export function change(changes: readonly Change[], from?: ChangeListener): void {
  for (const [path, entry] of changes) {
    if (entry) entries.set(path, entry);
    else entries.delete(path);
  }
  for (const listener of listeners) if (listener !== from) listener(changes, !from);
}

/** What is at `path`, and all that is under it. */
export const entriesAt = (path: string): [string, Entry][] =>
  [...entries].filter(([other]) => other === path || other.startsWith(`${path}/`));

let lastTime = 0;

/** A file of these bytes or, given none, a folder. No two have the same time, so that every edit is seen. */
export function newEntry(content?: Blob): Entry {
  lastTime = Math.max(Date.now(), lastTime + 0.001);
  return { content, size: content?.size ?? 0, modified: lastTime };
}
