import { InputError } from "./errors.js";
import { suggestion } from "./nearest-name.js";

export interface Bounds {
  readonly above?: number;
  readonly atLeast?: number;
  readonly below?: number;
  readonly atMost?: number;
  readonly whole?: boolean;
}

/** Whether `value` is a finite number within `bounds`. */
export function isWithin(value: unknown, { above, atLeast, below, atMost, whole }: Bounds): boolean {
  return (
    typeof value === "number" &&
    (whole ? Number.isSafeInteger(value) : Number.isFinite(value)) &&
    value > (above ?? -Infinity) &&
    value >= (atLeast ?? -Infinity) &&
    value < (below ?? Infinity) &&
    value <= (atMost ?? Infinity)
  );
}

/** `value` if it is a finite number within `bounds`; otherwise an error that says what `name` must be. */
export function checkNumber(name: string, value: unknown, bounds: Bounds = {}): number {
  if (isWithin(value, bounds)) return value as number;
  const { above, atLeast, below, atMost, whole = false } = bounds;
  const limits = Object.entries({ above, "at least": atLeast, below, "at most": atMost })
    .filter(([, limit]) => limit !== undefined)
    .map(([words, limit]) => ` ${words} ${limit}`)
    .join(" and");
  const given = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new InputError(`${name} must be a ${whole ? "whole" : "finite"} number${limits}, but is ${given}.`);
}

/** Refuses anything but an object whose fields are among `known`. `what` starts a sentence, such as a function's name. */
export function checkOptions(what: string, options: unknown, known: readonly string[]): void {
  const list = (): string => known.map((name) => `"${name}"`).join(", ");
  if (typeof options !== "object" || options === null || Array.isArray(options))
    throw new InputError(`${what} takes an object of options, from ${list()}.`);
  for (const key in options) {
    if (!known.includes(key))
      throw new InputError(
        `${what} has no option ${JSON.stringify(key)}. Choose from ${list()}.${suggestion(key, known)}`,
      );
  }
}

/** The option `name`, which may also be given under its deprecated name `alias`, but not under both. */
export function aliasedOption<T extends object, Name extends keyof T & string>(
  options: T,
  name: Name,
  alias: keyof T & string,
): T[Name] {
  if (options[alias] === undefined) return options[name];
  if (options[name] === undefined) return options[alias] as T[Name];
  throw new InputError(`"${alias}" is a deprecated name for "${name}". Give only "${name}".`);
}
