import { withReport } from "../core/display.js";
import { InputError } from "../core/errors.js";
import { formatCount } from "../core/text.js";
import { columnSums, stackRows } from "../stats/sparse-matrix.js";
import { diagnose } from "./diagnose.js";
import type {
  Constraint,
  ConstraintRowRange,
  InversionProblem,
  SparseSystem,
  WeightedRows,
} from "./types.js";
import { SharedMemory } from "../platform/node/system.js";

export const problemOf = ({
  matrix,
  targets,
  weights,
  isBound,
  waterlevel,
  prior,
}: InversionProblem): InversionProblem => ({
  matrix,
  targets,
  weights,
  isBound,
  waterlevel,
  prior,
});

/** One list of each constraint's numbers. */
export function joined(lists: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(lists.reduce((total, { length }) => total + length, 0));
  lists.reduce((offset, list) => (all.set(list, offset), offset + list.length), 0);
  return all;
}

export const boundsOf = (constraints: readonly Constraint[]): Uint8Array =>
  Uint8Array.from(
    joined(constraints.map(({ isBound, targets }) => isBound ?? new Uint8Array(targets.length))),
  );

/** A hundredth of the value at which an unknown alone is as large as its rows' targets. */
function priorFromTargets({ matrix, targets, weights }: WeightedRows): Float64Array {
  const sizes = columnSums(matrix, (value, row) => (weights[row] * value) ** 2);
  const whole = targets.reduce((total, target, row) => total + (weights[row] * target) ** 2, 0);
  return columnSums(matrix, (_, row) => (weights[row] * targets[row]) ** 2).map((own, column) =>
    sizes[column] > 0 ? Math.sqrt((own || whole) / sizes[column]) / 100 : 0,
  );
}

export function assemble(
  constraints: readonly Constraint[],
  waterlevel: Float64Array,
  prior?: Float64Array,
  warnings: readonly string[] = [],
): SparseSystem {
  const names = constraints.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined) throw new InputError(`Two constraints are named "${repeated}". Rename one.`);
  const weights = joined(constraints.map((constraint) => constraint.weights));
  const rows = {
    matrix: stackRows(constraints, waterlevel.length, SharedMemory),
    targets: joined(constraints.map(({ targets }) => targets)),
    weights,
    isBound: boundsOf(constraints).map((isBound, row) => (weights[row] > 0 ? isBound : 0)),
  };
  let end = 0;
  const ranges = constraints.map(({ name, targets }) => ({ name, first: end, end: (end += targets.length) }));
  const label = (row: number): string => {
    const i = ranges.findIndex((range) => row < range.end);
    return `${names[i]}: ${constraints[i].label(row - ranges[i].first)}`;
  };
  const parts = { ...rows, waterlevel, prior: prior ?? priorFromTargets(rows), constraints: ranges, label };
  const system = { ...parts, warnings: [...warnings, ...diagnose(parts)] };
  return withReport(system, () => ({
    title: `A system of ${formatCount(waterlevel.length)} unknowns and ${formatCount(weights.filter(Boolean).length)} rows`,
    columns: ["Constraint", "Equalities", "Inequalities"],
    rows: ranges.map((range) => {
      const bounds = rows.isBound.subarray(range.first, range.end).filter(Boolean).length;
      return [range.name, countedRows(system, range).length - bounds, bounds];
    }),
    notes: system.warnings,
  }));
}

/** The rows of a constraint that have a weight. */
export function countedRows({ weights }: WeightedRows, { first, end }: ConstraintRowRange): number[] {
  return Array.from({ length: end - first }, (_, i) => first + i).filter((row) => weights[row] > 0);
}

/** Each row's weighted misfit. That of a bound that holds is 0. */
export function misfitsOf({ targets, weights, isBound }: WeightedRows, modelled: Float64Array): Float64Array {
  return modelled.map((value, row) =>
    isBound[row] && value < targets[row] ? 0 : weights[row] * (value - targets[row]),
  );
}

/** Of the misfits, this is E: Jordan (2012), energy. */
export const sumOfSquares = (values: Float64Array): number =>
  values.reduce((total, value) => total + value * value, 0);

/** The system with each row's weight multiplied by its factor. */
export function reweighted(system: SparseSystem, factorOf: (row: number) => number): SparseSystem {
  const weights = system.weights.map((weight, row) => weight * factorOf(row));
  return {
    ...system,
    weights,
    isBound: system.isBound.map((isBound, row) => (weights[row] > 0 ? isBound : 0)),
  };
}
