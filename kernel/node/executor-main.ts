// The process that runs cells. Whatever they do to it, the kernel lives and can start another.
import { setImmediate as nextTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { setHost } from "../../src/core/host.js";
import { plainFailure } from "../protocol/messages.js";
import { runCell } from "../executor/cell.js";
import { receiveComm } from "../executor/comms.js";
import { installGlobals } from "../executor/globals.js";
import { abortWork, host } from "../executor/host.js";
import { inputLine } from "./input.js";
import { emit, Interrupted, Job } from "../executor/job.js";
import { INTERRUPTED, type Outcome, type Task } from "../executor/messages.js";
import { currentJob, forgetRunningJob, ownerOf, runAs, setLatestJob, trackOwnership } from "./ownership.js";
import { failureOf, mapStackTraces } from "../executor/stack-traces.js";
import { captureStreams } from "./streams.js";
import { offerUsage } from "../executor/usage.js";
import type { Order } from "./watchdog.js";

let active: { readonly job: Job; readonly unreached: Set<string> } | undefined;

function finish(job: Job, outcome: Outcome): void {
  if (active?.job !== job) return;
  emit({
    kind: "done",
    job: job.id,
    outcome: { ...outcome, unreached: outcome.failure && [...active.unreached] },
  });
  job.allowsInput = false;
  active = undefined;
}

async function perform(job: Job, task: Task): Promise<void> {
  const unreached = new Set("cell" in task ? task.cell.names : []);
  active = { job, unreached };
  if ("cell" in task && !task.isSilent) setLatestJob(job);
  const work = "cell" in task ? runCell(task.cell, unreached) : receiveComm(task.comm).then(() => ({}));
  const outcome = await work.catch((error: unknown) => ({ failure: failureOf(error) }));
  // Node reports unhandled rejections between turns, and they belong before the cell's end.
  await nextTurn();
  await job.flush();
  if (!job.isInterrupted) finish(job, outcome);
}

function reportStray(heading: string, error: unknown, job: Job): void {
  if (error instanceof Interrupted || (error as Error | undefined)?.cause instanceof Interrupted) return;
  job.print("stderr", `${heading} ${failureOf(error).traceback.join("\n")}\n`);
}

function obey(order: Order): void {
  if (order.kind === "run") {
    const job = new Job(order.job, "cell" in order.task && order.task.allowsInput);
    void runAs(job, () => perform(job, order.task));
  } else if (order.kind === "stop") {
    forgetRunningJob();
    active?.job.interrupt();
    abortWork();
    void nextTurn().then(() => watchdog.postMessage(order.round));
  } else {
    const outcome = { failure: plainFailure(INTERRUPTED.ename, INTERRUPTED.evalue) };
    if (active) finish(active.job, outcome);
    // Force may have hit the very order to start the job. The kernel ignores a second end.
    else emit({ kind: "done", job: order.job, outcome });
  }
}

const watchdog = new Worker(new URL("watchdog.js", import.meta.url), {
  workerData: inputLine,
  transferList: [inputLine.port],
  execArgv: [],
});
watchdog.on("message", obey);

mapStackTraces();
captureStreams();
setHost(host);
installGlobals();
offerUsage();
trackOwnership((error, job) => reportStray("Uncaught", error, job));
process.on("uncaughtException", (error) => reportStray("Uncaught", error, currentJob()));
process.on("unhandledRejection", (error, promise) =>
  reportStray("Unhandled rejection:", error, ownerOf(promise) ?? currentJob()),
);
// The watchdog's signal is meant for the programs that cells start.
process.on("SIGINT", () => undefined);
