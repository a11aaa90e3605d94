// Follows each job through its promises and timers. AsyncLocalStorage would do this, but Node aborts when
// a busy loop is ended while one is active.
import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers";
import timerPromises from "node:timers/promises";
import { promiseHooks } from "node:v8";
import { Job } from "../executor/job.js";

type Callback = (...args: unknown[]) => void;

let running: Job | undefined;
let latest = new Job(0);

// A class that extends this one adds its private fields to any object: quicker than a WeakMap, and as hidden.
const Adopter = function (target: object) {
  return target;
} as unknown as new (target: object) => object;

class Owned extends Adopter {
  readonly #owner = running;

  static ownerOf(target: object): Job | undefined {
    return #owner in target ? target.#owner : undefined;
  }
}

export const ownerOf = Owned.ownerOf;

/** The job whose code is running, if that is known. It is not in the callbacks of events. */
export const runningJob = (): Job | undefined => running;

/** The job that output belongs to. */
export const currentJob = (): Job => running ?? latest;

export function setLatestJob(job: Job): void {
  latest = job;
}

/** After code was ended by force, which skips `finally` blocks. */
export function forgetRunningJob(): void {
  running = undefined;
}

export function runAs<T>(job: Job | undefined, work: () => T): T {
  const outer = running;
  running = job;
  try {
    return work();
  } finally {
    running = outer;
  }
}

function patchTimers(onError: (error: unknown, job: Job) => void): void {
  const owned = (job: Job | undefined, callback: Callback, self: unknown, args: unknown[]): void =>
    runAs(job, () => {
      try {
        callback.apply(self, args);
      } catch (error) {
        onError(error, currentJob());
      }
    });
  const wrappers = {
    timeout: (job: Job | undefined, callback: Callback) =>
      function (this: NodeJS.Timeout, ...args: unknown[]): void {
        // A timer that holds no reference is some library's housekeeping, which later cells may need.
        if (job?.isInterrupted && this.hasRef()) clearInterval(this);
        else owned(job, callback, this, args);
      },
    // Ending a callback by force corrupts Node's queue of immediates, so it runs just outside that queue.
    immediate: (job: Job | undefined, callback: Callback) =>
      function (this: NodeJS.Immediate, ...args: unknown[]): void {
        void Promise.resolve().then(() => owned(job, callback, this, args));
      },
  };
  for (const name of ["setTimeout", "setInterval", "setImmediate"] as const) {
    const wrap = name === "setImmediate" ? wrappers.immediate : wrappers.timeout;
    const patched = new Proxy(timers[name], {
      apply: (schedule, self, [callback, ...rest]) =>
        Reflect.apply(schedule, self, [
          typeof callback === "function" ? wrap(running, callback) : callback,
          ...rest,
        ]),
    });
    for (const holder of [globalThis, timers]) Object.assign(holder, { [name]: patched });
  }
  const sleep = timerPromises.setTimeout;
  timerPromises.setTimeout = (...args) => {
    const job = running;
    return sleep(...args).then((value) => (job?.isInterrupted ? new Promise<never>(() => undefined) : value));
  };
  syncBuiltinESMExports();
}

/** From now on, promises and timers run as the job that made them, and an interrupted job's timers stop. */
export function trackOwnership(onTimerError: (error: unknown, job: Job) => void): void {
  promiseHooks.createHook({
    init: (promise) => void new Owned(promise),
    before: (promise) => void (running = ownerOf(promise)),
    after: forgetRunningJob,
  });
  patchTimers(onTimerError);
}
