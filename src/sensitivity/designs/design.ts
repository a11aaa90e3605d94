import { checkNumber } from "../../core/checks.js";
import { withReport } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import type { DesignPoint, Input } from "./inputs.js";
import { isConstant } from "../../stats/rounding.js";

/** One input's values in many runs: numbers, or the names of branches. */
export type DesignColumn = Float64Array | readonly string[];

/** The points at which to run a model. */
export interface SensitivityDesign<P extends DesignPoint = DesignPoint> {
  readonly method: string;
  readonly inputs: readonly string[];
  /** The number of runs. */
  readonly size: number;
  /** The inputs of one run, counted from 0. */
  point(run: number): P;
  /**
   * A column for each of `inputs`, of the runs from `start` up to `end`; by default, of all.
   * To save memory, it may overwrite `spare`, the columns of an earlier call.
   */
  columns(start?: number, end?: number, spare?: readonly DesignColumn[]): DesignColumn[];
}

const RUNS_SHOWN = 4;

/** Completes a design from the function that writes one input's numbers, as `Input.at` gives them, from a run on. */
export function designOf<Extra extends { readonly method: string; readonly size: number }>(
  extra: Extra,
  inputs: readonly Input[],
  fill: (input: number, start: number, numbers: Float64Array) => void,
): SensitivityDesign & Extra {
  const { method, size } = extra;
  const names = inputs.map(({ name }) => name);
  const columns = (start = 0, end = size, spare: readonly DesignColumn[] = []): DesignColumn[] => {
    checkNumber("The first run", start, { whole: true, atLeast: 0, below: size });
    checkNumber("The end of the runs", end, { whole: true, atLeast: start, atMost: size });
    return inputs.map(({ branches }, input) => {
      const old = spare[input];
      const numbers =
        old instanceof Float64Array && old.length === end - start ? old : new Float64Array(end - start);
      fill(input, start, numbers);
      return branches ? Array.from(numbers, (place) => branches[place]) : numbers;
    });
  };
  const point = (run: number): DesignPoint =>
    Object.fromEntries(columns(run, run + 1).map(([value], i) => [names[i], value]));
  return withReport({ ...extra, inputs: names, point, columns }, () => ({
    title: `${method} design: ${formatCount(size)} runs, of which the first are`,
    columns: names,
    rows: Array.from({ length: Math.min(size, RUNS_SHOWN) }, (_, run) =>
      names.map((name) => point(run)[name]),
    ),
  }));
}

export const describeRun = (design: SensitivityDesign, run: number): string =>
  `run ${run} (${Object.entries(design.point(run))
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ")})`;

/** Designs that agree in this are the same. */
function fingerprint(design: SensitivityDesign): string {
  const runs = Array.from({ length: 16 }, (_, i) => Math.floor((i * (design.size - 1)) / 15));
  return JSON.stringify([design.method, design.size, runs.map((run) => design.point(run))]);
}

const origins = new WeakMap<object, { design: string; order: number }>();

/** A number that changes when values change places. */
function orderMark(values: Float64Array): number {
  const step = 1 + 2 * Math.floor(values.length / 8192);
  let mark = 0;
  for (let run = 0; run < values.length; run += step) mark += values[run] * (run + 1);
  return mark;
}

/** Whether `values` are as `evaluateDesign` gave them, and so need no test of their order. */
export const isAsEvaluated = (values: ArrayLike<number>): boolean =>
  origins.has(values) && origins.get(values)?.order === orderMark(values as Float64Array);

/** Remembers that `values` are outputs of `design`, so that no other design takes them. */
export function markOrigin(values: Float64Array, design: SensitivityDesign): void {
  origins.set(values, { design: fingerprint(design), order: orderMark(values) });
}

/** `values`, if they can be the outputs of this design, which must be of the given `method`. Mere rounding is evened out. */
export function checkOutputs(
  design: SensitivityDesign,
  method: string,
  values: ArrayLike<number>,
): Float64Array {
  if (design?.method !== method) throw new InputError(`This analysis needs a ${method} design.`);
  if (typeof values?.length !== "number") {
    throw new InputError(
      "Give the values of one output, such as (await evaluateDesign(design, model)).loss.",
    );
  }
  if (values.length !== design.size) {
    throw new InputError(
      `The design has ${formatCount(design.size)} runs, but there are ${formatCount(values.length)} values. ` +
        "Give one for each run, in the design's order.",
    );
  }
  if (origins.has(values) && origins.get(values)?.design !== fingerprint(design)) {
    throw new InputError(
      "These values come from another design. Analyse them with that one, or evaluate this one.",
    );
  }
  for (let run = 0; run < values.length; run++) {
    if (Number.isFinite(values[run])) continue;
    throw new InputError(
      `The value of ${describeRun(design, run)} is ${values[run]}. Each must be a finite number.`,
    );
  }
  if (isConstant(values)) return new Float64Array(values.length).fill(values[0]);
  return values instanceof Float64Array ? values : Float64Array.from(values);
}
