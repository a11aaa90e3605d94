// Slurm's own commands. None needs an accounting database, which many clusters lack.
import { InputError } from "../core/errors.js";
import { execFile, ownProcess, sleep, spawn } from "./node/system.js";
import { realpath } from "./node/files.js";
import { loggingTo } from "./slurm-script.js";

/** Assumed where the cluster cannot be asked. */
const USUAL_ARRAY_LIMIT = 1000;
/** A busy controller fails to answer now and then. The pauses before asking again, in milliseconds. */
const PAUSES = [1000, 10_000, 60_000];

const QUEUE_FULL =
  "The cluster's queue is probably full (MaxJobCount), and nothing was submitted. " +
  "Run this again later, or ask for fewer tasks with --tasks. Finished shards are kept.";

/** Without the variables by which users change what the commands print, or which jobs they see. */
const environment = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(ownProcess.env).filter(([name]) => !/^S(QUEUE|CANCEL)_/.test(name)));

function slurm(
  command: string,
  words: readonly string[],
  { input = "", cwd = ownProcess.cwd() } = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = execFile(
      command,
      words,
      { cwd, env: environment(), maxBuffer: 2 ** 26 },
      (cause, output, errors) => {
        if (!cause && command === "sbatch" && errors.trim()) console.error(errors.trim());
        if (!cause) return resolve(output);
        const message =
          cause.code === "ENOENT"
            ? `Slurm's ${command} was not found. Run this on the cluster's login node, or see the script with --dry-run.`
            : `Slurm's ${command} failed: ${errors.trim() || cause.message}`;
        reject(new InputError(message, { cause }));
      },
    );
    // With the queue full, sbatch says so once and then tries again in silence, for minutes.
    let said = "";
    child.stderr?.on("data", (text: string) => {
      if (command !== "sbatch" || !/retrying/i.test((said += text))) return;
      child.kill();
      reject(new InputError(`Slurm's sbatch said: ${said.trim()}\n${QUEUE_FULL}`));
    });
    child.stdin?.on("error", () => undefined).end(input);
  });
}

const ownJobs = (name: string): string[] => [`--name=${name}`, `--user=${ownProcess.getuid?.()}`];

/** The most tasks in one job array. */
export async function arrayLimit(): Promise<number> {
  const config = await slurm("scontrol", ["show", "config"]).catch(() => "");
  const limits = [...config.matchAll(/\b(?:MaxArraySize|max_array_tasks)\s*=\s*(\d+)/g)].map(([, n]) =>
    Number(n),
  );
  if (limits.includes(0))
    throw new InputError("This cluster allows no job arrays. Evaluate within one job instead.");
  // Each task counts as a job, and so do those that ended in the last minutes.
  const jobs = Number(/\bMaxJobCount\s*=\s*(\d+)/.exec(config)?.[1] ?? Infinity);
  return Math.min(...(limits.length > 0 ? limits : [USUAL_ARRAY_LIMIT]), Math.max(1, Math.floor(jobs / 2)));
}

/** Gives the job's id. Its logs go to `folder`. The flags are repeated here so as to win over SBATCH_ variables. */
export async function submitJob(script: string, flags: readonly string[], folder: string): Promise<string> {
  const logged = loggingTo(await realpath(folder), script, flags);
  const output = await slurm("sbatch", ["--parsable", ...logged.flags], {
    input: logged.script,
    cwd: folder,
  });
  const id = /^(\d+)(;.*)?$/m.exec(output)?.[1];
  if (!id) throw new InputError(`Slurm's sbatch gave no job id, but: ${output.trim()}`);
  return id;
}

/**
 * This user's tasks of that name which have not ended. `reason` is why one is waiting, or empty.
 * With a signal to end the wait, a controller that does not answer is asked again.
 */
export async function queuedTasks(
  name: string,
  signal?: AbortSignal,
): Promise<{ job: string; reason: string }[]> {
  const words = ["--noheader", "--all", ...ownJobs(name), "--format=%F|%T|%r"];
  for (let tries = 0; ; tries++) {
    try {
      const lines = (await slurm("squeue", words)).split("\n").filter((line) => line.includes("|"));
      return lines
        .map((line) => line.trim().split("|"))
        .map(([job, state, reason]) => ({ job, reason: state === "PENDING" ? reason : "" }));
    } catch (error) {
      if (!signal || tries === PAUSES.length) throw error;
      await sleep(PAUSES[tries], undefined, { signal });
    }
  }
}

/** Whether someone cancelled the job or one of its tasks. Slurm forgets a job some minutes after its end. */
export async function wasCancelled(name: string, job: string): Promise<boolean> {
  const words = ["--noheader", "--all", ...ownJobs(name), "--states=CANCELLED", "--format=%F"];
  const jobs = await slurm("squeue", words).catch(() => "");
  return jobs.split("\n").some((line) => line.trim() === job);
}

/** Cancels them even if this process is killed at once, as a kernel may be after an interrupt. */
export function startCancelling(name: string): void {
  const child = spawn("scancel", ownJobs(name), { env: environment(), detached: true, stdio: "ignore" });
  child.on("error", () => undefined).unref();
}

export async function cancelJobs(name: string): Promise<void> {
  await slurm("scancel", ownJobs(name));
}
