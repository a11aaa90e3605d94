// The compiler's thread. The kernel stays responsive while TypeScript loads and checks.
import { parentPort } from "node:worker_threads";
import { answerCall, type CompilerCall } from "../compiler/calls.js";
import { preloadTypeScript } from "./code-cache.js";

const storeCodeCache = preloadTypeScript();
const compiler = new (await import("../compiler/compiler.js")).Compiler(process.cwd());

parentPort?.on("message", (call: CompilerCall) => parentPort?.postMessage(answerCall(compiler, call)));
parentPort?.once("message", storeCodeCache);
