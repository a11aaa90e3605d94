// The notes that say which role each column was given.
import { listNames } from "../../../core/errors.js";
import type { Column } from "../columns.js";
import { isDoubtful, type Roles } from "./roles.js";

const MOST_REASONS = 12;

const namesOf = (columns: readonly Column[]): string => listNames(columns.map(({ name }) => name));

/** Nothing is said of a table of levels, "weight" and outputs. `given` has the options that were set. */
export function roleNotes(
  { levels, keys, column, products, ofLevels, outputs, ignored, isPlain }: Roles,
  given: { readonly tree?: object; readonly outputs?: readonly string[] },
): string[] {
  const notes: string[] = [];
  if (!isPlain) {
    const weights = column
      ? `, the weights "${column.name}"`
      : products
        ? `, the weights the product of ${namesOf(ofLevels)}`
        : "";
    const results = given.outputs || outputs.length === 0 ? "" : `, and the outputs ${namesOf(outputs)}`;
    notes.push(`The levels were taken to be ${namesOf(levels)}${weights}${results}.`);
  }
  if (!column && !products && !given.tree && !isPlain)
    notes.push(
      'There is no column of weights, so every row has the same weight. The option "tree" gives a tree\'s weights.',
    );
  if (keys.length > 0)
    notes.push(`The table is in long format: each value of ${namesOf(keys)} makes an output of its own.`);
  const reasons = [...ignored]
    .filter(
      ([each]) =>
        !(products && ofLevels.includes(each)) && (each.name !== "" || each.level?.branches.length !== 0),
    )
    .map(
      ([{ name, position }, reason]) =>
        `${name ? JSON.stringify(name) : `column ${position + 1}`}, which ${reason}`,
    );
  if (reasons.length > MOST_REASONS)
    reasons.splice(MOST_REASONS, Infinity, `${reasons.length - MOST_REASONS} more`);
  if (reasons.length > 0) notes.push(`Ignored: ${reasons.join("; ")}.`);
  const doubtful = given.outputs ? [] : outputs.filter(isDoubtful);
  if (doubtful.length > 0 && doubtful.length < outputs.length) {
    notes.push(
      `The outputs include ${namesOf(doubtful)}, which may only record the runs. Choose the outputs with the option "output".`,
    );
  }
  return notes;
}
