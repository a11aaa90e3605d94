import { checkNumber, checkOptions } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { seededRandom, shuffled, type Random } from "../../stats/random.js";
import { sum } from "../../stats/sum.js";
import { checkOutputs, designOf, isAsEvaluated, type SensitivityDesign } from "./design.js";
import {
  parseInputs,
  type DesignInputs,
  type DesignPoint,
  type DesignPointOf,
  type Input,
} from "./inputs.js";
import { checkMorrisOrder, type RunOrderOptions, type Step } from "./run-order.js";

export interface MorrisOptions {
  /** With d inputs, each takes d + 1 runs; the default is 20. */
  readonly trajectories?: number;
  /** The number of equally likely values that a continuous input takes: even, and 4 by default. */
  readonly grid?: number;
  /** The default is 1. */
  readonly seed?: number;
}

/** Trajectories, one after another, along which each run changes one input of the run before. */
export interface MorrisDesign<P extends DesignPoint = DesignPoint> extends SensitivityDesign<P> {
  /** By trajectory and input: the step at which it changes, from 0, and whether it goes up (1) or down (−1). */
  readonly moves: readonly (readonly { readonly step: number; readonly sign: number }[])[];
}

/** The mean, mean size and standard deviation of each input's elementary effects. */
export interface MorrisEffects<Name extends string = string> {
  readonly inputs: Readonly<
    Record<Name, { readonly mu: number; readonly muStar: number; readonly sigma: number }>
  >;
  readonly notes: readonly string[];
}

const METHOD = "Morris";
/** A continuous input steps over this much probability, and a change of branch counts as the same. */
const STEP = 0.5;

function moveOf({ at, branches }: Input, grid: number, random: Random): { ends: number[]; sign: number } {
  if (!branches) {
    const start = (Math.floor(random() * grid) + 0.5) / grid;
    const sign = start < 0.5 ? 1 : -1;
    return { ends: [...at(Float64Array.of(start, start + sign * STEP))], sign };
  }
  const [start] = at(Float64Array.of(random()));
  const end = (start + 1 + Math.floor(random() * (branches.length - 1))) % branches.length;
  return { ends: [start, end], sign: end < start ? -1 : 1 };
}

/** Morris's (1991) design for screening many inputs with few runs. */
export function morrisDesign<const I extends DesignInputs>(
  inputs: I,
  options: MorrisOptions = {},
): MorrisDesign<DesignPointOf<I> & DesignPoint> {
  checkOptions("morrisDesign", options, ["trajectories", "grid", "seed"]);
  const { trajectories = 20, grid = 4, seed = 1 } = options;
  const parsed = parseInputs(inputs);
  checkNumber("trajectories", trajectories, { whole: true, atLeast: 2, atMost: 1e6 });
  if (checkNumber("grid", grid, { whole: true, atLeast: 2 }) % 2 !== 0) {
    throw new InputError(`grid must be an even number, but is ${grid}.`);
  }
  const random = seededRandom(seed);
  const moves = Array.from({ length: trajectories }, () =>
    Array.from(shuffled(parsed.length, random), (step, input) => ({
      step,
      ...moveOf(parsed[input], grid, random),
    })),
  );
  const length = parsed.length + 1;
  const fill = (input: number, start: number, numbers: Float64Array): void =>
    numbers.forEach((_, i) => {
      const { step, ends } = moves[Math.floor((start + i) / length)][input];
      numbers[i] = ends[(start + i) % length > step ? 1 : 0];
    });
  return designOf({ method: METHOD, size: trajectories * length, moves }, parsed, fill) as never;
}

/** Morris's measures from one output's `values` at a design's runs, in the output's unit over a unit of probability. */
export function morrisEffects<P extends DesignPoint>(
  design: MorrisDesign<P>,
  values: ArrayLike<number>,
  options: RunOrderOptions = {},
): MorrisEffects<keyof P & string> {
  const all = checkOutputs(design, METHOD, values);
  checkOptions("morrisEffects", options, ["checkOrder"]);
  const columns = design.columns();
  const steps: Step[] = [];
  const entries = design.inputs.map((name, input) => {
    const effects = design.moves.map((moves, trajectory) => {
      const run = trajectory * (moves.length + 1) + moves[input].step;
      const effect = (moves[input].sign * (all[run + 1] - all[run])) / STEP;
      steps.push({ input, ends: [columns[input][run], columns[input][run + 1]].sort().join(), effect });
      return effect;
    });
    const mu = sum(effects) / effects.length;
    const sigma = Math.sqrt(sum(effects.map((effect) => (effect - mu) ** 2)) / (effects.length - 1));
    return [name, { mu, muStar: sum(effects.map(Math.abs)) / effects.length, sigma }] as const;
  });
  const isConstant = all.every((value) => value === all[0]);
  const isTested = !isConstant && options.checkOrder !== false && !isAsEvaluated(values);
  const notes = isTested ? checkMorrisOrder(design, all, steps) : [];
  if (isConstant)
    notes.push("The output is the same in every run, but for any rounding, so no input has an effect.");
  return withReport({ inputs: Object.fromEntries(entries), notes }, () => ({
    title: `Elementary effects along ${design.moves.length} trajectories`,
    columns: ["Input", "μ*", "μ", "σ"],
    rows: entries
      .toSorted(([, a], [, b]) => b.muStar - a.muStar)
      .map(([name, { muStar, mu, sigma }]) => [name, muStar, mu, sigma]),
    notes: ["An input with a small μ* can be fixed. A large σ means curvature or interactions.", ...notes],
  })) as never;
}
