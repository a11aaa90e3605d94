export { inspect, stripVTControlCharacters } from "node-inspect-extracted";
import { isSameData } from "../../src/core/same-data.js";

export const isDeepStrictEqual = (a: unknown, b: unknown): boolean =>
  Object(a).constructor === Object(b).constructor && isSameData(a, b);

export const isError = (value: unknown): value is Error => value instanceof Error;

export const isModule = (value: unknown): boolean => Object(value)[Symbol.toStringTag] === "Module";
