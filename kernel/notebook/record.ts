// What an executed notebook says of its run, in `metadata.quaketree.record`: see docs/supplements.md.
import { InputError } from "../../src/core/errors.js";
import { sha256 } from "../../src/platform/usage.js";
import { platform, versions } from "../node/installed.js";
import type { UsageReport } from "../protocol/usage.js";
import { joined, type Notebook } from "./format.js";
import { recordedFile, type RecordedFile } from "./input-files.js";

const VERSION = 1;
const MOST_SEEDS = 100;

export interface RunRecord {
  readonly version: typeof VERSION;
  /** Of the kernel, Node, TypeScript and the packages that cells import. */
  readonly versions: Readonly<Record<string, string>>;
  readonly platform: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The smallest, if there are many; `seedCount` counts them all. */
  readonly seeds: readonly number[];
  readonly seedCount: number;
  readonly files: readonly RecordedFile[];
  /** The checksum of the code cells, which tells whether they were edited after the run. */
  readonly code: string;
  /** The relative tolerance of `--check`. */
  readonly tolerance: number;
  /** The notebook that was run, seen from this one, if this was written to another folder. */
  readonly source?: string;
}

export function codeChecksum({ cells }: Notebook): string {
  const code = cells.filter((cell) => cell.cell_type === "code").map((cell) => joined(cell.source).trim());
  return sha256(JSON.stringify(code.filter(Boolean)));
}

export function makeRecord(
  notebook: Notebook,
  reports: readonly UsageReport[],
  { folder, tolerance, source }: Pick<RunRecord, "tolerance" | "source"> & { readonly folder: string },
): RunRecord {
  const packages = reports
    .filter((report) => "package" in report)
    .map((each) => [each.package, each.version]);
  const seeds = reports.filter((report) => "seed" in report).map(({ seed }) => seed);
  const files = reports.filter((report) => "path" in report).map((use) => recordedFile(use, folder));
  return {
    version: VERSION,
    versions: { ...versions(), ...Object.fromEntries(packages.sort()) },
    platform: platform(),
    parameters: Object.assign({}, ...reports.map((report) => "parameters" in report && report.parameters)),
    seeds: seeds.sort((a, b) => a - b).slice(0, MOST_SEEDS),
    seedCount: seeds.length,
    files: [...new Map(files.map((file) => [file.path, file])).values()].sort((a, b) =>
      a.path < b.path ? -1 : 1,
    ),
    code: codeChecksum(notebook),
    tolerance,
    source,
  };
}

const isObject = (value: unknown): boolean => typeof value === "object" && value !== null;

function isWhole(record: RunRecord): boolean {
  const { versions, parameters, seeds, files, tolerance, source = "" } = record;
  const isFile = (file: RecordedFile): boolean =>
    [file?.path, file?.sha256, file?.lines ?? ""].every((text) => typeof text === "string");
  return (
    [versions, parameters].every(isObject) &&
    [seeds, files].every(Array.isArray) &&
    files.every(isFile) &&
    tolerance >= 0 &&
    tolerance < 1 &&
    typeof source === "string"
  );
}

/** The record, or why it cannot be read; undefined if the notebook has none. */
export function findRecord({ metadata }: Notebook): RunRecord | { readonly problem: string } | undefined {
  const record = (metadata.quaketree as { record?: RunRecord } | undefined)?.record;
  if (!record) return undefined;
  if (record.version > VERSION) {
    return {
      problem: `has a record of version ${record.version}, from a later quaketree. Upgrade quaketree.`,
    };
  }
  if (record.version === VERSION && isWhole(record)) return record;
  return {
    problem: "has a damaged record in metadata.quaketree. Restore the file, or write it anew with --out.",
  };
}

export function readRecord(notebook: Notebook, path: string): RunRecord | undefined {
  const found = findRecord(notebook);
  if (found && "problem" in found) throw new InputError(`${path} ${found.problem}`);
  return found;
}

/** Stores `record` in the notebook or, given none, removes the one that is there. */
export function setRecord({ metadata }: Notebook, record?: RunRecord): void {
  const { record: old, ...rest } = Object(metadata.quaketree) as { record?: unknown };
  metadata.quaketree = record || Object.keys(rest).length > 0 ? { ...rest, record } : undefined;
}
