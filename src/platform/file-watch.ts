import { InputError } from "../core/errors.js";
import { filesAt, stampOf, statOf } from "./checksums.js";
import { systemPaths, watchFileUse } from "./node/file-use.js";
import { isAbsolute, resolve, sep } from "./node/paths.js";
import { packageFile } from "./package-file.js";

export interface WatchedFile {
  readonly path: string;
  /** Whether the model named it from the working folder. */
  readonly isRelative: boolean;
  /** As `stampOf` gave it when the file was first used. */
  readonly stamp: string;
  /** Imported code, which a later edit does not reach. */
  readonly isCode: boolean;
  /** Written since the watch began and not declared: most likely the scratch file of a program. */
  readonly isFresh: boolean;
}

/** How far the clock of a file server may run ahead. Milliseconds. */
const CLOCK_SLACK = 60_000;

/** The files on which the code in this thread depends. Those that it writes itself are left out. */
export class FileWatch {
  readonly files = new Map<string, WatchedFile>();
  private readonly written = new Set<string>();
  private readonly began = Date.now();
  private readonly ignored: readonly string[];

  /** `ignored` are the beginnings of paths. */
  constructor(ignored: readonly string[]) {
    const own = ["dist", "src", "data"].map((folder) => packageFile(folder) + sep);
    this.ignored = [...ignored, ...own, packageFile("package.json"), ...systemPaths()];
  }

  declare(path: string): void {
    if (!statOf(path)) throw new InputError(`The input ${path} does not exist. Check the path.`);
    for (const file of filesAt(path)) this.add(file, "declared");
  }

  add(given: string, use: "read" | "declared" | "code"): void {
    const path = resolve(given);
    if (this.files.has(path) || this.written.has(path)) return;
    if (this.ignored.some((start) => path.startsWith(start))) return;
    if (use === "read" && path.includes(`${sep}node_modules${sep}`)) return;
    const stamp = stampOf(path);
    if (stamp === undefined) return;
    const modified = statOf(path)?.mtimeMs ?? 0;
    const isFresh = use === "read" && modified >= this.began && modified < Date.now() + CLOCK_SLACK;
    this.files.set(path, { path, isRelative: !isAbsolute(given), stamp, isCode: use === "code", isFresh });
  }

  /** Starts to note the files that this thread reads and writes. */
  start(): void {
    watchFileUse((path, isRead) => this.note(path, isRead));
  }

  private note(path: string, isRead: boolean): void {
    if (isRead) return this.add(path, "read");
    this.written.add(resolve(path));
    this.files.delete(resolve(path));
  }
}
