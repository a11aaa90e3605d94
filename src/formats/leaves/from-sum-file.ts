import { checkNumber } from "../../core/checks.js";
import { describeMotion, motionOutput, parseHazardOutput, spectrumPoint } from "../../hazard/output-names.js";
import { offCurveNotes } from "../../hazard/outputs.js";
import { sum } from "../../stats/sum.js";
import { summedTable, type SummedTable } from "../../tree/sum/summed-table.js";
import { termColumn, type OutputDefinition } from "../../tree/sum/terms.js";
import { beyondTheCurves, noCurves } from "./motions.js";
import { checkDescribesItself, selectOutputs } from "./select-outputs.js";
import { readSumFile, type SumFile } from "./sum-file.js";

interface StoredCurve {
  readonly measure: string;
  readonly site: string;
  readonly first: OutputDefinition;
  readonly time: number;
  readonly levels: number[];
}

/** The curves of probabilities of exceedance whose levels rise through consecutive columns. */
function hazardCurves({ names, outputAt }: SumFile): StoredCurve[] {
  const curves = new Map<string, StoredCurve | undefined>();
  names.forEach((name, index) => {
    const parsed = name.startsWith("poe:") ? parseHazardOutput(name) : undefined;
    const output = parsed && outputAt(index);
    if (!parsed || output?.formula.kind !== "probability") return;
    const { measure, value: x, suffix: site } = parsed;
    const { column, time } = output.formula;
    const key = measure + site;
    if (!curves.has(key)) curves.set(key, { measure, site, first: output, time, levels: [] });
    const curve = curves.get(key);
    if (
      curve &&
      column === curve.first.formula.column + curve.levels.length &&
      x > (curve.levels.at(-1) ?? 0)
    )
      curve.levels.push(x);
    else curves.set(key, undefined);
  });
  return [...curves.values()].filter((curve) => curve !== undefined);
}

/** The motion on each curve at each probability, by its output's name. */
function motionsAt(path: string, file: SumFile, poes: readonly number[]): Map<string, OutputDefinition> {
  for (const poe of poes) checkNumber("Each of poes", poe, { above: 0, below: 1 });
  const curves = poes.length > 0 ? hazardCurves(file) : [];
  if (poes.length > 0 && curves.length === 0) throw noCurves(path);
  const motions = new Map<string, OutputDefinition>();
  for (const { measure, site, first, time, levels } of curves) {
    for (const poe of poes) {
      motions.set(motionOutput(measure, "poe", poe, site), {
        formula: {
          kind: "level",
          column: first.formula.column,
          levels,
          rate: -Math.log1p(-poe) / time,
          time,
          ...("useRates" in first.formula && { useRates: first.formula.useRates }),
        },
        ...describeMotion(measure, "poe", poe, site, time),
        ...spectrumPoint(measure, "poe", poe, site, time),
        ...(first.tree && { tree: first.tree }),
        ...(first.place && { place: first.place }),
      });
    }
  }
  return motions;
}

/** The table in a .sum file, with the motions at `poes` before its own outputs. */
export async function openSummed(
  path: string,
  options: { readonly poes?: readonly number[] },
): Promise<SumFile> {
  checkDescribesItself(path, "a summed table", options);
  const file = await readSumFile(path);
  const motions = motionsAt(path, file, options.poes ?? []);
  if (motions.size === 0) return file;
  // Where even the least of the leaves' curves ends above the probability, the motion would be the last level.
  const beyond = [...motions].filter(([, { formula }]) => {
    if (formula.kind !== "level") return false;
    const lasts = file.terms.map((term) => termColumn(term, formula.column + formula.levels.length - 1));
    return sum(lasts.map((rates) => rates?.reduce((a, b) => Math.min(a, b)) ?? 0)) > formula.rate;
  });
  for (const [name] of beyond) motions.delete(name);
  const notes = [
    ...(file.notes ?? []),
    ...beyondTheCurves(
      path,
      beyond.map(([name]) => name),
      motions.size,
    ),
    ...offCurveNotes(file, Object.fromEntries(motions)),
  ];
  const added = [...motions.values()];
  const others = [...file.names.keys()].filter((index) => !motions.has(file.names[index]));
  return {
    ...file,
    notes: [...new Set(notes)],
    names: [...motions.keys(), ...others.map((index) => file.names[index])],
    outputAt: (index) => added[index] ?? file.outputAt(others[index - added.length]),
  };
}

/** A file's table with the named outputs, in that order, or with all. */
export function tableOfFile(file: SumFile, names: readonly string[] = file.names): SummedTable {
  const outputs: Record<string, OutputDefinition | undefined> = Object.create(null);
  if (names !== file.names) for (const name of names) outputs[name] = undefined;
  file.names.forEach((name, index) => {
    if (names === file.names || name in outputs) outputs[name] = file.outputAt(index);
  });
  return summedTable({ ...file, outputs: outputs as Record<string, OutputDefinition> });
}

/** The table in a .sum file, with the outputs that `options` add and pick. */
export async function summedLeaves(
  path: string,
  options: { readonly outputs?: readonly string[]; readonly poes?: readonly number[] },
): Promise<SummedTable> {
  const file = await openSummed(path, options);
  return tableOfFile(file, options.outputs && selectOutputs(file.names, options.outputs));
}
