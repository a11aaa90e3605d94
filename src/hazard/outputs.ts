import { checkNumber } from "../core/checks.js";
import { InputError, listNames } from "../core/errors.js";
import type { Site } from "../geo/site.js";
import { MOST_LISTED, summedTable } from "../tree/sum/summed-table.js";
import { termColumn, type OutputDefinition, type SumTerm } from "../tree/sum/terms.js";
import type { LogicTree } from "../tree/types.js";
import { checkEngineLimit, ENGINE_LIMITS } from "./limits.js";
import type { HazardMeasure } from "./measures.js";
import type { HazardModel } from "./model.js";
import {
  curveDescriber,
  curveOutput,
  describeMotion,
  motionOutput,
  siteSuffixes,
  spectrumPoint,
} from "./output-names.js";

/** A return period or a probability at which the motion is read off the curves. */
type Target = readonly [by: "rp" | "poe", value: number];

export function hazardTargets({ returnPeriods = [], poes = [] }: HazardModel): Target[] {
  return [
    ...[...new Set([returnPeriods].flat())].map((years): Target => [
      "rp",
      checkNumber("A return period", years, { above: 0 }),
    ]),
    ...[...new Set([poes].flat())].map((poe): Target => [
      "poe",
      checkNumber("Each of poes", poe, { above: 0, below: 1 }),
    ]),
  ];
}

/** Refuses what could not be named or held, before any work. */
export function checkOutputs(
  sites: readonly Site[],
  measures: readonly HazardMeasure[],
  targets: readonly Target[],
): void {
  const each = measures.reduce((count, { levels }) => count + 2 * levels.length + targets.length, 0);
  checkEngineLimit(
    "The model would have",
    each * sites.length,
    "outputs",
    ENGINE_LIMITS.outputs,
    "Use fewer sites, measures or levels, or split them among several runs.",
  );
  const single = measures.find(({ levels }) => levels.length < 2);
  if (single && targets.length > 0)
    throw new InputError(
      `A motion is read off a curve, but ${single.name} has one level. Give it more levels.`,
    );
  siteSuffixes(sites);
}

/** The motions come first, as they are the main results. The columns run by site, then measure, then level. */
export function hazardOutputs(
  sites: readonly Site[],
  measures: readonly HazardMeasure[],
  targets: readonly Target[],
  time: number,
): Record<string, OutputDefinition> {
  const suffixes = siteSuffixes(sites);
  const outputs: Record<string, OutputDefinition> = {};
  let column = 0;
  const curves = sites.flatMap(({ lon, lat }, site) => {
    const place = [lon, lat] as const;
    return measures.map(({ name, levels, tree }) => {
      column += levels.length;
      return {
        name,
        levels,
        first: column - levels.length,
        suffix: suffixes[site],
        shared: { place, ...(tree && { tree }) },
      };
    });
  });
  for (const { name, levels, first, suffix, shared } of curves) {
    for (const [by, value] of targets) {
      const at = by === "rp" ? { rate: 1 / value } : { rate: -Math.log1p(-value) / time, time };
      outputs[motionOutput(name, by, value, suffix)] = {
        ...describeMotion(name, by, value, suffix, time),
        ...spectrumPoint(name, by, value, suffix, time),
        formula: { kind: "level", column: first, levels, ...at },
        ...shared,
      };
    }
  }
  for (const quantity of ["poe", "rate"] as const) {
    for (const { name, levels, first, suffix, shared } of curves) {
      const describe = curveDescriber(quantity, name, suffix, time);
      levels.forEach((level, i) => {
        const { label, point } = describe(level);
        const column = first + i;
        const formula =
          quantity === "poe"
            ? ({ kind: "probability", column, time } as const)
            : ({ kind: "sum", column } as const);
        outputs[curveOutput(quantity, name, level, suffix)] = { label, point, formula, ...shared };
      });
    }
  }
  return outputs;
}

/** Leaves times terms: beyond this, a bound that fails is not checked leaf by leaf. */
const MOST_CHECKED = 2e7;

/** Tells of the outputs that some leaf may have to read beyond an end of its curve. */
export function offCurveNotes(
  { tree, terms }: { readonly tree: LogicTree; readonly terms: readonly SumTerm[] },
  outputs: Readonly<Record<string, OutputDefinition>>,
): string[] {
  const bound = (column: number, pick: (a: number, b: number) => number): number =>
    terms.reduce((total, term) => total + (termColumn(term, column)?.reduce((a, b) => pick(a, b)) ?? 0), 0);
  // No leaf need take the extreme of every term, as where source models replace one another.
  let work = 0;
  const holdsAtSomeLeaf = (name: string, column: number, holds: (rate: number) => boolean): boolean => {
    if ((work += Math.max(tree.leaves, 1000) * terms.length) > MOST_CHECKED || tree.leaves > MOST_LISTED)
      return true;
    const rates = summedTable({
      tree,
      terms,
      outputs: { rate: { tree: outputs[name].tree, formula: { kind: "sum", column } } },
    });
    const { values, weights = rates.weights } = rates.outputs.rate;
    return values.some((rate, leaf) => weights[leaf] > 0 && holds(rate));
  };
  const [above, below]: string[][] = [[], []];
  for (const name in outputs) {
    const { formula } = outputs[name];
    if (formula.kind !== "level") continue;
    const { rate, column: first } = formula;
    const last = first + formula.levels.length - 1;
    if (bound(first, Math.min) < rate && holdsAtSomeLeaf(name, first, (own) => own < rate)) above.push(name);
    if (bound(last, Math.max) > rate && holdsAtSomeLeaf(name, last, (own) => own > rate)) below.push(name);
  }
  return [
    ...(above.length > 0
      ? [
          `At some leaves, even the lowest level of the curve may be exceeded too seldom for ${listNames(above)}, which is then 0.`,
        ]
      : []),
    ...(below.length > 0
      ? [
          `At some leaves, the curve may end too soon for ${listNames(below)}, which is then its last level. Add higher levels.`,
        ]
      : []),
  ];
}
