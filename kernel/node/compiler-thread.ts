import { Worker } from "node:worker_threads";
import type { Compiler } from "../compiler/compiler.js";

/** Calls a method of the compiler. Calls are answered in order. */
export type CallCompiler = <M extends keyof Compiler>(
  method: M,
  ...args: Parameters<Compiler[M]>
) => Promise<ReturnType<Compiler[M]>>;

/** TypeScript recurses once for each cell in a chain of cells that use one another. */
const STACK_MEGABYTES = 64;
/** Nearly all that the parser makes stays alive, so collecting often only slows the start. */
const YOUNG_HEAP_MEGABYTES = 96;

export function startCompiler(): CallCompiler {
  const worker = new Worker(new URL("./compiler-main.js", import.meta.url), {
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
  });
  const waiting: { resolve(result: never): void; reject(error: unknown): void }[] = [];
  worker.on("message", (answer: { result: never } | { error: unknown }) => {
    const caller = waiting.shift();
    if ("error" in answer) caller?.reject(answer.error);
    else caller?.resolve(answer.result);
  });
  return (method, ...args) =>
    new Promise((resolve, reject) => {
      waiting.push({ resolve, reject });
      worker.postMessage({ method, args });
    });
}
