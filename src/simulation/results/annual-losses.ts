import { unknownName } from "../../core/errors.js";
import type { BlockLosses } from "../run/blocks.js";
import { accountCount, accountOf } from "../run/ledger.js";
import { eventChoicesOf, groupValue, WHOLE, type Plan } from "../run/plan.js";
import type { SimulationChoices } from "../tree.js";
import type { YearSample } from "./year-sample.js";

/** Which of a leaf's losses is meant. */
export interface LossView {
  /** The default is "Portfolio", the whole. */
  readonly group?: string;
  /** The policy whose gross loss is meant. Without it, the loss is ground-up. */
  readonly policy?: string;
  /** A year's loss is the sum of its events' (the default), or the largest of them. */
  readonly basis?: "aggregate" | "occurrence";
}

const BASES = ["aggregate", "occurrence"];
const VIEW_NAMES = ["group", "policy", "basis"];

function placeOf(what: string, name: string, names: readonly string[]): number {
  if (!names.includes(name)) throw unknownName(what, name, names);
  return names.indexOf(name);
}

export function accountFor(plan: Plan, leaf: SimulationChoices, view: LossView): number {
  for (const name of Object.keys(view)) placeOf("option", name, VIEW_NAMES);
  const { group = WHOLE, policy } = view;
  return accountOf(plan, {
    group: placeOf("group", group, plan.groups),
    accumulation: plan.branches.accumulation.indexOf(leaf.accumulation),
    policy:
      policy === undefined
        ? undefined
        : placeOf(
            "policy",
            policy,
            plan.policies.map(({ name }) => name),
          ),
    clause: plan.branches.hours.indexOf(leaf.hours),
  });
}

export function describeView({ group = WHOLE, policy, basis = "aggregate" }: LossView): string {
  const kind = policy === undefined ? "ground-up loss" : `gross loss (${policy})`;
  return `${group}: ${basis === "aggregate" ? "annual" : "a year's largest"} ${kind}`;
}

/** One leaf's loss in each year that was kept. */
export function annualLosses(
  plan: Plan,
  losses: readonly BlockLosses[],
  leaf: SimulationChoices,
  view: LossView,
): YearSample {
  const { basis = "aggregate" } = view;
  placeOf("basis", basis, BASES);
  const account = accountFor(plan, leaf, view);
  const sets = eventChoicesOf(plan);
  const set = sets.findIndex((choices) =>
    Object.entries(choices).every(([level, branch]) => leaf[level as keyof SimulationChoices] === branch),
  );
  const countOf = ({ outcomeOf }: BlockLosses): number => outcomeOf.length / sets.length;
  const size = losses.reduce((total, block) => total + countOf(block), 0);
  const annual = new Float64Array(size);
  const weighted =
    plan.sampling === "importance"
      ? { weights: new Float64Array(size), kept: new Int32Array(size) }
      : undefined;
  let at = 0;
  for (const block of losses) {
    const { outcomeOf, kept = [], weights, [basis]: table } = block;
    const years = countOf(block);
    const first = (account * table.length) / accountCount(plan);
    weighted?.kept.set(kept, at);
    weighted?.weights.set(weights?.subarray(set * years, (set + 1) * years) ?? [], at);
    for (let year = 0; year < years; year++) annual[at++] = table[first + outcomeOf[set * years + year]];
  }
  const value = groupValue(plan, plan.groups.indexOf(view.group ?? WHOLE));
  return { years: plan.years, value, annual, ...weighted };
}
