import type { CompiledCell } from "../compiler/compiler.js";
import { bundleFor } from "../display/bundle.js";
import { importForCell, meta } from "../node/imports.js";
import { runningJob } from "../node/ownership.js";
import { noteVariable } from "./inspector.js";
import type { Outcome } from "./messages.js";
import { scriptName } from "./stack-traces.js";
import { noteCell } from "./usage.js";
import { defineVariable, evaluateInNotebook } from "./variables.js";

type Module = Record<string, unknown>;

/** The values of `names` (local name: export). A name that the module lacks is a type, and is left out. */
function pickExports(module: Module, names: Readonly<Record<string, string>>): Module {
  // Node finds only some of the names that a CommonJS module exports.
  const sources = [{ "*": module }, module, Object(module.default) as Module];
  return Object.fromEntries(
    Object.entries(names).flatMap(([local, name]) => {
      const source = sources.find((candidate) => name in candidate) as Module | undefined;
      return source ? [[local, source[name]]] : [];
    }),
  );
}

/** Runs a cell, and takes each name from `unreached` as the cell defines it. */
export async function runCell(cell: CompiledCell, unreached: Set<string>): Promise<Outcome> {
  const declared: Record<string, unknown> = {};
  noteCell(declared);
  const define = (values: Record<string, unknown>, areImported = false): void => {
    for (const [name, value] of Object.entries(values)) {
      defineVariable(name, value);
      noteVariable(name, areImported);
      declared[name] = value;
      unreached.delete(name);
    }
  };
  // What compiler/transform.ts makes a cell call.
  const services = {
    define,
    meta,
    import: importForCell,
    guard: (value: unknown) => runningJob()?.guard(value) ?? value,
    async bind(specifier: string, names: Record<string, string>): Promise<void> {
      define(pickExports((await services.guard(importForCell(specifier))) as Module, names), true);
      for (const name of Object.keys(names)) unreached.delete(name);
    },
  };
  const script = `(async ($cell) => {\n${cell.body}\n})\n//# sourceURL=${scriptName(cell)}`;
  const run = evaluateInNotebook(script, cell.names) as (given: typeof services) => Promise<unknown>;
  const value = await run(services);
  return value === undefined ? {} : { result: await bundleFor(value) };
}
