// A browser cannot follow a job through its promises. So code belongs to the task under way or, in a timer's
// callback, to the job that set the timer.
import { Job } from "../executor/job.js";

let running: Job | undefined;
let latest = new Job(0);

export const runningJob = (): Job | undefined => running;

export const currentJob = (): Job => running ?? latest;

export function setLatestJob(job: Job): void {
  latest = job;
}

export function forgetRunningJob(): void {
  running = undefined;
}

/** An interrupted job stays the running one until it is forgotten, so that its `await`s stop. */
export async function runAs(job: Job, work: () => Promise<void>): Promise<void> {
  running = job;
  await work();
  if (running === job && !job.isInterrupted) forgetRunningJob();
}

/** From now on, timers run as the job that made them, and an interrupted job's timers stop. */
export function trackOwnership(onTimerError: (error: unknown, job: Job) => void): void {
  for (const name of ["setTimeout", "setInterval"] as const) {
    const schedule = globalThis[name].bind(globalThis) as typeof setTimeout;
    const patched = (callback: (...args: unknown[]) => void, delay?: number, ...args: unknown[]): unknown => {
      const job = running;
      const timer = schedule(() => {
        if (job?.isInterrupted) return clearInterval(timer);
        const outer = running;
        running = job;
        try {
          callback(...args);
        } catch (error) {
          onTimerError(error, currentJob());
        } finally {
          running = outer;
        }
      }, delay);
      return timer;
    };
    Object.assign(globalThis, { [name]: patched });
  }
}
