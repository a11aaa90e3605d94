// The real OpenQuake engine, where it is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

/** The `oq` that QUAKETREE_OQ names, or the one on the PATH. */
export const oq: string | undefined =
  process.env.QUAKETREE_OQ ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "oq"))
    .find((path) => existsSync(path));

export const NO_ENGINE =
  "Skipped: OpenQuake is not installed. Put its `oq` on the PATH, or name it in QUAKETREE_OQ.";

/** The Python that runs `oq`. */
export function enginePython(program: string): string {
  const first = readFileSync(program, "latin1").split("\n", 1)[0];
  return /^#!\s*(\S*python\S*)/.exec(first)?.[1] ?? join(dirname(realpathSync(program)), "python");
}

const ENGINE_ENV = { ...process.env, OQ_DISTRIBUTE: "no", OMP_NUM_THREADS: "1", CI: "true" };

const WATCH = `
import resource, subprocess, sys
status = subprocess.call(sys.argv[1:], stdout=sys.stderr)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(used.ru_utime + used.ru_stime, used.ru_maxrss / (2 ** 20 if sys.platform == "darwin" else 2 ** 10))
sys.exit(status)`;

export interface Cost {
  /** By the clock. */
  readonly seconds: number;
  readonly processorSeconds: number;
  readonly megabytes: number;
}

/** Runs a command to its end, on one core where `taskset` can see to that. */
export function costOf(program: string, command: readonly string[], cwd?: string): Cost {
  const pinned = spawnSync("taskset", ["-c", "0", "true"]).status === 0 ? ["taskset", "-c", "0"] : [];
  const start = performance.now();
  const run = spawnSync(enginePython(program), ["-c", WATCH, ...pinned, ...command], {
    cwd,
    env: ENGINE_ENV,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (run.status !== 0)
    throw new Error(`${command.join(" ")} failed: ${run.error?.message ?? run.stderr.slice(-600)}`);
  const [processorSeconds, megabytes] = run.stdout.split(" ").map(Number);
  return { seconds: (performance.now() - start) / 1000, processorSeconds, megabytes };
}

/** Runs a job in the engine, and exports its results to `out`. */
export function runEngine(program: string, job: string, out: string, settings: readonly string[] = []): Cost {
  return costOf(program, [program, "run", job, "-p", `export_dir=${out}`, ...settings, "-e", "csv"], out);
}

/** The engine's export of that name, which ends in the number of its calculation. */
export function engineFile(out: string, name: string): string {
  return join(out, readdirSync(out).find((each) => each.replace(/_\d+\.csv$/, ".csv") === name) ?? name);
}

export interface EngineJob {
  readonly job: string;
  /** Gets its exports. */
  readonly out: string;
  /** As `oq run -p` gives them. */
  readonly settings?: Readonly<Record<string, string>>;
}

const MANY_JOBS = `
import json, os, sys
from openquake.calculators import base
from openquake.commonlib import logs, readinput
paths = []
for each in json.loads(sys.argv[1]):
    os.makedirs(each["out"], exist_ok=True)
    settings = readinput.get_params(each["job"], dict(each.get("settings", {}), export_dir=each["out"]))
    with logs.init(settings, log_level="error") as log:
        calculator = base.calculators(log.get_oqparam(), log.calc_id)
        calculator.run(exports="csv")
        calculator.datastore.close()
    paths.append(calculator.datastore.filename)
print(json.dumps(paths))`;

/** Runs several jobs in one process, as the engine is slow to start, and gives the paths of their datastores. */
export function runJobs(program: string, jobs: readonly EngineJob[]): string[] {
  const orders = JSON.stringify(jobs.map(({ job, out, settings }) => ({ job, out, settings })));
  const run = spawnSync(enginePython(program), ["-c", MANY_JOBS, orders], {
    env: ENGINE_ENV,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (run.status !== 0) throw new Error(`OpenQuake failed: ${run.error?.message ?? run.stderr.slice(-900)}`);
  return JSON.parse(run.stdout.trim().split("\n").at(-1) as string) as string[];
}
