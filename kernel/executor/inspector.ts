// What Lab's variable inspector lists.
import { reportsOf } from "../../src/core/display.js";
import { formatCount } from "../../src/core/text.js";
import { inspect } from "../node/values.js";
import { VARIABLES_TARGET, type Variable } from "../protocol/variables.js";
import { registerCommTarget } from "./comms.js";
import { evaluateInNotebook } from "./variables.js";

const MOST_CHARACTERS = 160;
const BRIEF = {
  depth: 0,
  breakLength: Infinity,
  compact: true,
  maxArrayLength: 6,
  maxStringLength: MOST_CHARACTERS,
};

const names = new Set<string>();

/** An import is no variable of the user's, and may replace one. */
export const noteVariable = (name: string, isImported: boolean): unknown =>
  isImported ? names.delete(name) : names.add(name);

function kindOf(value: unknown): string {
  if (typeof value !== "object" || value === null) return value === null ? "null" : typeof value;
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const size = isList
    ? (value as unknown[]).length
    : value instanceof Map || value instanceof Set
      ? value.size
      : undefined;
  const kind = value.constructor?.name || "Object";
  return size === undefined ? kind : `${kind} of ${formatCount(size)}`;
}

function describe(name: string): Variable {
  try {
    const value = evaluateInNotebook(name, []);
    const title = typeof value === "object" && value !== null ? reportsOf(value)?.[0]?.title : undefined;
    const text = title ?? inspect(value, BRIEF);
    return {
      name,
      kind: kindOf(value),
      value: text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text,
    };
  } catch {
    // A getter or a proxy of the user's may throw.
    return { name, kind: "unknown", value: "" };
  }
}

export function offerVariables(): void {
  registerCommTarget(VARIABLES_TARGET, (comm) => comm.send({ variables: [...names].map(describe) }));
}
