import type { CompiledCell } from "../compiler/compiler.js";
import { excerpt } from "../display/excerpt.js";
import { originalPosition, usersFrames } from "../node/frames.js";
import { inspect, isError } from "../node/values.js";
import { plainFailure, type Failure } from "../protocol/messages.js";

const cells: CompiledCell[] = [];

const CELL_POSITION = /(In\[\d+\]):(\d+):(\d+)/;

/** The name under which V8 should know the cell's script, whose body must start on its second line. */
export function scriptName(cell: CompiledCell): string {
  return `quaketree-cell-${cells.push(cell) - 1}`;
}

function toSourcePosition(_match: string, index: string, line: string, column: string): string {
  const { label, sourceMap } = cells[Number(index)];
  return `${label}:${originalPosition(sourceMap, Number(line) - 1, Number(column))}`;
}

const withCellLines = (stack: string): string =>
  stack
    .replace(/quaketree-cell-(\d+):(\d+):(\d+)/g, toSourcePosition)
    .replace(/at (async )?eval \((In\[[^)]*)\)/g, "at $1$2");

/** Makes every stack trace of V8's, also one that a cell prints itself, name the cells' own lines. */
export function mapStackTraces(): void {
  const format = Error.prepareStackTrace ?? ((error, frames) => [error, ...frames].join("\n    at "));
  Error.stackTraceLimit = 30;
  Error.prepareStackTrace = (error, frames) => withCellLines(String(format(error, frames)));
}

export function failureOf(thrown: unknown, depth: number = 0): Failure {
  if (!isError(thrown)) return plainFailure("Uncaught", inspect(thrown));
  const failure = plainFailure(String(thrown.name), String(thrown.message));
  const frames = usersFrames(withCellLines(String(thrown.stack)));
  const [, label, line, column] = CELL_POSITION.exec(frames.join("\n")) ?? [];
  const cell = cells.findLast((each) => each.label === label);
  if (cell) failure.traceback.push(...excerpt(cell.source, Number(line), Number(column)));
  // The message of an InputError says all: how the library came to it is of no use to its user.
  const isInput = thrown.name === "InputError";
  failure.traceback.push(...frames.filter((frame) => !isInput || CELL_POSITION.test(frame)));
  if (thrown.cause !== undefined && !isInput && depth < 3) {
    failure.traceback.push("Caused by:", ...failureOf(thrown.cause, depth + 1).traceback);
  }
  return failure;
}
