// Describing and comparing values.
import { types } from "node:util";

export { inspect, isDeepStrictEqual, stripVTControlCharacters } from "node:util";

export const isError = (value: unknown): value is Error =>
  types.isNativeError(value) || value instanceof Error;

export const isModule = (value: unknown): boolean => types.isModuleNamespaceObject(value);
