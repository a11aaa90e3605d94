import { withReport } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { finiteValues } from "../../stats/samples.js";

/** One input's value in each run: numbers, or the names of categories. */
export type SampleColumn = ArrayLike<number> | readonly string[];

/** Runs of a model that were made without a design or a tree, by column. */
export interface GivenSample<I extends string = string, O extends string = string> {
  readonly inputs: Readonly<Record<I, SampleColumn>>;
  readonly outputs: Readonly<Record<O, ArrayLike<number>>>;
  /** One for each run. They need not sum to 1, and are equal if left out. */
  readonly weights?: ArrayLike<number>;
  /** What was assumed in reading the sample. */
  readonly notes?: readonly string[];
}

/** An input as numbers. Those of a categorical one only tell its categories apart. */
export interface CodedInput {
  readonly values: Float64Array;
  readonly isCategorical: boolean;
}

export function codedInput(name: string, column: SampleColumn, size: number): CodedInput {
  if (typeof column !== "object" || column?.length !== size) {
    throw new InputError(
      `Input "${name}" must be an array with a value for each of the output's ${formatCount(size)} runs.`,
    );
  }
  if (typeof column[0] !== "string")
    return { values: finiteValues(`The values of "${name}"`, column as number[]), isCategorical: false };
  const codes = new Map<string, number>();
  const values = Float64Array.from(column as readonly string[], (text, row) => {
    if (typeof text !== "string") {
      throw new InputError(
        `Input "${name}" starts with text, but is ${text} at index ${row}. Give all its values as text, or all as numbers.`,
      );
    }
    return codes.get(text) ?? codes.set(text, codes.size).size - 1;
  });
  return { values, isCategorical: true };
}

const ROWS_SHOWN = 6;

/** Makes a sample display its first rows. */
export function withSampleReport<S extends GivenSample>(sample: S): S {
  return withReport(sample, () => {
    const { inputs, outputs, weights, notes } = sample;
    const columns = Object.entries({ ...inputs, ...(weights && { weight: weights }), ...outputs });
    const size = columns[0][1].length;
    return {
      title: `Sample of ${formatCount(size)} runs, of which the first are`,
      columns: columns.map(([name]) => name),
      rows: Array.from({ length: Math.min(size, ROWS_SHOWN) }, (_, row) =>
        columns.map(([, values]) => values[row]),
      ),
      notes,
    };
  });
}
