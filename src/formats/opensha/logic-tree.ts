import { InputError } from "../../core/errors.js";
import { sum } from "../../stats/sum.js";
import type { LeafTable } from "../../tree/leaf-table.js";
import { ABSENT } from "../../tree/types.js";
import { asArray, asNumber, asObject, asText, isObject, optional, type JsonObject } from "../files/json.js";
import { assembleLeaves } from "../leaves/assemble.js";
import { checkLimit, LIMITS } from "../limits.js";
import { claimName } from "../trees/tree-json.js";
import { UnknownFields } from "../fields.js";

export const isOpenShaTree = (document: JsonObject): boolean =>
  "levels" in document && "branches" in document;

/** The weights that OpenSHA itself gives the branches, which its "weightProvider" decides. */
function providedWeights(document: JsonObject, ofNodes: Float64Array, notes: string[]): readonly unknown[] {
  const given = document.weightProvider;
  const type = isObject(given)
    ? asText('The "type" of "weightProvider"', given.type)
    : optional(asText, '"weightProvider"', given);
  const provider = type?.split(/[.$]/).at(-1) ?? "OriginalWeights";
  if (provider === "OriginalWeights") {
    const each = optional(asNumber, '"origWeightEach"', document.origWeightEach);
    return (
      optional(asArray, '"origWeights"', document.origWeights) ??
      Array.from(ofNodes, (weight) => each ?? weight)
    );
  }
  if (provider !== "ConstantWeights" && provider !== "CurrentWeights") {
    throw new InputError(
      `Its "weightProvider" is ${type}, whose weights the file does not give. ` +
        'Save the tree from OpenSHA with its weights as "origWeights", and OriginalWeights as the provider.',
    );
  }
  const isConstant = provider === "ConstantWeights";
  notes.push(
    `The "weightProvider" is ${provider}, so each branch ${isConstant ? "has the same weight" : "weighs the product of its nodes' weights"}, and "origWeights" is not used.`,
  );
  return Array.from(ofNodes, (weight) => (isConstant ? 1 : weight));
}

/** The leaves in OpenSHA's logic_tree.json, as a table without outputs. A branch is named by its file prefix. */
export function openShaLeaves(document: JsonObject): LeafTable {
  const specs = asArray('"levels"', document.levels).map((level) => asObject("A level", level));
  const rows = asArray('"branches"', document.branches).map((row, i) => asArray(`Branch ${i}`, row));
  if (specs.length === 0 || rows.length === 0) throw new InputError("The tree needs levels and branches.");
  checkLimit("The tree", "levels", specs.length, LIMITS.levels);
  const uneven = rows.findIndex((row) => row.length !== specs.length);
  if (uneven >= 0)
    throw new InputError(
      `Branch ${uneven} must have a node, or null, for each of the ${specs.length} levels.`,
    );

  const taken = new Set<string>();
  const nodeWeights = new Float64Array(rows.length).fill(1);
  const levels = specs.map((spec, level) => {
    const name = claimName(asText("A level's name", spec.shortName ?? spec.name), taken);
    const used = new Set(rows.map((row) => row[level]));
    const nodes = asArray(`The nodes of "${name}"`, spec.nodes)
      .map((node) => asObject(`A node of "${name}"`, node))
      .filter(({ prefix }) => used.has(prefix));
    const branches = nodes.map(({ prefix }) => asText(`A prefix in "${name}"`, prefix));
    const indices = new Map<unknown, number>([
      [null, ABSENT],
      ...branches.map((prefix, i) => [prefix, i] as const),
    ]);
    const choices = Int32Array.from(rows, (row, i) => {
      const branch = indices.get(row[level]);
      if (branch === undefined)
        throw new InputError(`Branch ${i} has ${JSON.stringify(row[level])}, which is no node of "${name}".`);
      nodeWeights[i] *= optional(asNumber, `A weight in "${name}"`, nodes[branch]?.weight) ?? 1;
      return branch;
    });
    return { name, branches, choices };
  });

  const unknown = new UnknownFields();
  unknown.check(
    document,
    ["levels", "branches", "weightProvider", "origWeights", "origWeightEach"],
    ["type"],
  );
  const notes = unknown.notes;
  const listed = providedWeights(document, nodeWeights, notes);
  const given = listed.map((weight, i) => asNumber(`The weight of branch ${i}`, weight, { atLeast: 0 }));
  const total = sum(given);
  if (given.length !== rows.length || !(total > 0 && total < Infinity)) {
    throw new InputError(
      `"origWeights" must give each of the ${rows.length} branches a weight, and not all 0.`,
    );
  }
  const listing = {
    levels: levels.filter(({ branches }) => branches.length > 0),
    weights: Float64Array.from(given, (weight) => weight / total),
    outputs: [],
    notes,
    nameRow: (row: number) => `branch ${row}`,
  };
  if (listing.levels.length === 0) throw new InputError("No branch has a node at any level.");
  // OpenSHA may list any leaves at all, so we look for the simplest kind of table that they make.
  for (const kind of [undefined, "conditional"] as const) {
    try {
      return assembleLeaves({ ...listing, kind });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  notes.push(`The file lists ${rows.length} branches, which are not all the leaves of one tree.`);
  return assembleLeaves({ ...listing, kind: "reweighted" });
}
