// The pages that --html writes: a command's tables, its figures, and the tree explorer.
import { basename } from "node:path";
import { resultsPage, type PageSection } from "../../kernel/page/page.js";
import { bundleOf, withReport } from "../core/display.js";
import { InputError } from "../core/errors.js";
import { explore, type ExploreOptions } from "../explore/explore.js";
import { checkIsNoInput } from "../formats/files/same-file.js";
import { writeAtomically } from "../platform/write-atomically.js";
import * as plot from "../plot/analysis/index.js";
import type { Sensitivity } from "../sensitivity/index.js";
import { mainOutputs, spreadOf } from "../tree/sum/main-outputs.js";
import { isSummed } from "../tree/sum/summed-table.js";
import type { Trimming } from "../trim/trim.js";
import type { ShownLeaves } from "./shown-outputs.js";

const OUTPUTS_DRAWN = 6;
const CURVES_DRAWN = 3;

type Sections = readonly (readonly [heading: string, shown: readonly object[]])[];

export function writeSummaryPage(
  file: string,
  source: string,
  shown: ShownLeaves,
  summary: object,
): Promise<void> {
  const { leaves } = shown;
  const drawn = drawnOutputs(shown);
  const points = new Map<string, number>();
  for (const { point } of Object.values(leaves.outputs))
    if (point) points.set(point.curve, (points.get(point.curve) ?? 0) + 1);
  const curves = shown.curves ?? [...points].flatMap(([curve, count]) => (count > 1 ? [curve] : []));
  const fans = curves.slice(0, CURVES_DRAWN).map((curve) => attempt(() => plot.fan(leaves, { curve })));
  return writePage(file, source, "Summary", shown, drawn, [
    ["Distributions", [...fans, plot.distribution(leaves, drawn)]],
    ["Statistics", [summary]],
  ]);
}

export function writeSensitivityPage(
  file: string,
  source: string,
  shown: ShownLeaves,
  results: readonly Sensitivity[],
): Promise<void> {
  const drawn = drawnOutputs(shown);
  const chosen = results.filter(({ output }) => drawn.includes(output));
  return writePage(file, source, "Sensitivity", shown, drawn, [
    ["Which levels matter", [attempt(() => plot.indices(chosen))]],
    ["Indices", results],
  ]);
}

export async function writeSamplePage(
  file: string,
  source: string,
  notes: readonly string[],
  results: readonly Sensitivity[],
): Promise<void> {
  await checkIsNoInput(file, [source]);
  await writeSections(file, `Sensitivity of ${basename(source)}`, [
    ["", [remark("Notes", notes)]],
    ["Which inputs matter", [attempt(() => plot.indices(results.slice(0, OUTPUTS_DRAWN)))]],
    ["Indices", results],
  ]);
}

/** `figures` has one for each of `results`. */
export function writeMeasurePage(
  file: string,
  source: string,
  shown: ShownLeaves,
  results: readonly object[],
  figures: readonly (() => object)[],
): Promise<void> {
  return writePage(file, source, "Sensitivity", shown, drawnOutputs(shown), [
    ["Which levels matter", figures.slice(0, OUTPUTS_DRAWN).map(attempt)],
    ["Tables", results],
  ]);
}

export function writeTrimPage(file: string, source: string, trimming: Trimming): Promise<void> {
  const { fullTable, fixed } = trimming;
  const shown = { leaves: fullTable, names: Object.keys(fullTable.outputs) };
  const drawn = drawnOutputs({ ...shown, names: Object.keys(trimming.outputs) });
  const outputs = Object.fromEntries(drawn.map((name) => [name, trimming.outputs[name]]));
  const sections: Sections = [
    [
      "The trimmed tree",
      [plot.tree(fullTable.tree, { fixed }), plot.trimmedDistribution({ ...trimming, outputs })],
    ],
    ["The search", [plot.trimming(trimming), trimming]],
  ];
  // No leaf drawn from a tree too large to list is likely to lie in its trimmed tree.
  const isDrawn = trimming.summed && fullTable.kind === "sampled";
  return writePage(file, source, "Trimming", shown, drawn, sections, !isDrawn && { trimming, start: fixed });
}

/** All outputs if they are few, and otherwise some that vary, spread evenly through the table. */
function drawnOutputs({ leaves, names }: ShownLeaves): string[] {
  if (names.length <= OUTPUTS_DRAWN) return [...names];
  if (isSummed(leaves)) return mainOutputs(names, (index) => leaves.outputs[names[index]], OUTPUTS_DRAWN);
  const varying = names.filter((name) =>
    leaves.outputs[name].values.some((value, _, all) => value !== all[0]),
  );
  return spreadOf(varying.length > 0 ? varying : names, OUTPUTS_DRAWN);
}

const remark = (title: string, notes: readonly string[]): object =>
  withReport({}, () => ({ title, columns: [], rows: [], notes }));

/** A figure that this table cannot have gives way to the reason. */
function attempt(draw: () => object): object {
  try {
    return draw();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return remark("Not drawn", [error.message]);
  }
}

async function writePage(
  file: string,
  source: string,
  kind: string,
  { leaves, names, note }: ShownLeaves,
  drawn: readonly string[],
  sections: Sections,
  options: ExploreOptions | false = {},
): Promise<void> {
  await checkIsNoInput(file, [source]);
  const count = names.length;
  const notes = [...leaves.notes, ...(note ? [note] : [])];
  if (drawn.length < count)
    notes.push(`The figures show ${drawn.length} of ${count} outputs. Choose others with --output.`);
  const all: Sections = [
    ...(notes.length > 0 ? [["", [remark("Notes", notes)]] as const] : []),
    ...sections.slice(0, 1),
    ...(options
      ? [["Explore the tree", [attempt(() => explore(leaves, { ...options, outputs: drawn }))]] as const]
      : []),
    ...sections.slice(1),
  ];
  await writeSections(file, `${kind} of ${basename(source)}`, all);
}

async function writeSections(file: string, title: string, all: Sections): Promise<void> {
  const shown: PageSection[] = [];
  for (const [heading, values] of all) {
    shown.push({
      heading,
      bundles: await Promise.all(values.map(async (value) => (await bundleOf(value)) ?? {})),
    });
  }
  await writeAtomically(file, await resultsPage(title, shown));
  console.error(`Wrote ${file}`);
}
