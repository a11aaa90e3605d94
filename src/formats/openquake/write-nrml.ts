import { escapeHtml, formatCount, formatNumber } from "../../core/text.js";
import { measureName } from "../../ground-motion/measure.js";
import { sum } from "../../stats/sum.js";
import type { LogicTree } from "../../tree/types.js";
import { words, type Element } from "../files/xml.js";
import { keptSets, type KeptSet } from "./kept-sets.js";
import type { NrmlBranch, NrmlSet, NrmlTree } from "./nrml-tree.js";
import { namesFiles, type SourceContents } from "./source-contents.js";

/** Replaces the text from `start` up to `end`. */
interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

const NAMESPACE = "http://openquake.org/xmlns/nrml/";
/** OpenQuake wants each set's weights to sum to 1 within this. */
const ENGINE_TOLERANCE = 1e-7;
/** OpenQuake's `max_potential_paths`, unless a job sets it. */
export const MOST_PATHS = 15_000;

/** What changes in a tree when it becomes part of another job. */
export interface TreeChanges {
  /** The new path of a source model's file. */
  readonly pathOf?: (file: string) => string;
  /** Of the source models that are kept. */
  readonly contents?: SourceContents;
}

/** Says so if OpenQuake would refuse to enumerate the tree. */
export function enumerationNotes({ leaves }: LogicTree, most: number = MOST_PATHS): string[] {
  if (leaves <= most) return [];
  return [
    `OpenQuake will not enumerate this tree: it has ${formatNumber(leaves)} paths, and the limit is ${formatCount(most)}. ` +
      `Trim on fewer outputs or with --max-leaves ${most} (the option "maxLeaves"), or have OpenQuake sample it.`,
  ];
}

/**
 * The original file with only the branches of `tree`, at the tree's weights. The text is edited and not
 * rebuilt, so models, filters and comments stay as they were, and so do sets that the tree does not have.
 */
export function trimmedNrml(
  original: NrmlTree,
  tree: LogicTree,
  { pathOf, contents }: TreeChanges = {},
): string {
  const edits = modernise(original.root);
  const kept = new Map<NrmlSet, KeptSet>(keptSets(original, tree, contents).map((each) => [each.set, each]));
  for (const set of original.sets) {
    const { weights, filters = {} } = kept.get(set) ?? {};
    if (!weights) {
      edits.push(removal(set.element));
      continue;
    }
    edits.push(filtersEdit(set.element, filters));
    for (const branch of set.branches) {
      if (!weights.has(branch)) edits.push(removal(branch.element));
      else if (pathOf && namesFiles(set)) edits.push(...pathEdits(branch, pathOf));
    }
    edits.push(...weightEdits(set, weights));
  }

  const { document } = original.root;
  let [text, done] = ["", 0];
  for (const edit of edits.sort((a, b) => a.start - b.start)) {
    text += document.slice(done, Math.max(done, edit.start)) + edit.text;
    done = edit.end;
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${(text + document.slice(done)).replace(/^<\?xml\s[^>]*>\n?/, "")}`;
}

function pathEdits({ element, model }: NrmlBranch, pathOf: (file: string) => string): Edit[] {
  const paths = words(model).map(pathOf).join(" ");
  if (paths === words(model).join(" ")) return [];
  const holder = element.child("uncertaintyModel");
  const end = holder.document.lastIndexOf("</", holder.end - 1);
  return [{ start: holder.start + openingTag(holder).length, end, text: escapeHtml(paths) }];
}

/** Rewrites a set's weights, the default first, unless they stand as they should. */
function weightEdits(set: NrmlSet, weights: ReadonlyMap<NrmlBranch, number>): Edit[] {
  const kept = [...weights.keys()];
  const measures = [...kept[0].measureWeights.keys()];
  const typed = (branch: NrmlBranch, measure: string): Element | undefined =>
    branch.element
      .children("uncertaintyWeight")
      .find(({ attributes }) => measureName(attributes.imt ?? "") === measure);
  const sumsToOne = (measure: string): boolean =>
    Math.abs(sum(kept.map((branch) => Number((typed(branch, measure) ?? typed(branch, ""))?.text))) - 1) <
    ENGINE_TOLERANCE;
  const isUnchanged = kept.every(
    (branch) => Math.abs((weights.get(branch) as number) - branch.weight) < 1e-12,
  );
  if (isUnchanged && ["", ...measures].every(sumsToOne)) return [];

  return kept.flatMap((branch) => {
    const [first, ...others] = branch.element.children("uncertaintyWeight");
    const { document } = first;
    const tag = /^<([^\s>/]+)/.exec(document.slice(first.start, first.end))?.[1];
    const write = (attribute: string, weight: number): string =>
      `<${tag}${attribute}>${weight === 1 ? "1.0" : Number(weight.toPrecision(15))}</${tag}>`;
    const byMeasure = measures.map((measure) => {
      const total = sum(kept.map(({ measureWeights }) => measureWeights.get(measure) as number));
      // Where the kept branches had no weight for a measure, they take their default weights.
      const weight = total > 0 ? (branch.measureWeights.get(measure) as number) / total : weights.get(branch);
      const spelling = set.branches.map((each) => typed(each, measure)).find(Boolean)?.attributes.imt;
      return write(` imt="${escapeHtml(spelling ?? measure)}"`, weight as number);
    });
    const indent = document.slice(withIndent(document, first.start), first.start);
    const text = [write("", weights.get(branch) as number), ...byMeasure].join(indent);
    return [{ start: first.start, end: first.end, text }, ...others.map(removal)];
  });
}

/** Moves back over the line break and the indentation before `start`. */
function withIndent(document: string, start: number): number {
  while (document[start - 1] === " " || document[start - 1] === "\t") start--;
  return document[start - 1] === "\n" ? start - 1 : start;
}

function removal({ document, start, end }: Pick<Element, "document" | "start" | "end">): Edit {
  return { start: withIndent(document, start), end, text: "" };
}

function openingTag({ document, start, end }: Element): string {
  return /^<(?:[^>"']|"[^"]*"|'[^']*')*>/.exec(document.slice(start, end))?.[0] as string;
}

function tagEdit(element: Element, change: (tag: string) => string): Edit {
  const tag = openingTag(element);
  return { start: element.start, end: element.start + tag.length, text: change(tag) };
}

function filtersEdit(element: Element, filters: Readonly<Record<string, readonly string[]>>): Edit {
  return tagEdit(element, (tag) =>
    tag.replace(/(applyTo\w+)\s*=\s*("[^"]*"|'[^']*')/g, (old, name: string) =>
      name in filters ? `${name}="${escapeHtml(filters[name].join(" "))}"` : old,
    ),
  );
}

/** NRML 0.5, without the wrappers that OpenQuake now refuses around more than one set. */
function modernise(root: Element): Edit[] {
  const hasNamespace = Object.values(root.attributes).some((value) => value?.startsWith(NAMESPACE));
  const namespace = tagEdit(root, (tag) =>
    hasNamespace
      ? tag.replaceAll(`${NAMESPACE}0.4`, `${NAMESPACE}0.5`)
      : tag.replace(/^<nrml/, `$& xmlns="${NAMESPACE}0.5"`),
  );
  const wrappers = (root.children("logicTree")[0] ?? root).children("logicTreeBranchingLevel");
  const tags = wrappers.flatMap((wrapper) => {
    const { document, start, end } = wrapper;
    const opening = { document, start, end: start + openingTag(wrapper).length };
    return opening.end === end
      ? [opening]
      : [opening, { document, start: document.lastIndexOf("</", end - 1), end }];
  });
  return [namespace, ...tags.map(removal)];
}
