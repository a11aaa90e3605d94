// Indices from one given sample: error and time at 10,000 rows, the intervals' coverage, and SALib beside them.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { sampleSensitivity } from "../dist/src/index.js";
import { KNOWN_MODELS, sampleOf } from "./given/models.js";
import { median, record, timed } from "./measure.js";

const KEYS = ["first", "total", "shapley"] as const;
const ROWS = 10_000;
const CHECKED = ["gaussian", "ishigami"];

async function trial(
  name: string,
  rows: number,
  seeds: number,
): Promise<Record<"worst" | "covered" | "seconds", number>> {
  const model = KNOWN_MODELS[name];
  const times: number[] = [];
  let [worst, covered] = [0, 0];
  for (let seed = 1; seed <= seeds; seed++) {
    const sample = sampleOf(model, rows, seed);
    const { result, seconds } = await timed(() => sampleSensitivity(sample, "y"));
    times.push(seconds);
    Object.values(result.levels).forEach((found, i) => {
      for (const key of KEYS) {
        const [truth, [low, high]] = [model[key][i], found.intervals[key]];
        worst = Math.max(worst, Math.abs(found[key] - truth));
        covered += +(low <= truth && truth <= high);
      }
    });
  }
  return { worst, covered: covered / (seeds * KEYS.length * model.first.length), seconds: median(times) };
}

for (const [name, { first }] of Object.entries(KNOWN_MODELS)) {
  const [isChecked, isSmall] = [CHECKED.includes(name), first.length <= 4];
  const seeds = isChecked ? 100 : isSmall ? 10 : 2;
  const large = await trial(name, ROWS, seeds);
  record(
    `${name}, 10,000 rows: largest error in ${seeds} seeds`,
    large.worst,
    "",
    isChecked ? { atMost: 0.03 } : {},
  );
  record(`${name}, 10,000 rows: time`, large.seconds, "s", isChecked ? { atMost: 2 } : {});
  if (isChecked)
    record(`${name}, 10,000 rows: coverage of 95% intervals`, large.covered, "", { atLeast: 0.9 });
  const small = await trial(name, 500, isSmall ? 100 : 10);
  record(
    `${name}, 500 rows: coverage of 95% intervals`,
    small.covered,
    "",
    isChecked ? { atLeast: 0.9 } : {},
  );
}

const python = process.env.QUAKETREE_SALIB;
if (!python)
  console.log("To compare with SALib, set QUAKETREE_SALIB to a Python that has conda-forge's salib.");
for (const name of python ? CHECKED : []) {
  const sample = sampleOf(KNOWN_MODELS[name], ROWS, 1);
  const script = fileURLToPath(new URL("given/with-salib.py", import.meta.url));
  const run = spawnSync(python as string, [script], { input: JSON.stringify(sample), encoding: "utf8" });
  if (run.status !== 0) throw new Error(`SALib failed: ${String(run.error ?? run.stderr)}`);
  const { result, seconds } = await timed(() => sampleSensitivity(sample, "y"));
  const ours = { name: "quaketree", seconds, first: Object.values(result.levels).map(({ first }) => first) };
  for (const each of [ours, ...(JSON.parse(run.stdout) as (typeof ours)[])]) {
    const errors = each.first.map((index, i) => Math.abs(index - KNOWN_MODELS[name].first[i]));
    record(`${name}, ${each.name}: largest first-order error`, Math.max(...errors), "");
    if (each !== ours) record(`${name}, ${each.name}: its time over ours`, each.seconds / seconds, "times");
  }
}
