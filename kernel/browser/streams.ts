import { partOf } from "../../src/platform/browser/node-modules.js";
import { ownProcess } from "../../src/platform/browser/system.js";
import { provide } from "../../src/platform/browser/workers.js";
import { defineVariable, evaluateInNotebook } from "../executor/variables.js";
import { replaceConsole, type Print } from "./console.js";
import { currentJob } from "./ownership.js";

/** Sends what cells and their threads print to the cell that is running. */
export function captureStreams(): void {
  const print: Print = (stream, text) => currentJob().print(stream, text);
  replaceConsole(print);
  provide("print", print);
  const stream = (name: "stdout" | "stderr"): object => ({
    write: (text: unknown) => (print(name, String(text)), true),
  });
  // Only cells see it: libraries would take it for a sign of Node.
  evaluateInNotebook("", ["process"]);
  const { env, cwd } = ownProcess;
  defineVariable(
    "process",
    partOf("process", { env, cwd, stdout: stream("stdout"), stderr: stream("stderr") }),
  );
}
