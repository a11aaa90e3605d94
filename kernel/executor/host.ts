import type { Host } from "../../src/core/host.js";
import { bundleFor } from "../display/bundle.js";
import { progressBundle } from "../display/progress.js";
import { npmInstall } from "../node/npm.js";
import { runningJob } from "../node/ownership.js";
import { newId } from "../protocol/messages.js";
import { openComm, registerCommTarget } from "./comms.js";
import { shower } from "./display.js";
import { Interrupted } from "./job.js";

const bars = new Map<number, ReturnType<typeof shower>>();
let interruption = new AbortController();

/** Stops all the work that holds the present signal. Later work gets a new one. */
export function abortWork(): void {
  const aborted = interruption;
  interruption = new AbortController();
  aborted.abort(new Interrupted());
}

/** What the kernel offers to the library, and to cells as `jupyter`. */
export const host = {
  /** Aborted by the next interrupt. */
  get signal(): AbortSignal {
    return runningJob()?.isInterrupted ? AbortSignal.abort(new Interrupted()) : interruption.signal;
  },
  /** Draws a progress bar, in place of the last one with the same `id`. */
  progress(report) {
    const show = bars.get(report.id) ?? shower(newId());
    if (report.finished) bars.delete(report.id);
    else bars.set(report.id, show);
    show(progressBundle(report));
  },
  /** How a value would show as a cell's result. */
  bundle: bundleFor,
  /** Answers front ends that open a comm to `target`. */
  registerCommTarget,
  /** Opens a comm to a target in the front end. */
  openComm,
  /** Adds npm packages for this notebook, as the cell `%npm install NAME` does. */
  install: (...packages: string[]): Promise<void> => npmInstall(packages, host.signal),
} satisfies Host & { openComm: unknown; install: unknown };
