// The files that a model uses while it loads are in the manifest. Each that it first reads later, at some leaf,
// gets a record of its own, which is written before any result that depends on it.
import { checksum, fileChecksum, portablePath, stampOf } from "../../platform/checksums.js";
import type { FileWatch, WatchedFile } from "../../platform/file-watch.js";
import { readFile } from "../../platform/node/files.js";
import { join, resolve } from "../../platform/node/paths.js";
import { writeAtomically } from "../../platform/write-atomically.js";
import { inputsFolder, namesIn, type RunPlace } from "./layout.js";
import { changedError } from "./manifest.js";

interface InputRecord {
  readonly path: string;
  /** The folder that the path starts from. */
  readonly from: "working" | "model";
  readonly checksum: string;
}

/** A damaged record is one that no file matches. */
async function readRecord(path: string): Promise<InputRecord | undefined> {
  const text = await readFile(path, "utf8").catch(() => undefined);
  if (text === undefined) return undefined;
  try {
    const record = JSON.parse(text) as InputRecord;
    if (typeof record.path === "string") return record;
  } catch {
    // See below.
  }
  return { path, from: "working", checksum: "" };
}

/** The recorded inputs that have changed. One that is gone is left until a leaf asks for it again. */
export async function changedInputs(run: RunPlace, home: string): Promise<string[]> {
  const changes: string[] = [];
  for (const name of (await namesIn(inputsFolder(run))).filter((name) => name.endsWith(".json"))) {
    const record = await readRecord(join(inputsFolder(run), name));
    if (!record) continue;
    const path = resolve(record.from === "model" ? home : "", record.path);
    if (stampOf(path) && (await fileChecksum(path)) !== record.checksum) changes.push(record.path);
  }
  return changes.sort();
}

/** In a model's thread, sees that its results all come from the same files. */
export class InputKeeper {
  private readonly known = new Map<string, { stamp?: string; checksum?: string }>();

  constructor(
    private readonly watch: FileWatch,
    private readonly imported: () => string[],
    private readonly home: string,
  ) {}

  /** The checksums of the files used so far, by their paths from the model's folder. */
  async atLoad(): Promise<Record<string, string>> {
    const files: [string, string][] = [];
    for (const { path, stamp } of this.files()) {
      if (!stampOf(path)) continue;
      const sum = await fileChecksum(path);
      this.known.set(path, { stamp, checksum: sum });
      files.push([portablePath(this.home, path), sum]);
    }
    return Object.fromEntries(files.sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  /** Comes before any result is saved: records new inputs, and refuses changed ones. */
  async check(run: RunPlace): Promise<void> {
    for (const file of this.files()) {
      const known = this.known.get(file.path);
      if (known && (file.isCode || !known.checksum)) continue;
      const stamp = stampOf(file.path);
      if (stamp === undefined) this.watch.files.delete(file.path);
      if (stamp === undefined || stamp === known?.stamp) continue;
      const sum = known ? await fileChecksum(file.path) : await this.record(run, file, stamp);
      if (known && sum !== known.checksum) throw this.changed(run, file);
      this.known.set(file.path, { stamp, checksum: sum });
    }
  }

  /** The file's checksum, or undefined for a scratch file. */
  private async record(run: RunPlace, file: WatchedFile, stamp: string): Promise<string | undefined> {
    const from = file.isRelative ? "working" : "model";
    const path = portablePath(file.isRelative ? "." : this.home, file.path);
    const place = join(inputsFolder(run), `${checksum(from, path).slice(0, 16)}.json`);
    const earlier = await readRecord(place);
    if (file.isFresh && !earlier) return undefined;
    const record: InputRecord = { path, from, checksum: await fileChecksum(file.path) };
    if (earlier ? earlier.checksum !== record.checksum : stamp !== file.stamp) throw this.changed(run, file);
    if (!earlier) await writeAtomically(place, `${JSON.stringify(record)}\n`);
    return record.checksum;
  }

  private files(): WatchedFile[] {
    for (const path of this.imported()) this.watch.add(path, "code");
    return [...this.watch.files.values()];
  }

  private changed({ folder }: RunPlace, { path }: WatchedFile): Error {
    return changedError(folder, [`the file "${portablePath(this.home, path)}"`]);
  }
}
