import { InputError } from "../../core/errors.js";
import { formatCount } from "../../core/text.js";
import { checksum } from "../../platform/checksums.js";
import { mkdir, readFile, realpath, stat } from "../../platform/node/files.js";
import { join, resolve } from "../../platform/node/paths.js";
import { ownProcess, sleep } from "../../platform/node/system.js";
import { packageFile } from "../../platform/package-file.js";
import { jobScript, sbatchFlags, type SlurmOptions } from "../../platform/slurm-script.js";
import {
  arrayLimit,
  cancelJobs,
  queuedTasks,
  startCancelling,
  submitJob,
  wasCancelled,
} from "../../platform/slurm.js";
import { withProgress, type RunOptions, type Work } from "../../run/work.js";
import type { ModelJob } from "../model-worker.js";
import { logFolder, missingAmong, namesIn } from "./layout.js";
import { shardCount } from "./manifest.js";
import type { PlannedRun } from "./open-run.js";
import { ownManifest } from "./shard-writer.js";

/** Task `i` does every `tasks`-th of the shards in `ranges`, from the `i`-th on. */
export interface TaskOrder {
  readonly job: ModelJob & { readonly out: string };
  readonly id: string;
  readonly ranges: readonly (readonly [first: number, last: number])[];
  readonly tasks: number;
  readonly threads: number;
  /** How often Slurm may start a task again. */
  readonly restarts: number;
}

export interface SlurmRun {
  readonly run: PlannedRun;
  /** The shards that are left to Slurm. */
  readonly missing: readonly number[];
  readonly job: ModelJob;
  readonly slurm: SlurmOptions;
  /** For each task. */
  readonly threads: number;
}

const USUAL_RETRIES = 2;
/** The controller is asked less often as a run goes on. Milliseconds. */
const SHORTEST_POLL = 500;
const LONGEST_POLL = 30_000;
const MOST_QUOTED = 800;

/** A folder's jobs are found by their name, so a later run finds them however the one that began them ended. */
async function jobName(folder: string): Promise<string> {
  return `quaketree-${checksum(await realpath(folder).catch(() => resolve(folder))).slice(0, 12)}`;
}

function rangesOf(shards: readonly number[]): [number, number][] {
  const ranges: [number, number][] = [];
  for (const index of shards) {
    if (ranges.at(-1)?.[1] === index - 1) ranges[ranges.length - 1][1] = index;
    else ranges.push([index, index]);
  }
  return ranges;
}

/** The job array for the `missing` shards. If nobody is to watch it, Slurm restarts its pre-empted tasks. */
export async function arrayFor(
  { run, job, slurm, threads }: SlurmRun,
  missing: readonly number[],
  isDetached: boolean,
): Promise<{ flags: string[]; script: string; tasks: number }> {
  const tasks = Math.min(missing.length, slurm.tasks ?? Infinity, await arrayLimit());
  const restarts = isDetached ? (slurm.retries ?? USUAL_RETRIES) : 0;
  const order: TaskOrder = {
    job: { ...job, out: resolve(run.folder) },
    id: run.id,
    ranges: rangesOf(missing),
    tasks,
    threads,
    restarts,
  };
  const flags = sbatchFlags(slurm, {
    name: await jobName(run.folder),
    tasks,
    threads,
    requeue: restarts > 0,
  });
  const program = packageFile("dist", "src", "tree", "folder", "slurm-task.js");
  return { flags, tasks, script: jobScript(flags, [ownProcess.execPath, program, JSON.stringify(order)]) };
}

async function submit(on: SlurmRun, missing: readonly number[], isDetached: boolean): Promise<string> {
  const { flags, script, tasks } = await arrayFor(on, missing, isDetached);
  await mkdir(logFolder(on.run.folder), { recursive: true });
  const job = await submitJob(script, flags, logFolder(on.run.folder));
  console.error(
    `Submitted Slurm job ${job} (tasks: ${formatCount(tasks)}, shards: ${formatCount(missing.length)}).`,
  );
  return job;
}

/** Writes the folder, and gives the job that is already at work on it, if there is one. */
async function begin({ run }: SlurmRun): Promise<string | undefined> {
  const [queued] = await queuedTasks(await jobName(run.folder));
  if (queued && run.replaces) await cancelJobs(await jobName(run.folder));
  await run.begin();
  return run.replaces ? undefined : queued?.job;
}

/** Sees that a job is at work on the missing shards, and gives its id. */
export async function detach(on: SlurmRun): Promise<string> {
  return (await begin(on)) ?? submit(on, on.missing, true);
}

async function logsOf(folder: string, job: string): Promise<string[]> {
  return (await namesIn(folder))
    .filter((name) => name.startsWith(`${job}_`))
    .map((name) => join(folder, name));
}

/** For a job that Slurm has forgotten. Where Slurm itself ends a task, this line goes on with "DUE TO" and the cause. */
async function isCancelLogged(folder: string, job: string): Promise<boolean> {
  for (const path of await logsOf(folder, job))
    if (/\*\*\* JOB \S+ ON \S+ CANCELLED AT \S+ \*\*\*/.test(await readFile(path, "utf8"))) return true;
  return false;
}

/** The end of the latest log that says anything. */
async function lastWords(folder: string, job: string): Promise<string> {
  const paths = await logsOf(folder, job);
  const logs = await Promise.all(paths.map(async (path) => ({ path, status: await stat(path) })));
  const [latest] = logs
    .filter(({ status }) => status.size > 0)
    .sort((a, b) => b.status.mtimeMs - a.status.mtimeMs);
  if (!latest)
    return `The logs in ${folder} say nothing: check that the nodes can see that folder, and the memory.`;
  return `${latest.path} ends:\n${(await readFile(latest.path, "utf8")).trim().slice(-MOST_QUOTED)}`;
}

/** Waits until the folder's jobs have ended, and gives the shards that are still missing. */
async function watch({ run }: SlurmRun, shards: readonly number[], work: Work): Promise<readonly number[]> {
  const name = await jobName(run.folder);
  const began = performance.now();
  const reasons = new Set(["None", "Resources", "Priority", "JobArrayTaskLimit"]);
  for (let missing = shards; ;) {
    const pause = Math.min(LONGEST_POLL, SHORTEST_POLL + (performance.now() - began) / 10);
    await sleep(pause, undefined, { signal: work.signal });
    const queued = await queuedTasks(name, work.signal);
    await ownManifest(run);
    const left = await missingAmong(run, missing);
    work.advance(missing.length - left.length);
    missing = left;
    if (queued.length === 0) return missing;
    for (const { job, reason } of queued) {
      if (reason && !reasons.has(reason)) console.error(`Slurm job ${job} is waiting: ${reason}.`);
      reasons.add(reason);
    }
  }
}

/** Has Slurm do the missing shards, and waits. An interrupt cancels the jobs. */
export async function runOnSlurm(on: SlurmRun, options: RunOptions): Promise<void> {
  const { folder, manifest } = on.run;
  const { retries = USUAL_RETRIES } = on.slurm;
  const name = await jobName(folder);
  let { missing } = on;
  await withProgress("Shards on Slurm", missing.length, options, async (work) => {
    const cancel = (): void => startCancelling(name);
    work.signal.addEventListener("abort", cancel);
    try {
      let job = await begin(on);
      if (job) console.error(`Waiting for Slurm job ${job}, which is already at work on ${folder}.`);
      for (let tries = 1; missing.length > 0; tries++, job = undefined) {
        work.signal.throwIfAborted();
        job ??= await submit(on, missing, false);
        missing = await watch(on, missing, work);
        if (missing.length === 0) break;
        const lack = `${folder} lacks ${formatCount(missing.length)} of its ${formatCount(shardCount(manifest))} shards.`;
        if ((await wasCancelled(name, job)) || (await isCancelLogged(logFolder(folder), job))) {
          throw new InputError(
            `Slurm job ${job} was cancelled, so it is not submitted again. ${lack} Run the same command to go on.`,
          );
        }
        if (tries <= retries) continue;
        throw new InputError(
          `After ${tries === 1 ? "1 try" : `${tries} tries`} on Slurm, ${lack} ${await lastWords(logFolder(folder), job)}`,
        );
      }
    } finally {
      work.signal.removeEventListener("abort", cancel);
      // This also gets a job that was being submitted at the interrupt.
      if (work.signal.aborted) {
        await cancelJobs(name).then(
          () => console.error("The Slurm jobs are cancelled."),
          (error: Error) => console.error(`The Slurm jobs may still be running. ${error.message}`),
        );
      }
    }
  });
}
