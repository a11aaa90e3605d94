import { withReport } from "../core/display.js";
import { InputError } from "../core/errors.js";
import { cite } from "../core/references.js";
import { labelsOf } from "../tree/labels.js";
import { sensitivityNoiseNotes } from "../tree/leaf-noise.js";
import { chosenOutputs } from "../tree/leaf-table.js";
import { levelIndex } from "../tree/logic-tree.js";
import { checkDrawing } from "../tree/sum/drawn-statistics.js";
import { isSummed, type AnyLeafTable } from "../tree/sum/summed-table.js";
import type { Choices, LevelName } from "../tree/types.js";
import { sensitivityReport } from "./report.js";
import { shareFigures } from "./share-figures.js";
import type { Sensitivity, SensitivityIndices, SensitivityOptions, WithStandardErrors } from "./types.js";
import { strayingSensitivity } from "./given/sampled-rows.js";
import { lacksLeaves, NO_ERROR, unseenBranches } from "../tree/sampling-error.js";

const DEPENDENT =
  "The levels are not independent, so first-order and total indices lose their usual reading. " +
  "Rank by the Shapley effects, which keep theirs.";

/** A branch lighter than this may act where no drawn leaf of a summed table shows it. */
const RARE = 0.02;
const USUAL_DRAWS = 1024;

/** For each level, the error of an index in which the leaves show no spread. It is 0 only if they miss nothing. */
function leastErrors(table: AnyLeafTable, { draws = USUAL_DRAWS }: SensitivityOptions): number[] {
  const isOpen = !isSummed(table) && lacksLeaves(table);
  return table.tree.levels.map(({ branches }, level) => {
    const weights = branches.map(({ weight }) => weight).filter((weight) => weight > 0);
    if (weights.length < 2) return 0;
    if (isSummed(table)) return weights.some((weight) => weight < RARE) ? 1 / draws : 0;
    return isOpen ? Math.max(1 / table.size, unseenBranches(table, level).weight) : 0;
  });
}

/**
 * First-order and total Sobol indices and Shapley effects of every level. They are exact, unless the table is a
 * sample, or is summed and too large to list and the output does not add. They then have standard errors.
 */
export function sensitivity<C extends Choices, O extends string, G extends string = never>(
  table: AnyLeafTable<C, O>,
  output: NoInfer<O>,
  options: SensitivityOptions<NoInfer<LevelName<C>>, G> = {},
): Sensitivity<LevelName<C>, G> {
  chosenOutputs(table, [output]);
  checkDrawing(options);
  cite(
    "Sobol (2001), Mathematics and Computers in Simulation 55(1–3), doi:10.1016/S0378-4754(00)00270-6",
    "Owen (2014), SIAM/ASA Journal on Uncertainty Quantification 2(1), doi:10.1137/130936233",
  );
  const { label = output, unit } = table.outputs[output];
  const names = table.tree.levels.map(({ name }) => name);
  const indexOf = new Map(names.map((name, level) => [name, level]));
  const sets = names.map((_, level) => [level]);
  /** Gives each group's place among the sets. */
  const addGroups = (groups: Readonly<Record<string, readonly string[]>>): [string, number][] =>
    Object.entries(groups).map(([group, levels]) => {
      if (levels.length === 0) throw new InputError(`The group "${group}" has no levels. Name at least one.`);
      const set = [...new Set(levels)].map((name) => indexOf.get(name) ?? levelIndex(table.tree, name));
      return [group, set.length === 1 ? set[0] : sets.push(set) - 1];
    });
  const groups = addGroups(options.groups ?? {});
  const groupings = isSummed(table)
    ? Object.entries(table.groupings).map(([by, own]) => [by, addGroups(own ?? {})] as const)
    : undefined;
  const straying = isSummed(table) ? undefined : strayingSensitivity(table, output, options);
  if (straying) return straying as Sensitivity as Sensitivity<LevelName<C>, G>;
  const pairs = options.pairs ? names.flatMap((_, b) => names.slice(0, b).map((_, a) => [a, b])) : [];
  const {
    shares,
    figures,
    errors: spread,
    notes,
  } = shareFigures(table, output, options, (own) => {
    const { mean, variance, first, total, shapley } = own;
    const second = own.second ?? ((a: number, b: number): number => first([a, b]) - first([a]) - first([b]));
    const indices = [
      ...sets.flatMap((set) => [first(set), total(set), set.reduce((all, i) => all + shapley[i], 0)]),
      ...pairs.map(([a, b]) => second(a, b)),
    ];
    return [...indices.map((figure) => (variance > 0 ? figure : 0)), mean, variance];
  });
  const constant = !(shares.variance > 0);
  const isOpen = !isSummed(table) && lacksLeaves(table);
  const floors = spread && leastErrors(table, options);
  const errors =
    constant && isOpen
      ? undefined
      : spread?.map((error, i) => {
          const set = sets[Math.floor(i / 3)] ?? pairs[i - 3 * sets.length] ?? [];
          const isUnseen = !constant && error < NO_ERROR && (isOpen || figures[i] === 0);
          return isUnseen ? Math.max(error, ...set.map((level) => floors?.[level] ?? 0)) : error;
        });
  const estimated = <T extends object>(read: (figures: readonly number[]) => T): WithStandardErrors<T> => ({
    ...read(figures),
    ...(errors && { standardErrors: read(errors) }),
  });
  const indices = (set: number): WithStandardErrors<SensitivityIndices> =>
    estimated((all) => ({ first: all[3 * set], total: all[3 * set + 1], shapley: all[3 * set + 2] }));
  const byGroup = (places: readonly [string, number][]): Sensitivity["groups"] =>
    Object.fromEntries(places.map(([name, set]) => [name, indices(set)]));

  const [mean, variance] = (isSummed(table) && errors?.slice(-2)) || [];
  const result: Sensitivity = {
    output,
    label,
    unit,
    ...labelsOf(table.tree),
    mean: shares.mean,
    variance: shares.variance,
    ...(variance > 0 && { standardErrors: { mean, variance } }),
    constant,
    independent: shares.independent,
    levels: Object.fromEntries(names.map((name, level) => [name, indices(level)])),
    pairs: pairs
      .map(([a, b], i) => ({
        levels: [names[a], names[b]] as const,
        ...estimated((all) => ({ second: all[3 * sets.length + i] })),
      }))
      .sort((a, b) => b.second - a.second),
    groups: byGroup(groups),
    ...(groupings && { groupings: Object.fromEntries(groupings.map(([by, own]) => [by, byGroup(own)])) }),
    notes: constant
      ? [
          `"${output}" is the same at every ${isOpen ? "sampled " : errors && isSummed(table) ? "drawn " : ""}leaf, so it has no indices.`,
        ]
      : [...notes, ...sensitivityNoiseNotes(table, output), ...(shares.independent ? [] : [DEPENDENT])],
  };
  return withReport(result, () => sensitivityReport(result)) as Sensitivity<LevelName<C>, G>;
}
