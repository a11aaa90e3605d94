// What `quaketree run --check` concludes from a saved notebook and a fresh run of it.
import { formatCount } from "../../../src/core/text.js";
import { isDeepStrictEqual } from "../../node/values.js";
import { hasTag, joined, type Cell, type Notebook } from "../format.js";
import { changedInputs } from "../input-files.js";
import type { RunRecord } from "../record.js";
import { outputsDifference } from "./outputs.js";
import { brief } from "./values.js";

export interface Run {
  readonly notebook: Notebook;
  readonly record?: RunRecord;
}

export interface CheckOptions {
  readonly path: string;
  readonly folder: string;
  /** The cell at which the fresh run stopped, if it did. */
  readonly stoppedAt?: Cell;
}

const SKIP_TAG = "no-check";
const MOST_LISTED = 20;

const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;

const isCode = (cell: Cell): boolean => cell.cell_type === "code" && joined(cell.source).trim() !== "";

function changedOutputs(saved: Notebook, fresh: Required<Run>, stoppedAt?: Cell): string[] {
  const { cells } = fresh.notebook;
  const reached = stoppedAt ? cells.slice(0, cells.indexOf(stoppedAt)) : cells;
  const [first, ...others] = reached.flatMap((cell, index) => {
    if (cell.cell_type !== "code" || hasTag(cell, SKIP_TAG)) return [];
    const found = outputsDifference(
      saved.cells[index].outputs ?? [],
      cell.outputs ?? [],
      fresh.record.tolerance,
    );
    return found ? [{ ...found, number: index + 1, start: joined(cell.source).trim().split("\n")[0] }] : [];
  });
  return [
    ...(first
      ? [
          `Cell ${first.number} is the first that differs. It starts: ${first.start.slice(0, 70)}\n` +
            `  at     ${first.place.join(", ")}\n  saved  ${first.saved}\n  now    ${first.now}`,
        ]
      : []),
    ...(others.length > 0
      ? [`Other cells that differ: ${others.map(({ number }) => number).join(", ")}.`]
      : []),
    ...(stoppedAt ? [`Cell ${reached.length + 1} failed, so the cells after it were not compared.`] : []),
  ];
}

function changedEntries(what: string, saved: Readonly<Record<string, unknown>>, now: typeof saved): string[] {
  return Object.keys(saved)
    .filter((name) => name in now && !isDeepStrictEqual(saved[name], now[name]))
    .map((name) => `The ${what} ${name} was ${brief(saved[name])}, and is now ${brief(now[name])}.`);
}

/** What may explain a difference, and is none in itself. */
function circumstances(saved: RunRecord | undefined, now: RunRecord, isComplete: boolean): string[] {
  if (!saved) return ["The notebook has no record, so its inputs were not compared. --out writes one."];
  const seeds = ({ seeds }: RunRecord): string => seeds.slice(0, MOST_LISTED).join(", ") || "none";
  return [
    ...changedEntries("parameter", saved.parameters, now.parameters),
    isComplete && seeds(saved) !== seeds(now) && `The seeds were ${seeds(saved)}, and are now ${seeds(now)}.`,
    saved.code !== now.code && "The code is not that of the recorded run.",
    ...changedEntries("version of", saved.versions, now.versions),
    saved.platform !== now.platform &&
      `The saved run was on ${saved.platform}, and this one on ${now.platform}.`,
  ].filter((line) => line !== false);
}

export function verdict(
  saved: Run,
  fresh: Required<Run>,
  { path, folder, stoppedAt }: CheckOptions,
): { passes: boolean; text: string } {
  const isComplete = !stoppedAt;
  const inputs = saved.record
    ? changedInputs(saved.record.files, fresh.record.files, { folder, isComplete })
    : [];
  const problems = [...changedOutputs(saved.notebook, fresh, stoppedAt), ...inputs.slice(0, MOST_LISTED)];
  if (inputs.length > MOST_LISTED) problems.push(`${inputs.length - MOST_LISTED} more inputs differ.`);

  const code = fresh.notebook.cells.filter(isCode);
  const skipped = code.filter((cell) => hasTag(cell, SKIP_TAG)).length;
  const { tolerance, files } = fresh.record;
  const limit = `a relative tolerance of ${tolerance > 0 && tolerance < 1e-3 ? tolerance.toExponential() : tolerance}`;
  const compared = [
    counted(code.length - skipped, "cell"),
    ...(saved.record ? [counted(files.length, "input file")] : []),
  ];
  const lines = [
    problems.length > 0
      ? `${path} does not match its saved run, at ${limit}.`
      : `${path} matches its saved run: ${compared.join(" and ")}, at ${limit}.`,
    ...problems,
    ...(skipped > 0 ? [`Not compared: ${counted(skipped, "cell")} tagged "${SKIP_TAG}".`] : []),
    ...circumstances(saved.record, fresh.record, isComplete),
  ];
  return { passes: problems.length === 0, text: lines.join("\n") };
}
