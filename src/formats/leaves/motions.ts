// The option "poes" for a table of rows: the ground motion at which each leaf's hazard curve has a probability.
import { checkNumber } from "../../core/checks.js";
import { InputError, listNames } from "../../core/errors.js";
import { motionOutput, parseHazardOutput } from "../../hazard/output-names.js";
import { logCrossing } from "../../stats/interpolate.js";
import { tableFromParts, type LeafTable, type LeafTableOutput } from "../../tree/leaf-table.js";

/** What OpenSHA's tables of hazard curves call theirs: they do not name the measure. */
export const UNNAMED_CURVE = "curve";

export const noCurves = (path: string): InputError =>
  new InputError(`${path} has no hazard curves to read a motion off. Leave out the option "poes" (--poe).`);

/** The note on motions that are left out since their curves end too soon, or the error if none is `left`. */
export function beyondTheCurves(path: string, names: readonly string[], left: number): string[] {
  if (names.length === 0) return [];
  const reason =
    "the hazard curves end above that probability. Ask for a larger one, or compute higher levels of shaking.";
  if (left === 0) throw new InputError(`${path} gives no ${listNames(names)}, as ${reason}`);
  return [`There is no ${listNames(names)}, as ${reason}`];
}

/** The table with the motions at `poes` before its own outputs. */
export function withMotions(path: string, table: LeafTable, poes: readonly number[]): LeafTable {
  for (const poe of poes) checkNumber("Each of poes", poe, { above: 0, below: 1 });
  const curves = new Map<string, { measure: string; site: string; points: [number, LeafTableOutput][] }>();
  for (const [name, output] of Object.entries(table.outputs)) {
    const parsed = parseHazardOutput(name);
    const x =
      parsed?.quantity === "poe" ? parsed.value : output.point?.curve === UNNAMED_CURVE && output.point.x;
    if (!x) continue;
    const { measure = "motion", suffix: site = "" } = parsed ?? {};
    const curve = curves.get(measure + site) ?? { measure, site, points: [] };
    curves
      .set(measure + site, curve)
      .get(measure + site)
      ?.points.push([x, output]);
  }
  if (curves.size === 0) throw noCurves(path);

  const motions: Record<string, LeafTableOutput> = {};
  const [beyond, below]: string[][] = [[], []];
  for (const { measure, site, points } of curves.values()) {
    const levels = points.sort(([a], [b]) => a - b).map(([x]) => x);
    const columns = points.map(([, { values }]) => values);
    const { weights } = points[0][1];
    for (const poe of poes) {
      const name = motionOutput(measure, "poe", poe, site);
      if (columns[columns.length - 1].some((last) => last > poe)) {
        beyond.push(name);
        continue;
      }
      if (columns[0].some((first) => first < poe)) below.push(name);
      const values = table.weights.map((_, row) =>
        logCrossing(
          levels,
          columns.map((column) => column[row]),
          poe,
        ),
      );
      motions[name] = { values, ...(weights && { weights }) };
    }
  }
  const notes = [...table.notes, ...beyondTheCurves(path, beyond, Object.keys(motions).length)];
  if (below.length > 0)
    notes.push(`For ${listNames(below)}, some curves start below the probability, and their motion is 0.`);
  return tableFromParts({ ...table, outputs: { ...motions, ...table.outputs, ...motions }, notes });
}
