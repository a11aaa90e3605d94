import { InputError, listNames, unknownName } from "../../core/errors.js";
import { matchesPattern } from "../../core/name-pattern.js";
import type { LeafTableOutput } from "../../tree/leaf-table.js";
import { checkLimit, LIMITS } from "../limits.js";
import type { Realizations } from "./realizations.js";

/** The kinds of output, in the order of the table, so that it opens with its main results. */
const KINDS = ["total", "loss curve", "asset", "hazard curve", "map", "asset curve"] as const;

/** What a column is, apart from its numbers. */
export interface OutputInfo extends Omit<LeafTableOutput, "values" | "weights"> {
  readonly kind: (typeof KINDS)[number];
  /** The intensity measure, whose weights it takes. */
  readonly measure?: string;
  /** What realizations that have no number count as. Without it, they are an error. */
  readonly blank?: number;
  /** Why the output is left out, should a realization have NaN: the end of a sentence. */
  readonly gap?: string;
}

export interface Column {
  readonly name: string;
  readonly values: Float64Array;
  readonly info: OutputInfo;
  /** False if it is only kept to explain other outputs. */
  readonly isWanted: boolean;
  set(row: number, value: number): void;
}

type Outputs = [name: string, output: LeafTableOutput][];

const MOST_NAMES_KEPT = 1000;

/** Gathers a run's numbers into a column for each wanted output, with a row for each realization. */
export class OutputColumns {
  readonly #source: string;
  readonly #run: Realizations;
  readonly #rows: ReadonlyMap<number, number>;
  readonly #patterns?: readonly string[];
  readonly #columns = new Map<string, Column>();
  readonly #unwanted = new Set<string>();
  readonly #gappy = new Set<Column>();

  constructor(source: string, run: Realizations, patterns: readonly string[] | undefined) {
    this.#source = source;
    this.#run = run;
    this.#rows = new Map(run.ids.map((id, row) => [id, row]));
    this.#patterns = patterns;
  }

  get realizations(): number {
    return this.#rows.size;
  }

  /** The row of a realization that `place` has numbers for. */
  rowOf(id: number, place: () => string = () => this.#source): number {
    const row = this.#rows.get(id);
    if (row !== undefined) return row;
    throw new InputError(
      `${place()}: the realizations file has no realization ${id}. Export both from one run.`,
    );
  }

  /** The column of that name. Undefined if it is neither wanted nor `isNeeded`. */
  column(name: string, describe: () => OutputInfo, isNeeded: boolean = false): Column | undefined {
    if (this.#columns.has(name)) return this.#columns.get(name);
    const isWanted = this.#patterns?.some((pattern) => matchesPattern(pattern, name)) ?? true;
    if (!isWanted && this.#unwanted.size < MOST_NAMES_KEPT) this.#unwanted.add(name);
    if (!isWanted && !isNeeded) return undefined;
    const count = this.#columns.size + 1;
    if (count > LIMITS.columns || count * this.realizations > LIMITS.cells) this.#refuse(count, name);
    const values = new Float64Array(this.realizations).fill(NaN);
    const set = (row: number, value: number): void => {
      if (!Number.isNaN(values[row])) {
        throw new InputError(
          `${this.#source} has "${name}" twice for ${this.#run.nameRow(row)}. Remove the copy.`,
        );
      }
      if (Number.isNaN(value)) this.#gappy.add(column);
      values[row] = value;
    };
    const column: Column = { name, values, info: describe(), isWanted, set };
    this.#columns.set(name, column);
    return column;
  }

  #refuse(count: number, name: string): void {
    const source = `${this.#source}, without the option "output" to choose names like "${name}",`;
    checkLimit(source, "outputs or more", count, LIMITS.columns);
    checkLimit(source, "numbers or more", count * this.realizations, LIMITS.cells);
  }

  /** `cures` say how to get the outputs that the run has not given. */
  #checkPatterns(cures: readonly string[]): void {
    const names = [...this.#columns.keys()];
    const unmatched = this.#patterns?.find((pattern) => !names.some((name) => matchesPattern(pattern, name)));
    if (unmatched === undefined || names.length + this.#unwanted.size === 0) return;
    const { message } = unknownName("output", unmatched, [...new Set([...this.#unwanted, ...names])]);
    throw new InputError([message, ...cures].join(" "));
  }

  #gapNotes(whole: readonly Column[]): string[] {
    const gappy = [...this.#gappy].filter(({ isWanted }) => isWanted);
    const gapOf = ({ info }: Column): string => info.gap ?? "OpenQuake gave no number for some realization.";
    return [...new Set(gappy.map(gapOf))].map((gap) => {
      const names = gappy.filter((column) => gapOf(column) === gap).map(({ name }) => name);
      const message = `There is no ${listNames(names)}, as ${gap}`;
      const isAsked = names.some((name) => this.#patterns?.includes(name));
      if (isAsked || !whole.some(({ isWanted }) => isWanted))
        throw new InputError(`${this.#source}: ${message}`);
      return message;
    });
  }

  /** The wanted outputs, and the others that were needed. */
  finish(notes: string[], cures: readonly string[]): { outputs: Outputs; others: Outputs } {
    this.#checkPatterns(cures);
    const whole = [...this.#columns.values()]
      .filter((column) => !this.#gappy.has(column))
      .sort((a, b) => KINDS.indexOf(a.info.kind) - KINDS.indexOf(b.info.kind));
    notes.push(...this.#gapNotes(whole));
    let hasBlanks = false;
    const [outputs, others]: [Outputs, Outputs] = [[], []];
    for (const { name, values, info, isWanted } of whole) {
      const { kind, gap, blank, measure = "", ...described } = info;
      const missing = values.findIndex(Number.isNaN);
      if (missing >= 0 && blank === undefined) {
        if (!isWanted) continue;
        throw new InputError(
          `${this.#source} has no "${name}" for ${this.#run.nameRow(missing)}. Export that file again.`,
        );
      }
      hasBlanks ||= missing >= 0 && isWanted;
      values.forEach((value, row) => (values[row] = Number.isNaN(value) ? (blank as number) : value));
      const weights = this.#run.measureWeights.get(measure);
      (isWanted ? outputs : others).push([name, { values, ...described, ...(weights && { weights }) }]);
    }
    if (hasBlanks)
      notes.push(
        "OpenQuake writes no row where a realization has no loss. Those count as 0, at their full weight.",
      );
    if (outputs.some(([, output]) => output.weights))
      notes.push("Hazard outputs take their intensity measure's own weights from the ground-motion tree.");
    return { outputs, others };
  }
}
