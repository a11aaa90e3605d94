import { InputError } from "../core/errors.js";
import { formatCount } from "../core/text.js";

/** What a reader accepts at most. Each is far above real use, and docs/formats.md lists them. */
export const LIMITS = {
  /** A file, or what a .gz file or one member of a zip expands to. */
  fileBytes: 2_000_000_000,
  /** XML and JSON, which are parsed whole. */
  documentBytes: 400_000_000,
  /** Expanded over packed size. Tables of numbers reach about 50. */
  expansion: 500,
  /** Anything may expand to this size, whatever its ratio. */
  freeExpansionBytes: 20_000_000,
  zipMembers: 200_000,
  nesting: 100,
  columns: 100_000,
  rowCharacters: 10_000_000,
  rows: 50_000_000,
  /** Rows times columns, in a table that is held whole. */
  cells: 200_000_000,
  workbookCells: 20_000_000,
  levels: 5_000,
  /** Processor time for a Parquet or Arrow file. */
  parserSeconds: 3,
  parserSecondsPerMegabyte: 60,
} as const;

export function checkLimit(source: string, what: string, count: number, most: number): void {
  if (count <= most) return;
  throw new InputError(
    `${source} has ${formatCount(count)} ${what}, over the limit of ${formatCount(most)}. ` +
      "Check that it is the right file, or split it.",
  );
}

/** The most bytes that `packedBytes` of compressed data may expand to. */
export function expansionLimit(packedBytes: number): number {
  return Math.min(LIMITS.fileBytes, Math.max(LIMITS.freeExpansionBytes, LIMITS.expansion * packedBytes));
}

/** How long the parser of a binary table of so many bytes may take. */
export const parserSeconds = (bytes: number): number =>
  LIMITS.parserSeconds + (LIMITS.parserSecondsPerMegabyte * bytes) / 1e6;
