import { InputError } from "../core/errors.js";
import { cite } from "../core/references.js";
import { coverageText, covers, PGA, PGV, tabulatedPeriods } from "./coefficients.js";
import { measureName } from "./measure.js";
import type { GmmDefinition, GmmInput, GroundMotionModel, InputRanges } from "./types.js";

/** What the file of a published model declares. */
export interface PublishedGmm {
  readonly paper: string;
  readonly shortName?: string;
  readonly inputs: readonly GmmInput[];
  /** Empty where no statement of it has been seen. */
  readonly range: InputRanges;
  /** Its tables in data/ground-motion/. It offers the measures that they all cover. */
  readonly tables: readonly string[];
  /** What a user of this period should be told, as the rest of a sentence that starts with the model's name. */
  noteAt?(period: number): string | undefined;
  /** `period` is in seconds, or is `PGA` or `PGV`. */
  build(period: number): GroundMotionModel;
}

/** Models by their names in a logic tree. */
export type PublishedGmms = Readonly<Record<string, PublishedGmm>>;

/** For a model that OpenQuake offers at longer periods than its paper does. */
export const beyondPaperNote =
  (longest: number, where: string = "") =>
  (period: number): string | undefined =>
    period > longest
      ? `was published up to ${longest} s${where}. Beyond that it follows OpenQuake's rough extension`
      : undefined;

/** NaN for a measure that no table has. */
function tablePeriod(measure: string): number {
  const name = measureName(measure);
  if (name === "PGA" || name === "PGV") return name === "PGA" ? PGA : PGV;
  return Number(/^SA\(([\d.]+)\)$/.exec(name)?.[1]) || NaN;
}

/** The periods that any of a model's tables lists and all of them cover, ascending. */
export function offeredPeriods({ tables }: PublishedGmm): number[] {
  const lists = tables.map(tabulatedPeriods);
  return [...new Set(lists.flat())]
    .filter((period) => lists.every((periods) => covers(periods, period)))
    .sort((a, b) => a - b);
}

export function publishedDefinition(name: string, gmm: PublishedGmm): GmmDefinition {
  const models = new Map<number, GroundMotionModel>();

  function offeredPeriod(measure: string): number {
    const period = tablePeriod(measure);
    cite(gmm.paper);
    if (gmm.tables.every((table) => covers(tabulatedPeriods(table), period))) return period;
    throw new InputError(
      `${name} covers ${coverageText(offeredPeriods(gmm))}, not ${JSON.stringify(measure)}.`,
    );
  }

  return {
    name,
    inputs: gmm.inputs,
    range: gmm.range,
    at(measure) {
      const period = offeredPeriod(measure);
      const model = models.get(period) ?? gmm.build(period);
      models.set(period, model);
      return model;
    },
    notesOn(measure) {
      const period = offeredPeriod(measure);
      const lacking = gmm.tables.map(tabulatedPeriods).filter((periods) => !periods.includes(period));
      const note = gmm.noteAt?.(period);
      const notes = note ? [`${name} ${note}.`] : [];
      if (lacking.length === 0) return notes;
      const above = lacking[0].findIndex((other) => other > period);
      return [
        ...notes,
        `${lacking.length < gmm.tables.length ? "Some" : "The"} coefficients of ${name} for SA(${period}) are ` +
          `interpolated in log period between ${lacking[0][above - 1]} and ${lacking[0][above]} s.`,
      ];
    },
  };
}
