// A name such as "PGA:rp=475" or "PGA:poe=0.1@site" stands for a motion that is read from each leaf's hazard curve.
import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import type { LevelFormula } from "../../tree/sum/mean-curve.js";
import { isSummed, type AnyLeafTable } from "../../tree/sum/summed-table.js";
import { probabilityOf, termColumn, type SumTerm } from "../../tree/sum/terms.js";
import type { LogicTree } from "../../tree/types.js";

export interface InvestigationTimeOptions {
  /** The years of the curves' probabilities. It is needed for a return period where a table of rows has no rates. */
  readonly investigationTime?: number;
}

interface Described {
  readonly name: string;
  readonly label: string;
  readonly unit?: string;
  readonly levels: readonly number[];
}

/** In a summed table a motion is a formula. In any other it is where the outputs `points` fall to `target`. */
export type Motion = Described &
  (
    | { readonly formula: LevelFormula; readonly terms: readonly SumTerm[]; readonly tree?: LogicTree }
    | { readonly points: readonly string[]; readonly target: number }
  );

export interface MotionName {
  readonly measure: string;
  readonly by?: "rp" | "poe";
  readonly value: number;
  /** "", or "@" and the site. */
  readonly site: string;
}

export function parseMotion(name: string): MotionName {
  const [, measure = "", by, value, site = ""] = /^([^@]*?)(?::(rp|poe)=([^@]*))?(@.*)?$/s.exec(name) ?? [];
  return { measure, by: by as MotionName["by"], value: Number(value), site };
}

function curvePoints(
  { outputs }: AnyLeafTable,
  quantity: string,
  { measure, site }: MotionName,
): { name: string; x: number }[] {
  const start = `${quantity}:${measure}=`;
  return Object.keys(outputs)
    .filter((name) => name.startsWith(start) && name.endsWith(site))
    .map((name) => ({ name, x: Number(name.slice(start.length, name.length - site.length)) }))
    .filter(({ x }) => x > 0)
    .sort((a, b) => a.x - b.x);
}

/** The terms with only `columns`, numbered from 0: a formula needs the points of its curve side by side. */
function withColumns(terms: readonly SumTerm[], columns: readonly number[]): SumTerm[] {
  return terms.map((term) => {
    const values = new Float64Array(columns.length * term.count);
    columns.forEach((column, i) => values.set(termColumn(term, column) ?? [], i * term.count));
    return { ...term, columns: Int32Array.from(columns.keys()), values };
  });
}

function noCurve(name: string, { measure, site }: MotionName): InputError {
  return new InputError(
    `The table has no hazard curve for "${name}", with points such as "rate:${measure}=0.1${site}" or "poe:${measure}=0.1${site}". ` +
      'Name the motion as the table names its outputs, such as "PGA:rp=475", with "@" and the site if it has several.',
  );
}

/** The motion called `name`. It need not be an output, so long as its curve is in the table. */
export function motionOf(
  table: AnyLeafTable,
  name: string,
  { investigationTime }: InvestigationTimeOptions,
): Motion {
  if (typeof name !== "string") throw new InputError('Name a motion, such as "PGA:rp=475".');
  const own = Object.hasOwn(table.outputs, name) ? table.outputs[name] : undefined;
  if (own && isSummed(table)) {
    const { formula, tree, label = name, unit } = table.outputs[name];
    if (formula.kind === "level")
      return { name, label, unit, levels: formula.levels, formula, tree, terms: table.terms };
  }
  const parsed = parseMotion(name);
  const { measure, by, value, site } = parsed;
  if (!by)
    throw new InputError(
      `"${name}" is not a motion at a return period or a probability, as "PGA:rp=475" and "PGA:poe=0.1" are.`,
    );
  checkNumber(`The ${by === "rp" ? "return period" : "probability"} of "${name}"`, value, {
    above: 0,
    ...(by === "poe" && { below: 1 }),
  });
  const rates = by === "rp" ? curvePoints(table, "rate", parsed) : [];
  const found = rates.length > 0 ? rates : curvePoints(table, "poe", parsed);
  if (found.length < 2) throw noCurve(name, parsed);
  const when = by === "rp" ? `at a return period of ${value} years` : `exceeded with probability ${value}`;
  const described = {
    name,
    label: own?.label ?? `${measure} ${when}${site && ` at ${site.slice(1)}`}`,
    unit: own?.unit ?? / \(([^()]+)\)$/.exec(table.outputs[found[0].name].point?.axis ?? "")?.[1],
    levels: found.map(({ x }) => x),
  };
  if (isSummed(table)) {
    const { formula, tree } = table.outputs[found[0].name];
    const time = formula.kind === "probability" ? formula.time : undefined;
    if (formula.kind === "level" || (by === "poe" && time === undefined)) throw noCurve(name, parsed);
    const columns = found.map((point) => table.outputs[point.name].formula.column);
    const isRun = columns.every((column, i) => column === formula.column + i);
    const [terms, column] = isRun ? [table.terms, formula.column] : [withColumns(table.terms, columns), 0];
    const rate = by === "rp" ? 1 / value : -Math.log1p(-value) / (time as number);
    return {
      ...described,
      terms,
      tree,
      formula: {
        kind: "level",
        column,
        levels: described.levels,
        rate,
        time,
        ...("useRates" in formula && { useRates: formula.useRates }),
      },
    };
  }
  const points = found.map((point) => point.name);
  if (by === "poe" || rates.length > 0)
    return { ...described, points, target: by === "rp" ? 1 / value : value };
  if (investigationTime === undefined)
    throw new InputError(
      `The curve of "${name}" holds probabilities. Give their years as \`investigationTime\`, such as 50.`,
    );
  const time = checkNumber("investigationTime", investigationTime, { above: 0 });
  return { ...described, points, target: probabilityOf(1 / value, time) };
}
