// What a site keeps in the browser: one record for each path that differs from the published files.
import type { Edition } from "../../kernel/site/manifest.js";
import type { Entry } from "../../src/platform/browser/volume.js";

/** Of the format: see docs/site.md. */
const VERSION = 1;
const TABLE = "files";

export interface Kept {
  readonly path: string;
  /** There is none if the user deleted a published file. */
  readonly entry?: Entry;
  /** The published file that the user started from. */
  readonly base?: Edition;
}

export interface Database {
  readonly isNew: boolean;
  readAll(): Promise<Kept[]>;
  /** All of it happens, or none. */
  write(records: readonly Kept[], removed: readonly string[]): Promise<void>;
}

const resultOf = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

export async function openDatabase(name: string): Promise<Database> {
  const request = indexedDB.open(name, VERSION);
  let isNew = false;
  request.onupgradeneeded = () => {
    isNew = true;
    request.result.createObjectStore(TABLE, { keyPath: "path" });
  };
  const database = await resultOf(request);
  database.onversionchange = () => database.close();
  return {
    isNew,
    readAll: () => resultOf(database.transaction(TABLE).objectStore(TABLE).getAll()),
    write: (records, removed) =>
      new Promise((resolve, reject) => {
        const transaction = database.transaction(TABLE, "readwrite");
        transaction.oncomplete = () => resolve();
        transaction.onabort = () => reject(transaction.error);
        try {
          for (const path of removed) transaction.objectStore(TABLE).delete(path);
          for (const record of records) transaction.objectStore(TABLE).put(record);
        } catch (error) {
          reject(error);
          transaction.abort();
        }
      }),
  };
}
