import type { Dataset, File, Group } from "h5wasm";
import { InputError } from "../../core/errors.js";
import { open, stat } from "../../platform/node/files.js";
import { loadDiskHdf5 } from "../../platform/node/hdf5.js";
import { resolve } from "../../platform/node/paths.js";
import { damaged, extensionOf, readInput, type Input } from "./read-input.js";

const SIGNATURE = "\x89HDF\r\n\x1a\n";
/** A larger file stays on the disk, and only the parts that are needed are read. */
const MOST_BYTES_HELD = 200_000_000;

let opened = 0;

/** By the name's ending, or else by the first bytes. */
export async function isHdf5(path: string): Promise<boolean> {
  if (["hdf5", "h5"].includes(extensionOf(path))) return true;
  // Reading from a pipe would take its bytes away.
  if (!(await stat(path).catch(() => undefined))?.isFile()) return false;
  const file = await open(path).catch(() => undefined);
  const start = Buffer.alloc(SIGNATURE.length);
  await file?.read(start, 0, start.length, 0).finally(() => file.close());
  return start.toString("latin1") === SIGNATURE;
}

/** From the first to before the last index of a dimension, or all of it. */
export type Range = [] | [start: number, end: number];

/** An open HDF5 file. A name that it lacks is looked up in `parent`. */
export class Hdf5File {
  parent?: Hdf5File;

  constructor(
    readonly source: string,
    private readonly file: File,
    private readonly release?: () => void,
  ) {}

  has(name: string): boolean {
    return this.#find(name) !== undefined;
  }

  /** The names in a group. */
  members(name: string): string[] {
    return this.#read(name, (group: Group) => group.keys());
  }

  shape(name: string): number[] {
    return this.#read(name, ({ shape }: Dataset) => shape ?? []);
  }

  attribute(name: string, key: string): unknown {
    return this.#read(name, ({ attrs }: Group) => attrs[key]?.json_value ?? undefined);
  }

  /** The last dimension runs fastest. */
  numbers(name: string, ...ranges: Range[]): Float64Array {
    return this.#read(name, (set: Dataset) => {
      if (set.shape?.includes(0)) return new Float64Array();
      const values = ranges.length > 0 ? set.slice(ranges) : set.value;
      const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array;
      return isWide ? Float64Array.from(values, Number) : Float64Array.from(values as ArrayLike<number>);
    });
  }

  /** Text, lists of unequal lengths, or records as lists of their fields. */
  items<T>(name: string, ...ranges: Range[]): T[] {
    return this.#read(name, (set: Dataset) => {
      if (set.shape?.length === 0) return [set.value] as T[];
      return (set.shape?.includes(0) ? [] : ranges.length > 0 ? set.slice(ranges) : set.value) as T[];
    });
  }

  /** The names of the fields of a dataset of records. */
  fields(name: string): string[] {
    return this.#read(name, (set: Dataset) => set.metadata.compound_type?.members.map((m) => m.name) ?? []);
  }

  records<T>(name: string): T[] {
    const fields = this.fields(name);
    return this.#read(name, (set: Dataset) =>
      (set.json_value as unknown[][]).map(
        (row) => Object.fromEntries(fields.map((field, i) => [field, row[i]])) as T,
      ),
    );
  }

  close(): void {
    this.parent?.close();
    this.file.close();
    this.release?.();
  }

  #find(name: string): unknown {
    let entry: unknown = this.file;
    for (const part of name.split("/").filter(Boolean))
      entry = (entry as Group | undefined)?.keys?.().includes(part) ? (entry as Group).get(part) : undefined;
    return entry ?? (this.parent && this.parent.#find(name));
  }

  #read<Entry, T>(name: string, read: (entry: Entry) => T): T {
    try {
      const entry = this.#find(name);
      if (entry) return read(entry as Entry);
      throw new InputError(`${this.source} has no "${name}". Check that its calculation ran to the end.`);
    } catch (error) {
      throw damaged(this.source, "HDF5", error);
    }
  }
}

function openIn({ File }: typeof import("h5wasm"), name: string, source: string): File {
  try {
    return new File(name, "r");
  } catch {
    throw new InputError(
      `${source} cannot be opened as HDF5. It may be cut short, or still being written: copy it again when its calculation has ended.`,
    );
  }
}

export async function parseHdf5({ source, bytes }: Input): Promise<Hdf5File> {
  const library = await import("h5wasm");
  const module = await library.ready;
  module.activate_throwing_error_handler();
  const name = `file-${opened++}`;
  const stream = module.FS.open(name, "w");
  // The last argument lends the bytes, where they would be copied.
  module.FS.write(stream, bytes, 0, bytes.length, 0, true);
  module.FS.close(stream);
  const release = (): void => module.FS.unlink(name);
  try {
    return new Hdf5File(source, openIn(library, name, source), release);
  } catch (error) {
    release();
    throw error;
  }
}

export async function openHdf5(path: string, mostBytesHeld: number = MOST_BYTES_HELD): Promise<Hdf5File> {
  const size = (await stat(path).catch(() => undefined))?.size ?? 0;
  if (size <= mostBytesHeld || /\.gz$/i.test(path)) return parseHdf5(await readInput(path));
  const library = await loadDiskHdf5();
  (await library.ready).activate_throwing_error_handler();
  return new Hdf5File(path, openIn(library, resolve(path), path));
}
