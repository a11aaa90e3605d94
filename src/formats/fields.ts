// The fields of a file that a reader does not use: it names them, and refuses one that is nearly a field it knows.
import { InputError, listNames } from "../core/errors.js";
import { editDistance } from "../core/nearest-name.js";

const lettersOf = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, "");

/** Whether `name` is `known` in other case or punctuation, with a unit, in the plural, or with a slip of the hand. */
export function isNearMiss(name: string, known: string): boolean {
  const [a, b] = [name.replace(/\s*[([].*[)\]]$/, ""), known].map(lettersOf);
  if (a === b || a === `${b}s` || `${a}s` === b) return a !== "";
  // "vs20" and "grade6" are other quantities, and so are short words one letter apart, such as "date" and "rate".
  if (b.length < 4 || Math.abs(a.length - b.length) > 2 || a.replace(/\d/g, "") === b.replace(/\d/g, ""))
    return false;
  const isSwap = [...a].sort().join() === [...b].sort().join();
  if (b.length === 4 && a.length === 4 && !isSwap && !/\d/.test(b)) return false;
  return a[0] === b[0] && editDistance(a, b) <= (b.length >= 9 ? 2 : 1);
}

/** Refuses the first of `unused` that is nearly one of the `lacking` names. `noun` is "column" or "field". */
export function checkNoNearMiss(noun: string, unused: readonly string[], lacking: readonly string[]): void {
  for (const name of unused) {
    const meant = lacking.find((known) => isNearMiss(name, known));
    if (meant === undefined) continue;
    const unit = /[)\]]$/.test(name) ? ", with its numbers in the unit that the manual gives" : "";
    throw new InputError(
      `The ${noun} "${name}" is not known, but "${meant}" is. Rename it to that${unit}; or, if it is something else, to a name less alike.`,
    );
  }
}

/** Gathers the unknown fields of the objects in one JSON document. */
export class UnknownFields {
  readonly #names = new Set<string>();

  /** `passed` are fields of the format that say nothing that the reader needs. */
  check(object: object, known: readonly string[], passed: readonly string[] = []): void {
    const unused = Object.keys(object).filter((name) => !known.includes(name) && !passed.includes(name));
    checkNoNearMiss(
      "field",
      unused,
      known.filter((name) => !(name in object)),
    );
    for (const name of unused) this.#names.add(name);
  }

  get notes(): string[] {
    const names = [...this.#names];
    if (names.length === 0) return [];
    return [
      names.length > 1
        ? `The fields ${listNames(names)} were ignored.`
        : `The field ${listNames(names)} was ignored.`,
    ];
  }
}
