// One part of the realizations' paths, that of the sources or of ground motion, as levels.
import { InputError } from "../../core/errors.js";
import { basename } from "../../platform/node/paths.js";
import { sum } from "../../stats/sum.js";
import { ABSENT, type TreeLevel } from "../../tree/types.js";
import { conditionalTree, plainTree } from "../leaves/infer-tree.js";
import { branchCoder, type LevelColumn } from "../leaves/rows.js";
import { decodePart, spellings, type DecodedPart } from "./branch-paths.js";
import { modelName, nrmlLevels, type NrmlSet, type NrmlTree } from "./nrml-tree.js";
import { decodeRegions } from "./regions.js";
import type { AlteredSet } from "./run-origin.js";

/** `sets` is empty where the levels come from the paths alone. */
export interface Part extends DecodedPart {
  readonly levels: readonly TreeLevel[];
  readonly notes: readonly string[];
  readonly altered?: readonly AlteredSet[];
}

export const PART_NAMES = ["source", "gmpe"];
const MOST_SETS_DESCRIBED = 12;

/** A scenario's path is no letters, but the text of its ground-motion model: "[BooreEtAl2014]". */
export const namesModel = (path: string): boolean =>
  /^\[[A-Za-z][^\]\n]+\]/.test(path) && !/^\S*~/.test(path);

export function partOfSets({ sets, choices }: DecodedPart, notes: readonly string[] = []): Part {
  const merged = sets.map((set, level) => mergeEmptyModels(set, choices[level]));
  return { sets: merged, choices, levels: nrmlLevels(merged), notes: [...notes, ...describeSets(sets)] };
}

export function partOfTree(
  tree: NrmlTree,
  texts: readonly string[],
  weights: Float64Array,
  regions: readonly string[] | undefined,
): Part {
  const file = basename(tree.root.source);
  const decoded = namesModel(texts[0])
    ? decodeModels(tree, texts)
    : tree.role === "gmpe"
      ? decodeRegions(tree, texts, weights, regions)
      : spellings(tree.sets).reduce<DecodedPart | undefined>(
          (found, spelling) => found ?? decodePart(tree.sets, texts, spelling),
          undefined,
        );
  if (!decoded) {
    throw new InputError(
      `Paths such as "${texts.at(-1)}" do not fit ${file}. Name the run's own trees, or its job.ini, with the option "tree".`,
    );
  }
  const unused = tree.sets.filter((set) => !decoded.sets.includes(set)).map(({ name }) => `"${name}"`);
  const note = `The paths do not show ${unused.join(", ")} of ${file}, so the run's tree leaves that out.`;
  return partOfSets(decoded, unused.length > 0 ? [note] : []);
}

/** A scenario has one realization for each branch of one set, in order. OpenQuake writes out a model's alias. */
function decodeModels({ sets }: NrmlTree, texts: readonly string[]): DecodedPart | undefined {
  const fits = sets.filter(
    ({ branches }) =>
      branches.length === texts.length &&
      branches.every(({ model }, i) => texts[i].includes("=") || modelName(model) === modelName(texts[i])),
  );
  return fits.length > 0 ? { sets: [fits[0]], choices: [Int32Array.from(texts.keys())] } : undefined;
}

/** Ids such as "bs2" say nothing, so a note tells what the levels that vary stand for. */
function describeSets(sets: readonly NrmlSet[]): string[] {
  const terse = sets.filter(
    ({ name, branches }) => branches.length > 1 && /^[a-z]{0,3}[_-]?\d+[a-z]?$/i.test(name),
  );
  const meanings = terse.slice(0, MOST_SETS_DESCRIBED).map(({ name, type, element }) => {
    const sources = element.attributes.applyToSources?.trim();
    return `${name} is ${type}${sources ? ` of ${sources.slice(0, 40)}` : ""}`;
  });
  return meanings.length > 0
    ? [`Level ${meanings.join("; ")}${terse.length > meanings.length ? "; and so on" : ""}.`]
    : [];
}

/** The engine merges a set's branches that have no model into the last of them. Renumbers `choices` to suit. */
export function mergeEmptyModels(set: NrmlSet, choices: Int32Array = new Int32Array()): NrmlSet {
  const empty = set.branches.filter(({ model }) => model === "");
  const gone = empty.slice(0, -1);
  if (gone.length === 0 || choices.some((branch) => gone.includes(set.branches[branch]))) return set;
  const kept = set.branches.filter((branch) => !gone.includes(branch));
  choices.forEach(
    (branch, row) => (choices[row] = branch === ABSENT ? ABSENT : kept.indexOf(set.branches[branch])),
  );
  const weight = sum(empty.map((branch) => branch.weight));
  return { ...set, branches: kept.map((branch) => (branch.model === "" ? { ...branch, weight } : branch)) };
}

/** A part without a tree: each of its characters that varies is a level, or else the whole part is. */
export function partOfText(name: string, texts: readonly string[], weights: Float64Array): Part {
  const width = texts[0].length;
  const isLettered =
    width > 1 && texts.every((text) => text.length === width && /^([A-Z.]+|\d+)$/.test(text));
  const column = (name: string, cells: readonly string[]): LevelColumn => {
    const { branches, code } = branchCoder();
    return { name, branches, choices: Int32Array.from(cells, (cell) => code(cell === "." ? "" : cell)) };
  };
  const varying = (columns: LevelColumn[]): LevelColumn[] =>
    columns.filter(({ choices }) => choices.some((branch) => branch !== choices[0]));
  const isScenario = namesModel(texts[0]);
  const models = texts.map((text) => text.replace(/[[\]]/g, "").replace(/\s+/g, " ").trim());
  const whole = varying([column(name, isScenario ? models : texts)]);
  if (whole.length === 0) return { sets: [], choices: [], levels: [], notes: [] };
  const letter = (i: number): string[] => texts.map((text) => text[i]);
  const split = isLettered
    ? varying([...texts[0]].map((_, i) => column(`${name} ${i + 1}`, letter(i))))
    : whole;
  const hasGaps = split.some(({ choices }) => choices.includes(ABSENT));
  const tree = hasGaps ? conditionalTree(split, weights, false) : plainTree(split, weights);
  const note = `No logic tree describes the "${name}" part of the paths, so its branches have the paths' own letters.`;
  return {
    sets: [],
    choices: (tree ? split : whole).map(({ choices }) => choices),
    levels: (tree ?? plainTree(whole, weights)).levels,
    notes: isScenario ? [] : [note],
  };
}
