import { InputError, messageOf } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { gunzipSync } from "../../platform/node/bytes.js";
import { readFile, stat } from "../../platform/node/files.js";
import { extname } from "../../platform/node/paths.js";
import { noteFile } from "../../platform/usage.js";
import { checkLimit, expansionLimit, LIMITS } from "../limits.js";

/** A file's content, with the name by which messages call it. */
export interface Input {
  readonly source: string;
  readonly bytes: Buffer;
}

/** Reads a user's file, unpacked if it is gzipped. Every reader gets its bytes here. */
export async function readInput(path: string): Promise<Input> {
  if (typeof path !== "string") throw new InputError(`A file's path must be text, but is ${String(path)}.`);
  const bytes = await readBytes(path);
  noteFile(path, bytes);
  return unpacked({ source: path, bytes });
}

/** What a gzip file holds. Any other is left as it is. */
export function unpacked({ source, bytes }: Input): Input {
  return { source, bytes: bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(source, bytes) : bytes };
}

async function readBytes(path: string): Promise<Buffer> {
  try {
    const status = await stat(path);
    if (status.isDirectory()) throw new InputError(`${path} is a folder. Name a file in it.`);
    if (!status.isFile() && !status.isFIFO()) throw new InputError(`${path} is not an ordinary file.`);
    checkLimit(path, "bytes", status.size, LIMITS.fileBytes);
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const isAbsent = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new InputError(
      isAbsent
        ? `${path} does not exist. Check the path.`
        : `${path} could not be read (${messageOf(error)}).`,
      { cause: error },
    );
  }
}

function gunzip(path: string, bytes: Buffer): Buffer {
  const maxOutputLength = expansionLimit(bytes.length);
  try {
    return gunzipSync(bytes, { maxOutputLength });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_BUFFER_TOO_LARGE") throw damaged(path, "gzip", error);
    throw new InputError(
      `${path} expands past the limit of ${formatCount(maxOutputLength)} bytes. If you trust it, unpack it first.`,
    );
  }
}

/** The error for a file that its format's parser refuses. */
export function damaged(source: string, format: string, cause: unknown): InputError {
  if (cause instanceof InputError) return cause;
  const reason = messageOf(cause).split("\n")[0].slice(0, 200);
  return new InputError(
    `${source} is not valid ${format} (${reason}). It may be damaged or cut short: mend it, or save it again.`,
    { cause },
  );
}

/** Runs `body`, and puts `place` before the message of any bad input that it finds. */
export function within<T>(place: string, body: () => T): T {
  try {
    return body();
  } catch (error) {
    if (!(error instanceof InputError) || error.message.startsWith(place)) throw error;
    throw new InputError(`${place}: ${error.message}`, { cause: error });
  }
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

/** "csv" for "Leaves.CSV" and for "leaves.csv.gz". */
export function extensionOf(path: string): string {
  return extname(path.replace(/\.gz$/i, "")).slice(1).toLowerCase();
}
