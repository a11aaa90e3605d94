// The ground-motion tree of one kind of source in the USGS's national models up to 2018: gmm.xml.
import { toNumber } from "../openquake/job/settings.js";
import { logicTree } from "../../tree/logic-tree.js";
import type { LogicTree } from "../../tree/types.js";
import { kindOf } from "../files/decode.js";
import { within, type Input } from "../files/read-input.js";
import { parseXmlText, words, xmlText, type Element } from "../files/xml.js";
import { unknownNameNotes } from "../files/xml-names.js";
import { normaliseWeights } from "../weights.js";

const NAMES = {
  GroundMotionModels: "Uncertainty ModelSet*",
  ModelSet: "@id @maxDistance Uncertainty Model*",
  Model: "@id @weight",
  Uncertainty: "@values @weights",
};
/** The shift of the median's logarithm is taken away, left out or added. */
const SHIFTS = ["lower", "central", "upper"];

function branchesOf(
  what: string,
  element: Element,
  names: readonly string[],
  weights: readonly number[],
  notes: string[],
): Record<string, number> {
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw element.error(`the model "${twice}" is there twice. Remove one.`);
  const normalised = within(element.place, () => normaliseWeights(`The weights of ${what}`, weights, notes));
  return Object.fromEntries(names.map((name, i) => [name, normalised[i]]));
}

/** The level "gmm" has the models, and "epistemic" the added uncertainty in their medians, if there is any. */
function usgsTree(root: Element, notes: string[]): LogicTree {
  notes.push(...unknownNameNotes(root, NAMES));
  const near = root.child("ModelSet");
  near.child("Model");
  const models = near.children("Model");
  const weights = models.map((model) => model.number("weight", { atLeast: 0 }));
  const gmm = branchesOf(
    "the models",
    near,
    models.map((model) => model.attribute("id")),
    weights,
    notes,
  );
  if (root.children("ModelSet").length > 1)
    notes.push(
      `The tree has the first set of models, which holds within ${near.attribute("maxDistance")} km. The set for farther sources is left out.`,
    );
  const [added] = [root, near].flatMap((holder) => holder.children("Uncertainty"));
  if (!added) return logicTree({ gmm });
  const shares = within(added.place, () =>
    words(added.attribute("weights").replace(/[[\],]/g, " ")).map((word) =>
      toNumber("Each weight", word, { atLeast: 0 }),
    ),
  );
  if (shares.length !== SHIFTS.length)
    throw added.error(
      `<Uncertainty> has ${shares.length} weights. Give three: for the lower, the central and the upper median.`,
    );
  notes.push(
    `The level "epistemic" shifts the logarithm of the median down and up by ${added.attribute("values")}.`,
  );
  return logicTree({ gmm, epistemic: branchesOf("the added uncertainty", added, SHIFTS, shares, notes) });
}

/** Undefined for a file of any other kind. */
export async function readUsgsTree(input: Input, notes: string[]): Promise<LogicTree | undefined> {
  const text = kindOf(input) === "xml" ? xmlText(input) : "";
  const root = text.includes("GroundMotionModels") ? await parseXmlText(input.source, text) : undefined;
  return root?.name === "GroundMotionModels" ? usgsTree(root, notes) : undefined;
}
