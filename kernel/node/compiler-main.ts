// The compiler's thread. The kernel stays responsive while TypeScript loads and checks.
import { parentPort } from "node:worker_threads";
import { preloadTypeScript } from "./code-cache.js";
import type { Compiler } from "../compiler/compiler.js";

const storeCodeCache = preloadTypeScript();
const compiler = new (await import("../compiler/compiler.js")).Compiler(process.cwd());

parentPort?.on("message", ({ method, args }: { method: keyof Compiler; args: unknown[] }) => {
  try {
    parentPort?.postMessage({ result: Reflect.apply(compiler[method], compiler, args) });
  } catch (error) {
    parentPort?.postMessage({ error });
  }
});
parentPort?.once("message", storeCodeCache);
