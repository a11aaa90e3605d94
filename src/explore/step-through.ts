import { bundleOf, withDisplay, type MimeBundle } from "../core/display.js";
import { InputError, messageOf } from "../core/errors.js";
import { currentHost } from "../core/host.js";
import { STEPPER_TYPE } from "../core/media-types.js";
import type { HazardModel } from "../hazard/model.js";
import { sha256Hash } from "../platform/node/bytes.js";
import { inspect } from "../platform/node/system.js";
import type { LossModel } from "../risk/loss-model.js";
import { shownLevels } from "../tree/labels.js";
import type { Choices, LogicTree } from "../tree/types.js";
import type { SiteAndMeasure } from "./leaf/open-leaf.js";
import { modelStages } from "./leaf/stages.js";
import { leafAt, startingPath } from "./starting-leaf.js";
import { stepperPicture } from "./stepper-picture.js";
import {
  nearestLeaf,
  NOT_IN_KERNEL,
  STEPPER_TARGET,
  type StageReply,
  type StageRequest,
  type StepperData,
} from "./stepper-protocol.js";

/** Each stage's name, and the function that gives what to show for a leaf: a figure, a table, or a list of them. */
export type StepperStages<C extends Choices> = Readonly<Record<string, (leaf: C) => unknown>>;

/** `site` and `measure` choose what the stages of a model show. */
export interface StepperOptions<C extends Choices> extends SiteAndMeasure {
  readonly title?: string;
  /** The branches to start at. A level that is left out starts at its heaviest. */
  readonly start?: Partial<C>;
}

/** A leaf stepper. As a cell's last value it is drawn inline. */
export interface Stepper {
  readonly stages: readonly string[];
}

const steppers = new Map<string, (request: StageRequest) => Promise<MimeBundle[]>>();

async function show(value: unknown): Promise<MimeBundle> {
  if (typeof value === "string") return { "text/plain": value };
  return currentHost().bundle?.(value) ?? (await bundleOf(Object(value))) ?? { "text/plain": inspect(value) };
}

async function answer(request: StageRequest): Promise<StageReply> {
  const compute = steppers.get(request.id);
  if (!compute) return { problem: NOT_IN_KERNEL };
  return compute(request).then(
    (outputs) => ({ outputs }),
    (error: unknown) => ({ problem: `This stage failed: ${messageOf(error)}` }),
  );
}

/** The same on every run of a notebook, so that its saved outputs do not change. */
function freshId(description: unknown): string {
  const hash = sha256Hash().update(JSON.stringify(description)).digest("hex").slice(0, 12);
  let count = 1;
  while (steppers.has(`${hash}-${count}`)) count++;
  return `${hash}-${count}`;
}

/**
 * Shows the leaf stepper in JupyterLab: choose a branch at each level, and walk through that leaf's stages.
 * Give a model of hazard or of loss, or stages of your own.
 * The kernel computes a stage when it is first shown. Other front ends get a picture of the starting leaf.
 *
 * @example
 * stepThrough(tree, model);
 * stepThrough(tree, {
 *   Rates: (leaf) => ratesFigure(leaf),
 *   Loss: (leaf) => [lossFigure(leaf), lossTable(leaf)],
 * });
 */
export function stepThrough<C extends Choices>(
  tree: LogicTree<C>,
  given: StepperStages<NoInfer<C>> | HazardModel<NoInfer<C>> | LossModel<NoInfer<C>>,
  { title = "One leaf, stage by stage", start = {}, site, measure }: StepperOptions<NoInfer<C>> = {},
): Stepper {
  const isModel =
    ["sources", "gmm"].every((field) => field in Object(given)) &&
    ("measures" in given || "vulnerability" in given);
  if (!isModel && (site ?? measure) !== undefined)
    throw new InputError(
      "`site` and `measure` apply only to a model of hazard or loss, and these are stages of your own.",
    );
  const stages = (
    isModel ? modelStages(tree, given as HazardModel, { site, measure }) : given
  ) as StepperStages<C>;
  const [names, steps] = [Object.keys(stages), Object.values(stages)];
  if (steps.length === 0 || steps.some((step) => typeof step !== "function")) {
    throw new InputError(
      "Give a model with its sources, gmm and measures, or the stages as functions of a leaf, such as { Rates: (leaf) => figure(leaf) }.",
    );
  }
  const { levels } = tree;
  const path = startingPath(tree, start, "The stepper cannot start at");
  const id = freshId([levels, names, steps.map(String)]);

  let current: { key: string; leaf: C; shown: MimeBundle[][] } | undefined;
  steppers.set(id, async (request) => {
    const chosen = nearestLeaf(levels, request.path);
    if (current?.key !== chosen.join())
      current = { key: chosen.join(), leaf: leafAt(tree, chosen), shown: [] };
    const { leaf, shown } = current;
    return (shown[request.stage] ??= await Promise.all([await steps[request.stage](leaf)].flat().map(show)));
  });
  currentHost().registerCommTarget?.(STEPPER_TARGET, (comm) =>
    comm.onMessage(async (request) => comm.send(await answer(request as StageRequest))),
  );

  const data: StepperData = { id, title, levels: shownLevels(levels), path, stages: names };
  return withDisplay({ stages: names }, async () => ({
    ...(await bundleOf(stepperPicture(title, tree, leafAt(tree, path), names))),
    [STEPPER_TYPE]: data,
  }));
}
