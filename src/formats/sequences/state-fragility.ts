import { InputError } from "../../core/errors.js";
import { existsSync, readdirSync, statSync } from "../../platform/node/files.js";
import { basename, dirname, extname, join } from "../../platform/node/paths.js";
import {
  chanceOf,
  checkStateFragility,
  STATE_LOSS_RATIOS,
  type StateFragility,
} from "../../risk/state-fragility.js";
import { within } from "../files/read-input.js";
import { readTable } from "../table/read-table.js";
import type { Table, TableFileOptions } from "../table/table.js";
import { checkOptions } from "../../core/checks.js";
import { withAnyNotes, type WithNotes } from "../notes.js";
import { checkUnits, tableNotes } from "../table/unused.js";

export interface ReadStateFragilitiesOptions extends TableFileOptions {
  /** Of states 1, 2 and so on. The default is the authors' 0.05, 0.2, 0.6 and 1. */
  readonly lossRatios?: readonly number[];
  /** In a folder, only these classes are read. */
  readonly classes?: readonly string[];
}

const PROBABILITY = { atLeast: 0, atMost: 1 };
const stateName = (state: number): string => (state === 0 ? "Und" : `DS${state}`);

/** The columns that mark our layout and the authors'. */
export const STATE_COLUMNS = ["median_0_1", "DS1|Und"];

function byTransition<T>(table: Table, states: number, read: (from: number, to: number) => T): T[][] {
  if (table.has([`median_0_${states + 1}`, `DS${states + 1}|Und`])) {
    throw new InputError(
      `${table.source} has more than ${states} states of damage. Give each a loss ratio in "lossRatios".`,
    );
  }
  return Array.from({ length: states }, (_, from) =>
    Array.from({ length: states - from }, (_, i) => read(from, from + i + 1)),
  );
}

function lognormals(table: Table, lossRatios: readonly number[]): [string, StateFragility][] {
  const measures = table.texts("measure");
  const columns = byTransition(table, lossRatios.length, (from, to) =>
    ["median", "dispersion"].map((what) => table.numbers(`${what}_${from}_${to}`, { above: 0 })),
  );
  return table.texts("class").map((name, row, names) => {
    if (names.indexOf(name) < row) throw table.error(row, `the class "${name}" is there twice. Remove one.`);
    const transitions = columns.map((from) =>
      from.map(([medians, dispersions]) => ({ median: medians[row], dispersion: dispersions[row] })),
    );
    return [name, { measure: measures[row], lossRatios, transitions }];
  });
}

/** The first column holds the intensities, under a name such as "AvgSa(0.2s) (g)". */
function tabulated(table: Table, lossRatios: readonly number[]): StateFragility {
  if (/[([](%g|gal|c?m\/s.*)[)\]]$/i.test(table.columns[0]))
    throw new InputError(`${table.source}: "${table.columns[0]}" must be in g. Convert its numbers.`);
  const intensities = [...table.numbers(table.columns[0], { above: 0 })];
  return {
    measure: table.columns[0].replace(/\s*\(g\)$/, "").replace(/s\)$/, ")"),
    lossRatios,
    transitions: byTransition(table, lossRatios.length, (from, to) => ({
      intensities,
      // The authors' sums may pass 1 by rounding.
      probabilities: Array.from(
        table.numbers(`DS${to}|${stateName(from)}`, { ...PROBABILITY, atMost: 1 + 1e-9 }),
        (p) => Math.min(p, 1),
      ),
    })),
  };
}

/** The authors' vulnerability table must be their fragilities weighted by our loss ratios, as those are what is used. */
function checkVulnerabilityTable(table: Table, { lossRatios, transitions }: StateFragility): void {
  const intensities = table.numbers(table.columns[0], { above: 0 });
  const ratios = [0, ...lossRatios];
  transitions.forEach((curves, from) => {
    const chances = curves.map(chanceOf);
    table.numbers(`Mean|${stateName(from)}`).forEach((mean, row) => {
      const added = chances.map(
        (chance, i) => chance(Math.log(intensities[row])) * (ratios[from + i + 1] - ratios[from + i]),
      );
      if (Math.abs(added.reduce((a, b) => a + b, ratios[from]) - mean) <= 1e-3) return;
      throw table.error(
        row,
        `the mean loss is not the fragilities' with loss ratios of ${lossRatios.join(", ")}. Set "lossRatios".`,
      );
    });
  });
}

async function readFile(
  path: string,
  options: ReadStateFragilitiesOptions,
  notes: string[],
): Promise<[string, StateFragility][]> {
  const { lossRatios = STATE_LOSS_RATIOS, decimal, sheet } = options;
  const table = await readTable(path, { decimal, sheet, expect: STATE_COLUMNS });
  if (table.has("Mean|Und")) {
    throw new InputError(
      `${path} holds mean losses, which cannot carry damage forward. Give the class's table from "fragility".`,
    );
  }
  const entries: [string, StateFragility][] = table.has("DS1|Und")
    ? [[basename(path, extname(path)), tabulated(table, lossRatios)]]
    : lognormals(table, lossRatios);
  checkUnits(table, /^g$/i, "g");
  notes.push(...tableNotes(table));
  for (const entry of entries) within(path, () => checkStateFragility(...entry));
  const means = join(dirname(path), "..", "vulnerability", basename(path));
  if (table.has("DS1|Und") && !options.lossRatios && existsSync(means))
    checkVulnerabilityTable(await readTable(means), entries[0][1]);
  return entries;
}

/**
 * Reads state-dependent fragilities by building class: one of Iacoletti, Cremen and Galasso's tables, a folder of
 * them or their whole database; or a table with a row a class of `class`, `measure`, and `median_J_K` and
 * `dispersion_J_K` for each pair of states.
 */
export async function readStateFragilities(
  path: string,
  options: ReadStateFragilitiesOptions = {},
): Promise<WithNotes<Record<string, StateFragility>>> {
  checkOptions("readStateFragilities", options, ["lossRatios", "classes", "decimal", "sheet"]);
  const notes: string[] = [];
  const noted = (entries: [string, StateFragility][]): WithNotes<Record<string, StateFragility>> =>
    withAnyNotes(
      Object.fromEntries(entries),
      notes,
      `State-dependent fragility of ${entries.length} classes`,
    );
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
    return noted(await readFile(path, options, notes));
  const folder = existsSync(join(path, "fragility")) ? join(path, "fragility") : path;
  const files = readdirSync(folder).filter((file) => extname(file).toLowerCase() === ".csv");
  if (files.length === 0)
    throw new InputError(`${path} has no CSV files. Name the folder that holds a table for each class.`);
  const entries: [string, StateFragility][] = [];
  for (const file of files.sort()) {
    if (options.classes?.includes(basename(file, extname(file))) ?? true)
      entries.push(...(await readFile(join(folder, file), options, notes)));
  }
  return noted(entries);
}
