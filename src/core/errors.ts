import { suggestion } from "./nearest-name.js";

const BRAND = Symbol.for("quaketree.InputError");

/** A fault in what the user gave us. The message names the place and the cure. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  /** A notebook or a model may have a copy of the library beside the command's, and an error of either counts. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== InputError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === "object" && value !== null && BRAND in value;
  }
}
Object.defineProperty(InputError.prototype, BRAND, { value: true });

const MOST_NAMES_LISTED = 12;

/** `"a", "b" and "c"`, shortened when there are many. */
export function listNames(names: readonly string[]): string {
  const quoted = names.slice(0, MOST_NAMES_LISTED).map((name) => JSON.stringify(name));
  if (names.length > quoted.length) quoted.push(`${names.length - quoted.length} more`);
  if (quoted.length < 2) return quoted[0] ?? "none";
  return `${quoted.slice(0, -1).join(", ")} and ${quoted[quoted.length - 1]}`;
}

/** The error for a name that is not among `known`. `what` is a noun, such as "output". */
export function unknownName(what: string, name: unknown, known: readonly string[]): InputError {
  return new InputError(
    `There is no ${what} ${JSON.stringify(name)}. Choose from ${listNames(known)}.${suggestion(name, known)}`,
  );
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
