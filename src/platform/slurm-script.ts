import { checkNumber } from "../core/checks.js";
import { InputError, unknownName } from "../core/errors.js";
import { ownProcess } from "./node/system.js";

/** What to ask of Slurm. Whatever is left out takes the cluster's default. */
export interface SlurmOptions {
  readonly partition?: string;
  readonly account?: string;
  /** For each task, as sbatch takes it: "90" (minutes), "2:30:00" or "1-12" (days and hours). */
  readonly time?: string;
  /** For each task: "800M" or "4G". */
  readonly memory?: string;
  /** The most tasks in the array. The default is one for each shard, within the cluster's limit. */
  readonly tasks?: number;
  /** How often unfinished shards are tried again. The default is 2. */
  readonly retries?: number;
  /** More options for sbatch, such as "--qos=long". */
  readonly sbatch?: readonly string[];
}

const NAME = /^[\w.,:@+-]+$/;
const TEXTS = {
  partition: { flag: "--partition", form: NAME, example: "normal" },
  account: { flag: "--account", form: NAME, example: "geo123" },
  time: { flag: "--time", form: /^((\d+-)?\d+(:\d+){0,2}|unlimited|infinite)$/i, example: "2:30:00" },
  memory: { flag: "--mem", form: /^\d+([KMGT]B?)?$/i, example: "4G" },
} as const;
const TEXT_NAMES = Object.keys(TEXTS) as (keyof typeof TEXTS)[];
const OPTION_NAMES = [...TEXT_NAMES, "tasks", "retries", "sbatch"];
/** The options of sbatch by which we find and follow our jobs. */
const OURS = /^--(job-name|array|output|error|chdir|wrap|wait|clusters|test-only)(=|$)/;

/** The ids of the job and of the task. */
const LOG_NAME = "%A_%a.log";

export function checkSlurmOptions(options: SlurmOptions): void {
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw unknownName("Slurm option", unknown, OPTION_NAMES);
  for (const name of TEXT_NAMES) {
    const { form, example } = TEXTS[name];
    if (options[name] === undefined || form.test(options[name])) continue;
    throw new InputError(
      `Slurm does not take ${JSON.stringify(options[name])} as the ${name}. Write it like "${example}".`,
    );
  }
  if (options.tasks !== undefined) checkNumber("tasks", options.tasks, { whole: true, atLeast: 1 });
  if (options.retries !== undefined) checkNumber("retries", options.retries, { whole: true, atLeast: 0 });
  for (const flag of [options.sbatch ?? []].flat()) {
    if (OURS.test(flag)) throw new InputError(`quaketree needs to control sbatch's ${flag}. Leave it out.`);
    if (/^--[a-z-]+(=[^\s"'\\#]+)?$/.test(flag)) continue;
    throw new InputError(
      `${JSON.stringify(flag)} cannot go to sbatch. Write it like --qos=long, without spaces or quotes.`,
    );
  }
}

export interface JobShape {
  readonly name: string;
  readonly tasks: number;
  readonly threads: number;
  /** Whether Slurm may start a pre-empted task again. */
  readonly requeue: boolean;
}

/** The options must have been checked. */
export function sbatchFlags(options: SlurmOptions, { name, tasks, threads, requeue }: JobShape): string[] {
  return [
    `--job-name=${name}`,
    `--array=0-${tasks - 1}`,
    "--ntasks=1",
    `--cpus-per-task=${threads}`,
    ...TEXT_NAMES.flatMap((key) =>
      options[key] === undefined ? [] : [`${TEXTS[key].flag}=${options[key]}`],
    ),
    requeue ? "--requeue" : "--no-requeue",
    `--output=${LOG_NAME}`,
    "--open-mode=append",
    ...[options.sbatch ?? []].flat(),
  ];
}

const quote = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** A batch script that runs `command` in the present working folder. */
export function jobScript(flags: readonly string[], command: readonly string[]): string {
  return [
    "#!/bin/sh",
    ...flags.map((flag) => `#SBATCH ${flag}`),
    "",
    `cd ${quote(ownProcess.cwd())} || exit 1`,
    `exec ${command.map(quote).join(" \\\n  ")}`,
    "",
  ].join("\n");
}

/** The script and flags by which a job that starts in `folder` logs there. Slurm reads the whole path as a pattern. */
export function loggingTo(
  folder: string,
  script: string,
  flags: readonly string[],
): { script: string; flags: readonly string[] } {
  if (!folder.includes("\\"))
    return { script, flags: [...flags, `--output=${folder.replaceAll("%", "%%")}/${LOG_NAME}`] };
  // No pattern can hold a backslash, so the shell opens the log, which then lacks Slurm's own messages.
  const redirect = `exec >>${quote(folder)}/"$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID".log 2>&1`;
  return {
    script: script.replace("\n\n", () => `\n\n${redirect}\n`),
    flags: [...flags, "--output=/dev/null"],
  };
}
