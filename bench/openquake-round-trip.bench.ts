// Round trips with the real OpenQuake, through the command line: run a job there, read its exports and its datastore,
// trim each, write the trimmed job, run that where it was written, and compare the result with the prediction.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { openQuakeSummary, readLeaves, trim, type LeafTable, type TrimOptions } from "../dist/src/index.js";
import { record, reference } from "./measure.js";
import { NO_ENGINE, oq, runJobs, type EngineJob } from "./openquake-engine.js";

const own = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const TOWN = own("test/formats/fixtures/openquake/job");

interface Trip {
  readonly name: string;
  readonly folder: string;
  readonly job: string;
  readonly output: string;
  readonly settings?: EngineJob["settings"];
  readonly maxLeaves?: TrimOptions["maxLeaves"];
}

const MAPS = "*:poe=0.1@*";
const EACH = { individual_rlzs: "true" };
const TRIPS: readonly Trip[] = [
  ...["two-models", "set-for-one-source", "set-for-one-region"].map((name) => ({
    ...{ name, folder: reference("cases", "openquake-runs", name), job: "job.ini" },
    ...{ output: MAPS, settings: EACH },
  })),
  {
    name: "use_rates",
    folder: TOWN,
    job: "job.ini",
    output: MAPS,
    settings: { use_rates: "true", ...EACH },
    maxLeaves: 3,
  },
  { name: "scenario_risk", folder: TOWN, job: "scenario_risk.ini", output: "loss:structural", maxLeaves: 1 },
  {
    name: "event_based_risk",
    folder: TOWN,
    job: "event_based_risk.ini",
    output: "loss:structural",
    maxLeaves: 6,
  },
];
const SEEDS = 12;

const largestGap = (a: readonly number[], b: readonly number[]): number =>
  100 * Math.max(...a.map((value, i) => (value === b[i] ? 0 : Math.abs(value / b[i] - 1))));

/** The cells of the engine's mean maps, by our names for them. */
function meanMaps(out: string): Map<string, number> {
  const file = readdirSync(out).find((name) => name.startsWith("hazard_map-mean")) as string;
  const [header, ...rows] = readFileSync(join(out, file), "utf8")
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(","));
  return new Map(
    rows.flatMap(([lon, lat, ...cells]) =>
      cells.map((cell, i) => [
        `${header[i + 2].replace(".0)", ")").replace("-", ":poe=")}@${+lon},${+lat}`,
        +cell,
      ]),
    ),
  );
}

function writeTrimmed({ output, maxLeaves }: Trip, leaves: string, target: string): void {
  const flags = [
    "--output",
    output,
    "--write",
    `${target}/`,
    ...(maxLeaves ? ["--max-leaves", String(maxLeaves)] : []),
  ];
  const run = spawnSync(process.execPath, [own("dist/src/cli/main.js"), "trim", leaves, ...flags], {
    encoding: "utf8",
  });
  if (run.status !== 0) throw new Error(run.stderr);
}

async function compare(trip: Trip, label: string, first: string, out: string): Promise<void> {
  const whole = await readLeaves(first);
  const { table } = trim(whole, trip.output as string, { maxLeaves: trip.maxLeaves });
  const [again, predicted] = [
    openQuakeSummary(await readLeaves(out)).outputs,
    openQuakeSummary(table, { useRates: "use_rates" in (trip.settings ?? {}) }).outputs,
  ];
  if (trip.output === MAPS) {
    const maps = meanMaps(out);
    const gap = largestGap(
      [...maps.keys()].map((name) => predicted[name].onMeanCurve as number),
      [...maps.values()],
    );
    return record(`${label}: mean maps of ${table.size} of ${whole.size} leaves`, gap, "% off", {
      atMost: 0.01,
    });
  }
  const { mean, eventNoise } = again[trip.output];
  const errors = Math.abs(mean - predicted[trip.output].mean) / (Math.SQRT2 * (eventNoise?.meanError ?? NaN));
  record(`${label}: mean loss of ${table.size} of ${whole.size} leaves`, errors, "standard errors off", {
    atMost: 3,
  });
}

/** The noise that one run reports, beside the spread of runs with other seeds. */
function checkNoise(runs: readonly LeafTable[]): void {
  for (const output of ["loss:structural", "loss:structural:rp=100"]) {
    const all = runs.map((table) => openQuakeSummary(table).outputs[output]);
    const centre = all.reduce((total, { mean }) => total + mean, 0) / all.length;
    const spread = Math.hypot(...all.map(({ mean }) => mean - centre)) / Math.sqrt(all.length - 1);
    const reported =
      Math.hypot(...all.map(({ eventNoise }) => eventNoise?.meanError ?? NaN)) / Math.sqrt(all.length);
    record(`Reported noise of ${output}, over its spread in ${all.length} runs`, reported / spread, "", {
      atLeast: 0.6,
      atMost: 1.8,
    });
  }
}

async function roundTrips(program: string, root: string): Promise<void> {
  const homeOf = ({ name }: Trip): string => join(root, name);
  for (const trip of TRIPS)
    cpSync(trip.folder, homeOf(trip), {
      recursive: true,
      filter: (path) => !path.endsWith(".ini") || path.endsWith(trip.job),
    });
  const last = TRIPS[TRIPS.length - 1];
  const datastores = runJobs(program, [
    ...TRIPS.map((trip) => ({
      job: join(homeOf(trip), trip.job),
      out: join(homeOf(trip), "out"),
      settings: trip.settings,
    })),
    ...Array.from({ length: SEEDS }, (_, seed) => ({
      ...{ job: join(homeOf(last), last.job), out: join(root, `seed-${seed}`) },
      settings: { ses_seed: String(1000 * (seed + 1)) },
    })),
  ]);
  checkNoise(await Promise.all(datastores.slice(TRIPS.length).map((path) => readLeaves(path))));
  const legs = TRIPS.flatMap((trip, i) =>
    Object.entries({ exports: join(homeOf(trip), "out"), datastore: datastores[i] }).map(([from, leaves]) => {
      const target = join(root, `${trip.name}-${from}-v1.2`);
      writeTrimmed(trip, leaves, target);
      return {
        trip,
        label: `${trip.name}, from its ${from}`,
        leaves,
        job: join(target, "job.ini"),
        out: join(target, "out"),
      };
    }),
  );
  runJobs(program, legs);
  for (const { trip, label, leaves, out } of legs) await compare(trip, label, leaves, out);
}

if (!oq) console.log(NO_ENGINE);
else {
  const root = mkdtempSync(join(tmpdir(), "quaketree-trips-"));
  await roundTrips(oq, root).finally(() => rmSync(root, { recursive: true, force: true }));
}
