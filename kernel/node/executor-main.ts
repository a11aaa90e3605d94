// The process that runs cells. Whatever they do to it, the kernel lives and can start another.
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { endStoppedTask, prepareForCells, reportStray, startTask, stopTask } from "../executor/tasks.js";
import { inputLine } from "./input.js";
import { currentJob, forgetRunningJob, ownerOf } from "./ownership.js";
import type { Order } from "./watchdog.js";

function obey(order: Order): void {
  if (order.kind === "run") void startTask(order.job, order.task);
  else if (order.kind === "stopped") endStoppedTask(order.job);
  else {
    forgetRunningJob();
    stopTask();
    void nextTurn().then(() => watchdog.postMessage(order.round));
  }
}

const watchdog = new Worker(new URL("watchdog.js", import.meta.url), {
  workerData: inputLine,
  transferList: [inputLine.port],
  execArgv: [],
});
watchdog.on("message", obey);

prepareForCells();
process.on("uncaughtException", (error) => reportStray("Uncaught", error, currentJob()));
process.on("unhandledRejection", (error, promise) =>
  reportStray("Unhandled rejection:", error, ownerOf(promise) ?? currentJob()),
);
// The watchdog's signal is meant for the programs that cells start.
process.on("SIGINT", () => undefined);
