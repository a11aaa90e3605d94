// Runs one task at a time: a cell, or a comm's handler.
import { setHost } from "../../src/core/host.js";
import { nextTurn } from "../../src/platform/node/system.js";
import { emit } from "../node/events.js";
import { runAs, setLatestJob, trackOwnership } from "../node/ownership.js";
import { captureStreams } from "../node/streams.js";
import { plainFailure } from "../protocol/messages.js";
import { runCell } from "./cell.js";
import { receiveComm } from "./comms.js";
import { installGlobals } from "./globals.js";
import { abortWork, host } from "./host.js";
import { offerVariables } from "./inspector.js";
import { Interrupted, Job } from "./job.js";
import { INTERRUPTED, type Outcome, type Task } from "./messages.js";
import { failureOf, mapStackTraces } from "./stack-traces.js";
import { offerUsage } from "./usage.js";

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
  // Unhandled rejections are reported between turns, and they belong before the cell's end.
  await nextTurn();
  await job.flush();
  if (!job.isInterrupted) finish(job, outcome);
}

export function reportStray(heading: string, error: unknown, job: Job): void {
  if (error instanceof Interrupted || (error as Error | undefined)?.cause instanceof Interrupted) return;
  job.print("stderr", `${heading} ${failureOf(error).traceback.join("\n")}\n`);
}

export function startTask(id: number, task: Task): Promise<void> {
  const job = new Job(id, "cell" in task && task.allowsInput);
  return runAs(job, () => perform(job, task));
}

export function stopTask(): void {
  active?.job.interrupt();
  abortWork();
}

/** Reports the end of the task `id`, once it has had a turn in which to stop. */
export function endStoppedTask(id: number): void {
  const outcome = { failure: plainFailure(INTERRUPTED.ename, INTERRUPTED.evalue) };
  if (active) finish(active.job, outcome);
  // Force may have hit the very order to start the job. The kernel ignores a second end.
  else emit({ kind: "done", job: id, outcome });
}

export function prepareForCells(): void {
  mapStackTraces();
  captureStreams();
  setHost(host);
  installGlobals();
  offerUsage();
  offerVariables();
  trackOwnership((error, job) => reportStray("Uncaught", error, job));
}
