import { bundleFor } from "../display/bundle.js";
import type { CompiledCell } from "../compiler/compiler.js";
import { importForCell, meta, pickExports } from "../node/imports.js";
import type { Outcome } from "./messages.js";
import { runningJob } from "../node/ownership.js";
import { scriptName } from "./stack-traces.js";
import { noteCell } from "./usage.js";
import { defineVariable, evaluateInNotebook } from "./variables.js";

/** Runs a cell, and takes each name from `unreached` as the cell defines it. */
export async function runCell(cell: CompiledCell, unreached: Set<string>): Promise<Outcome> {
  const declared: Record<string, unknown> = {};
  noteCell(declared);
  const define = (values: Record<string, unknown>): void => {
    for (const [name, value] of Object.entries(values)) {
      defineVariable(name, value);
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
      define(pickExports((await services.guard(importForCell(specifier))) as Record<string, unknown>, names));
      for (const name of Object.keys(names)) unreached.delete(name);
    },
  };
  const script = `(async ($cell) => {\n${cell.body}\n})\n//# sourceURL=${scriptName(cell)}`;
  const run = evaluateInNotebook(script, cell.names) as (given: typeof services) => Promise<unknown>;
  const value = await run(services);
  return value === undefined ? {} : { result: await bundleFor(value) };
}
