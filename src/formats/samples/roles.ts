// Which columns of a plain sample are inputs, and which outputs.
import { InputError, listNames } from "../../core/errors.js";
import { isDetermined } from "../../sensitivity/given/determined.js";
import type { SampleColumn } from "../../sensitivity/given/sample.js";
import type { Column } from "../leaves/columns.js";
import { isCounter } from "../leaves/roles/groups.js";
import { isIdName, isRemarkName, isRunRecordName, wordsOf } from "../leaves/roles/names.js";
import { isContinuous } from "../leaves/roles/plain-sample.js";

export interface SampleRoles {
  readonly inputs: readonly Column[];
  readonly outputs: readonly Column[];
}

/** The roles that the user gave, and the column of weights. */
export interface NamedRoles extends Partial<SampleRoles> {
  readonly weight?: Column;
}

const isOutputName = ({ name }: Column): boolean =>
  /^(y|out|outputs?|results?|response|target|qoi|eal|aal|(\S+ )*loss(es)?)( \d+)?$/.test(wordsOf(name));

/** Ids, run times and remarks. "x", "n" and "time" are common names of inputs too, so their cells must agree. */
function isBookkeeping(column: Column, size: number): boolean {
  if (isCounter(column)) return true;
  if (!column.numbers) return isRemarkName(column) || (column.level?.branches.length ?? 0) > size / 2;
  if (isIdName(column)) return wordsOf(column.name).length > 1 && column.numbers.every(Number.isInteger);
  return isRunRecordName(column) && wordsOf(column.name) !== "time";
}

/** Gaps are filled, as this only asks what a column is. */
const cellsOf = ({ numbers, level }: Column): SampleColumn =>
  numbers?.map((value, _, all) => (Number.isNaN(value) ? (all.find(Number.isFinite) ?? 0) : value)) ??
  Array.from(level?.choices ?? [], String);

/** Without a word from the user: the columns after the weights, those named as outputs are, or the last numbers. */
function likelyOutputs(free: readonly Column[], weight: Column | undefined): Column[] {
  const numeric = free.filter(({ numbers }) => numbers);
  const after = weight && free[0]?.position < weight.position ? weight.position : Infinity;
  // In "x, y, z, value", y is a coordinate.
  const hasZ = free.some(({ name }) => /^z$/i.test(name));
  const choices = [
    numeric.filter(({ position }) => position > after),
    numeric.filter((column) => isOutputName(column) && !(hasZ && /^y$/i.test(column.name))),
  ];
  return choices.find(({ length }) => length > 0) ?? numeric.slice(-1);
}

export function sampleRoles(source: string, columns: readonly Column[], named: NamedRoles): SampleRoles {
  const { weight } = named;
  const size = (columns[0].numbers ?? columns[0].level?.choices)?.length ?? 0;
  const taken = [...(named.inputs ?? []), ...(named.outputs ?? []), ...(weight ? [weight] : [])];
  const twice = taken.find((column, i) => taken.indexOf(column) !== i);
  if (twice) throw new InputError(`${source}: "${twice.name}" is named twice. Give each column one role.`);
  const free = columns.filter((column) => !taken.includes(column) && !isBookkeeping(column, size));
  const outputs = [
    ...(named.outputs ??
      (named.inputs ? free.filter(({ numbers }) => numbers) : likelyOutputs(free, weight))),
  ];
  let inputs = named.inputs ?? free.filter((column) => !outputs.includes(column));
  if (!named.inputs && outputs.length > 0) {
    const isParted = weight && outputs[0].position > weight.position && inputs[0]?.position < weight.position;
    if (isParted) inputs = inputs.filter(({ position }) => position < weight.position);
    // A second output, taken for an input, would claim the first one's variance. It stands at the outputs' end.
    const end = outputs[0].position < inputs[0]?.position ? 0 : -1;
    for (let last = inputs.at(end); last && !isParted && isContinuous(last); last = inputs.at(end)) {
      const others = inputs.toSpliced(end, 1);
      if (others.length < 2 || !isDetermined(cellsOf(last) as Float64Array, others.map(cellsOf))) break;
      if (!named.outputs) outputs.push(last);
      inputs = others;
    }
  }
  if (inputs.length > 0 && outputs.length > 0)
    return { inputs, outputs: outputs.sort((a, b) => a.position - b.position) };
  throw new InputError(
    `${source} has no column to serve as an ${inputs.length > 0 ? "output" : "input"}. Its columns are ` +
      `${listNames(columns.map(({ name }) => name))}. Name them with the options "inputs" and "outputs" (--input, --output).`,
  );
}
