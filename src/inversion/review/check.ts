// What the nine checks share: their sets of runs, and the form of their results.
import { withReport, type Report } from "../../core/display.js";
import { formatPercent } from "../../core/text.js";
import type { AnnealedSolution } from "../annealing/anneal.js";
import type { Settings } from "../annealing/settings.js";
import type { InversionSystem } from "../inversion-system.js";
import type { MinimumSolution } from "../minimum/minimize.js";
import type { SolutionSet } from "../solution-set.js";
import { spreadOf } from "../spread.js";
import type { SparseSystem } from "../types.js";

export type Outputs = Readonly<Record<string, number>>;

export interface RunSet extends SolutionSet<AnnealedSolution> {
  /** Of each run: its hazard and loss, and how often each section breaks. */
  readonly outputs: readonly Outputs[];
  readonly participation: readonly Float64Array[];
}

export interface Reviewer {
  readonly system: InversionSystem;
  readonly settings: Settings;
  readonly reference: RunSet;
  effects(rates: Float64Array): Outputs;
  /** A further set, independent of all the others. */
  solve(changes: Partial<Settings>, system?: SparseSystem): Promise<RunSet>;
  /** The default start is the reference's mean. */
  minimize(system: SparseSystem, start?: Float64Array): Promise<MinimumSolution>;
}

/** A relative change in one measure of hazard or loss. */
export interface EffectChange {
  readonly mean: number;
  /** The standard error of `mean`, from the number of runs. */
  readonly error: number;
  /** From 5% to 95% of single runs. */
  readonly low: number;
  readonly high: number;
}

export interface EffectCase {
  readonly name: string;
  readonly changes: Readonly<Record<string, EffectChange>>;
}

export interface InversionCheck<Name extends string> {
  readonly check: Name;
  readonly title: string;
  /** Its main numbers, as a sentence. */
  readonly finding: string;
  /** What `effects` are measured against. */
  readonly baseline: string;
  readonly effects: readonly EffectCase[];
}

export const REFERENCE = "the reference set's mean";

export function effectCase(name: string, runs: readonly Outputs[], baseline: readonly Outputs[]): EffectCase {
  const changes = Object.keys(baseline[0]).map((output): [string, EffectChange] => {
    const [own, base] = [runs, baseline].map((list) => spreadOf(list.map((run) => run[output])));
    const [mean, low, high] = [own.mean, own.low, own.high].map((value) => value / base.mean - 1);
    const error = Math.sqrt(own.sd ** 2 / runs.length + base.sd ** 2 / baseline.length) / Math.abs(base.mean);
    return [output, { mean, error: runs === baseline ? 0 : error, low, high }];
  });
  return { name, changes: Object.fromEntries(changes) };
}

/** The fifth of the reference's runs with the least `score`, and the fifth with the most. */
export function extremeCases(
  { outputs }: RunSet,
  score: ArrayLike<number>,
  [least, most]: readonly [string, string],
): EffectCase[] {
  const sorted = [...outputs.keys()].sort((a, b) => score[a] - score[b]).map((run) => outputs[run]);
  const fifth = Math.ceil(outputs.length / 5);
  return [
    effectCase(least, sorted.slice(0, fifth), outputs),
    effectCase(most, sorted.slice(-fifth), outputs),
  ];
}

const LABELS: Readonly<Record<string, string>> = { eal: "Expected annual loss", loss250: "250-year loss" };

export const effectLabel = (output: string): string =>
  Object.hasOwn(LABELS, output) ? LABELS[output] : output;

const CONSTRAINT_LABELS: Readonly<Record<string, string>> = {
  slipRates: "slip rates",
  paleoRates: "trench rates",
  paleoSlips: "trench slips",
  magnitudes: "magnitude targets",
  parkfield: "Parkfield rate",
  tooSmall: "least magnitudes",
  nucleation: "nucleation targets",
};

/** What readers see for a constraint's name, or for a case or row whose name begins with one. */
export const constraintLabel = (name: string): string =>
  name.replace(/^\w+(?=$|: | × )/, (key) =>
    Object.hasOwn(CONSTRAINT_LABELS, key) ? CONSTRAINT_LABELS[key] : key,
  );

export const formatChange = (change: number): string =>
  formatPercent(change).replace(/^(?=[\d.]*[1-9])/, "+");

/** Shows a check as its own table, and then its effects. */
export function withCheckReport<T extends InversionCheck<string>>(check: T, table: Omit<Report, "title">): T {
  const outputs = Object.keys(check.effects[0].changes);
  const cell = ({ mean, error }: EffectChange): string =>
    formatChange(mean) + (error > 0 ? ` ± ${formatPercent(error)}` : "");
  return withReport(check, () => [
    { ...table, title: check.title, notes: [check.finding, ...(table.notes ?? [])] },
    {
      title: `Hazard and loss, against ${check.baseline}`,
      columns: ["Case", ...outputs.map(effectLabel)],
      rows: check.effects.map(({ name, changes }) => [
        constraintLabel(name),
        ...outputs.map((output) => cell(changes[output])),
      ]),
    },
  ]);
}
