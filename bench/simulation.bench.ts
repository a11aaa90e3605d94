// The Central Italy study: all 160 leaves at three deductibles, beside the same leaves one by one.
import { execFileSync } from "node:child_process";
import { centralItaly, listLeaves, type Simulation } from "../dist/src/index.js";
import blockSimulator, { blocksOf } from "../dist/src/simulation/run/blocks.js";
import { planSimulation, type SimulationOptions } from "../dist/src/simulation/run/plan.js";
import { paperOptions } from "../dist/src/studies/central-italy/study.js";
import { record } from "./measure.js";

const YEARS = 100_000;
const LIBRARY = new URL("../dist/src/index.js", import.meta.url).href;
/** Leaf by leaf, every eleventh leaf is timed for so many years. */
const SAMPLED_YEARS = 2000;

/** From the study's files to every leaf's metrics, in a fresh process so that the peak memory is its own. */
function wholeStudy(years: number): { seconds: number; bytes: number } {
  const program = `
    const { centralItaly } = await import("${LIBRARY}");
    const start = performance.now();
    const simulation = await (await centralItaly()).simulate({ years: ${years}, threads: 2, onProgress() {} });
    for (const policy of [undefined, ...simulation.policies]) simulation.leaves({ policy });
    console.log((performance.now() - start) / 1000, process.resourceUsage().maxRSS * 1024);`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" });
  const [seconds, bytes] = output.split(" ").map(Number);
  return { seconds, bytes };
}

const [quarter, whole] = [YEARS / 4, YEARS].map(wholeStudy);
record("160 leaves, three deductibles, 100,000 years, two threads", whole.seconds, "s", { atMost: 180 });
record("  peak memory", whole.bytes / 1e9, "GB", { atMost: 2 });
record("  time over that of 25,000 years", whole.seconds / quarter.seconds, "times", { atMost: 4.4 });
// Four groups of 32 ground-up and 480 gross losses, aggregate and occurrence, would take 16 kB in single precision.
record("  memory for each added year", (whole.bytes - quarter.bytes) / (0.75 * YEARS) / 1e3, "kB", {
  atMost: 16,
});

const study = await centralItaly();

/** Without the set-up, which would count against the baseline once a leaf. */
function processorSeconds(branches: SimulationOptions["branches"]): number {
  const plan = planSimulation(study, { ...paperOptions(study), years: SAMPLED_YEARS, branches });
  const simulate = blockSimulator(plan);
  const start = process.cpuUsage();
  blocksOf(plan).forEach((block) => simulate(block));
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const together = Math.min(processorSeconds({}), processorSeconds({}));
const alone = listLeaves(study.tree)
  .filter((_, row) => row % 11 === 0)
  .map(({ leaf }) =>
    processorSeconds(Object.fromEntries(Object.entries(leaf).map(([level, branch]) => [level, [branch]]))),
  );
const leafByLeaf = (study.tree.leaves * alone.reduce((a, b) => a + b)) / alone.length;
record(
  `Speed over leaf by leaf (from ${alone.length} leaves and 2,000 years)`,
  leafByLeaf / together,
  "times",
  { atLeast: 20 },
);

// Importance sampling: the errors of the 2,500-year indices in the paper's tree, and whether they can be trusted.
const SEEDS = 8;
const firstOrder = (simulation: Simulation): { first: number; error: number }[] =>
  simulation.groups.flatMap((group) => {
    const { occurrence, aftershocks, accumulation } = simulation.sensitivity("loss2500", { group }).levels;
    return [occurrence, aftershocks, accumulation].map(({ first, standardErrors }) => ({
      first,
      error: standardErrors?.first ?? NaN,
    }));
  });
const byImportance = (years: number, seed: number): Promise<Simulation> =>
  study.simulate({ years, seed, sampling: "importance", threads: 2, onProgress() {} });

const start = performance.now();
const errors = firstOrder(await byImportance(2_000_000, 1)).map(({ error }) => error);
record("Two million years by importance, two threads", (performance.now() - start) / 1000, "s", {
  atMost: 180,
});
record("  largest error of a 2,500-year index, at four places", Math.max(...errors), "", { atMost: 0.05 });

const runs: ReturnType<typeof firstOrder>[] = [];
for (let seed = 2; seed < 2 + SEEDS; seed++) runs.push(firstOrder(await byImportance(250_000, seed)));
let [reported, scattered] = [0, 0];
runs[0].forEach((_, i) => {
  const mean = runs.reduce((total, run) => total + run[i].first, 0) / SEEDS;
  for (const run of runs) {
    reported += run[i].error ** 2 / SEEDS;
    scattered += (run[i].first - mean) ** 2 / (SEEDS - 1);
  }
});
record(
  `  errors over the scatter between ${SEEDS} seeds of 250,000 years`,
  Math.sqrt(reported / scattered),
  "times",
  {
    atLeast: 0.75,
  },
);
