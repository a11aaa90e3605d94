import type { Bounds } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatCount, formatNumber } from "../../core/text.js";
import type { FaultSection, RuptureSet } from "../../geo/fault-sections.js";
import { writeAtomically } from "../../platform/write-atomically.js";
import { sum } from "../../stats/sum.js";
import { readInput } from "../files/read-input.js";
import { openZip, type Zip } from "../files/zip.js";
import { csvBytes } from "../table/csv.js";
import { parseTable } from "../table/read-table.js";
import { indicesCsv, readChains } from "./indices.js";
import { parseSections, sectionsGeoJson } from "./sections.js";
import { withAnyNotes, type WithNotes } from "../notes.js";

/** Where the four files of a solution are in a zip. A rupture set alone has no rates. */
export interface SolutionMembers {
  readonly sections: string;
  readonly indices: string;
  readonly properties: string;
  readonly rates?: string;
}

const MEMBERS = {
  sections: "ruptures/fault_sections.geojson",
  indices: "ruptures/indices.csv",
  properties: "ruptures/properties.csv",
  rates: "solution/rates.csv",
};

/** Reads one of OpenSHA's solution zips, or a rupture set, which has no `rates`. */
export async function readRuptureSet(path: string): Promise<RuptureSet> {
  const zip = await openZip(await readInput(path));
  if (zip.has("fault_sections.xml") || zip.has("rates.bin")) {
    throw new InputError(
      `${path} is in OpenSHA's legacy format. Load it in OpenSHA, and write it as a modular zip.`,
    );
  }
  if (!zip.has(MEMBERS.indices) && zip.names.some((name) => name.endsWith("logic_tree.json"))) {
    throw new InputError(`${path} has a solution for each branch. Read it with readSolutionTree.`);
  }
  // Zipping a solution's folder, and not its content, puts that folder's name before each member.
  const folder = zip.names
    .find((name) => name.endsWith(`/${MEMBERS.indices}`))
    ?.slice(0, -MEMBERS.indices.length);
  const at = (name: string): string => (zip.has(MEMBERS.indices) ? name : (folder ?? "") + name);
  return readSolution(zip, {
    sections: at(MEMBERS.sections),
    indices: at(MEMBERS.indices),
    properties: at(MEMBERS.properties),
    rates: zip.has(at(MEMBERS.rates)) ? at(MEMBERS.rates) : undefined,
  });
}

/** Reads fault sections from GeoJSON with OpenSHA's properties. A section without a parent is its own. */
export async function readFaultSections(path: string): Promise<WithNotes<FaultSection[]>> {
  const notes: string[] = [];
  const sections = parseSections(await readInput(path), notes).map(({ section }) => section);
  return withAnyNotes(sections, notes, `${formatCount(sections.length)} fault sections`);
}

export async function readSolution(zip: Zip, members: SolutionMembers): Promise<RuptureSet> {
  const notes: string[] = [];
  const sections = parseSections(await zip.read(members.sections), notes).map(({ id, section }, i) => {
    if (id === i) return section;
    throw new InputError(
      `${zip.source}, ${members.sections}: feature ${i} has the id ${id}. Ids run from 0, in order.`,
    );
  });
  const positive = { atLeast: 0 };
  const [magnitudes, rakes, areas, lengths] = await readIndexed(zip, members.properties, [
    undefined,
    undefined,
    positive,
    positive,
  ]);
  const chains = await readChains(zip, members.indices, magnitudes.length, sections.length);
  const [rates] = members.rates ? await readIndexed(zip, members.rates, [positive]) : [];
  if (rates && rates.length !== magnitudes.length) {
    throw new InputError(
      `${zip.source} has ${rates.length} rates for ${magnitudes.length} ruptures. Each needs one.`,
    );
  }
  const set = { sections, chains, magnitudes, rakes, areas, lengths, ...(rates && { rates }) };
  return withReport(set, () => ({
    title: `${formatCount(magnitudes.length)} ruptures on ${formatCount(sections.length)} fault sections`,
    columns: [],
    rows: [],
    notes: [
      rates ? `Their rates sum to ${formatNumber(sum(rates))} a year.` : "They have no rates.",
      ...notes,
    ],
  }));
}

/** The columns that follow the rupture's index. They go by position, as OpenSHA does not fix their names. */
async function readIndexed(
  zip: Zip,
  member: string,
  bounds: readonly (Bounds | undefined)[],
): Promise<Float64Array[]> {
  const table = await parseTable(await zip.read(member));
  if (table.columns.length <= bounds.length) {
    throw new InputError(
      `${table.source} has ${table.columns.length} columns, and needs ${bounds.length + 1}.`,
    );
  }
  const readIndex = table.numberReader(0);
  const readers = bounds.map((limits, i) => table.numberReader(i + 1, limits));
  const columns = bounds.map((): number[] => []);
  table.scan((cells, row) => {
    if (readIndex(cells[0], row) !== columns[0].length) {
      throw new InputError(
        `${table.source}, row ${row}: rupture ${columns[0].length} should be here, not ${cells[0]}.`,
      );
    }
    readers.forEach((read, i) => columns[i].push(read(cells[i + 1], row)));
  });
  return columns.map((column) => Float64Array.from(column));
}

/** Writes a rupture set as one of OpenSHA's modular zips: a solution, if it has rates. */
export async function writeRuptureSet(set: RuptureSet, path: string): Promise<void> {
  const count = set.chains.starts.length - 1;
  const index = ["Rupture Index", Array.from({ length: count }, (_, i) => i)] as const;
  const properties = [
    ["Magnitude", set.magnitudes],
    ["Average Rake (degrees)", set.rakes],
    ["Area (m^2)", set.areas],
    ["Length (m)", set.lengths],
  ] as const;
  const rates = set.rates ? ([["Annual Rate", set.rates]] as const) : [];
  for (const [name, values] of [...properties, ...rates]) {
    if (values.length === count && values.every(Number.isFinite)) continue;
    throw new InputError(`${path} was not written: each of the ${count} ruptures needs a finite "${name}".`);
  }
  const { zipSync } = await import("fflate");
  const members = {
    [MEMBERS.sections]: Buffer.from(sectionsGeoJson(set.sections)),
    [MEMBERS.indices]: indicesCsv(set.chains),
    [MEMBERS.properties]: csvBytes([index, ...properties]),
    ...(set.rates && { [MEMBERS.rates]: csvBytes([index, ...rates]) }),
  };
  // A fixed date makes the same solution the same bytes.
  await writeAtomically(path, zipSync(members, { level: 4, mtime: new Date(2000, 0, 1) }));
}
