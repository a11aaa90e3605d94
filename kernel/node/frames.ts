import { SourceMap, type SourceMapping } from "node:module";
import { pathToFileURL } from "node:url";
import { packageFile } from "../../src/platform/package-file.js";

const KERNEL_CODE = [packageFile("dist", "kernel"), pathToFileURL(packageFile("dist", "kernel")).href];

/** The "line:column" in the source of a place in its translation. Both count from 1. */
export function originalPosition(sourceMap: string, line: number, column: number): string {
  const entry = new SourceMap(JSON.parse(sourceMap)).findEntry(line - 1, column - 1);
  const { originalLine = 0, originalColumn = 0 } = entry as Partial<SourceMapping>;
  return `${originalLine + 1}:${originalColumn + 1}`;
}

const isUsersFrame = (line: string): boolean =>
  /^\s+at /.test(line) &&
  !/\bnode:|<anonymous>\)$/.test(line) &&
  !KERNEL_CODE.some((path) => line.includes(path));

/** The lines of a stack trace that are of use to the user. */
export const usersFrames = (stack: string): string[] => stack.split("\n").filter(isUsersFrame);
