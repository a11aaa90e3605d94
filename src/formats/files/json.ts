import { checkNumber, type Bounds } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { decodeText } from "./decode.js";
import { damaged, type Input } from "./read-input.js";

export type JsonObject = Readonly<Record<string, unknown>>;

/**
 * A string, or what people and Python write that JSON lacks: NaN and Infinity, which become text and so are refused
 * where a number is needed; and comments, Markdown's fences and a comma after the last item, which go.
 */
const LIBERTIES = /(")(?:[^"\\\n]|\\.){0,10000}"|(-?Infinity|NaN)|(?:\/\/|```).*|,(?=\s{0,200}[\]}])/g;

/** A JSON document; or JSON Lines, as the list of their objects. */
export function parseJson(input: Input): unknown {
  const text = decodeText(input);
  try {
    return parseJsonText(input.source, text);
  } catch (error) {
    const quoted = text.replace(LIBERTIES, (match, quote, word) => (quote ? match : word ? `"${word}"` : ""));
    const lines = quoted.split(/\r\n?|\n/);
    const isLines =
      lines.every((line) => /^\s*(\{.*|$)/.test(line)) && lines.filter((line) => line.trim()).length > 1;
    if (isLines)
      return lines.flatMap((line, i) =>
        line.trim() ? [parseJsonText(`${input.source}, line ${i + 1},`, line)] : [],
      );
    if (quoted === text) throw error;
    return parseJsonText(input.source, quoted);
  }
}

export function parseJsonText(source: string, text: string): unknown {
  checkLimit(source, "levels of nesting", nestingOf(text), LIMITS.nesting);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw damaged(source, "JSON", error);
  }
}

function nestingOf(text: string): number {
  let deepest = 0;
  for (let i = 0, depth = 0, isInString = false; i < text.length; i++) {
    const character = text[i];
    if (character === '"') isInString = !isInString;
    else if (isInString) i += character === "\\" ? 1 : 0;
    else if (character === "[" || character === "{") deepest = Math.max(deepest, ++depth);
    else if (character === "]" || character === "}") depth--;
  }
  return deepest;
}

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function wrongType(name: string, wanted: string, value: unknown): InputError {
  const given = value === undefined ? "missing" : JSON.stringify(value).slice(0, 40);
  return new InputError(`${name} must be ${wanted}, but is ${given}.`);
}

export function asObject(name: string, value: unknown): JsonObject {
  if (!isObject(value)) throw wrongType(name, "an object", value);
  return value;
}

export function asArray(name: string, value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) throw wrongType(name, "a list", value);
  return value;
}

export function asText(name: string, value: unknown): string {
  if (typeof value !== "string") throw wrongType(name, "text", value);
  return value;
}

export function asNumber(name: string, value: unknown, bounds?: Bounds): number {
  if (typeof value !== "number") throw wrongType(name, "a number", value);
  return checkNumber(name, value, bounds);
}

/** Reads `value` with `read`, unless it is missing or null. */
export function optional<T>(
  read: (name: string, value: unknown) => T,
  name: string,
  value: unknown,
): T | undefined {
  return value === undefined || value === null ? undefined : read(name, value);
}

/** Refuses a file of ours that a later release wrote. */
export function checkVersion(document: JsonObject, known: number): void {
  const version = asNumber('"version"', document.version, { atLeast: 1, whole: true });
  if (version > known) {
    throw new InputError(
      `This is version ${version} of the format, and we read up to ${known}. Update quaketree.`,
    );
  }
}
