import { Worker } from "node:worker_threads";
import { compilerCaller, type CallCompiler } from "../compiler/calls.js";

/** TypeScript recurses once for each cell in a chain of cells that use one another. */
const STACK_MEGABYTES = 64;
/** Nearly all that the parser makes stays alive, so collecting often only slows the start. */
const YOUNG_HEAP_MEGABYTES = 96;

export function startCompiler(): CallCompiler {
  const worker = new Worker(new URL("./compiler-main.js", import.meta.url), {
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: YOUNG_HEAP_MEGABYTES },
  });
  const { call, receive } = compilerCaller((message) => worker.postMessage(message));
  worker.on("message", receive);
  return call;
}
