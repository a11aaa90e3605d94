// The exported list of realizations. It does not say whether they are a sample, or of which trees.
import { InputError } from "../../core/errors.js";
import { formatNumber } from "../../core/text.js";
import { sum } from "../../stats/sum.js";
import { within, type Input } from "../files/read-input.js";
import { weightsInTree } from "../leaves/arrange.js";
import { parseTable } from "../table/read-table.js";
import { narrowedPart, sampledPart } from "./narrowed-part.js";
import type { NrmlTree } from "./nrml-tree.js";
import { namesModel, PART_NAMES, partOfText, partOfTree, type Part } from "./path-parts.js";
import { joinParts, realizationsOf, type Realizations } from "./realizations.js";

/** In the order of their ids. */
export interface ListedRealizations {
  readonly source: string;
  readonly ids: readonly number[];
  /** The parts of each path: that of the sources, that of ground motion, and any others. */
  readonly paths: readonly (readonly string[])[];
  readonly weights: Float64Array;
}

/** The file's weights are 32-bit numbers, and older versions did not renormalise them. */
const WEIGHT_PRECISION = 1e-4;

export async function listRealizations(input: Input): Promise<ListedRealizations> {
  const table = await parseTable(input, { expect: ["branch_path"] });
  const listedIds = table.numbers(["rlz_id", "ordinal"], { atLeast: 0, whole: true });
  const order = [...listedIds.keys()].sort((a, b) => listedIds[a] - listedIds[b]);
  const inOrder = <T>(column: ArrayLike<T>): T[] => order.map((row) => column[row]);
  const ids = inOrder(listedIds);
  const paths = inOrder(table.texts("branch_path")).map((text) =>
    namesModel(text) ? ["A", text] : text.split("~"),
  );
  const listed = inOrder(table.numbers("weight", { atLeast: 0 }));
  order.forEach((row, i) => {
    if (ids[i] === ids[i - 1]) throw table.error(row, `realization ${ids[i]} is listed twice. Remove one.`);
    if (paths[i].length !== paths[0].length)
      throw table.error(row, "its branch_path has more or fewer parts than the first.");
  });
  const total = sum(listed);
  if (!(Math.abs(total - 1) <= WEIGHT_PRECISION)) {
    throw new InputError(
      `${input.source}: the weights sum to ${formatNumber(total, 7)}, not 1. Rows are missing: export it again.`,
    );
  }
  return { source: input.source, ids, paths, weights: Float64Array.from(listed, (weight) => weight / total) };
}

/** The first row whose weight is out of proportion to `expected`, or -1. */
export function firstMismatch(weights: Float64Array, expected: Float64Array): number {
  const scale = sum(expected);
  return weights.findIndex(
    (weight, row) => !(Math.abs(weight * scale - expected[row]) <= WEIGHT_PRECISION * expected[row]),
  );
}

function productsOf(parts: readonly Part[], { ids }: ListedRealizations): Float64Array {
  const { tree, choices } = joinParts(parts);
  return weightsInTree(tree, choices, (row) => `realization ${ids[row]}`);
}

function isEnumeration(parts: readonly Part[], listed: ListedRealizations): boolean {
  const { tree, choices } = joinParts(parts);
  const leaves = new Set(listed.ids.map((_, row) => choices.map((column) => column[row]).join()));
  return (
    tree.leaves === listed.ids.length &&
    leaves.size === tree.leaves &&
    firstMismatch(listed.weights, productsOf(parts, listed)) < 0
  );
}

/** How the weights say that a sample was drawn. Undefined if they are those of no sample of these parts. */
function samplingMethod(parts: readonly Part[], listed: ListedRealizations): string | undefined {
  const { paths, weights } = listed;
  if (firstMismatch(weights, weights.map(() => 1)) < 0) return "unknown"; // prettier-ignore
  if (parts.some(({ sets, levels }) => sets.length < levels.length)) return "late_weights";
  const products = productsOf(parts, listed);
  // OpenQuake gives a source path the weight of all its draws together, at each of them.
  const draws = new Map<string, number>();
  for (const [source] of paths) draws.set(source, (draws.get(source) ?? 0) + 1);
  const repeated = products.map((weight, row) => weight * (draws.get(paths[row][0]) as number));
  return [products, repeated].some((expected) => firstMismatch(weights, expected) < 0)
    ? "late_weights"
    : undefined;
}

export interface RealizationHints {
  /** The tectonic regions of the run's source models. */
  readonly regions?: readonly string[];
  /** Whether a job says that so many paths were sampled. */
  readonly isSample?: boolean;
}

/** Reads the paths by the trees: as all their leaves, as all the leaves of a part of them, or as a sample. */
export function fitRealizations(
  listed: ListedRealizations,
  trees: readonly NrmlTree[],
  { regions, isSample }: RealizationHints = {},
): Realizations {
  const { ids, paths, weights } = listed;
  const treeOf = (index: number): NrmlTree | undefined =>
    trees.filter(({ role }) => role === (PART_NAMES[index] ?? "other"))[Math.max(0, index - 2)];
  const textsOf = (index: number): string[] => paths.map((path) => path[index]);
  const lettered = (index: number): Part =>
    partOfText(PART_NAMES[index] ?? `part ${index + 1}`, textsOf(index), weights);
  const decode = (index: number): Part | InputError => {
    const tree = treeOf(index);
    try {
      if (!tree || (index === 0 && namesModel(paths[0][1] ?? ""))) return lettered(index);
      return partOfTree(tree, textsOf(index), weights, regions);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const otherTree = (index: number): Part => {
    const [part, name] = [lettered(index), treeOf(index)?.root.source as string];
    const note = `The run's paths are not those of ${name}, which is not used. Name the run's own tree, or its job.ini, with the option "tree".`;
    return { ...part, notes: [note, ...part.notes], altered: [{ name, isCollapsed: false }] };
  };

  return within(listed.source, () => {
    const decoded = paths[0].map((_, index) => decode(index));
    const fault = decoded.find((part) => part instanceof InputError);
    const parts = decoded as Part[];
    if (!fault && isEnumeration(parts, listed)) return realizationsOf(parts, ids, weights);
    const method = fault ? undefined : samplingMethod(parts, listed);
    const narrowed = decoded.map((part, index) => {
      if (!(part instanceof InputError))
        return part.sets.length === 0 ? part : (narrowedPart(part, weights) ?? otherTree(index));
      // Naming the regions cures this fault, and keeps the branches' names.
      const isCurable = part.message.includes('"region"') && new Set(textsOf(index)).size > 1;
      if (isCurable || part.message.startsWith("There is no")) throw part;
      return otherTree(index);
    });
    // Equal weights are more likely a sample's than those of some other tree.
    const isGuess = narrowed.some(({ sets, levels, altered }) => altered && sets.length < levels.length);
    const isUnlikely = isSample || (isGuess && method === "unknown");
    if (!isUnlikely && isEnumeration(narrowed, listed)) return realizationsOf(narrowed, ids, weights);
    if (fault) throw fault;
    if (method) return realizationsOf(parts.map(sampledPart), ids, weights, { method });
    const products = productsOf(parts, listed);
    const row = firstMismatch(weights, products);
    throw new InputError(
      `The weight of realization ${ids[row]} is ${formatNumber(weights[row], 6)}, and the logic trees give ` +
        `${formatNumber(products[row] / sum(products), 6)}. Check that they are the trees of this run.`,
    );
  });
}
