// JupyterLab runs the scripts in a cell's saved outputs only if the cell is marked as trusted.
// The mark in a file counts for nothing: we trust the exact texts that this user saved with trusted outputs.
import { createHash } from "node:crypto";
import { join } from "node:path";
import { writeAtomically } from "../../../src/platform/write-atomically.js";
import { exists } from "../folder.js";

const recordOf = (home: string, text: string): string =>
  join(home, "trusted", createHash("sha256").update(text).digest("hex"));

export function isTrusted(home: string, text: string): Promise<boolean> {
  return exists(recordOf(home, text));
}

export function recordTrust(home: string, text: string): Promise<void> {
  return writeAtomically(recordOf(home, text), "");
}
