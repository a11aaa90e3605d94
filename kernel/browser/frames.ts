import { LEAST_UPPER_BOUND, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { sourceMaps } from "../../src/platform/browser/modules.js";
import { fileURLToPath } from "../../src/platform/browser/paths.js";
import { USER_FOLDER } from "../../src/platform/browser/volume.js";

export function originalPosition(sourceMap: string, line: number, column: number): string {
  const [map, place] = [new TraceMap(sourceMap), { line: Math.max(1, line), column: column - 1 }];
  const found = [undefined, LEAST_UPPER_BOUND]
    .map((bias) => originalPositionFor(map, { ...place, bias: bias as never }))
    .find((each) => each.line !== null);
  return `${found?.line ?? 1}:${(found?.column ?? 0) + 1}`;
}

function inUsersFile(_match: string, url: string, line: string, column: string): string {
  const path = fileURLToPath(url);
  const sourceMap = sourceMaps.get(path);
  const position = sourceMap ? originalPosition(sourceMap, Number(line) - 1, Number(column)) : line;
  return `${path.slice(USER_FOLDER.length + 1)}:${position}`;
}

/** Firefox and Safari write "name@place" where V8 writes "at name (place)". */
const asV8Writes = (line: string): string =>
  line.replace(/^(?:async\*)?([^\s@]*)@(\S+:\d+:\d+)$/, (_, name: string, place: string) =>
    /^[\w$.]+$/.test(name) ? `    at ${name} (${place})` : `    at ${place}`,
  );

/** Those in cells and in the user's files. The library's are minified, and would say nothing. */
export const usersFrames = (stack: string): string[] =>
  stack
    .split("\n")
    .map(asV8Writes)
    .filter((line) => /^\s+at .*(In\[\d+\]:|file:\/\/)/.test(line))
    .map((line) => line.replace(/(file:\/\/\S+):(\d+):(\d+)/, inUsersFile));
