// A job's source tree and the source models that it names.
import { listNames } from "../../../core/errors.js";
import { findCases } from "../../../tree/sum/cases.js";
import { treeFromLevels } from "../../../tree/logic-tree.js";
import { within } from "../../files/read-input.js";
import { nrmlLevels, parseNrmlTree, type NrmlSet, type NrmlTree } from "../nrml-tree.js";
import { UnknownNames } from "../../files/xml-names.js";
import { SOURCE_NAMES } from "../nrml-names.js";
import { mergeEmptyModels } from "../path-parts.js";
import type { JobFile } from "./files.js";
import type { Problems } from "./problems.js";
import type { JobSettings } from "./settings.js";
import { presenceOf, sourceFunctions, type SourceFunction } from "./source-functions.js";
import { readSourceFile, type FiledSource, type SourceFile, type SourceFileContext } from "./source-model.js";
import { alteringSet, checkTargets, choosesFiles, fileChoice } from "./source-sets.js";
import { checkSpacing } from "./spacing-limits.js";

export interface JobSources {
  readonly nrml?: NrmlTree;
  /** The sets that are levels of the job's tree. */
  readonly sets: readonly NrmlSet[];
  readonly functions: readonly SourceFunction[];
  /** The first source of each tectonic region in use, and how many it has. */
  readonly regions: ReadonlyMap<string, Pick<FiledSource, "id" | "place"> & { readonly count: number }>;
  /** Whether there is a point, multi-point or area source. */
  readonly hasPoints: boolean;
  readonly notes: readonly string[];
}

/** Km, as in OpenQuake. */
const USUAL_MESH = 5;
const FINEST_BIN = 0.001;

function contextOf(settings: JobSettings, time: number, problems: Problems): SourceFileContext {
  const positive = (name: string): number | undefined =>
    problems.attempt(() => settings.number(name, { above: 0 }));
  const needed = (name: string, example: number, atLeast?: number): (() => number) => {
    const value = problems.attempt(() => settings.number(name, { above: 0, atLeast }));
    return () => {
      if (!settings.has(name)) problems.add(settings.missing(name, String(example)));
      return value ?? example;
    };
  };
  const mesh = positive("rupture_mesh_spacing") ?? USUAL_MESH;
  const discarded = (settings.text("discard_trts") ?? "").split(",").map((region) => region.trim());
  const [ids, tags] = [settings.words("source_id"), settings.words("source_nodes")];
  return {
    mesh,
    complexMesh: positive("complex_fault_mesh_spacing") ?? mesh,
    areaSpacing: needed("area_source_discretization", 10),
    binWidth: needed("width_of_mfd_bin", 0.1, FINEST_BIN),
    time,
    lists: new Map(),
    unknown: new UnknownNames(SOURCE_NAMES),
    infersRates: problems.attempt(() => settings.flag("infer_occur_rates")) ?? false,
    keeps: (id, region, tag) =>
      !discarded.includes(region) &&
      (ids.length === 0 || ids.some((start) => id.startsWith(start))) &&
      (tags.length === 0 || tags.includes(tag)),
  };
}

/** Gives each multi-fault source its sections, from the files that can stand beside its own. */
function withSections(
  sources: readonly FiledSource[],
  others: readonly SourceFile[],
  problems: Problems,
  settings: JobSettings,
): FiledSource[] {
  return sources.map((source) => {
    if (source.draft?.type !== "multiFault") return source;
    const { options } = source.draft;
    const used = [...new Set(options.ruptures.flatMap(({ sections }) => sections.map(String)))];
    const found = used.map((id) => others.flatMap(({ sections }) => sections.get(id) ?? []));
    const unclear = used.filter((_, i) => new Set(found[i].map((each) => JSON.stringify(each))).size !== 1);
    if (unclear.length > 0) {
      const message = `the sections ${listNames(unclear)} of the source "${source.id}" (${source.place}) are in no geometryModel beside it, or differ between two. Give each once.`;
      problems.add(settings.error("source_model_logic_tree_file", message));
      return { ...source, draft: undefined };
    }
    const sections = Object.fromEntries(used.map((id, i) => [id, found[i][0]]));
    return { ...source, draft: { type: "multiFault", options: { ...options, sections } } };
  });
}

/** `taken` gets the names of the levels. */
export async function readJobSources(
  settings: JobSettings,
  time: number,
  taken: Set<string>,
  problems: Problems,
): Promise<JobSources> {
  const treeName = settings.text("source_model_logic_tree_file");
  const treeFile = treeName === undefined ? undefined : settings.file.beside(treeName);
  if (!treeFile && !settings.has("source_model_file"))
    throw settings.missing("source_model_logic_tree_file", "source_tree.xml");
  if (treeFile && settings.has("source_model_file"))
    throw settings.error(
      "source_model_file",
      "source_model_file and source_model_logic_tree_file are both set. Remove one.",
    );
  const nrml = treeFile && (await parseNrmlTree(await treeFile.read(), taken));
  if (nrml && nrml.role !== "source")
    throw nrml.sets[0].element.error("the first set of a source tree must have the type sourceModel.");
  const sets = nrml?.sets.map((set) => mergeEmptyModels(set)) ?? [];
  const choices = sets.filter(choosesFiles).map((set) => fileChoice(set, treeFile as JobFile, problems));
  const altering = sets
    .filter((set) => !choosesFiles(set))
    .flatMap((set) => problems.attempt(() => alteringSet(set)) ?? []);

  const lists = treeFile
    ? choices.flatMap(({ files }) => [...files.values()])
    : [settings.files("source_model_file")];
  const context = contextOf(settings, time, problems);
  const files = new Map<string, SourceFile | undefined>();
  for (const file of lists.flat()) {
    if (!files.has(file.path))
      files.set(
        file.path,
        await problems.attemptAsync(async () => readSourceFile(await file.read(), context, problems)),
      );
  }
  const all = [...files.values()].flatMap((file) => file?.sources ?? []);
  const known = new Set(all.map(({ id }) => id));
  if (![...files.values()].includes(undefined))
    for (const set of altering) problems.attempt(() => checkTargets(set, all, known));

  const reading: { problems?: Problems } = { problems };
  const functions = [...files].flatMap(([path, file]) => {
    const beside = lists
      .filter((list) => list.some((each) => each.path === path))
      .flat()
      .flatMap((each) => files.get(each.path) ?? []);
    const holders = beside.some(({ sections }) => sections.size > 0)
      ? beside
      : [...files.values()].flatMap((each) => each ?? []);
    const sources = withSections(file?.sources ?? [], [...new Set(holders)], problems, settings).filter(
      (source) => problems.attempt(() => checkSpacing(source, settings)) ?? false,
    );
    return sourceFunctions(sources, presenceOf(path, choices), altering, reading);
  });
  // Every variant of every source is built now, so that no fault is found after the work has begun.
  const tree = treeFromLevels(nrmlLevels(sets));
  for (const sourcesAt of functions)
    problems.attempt(() =>
      within(nrml?.root.source ?? settings.source, () =>
        findCases(tree, "A source", ({ leaf }) => sourcesAt(leaf)),
      ),
    );
  delete reading.problems;

  const regions = new Map<string, { id: string; place: string; count: number }>();
  for (const { id, place, region } of all.filter(({ isKept }) => isKept)) {
    const known = regions.get(region) ?? { id, place, count: 0 };
    regions.set(region, { ...known, count: known.count + 1 });
  }
  if (regions.size === 0 && problems.isEmpty)
    throw settings.error(
      "source_id",
      "the job has no source. Check its source models, and source_id, source_nodes and discard_trts.",
    );
  return {
    nrml,
    sets,
    functions,
    regions,
    notes: context.unknown.notes,
    hasPoints: all.some(({ draft }) => draft && "planes" in draft.options),
  };
}
