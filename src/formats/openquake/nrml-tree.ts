import { listNames } from "../../core/errors.js";
import { measureName } from "../../ground-motion/measure.js";
import { sum } from "../../stats/sum.js";
import type { BranchCondition, LogicTree, TreeLevel } from "../../tree/types.js";
import { beforeLabels } from "../../tree/with-labels.js";
import { within, type Input } from "../files/read-input.js";
import { parseXml, words, type Element } from "../files/xml.js";
import { unknownNameNotes } from "../files/xml-names.js";
import { checkLimit, LIMITS } from "../limits.js";
import { claimName } from "../trees/tree-json.js";
import { intendedTotal, normaliseWeights } from "../weights.js";
import { TREE_NAMES } from "./nrml-names.js";

export interface NrmlBranch {
  readonly id: string;
  /** Its id, with a number if the set has that id already. */
  readonly name: string;
  /** The model's text, or "" if it is empty. Child elements count as their XML. */
  readonly model: string;
  readonly weight: number;
  /** Its weight for each intensity measure that any branch of the set has a weight for. */
  readonly measureWeights: ReadonlyMap<string, number>;
  readonly element: Element;
}

export interface NrmlSet {
  /** The level's name: the tectonic region of a ground-motion set, and the id of any other. */
  readonly name: string;
  readonly type: string;
  readonly branches: readonly NrmlBranch[];
  /** The ids in `applyToBranches`: none where the set applies to every path. */
  readonly parents: readonly string[];
  readonly element: Element;
}

/** One of OpenQuake's logic-tree files. */
export interface NrmlTree {
  readonly root: Element;
  readonly role: "source" | "gmpe" | "other";
  readonly sets: readonly NrmlSet[];
  readonly notes: readonly string[];
}

export const GMPE_TYPE = "gmpeModel";

const origins = new WeakMap<LogicTree, readonly NrmlTree[]>();

/** The files that trees were read from, so that a trimmed tree can be written with all else kept. */
export const nrmlOrigins = {
  get: (tree: LogicTree): readonly NrmlTree[] | undefined => origins.get(beforeLabels(tree)),
  has: (tree: LogicTree): boolean => origins.has(beforeLabels(tree)),
  set: (tree: LogicTree, files: readonly NrmlTree[]): void => void origins.set(beforeLabels(tree), files),
};

/** `taken` has the names of the levels in the files that were read before this one. */
export async function parseNrmlTree(input: Input, taken: Set<string>): Promise<NrmlTree> {
  const root = await parseXml(input);
  const tree = root.name === "logicTree" ? root : root.child("logicTree");
  const elements = tree
    .children()
    .flatMap((child) => (child.name === "logicTreeBranchingLevel" ? child.children() : [child]));
  if (elements.length === 0) throw tree.error("the tree has no branch sets. Add one.");
  checkLimit(input.source, "branch sets", elements.length, LIMITS.levels);
  const notes: string[] = [];
  const sets = elements.map((element) => parseSet(element, taken, notes));
  notes.push(...unknownNameNotes(tree, TREE_NAMES));
  if (root.children("logicTree").length > 1)
    notes.push(`${input.source} has several logic trees, of which only the first was read.`);
  const role =
    sets[0].type === "sourceModel"
      ? "source"
      : sets.some(({ type }) => type === GMPE_TYPE)
        ? "gmpe"
        : "other";
  return { root, role, sets, notes };
}

/** The class of a ground-motion model, from its name alone or from its table of TOML. */
export const modelName = (model: string): string => /[\w-]+/.exec(model.replace(/^\s*#.*$/gm, ""))?.[0] ?? "";

/** The source tree first, then the ground-motion tree, then any others, as in a branch path. */
export async function parseTrees(inputs: readonly Input[]): Promise<NrmlTree[]> {
  const roles = ["source", "gmpe", "other"];
  const ranked: [number, Input][] = [];
  for (const input of inputs)
    ranked.push([roles.indexOf((await parseNrmlTree(input, new Set())).role), input]);
  // Once in order, they are parsed again: the first level to have a name keeps it.
  const taken = new Set<string>();
  const trees: NrmlTree[] = [];
  for (const [, input] of ranked.sort(([a], [b]) => a - b)) trees.push(await parseNrmlTree(input, taken));
  return trees;
}

/** A misspelt element would drop a branch without a word. */
function checkName(element: Element, name: string): void {
  if (element.name !== name)
    throw element.error(`<${element.name}> stands where <${name}> should. Mend or remove it.`);
}

function parseSet(element: Element, taken: Set<string>, notes: string[]): NrmlSet {
  checkName(element, "logicTreeBranchSet");
  const type = element.attribute("uncertaintyType");
  const region = type === GMPE_TYPE ? element.attributes.applyToTectonicRegionType?.trim() : undefined;
  const name = claimName(region && region !== "*" ? region : element.attribute("branchSetID"), taken);
  const typed = element.children().map(parseBranch);
  if (typed.length === 0) throw element.error(`the set "${name}" has no branches. Add one.`);

  const normalised = (measure: string, what: string): Float64Array => {
    const weights = typed.map((branch) => branch.weights.get(measure) ?? (branch.weights.get("") as number));
    const normalise = (): Float64Array => normaliseWeights(what, weights, notes);
    return intendedTotal(weights) ? normalise() : within(element.place, normalise);
  };
  const weights = normalised("", `The weights of "${name}"`);
  const measures = [...new Set(typed.flatMap((branch) => [...branch.weights.keys()]))].filter(Boolean);
  const byMeasure = measures.map((measure) => normalised(measure, `The ${measure} weights of "${name}"`));
  const names = new Set<string>();
  const branches = typed.map(({ id, model, element }, i) => ({
    id,
    name: claimName(id, names),
    model,
    weight: weights[i],
    measureWeights: new Map(measures.map((measure, k) => [measure, byMeasure[k][i]])),
    element,
  }));
  return { name, type, branches, parents: words(element.attributes.applyToBranches), element };
}

/** The default weight is under the measure "". */
function parseBranch(
  element: Element,
): Pick<NrmlBranch, "id" | "model" | "element"> & { weights: Map<string, number> } {
  checkName(element, "logicTreeBranch");
  const id = element.attribute("branchID");
  const weights = new Map<string, number>();
  for (const child of element.children("uncertaintyWeight")) {
    const measure = measureName(child.attributes.imt ?? "");
    if (weights.has(measure)) throw child.error(`the branch "${id}" has this weight twice. Remove one.`);
    weights.set(measure, child.number(undefined, { atLeast: 0 }));
  }
  if (!weights.has(""))
    throw element.error(`the branch "${id}" has no <uncertaintyWeight> without an imt. Add one.`);
  const model = element.child("uncertaintyModel");
  const parts = model.children().map(({ document, start, end }) => document.slice(start, end));
  return { id, model: parts.join("") || model.text, weights, element };
}

/**
 * The sets as levels. OpenQuake applies a set to the paths whose latest branch it lists, so we follow
 * which branches are still some path's latest.
 */
export function nrmlLevels(sets: readonly NrmlSet[]): TreeLevel[] {
  let open: { level: number; branch: number; id: string }[] = [];
  const known = new Set<string>();
  const presence: (readonly BranchCondition[])[][] = [];
  return sets.map(({ name, branches, parents, element }, index) => {
    const unknown = parents.filter((id) => !known.has(id));
    if (unknown.length > 0) {
      throw element.error(
        `applyToBranches lists ${listNames(unknown)}, which no earlier set has. Mend the ids.`,
      );
    }
    const listed = new Set(parents);
    const applied = open.filter(({ id }) => listed.size === 0 || listed.has(id));
    if (index > 0 && applied.length === 0) {
      throw element.error(
        `no path ends in ${listNames(parents)} here, so "${name}" never applies. List later branches.`,
      );
    }
    const after = (level: number): (readonly BranchCondition[])[] => {
      const ends = applied.filter((end) => end.level === level).map(({ branch }) => branch);
      // "Any branch of that level" holds just where that level is present, and saying so spares reading it.
      return ends.length === sets[level].branches.length ? presence[level] : [[{ level, branches: ends }]];
    };
    const conditions =
      applied.length === open.length ? [[]] : [...new Set(applied.map(({ level }) => level))].flatMap(after);
    presence.push(conditions);
    open = open.filter(({ id }) => listed.size > 0 && !listed.has(id));
    branches.forEach(({ id }, branch) => open.push({ level: index, branch, id }) && known.add(id));

    const total = sum(branches.map(({ weight }) => weight));
    const weights = branches.map(({ weight }) => (Math.abs(total - 1) < 1e-14 ? weight : weight / total));
    return {
      name,
      branches: branches.map((branch, i) => ({ name: branch.name, weight: weights[i] })),
      sets: conditions.map((when) => ({ when, branches: [...branches.keys()], weights })),
    };
  });
}
