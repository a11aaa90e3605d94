// The files that a run read, as its record names them, and how they have changed since.
import { readFileSync, statSync } from "../../src/platform/node/files.js";
import { isAbsolute, relative, resolve, sep } from "../../src/platform/node/paths.js";
import { packageFile } from "../../src/platform/package-file.js";
import { sha256, type FileUse } from "../../src/platform/usage.js";

export interface RecordedFile {
  /** From the folder of the run, or `quaketree:data/...` for the package's own. */
  readonly path: string;
  readonly bytes: number;
  readonly sha256: string;
  /** Of a short text: the start of each line's checksum, by which a changed line is found. */
  readonly lines?: string;
}

const BUNDLED = "quaketree:";
const SHORT_TEXT = { bytes: 100_000, lines: 500 };
const DIGITS_A_LINE = 6;
const LONGEST_QUOTE = 120;

export const portablePath = (from: string, to: string): string => relative(from, to).replaceAll(sep, "/");

function nameOf(path: string, folder: string): string {
  const own = portablePath(packageFile("data"), path);
  if (!own.startsWith("../") && !isAbsolute(own)) return `${BUNDLED}data/${own}`;
  // A project may have a copy of the library other than the kernel's.
  return portablePath(folder, path).replace(/^(.*\/)?node_modules\/quaketree\/(?=data\/)/, BUNDLED);
}

const placeOf = (name: string, folder: string): string =>
  name.startsWith(BUNDLED) ? packageFile(name.slice(BUNDLED.length)) : resolve(folder, name);

function shortText(path: string): Buffer | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  const content = status?.isFile() && status.size <= SHORT_TEXT.bytes ? readFileSync(path) : undefined;
  return content?.includes(0) ? undefined : content;
}

const linesOf = (content: Buffer): string[] => String(content).trimEnd().split(/\r?\n/);
const lineMark = (line: string): string => sha256(line).slice(0, DIGITS_A_LINE);

export function recordedFile(use: FileUse, folder: string): RecordedFile {
  const content = shortText(use.path);
  const lines = content && sha256(content) === use.sha256 ? linesOf(content) : [];
  const hasMarks = lines.length > 0 && lines.length <= SHORT_TEXT.lines;
  return { ...use, path: nameOf(use.path, folder), ...(hasMarks && { lines: lines.map(lineMark).join("") }) };
}

/** Git and editors on Windows change line ends, which changes no figure. */
function differsOnlyInLineEnds(saved: RecordedFile, now: RecordedFile, path: string): boolean {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status?.isFile() || status.size > 2 * saved.bytes || status.size > 2 ** 27) return false;
  const content = readFileSync(path);
  // What is there now need not be what the run read.
  if (sha256(content) !== now.sha256) return false;
  const text = content.toString("latin1");
  return ["\n", "\r\n"].some(
    (end) => sha256(Buffer.from(text.replace(/\r?\n/g, end), "latin1")) === saved.sha256,
  );
}

function whatChanged(saved: RecordedFile, path: string): string {
  const content = saved.lines && shortText(path);
  if (!content) return "";
  const lines = linesOf(content);
  const marks = saved.lines?.match(new RegExp(`.{${DIGITS_A_LINE}}`, "g")) ?? [];
  const first = lines.findIndex((line, i) => lineMark(line) !== marks[i]);
  if (first < 0) return marks.length > lines.length ? `: it now ends after line ${lines.length}` : "";
  return `, first at line ${first + 1}, which now reads: ${lines[first].trim().slice(0, LONGEST_QUOTE)}`;
}

/** A sentence for each input that differs. After a run that stopped early, an unread file is no difference. */
export function changedInputs(
  saved: readonly RecordedFile[],
  fresh: readonly RecordedFile[],
  { folder, isComplete }: { readonly folder: string; readonly isComplete: boolean },
): string[] {
  const changes = saved.flatMap((file) => {
    const path = placeOf(file.path, folder);
    const now = fresh.find((other) => other.path === file.path);
    if (!now && !statSync(path, { throwIfNoEntry: false })) return [`The input ${file.path} is missing.`];
    if (!now) return isComplete ? [`The input ${file.path} is no longer read.`] : [];
    if (now.sha256 === file.sha256 || differsOnlyInLineEnds(file, now, path)) return [];
    return [`The input ${file.path} has changed${whatChanged(file, path) || "."}`];
  });
  const added = fresh.filter((file) => !saved.some((other) => other.path === file.path));
  return [
    ...changes,
    ...added.map((file) => `The input ${file.path} is new: the saved run did not read it.`),
  ];
}
