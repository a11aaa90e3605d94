import { checkNumber } from "../../core/checks.js";
import { formatCount } from "../../core/text.js";
import { availableParallelism, hasSharedMemory } from "../../platform/node/system.js";
import type { ThreadOptions } from "../../platform/pool.js";
import { withProgress, type RunOptions } from "../../run/work.js";
import { fitOf, withFitReport, type Solution } from "../solution.js";
import type { SparseSystem } from "../types.js";
import type { AnnealingState, AnnealingTracePoint } from "./annealer.js";
import { runAnnealing } from "./run.js";
import { settingsOf, type AnnealingSettings, type Settings } from "./settings.js";

export interface AnnealOptions extends AnnealingSettings, RunOptions, ThreadOptions {
  /** A file that keeps the run's state, every 20 seconds and when it is stopped. If it exists, the run goes on from it. */
  readonly checkpoint?: string;
}

/** The best state that a run saw. */
export interface AnnealedSolution extends Solution {
  /** The energy of that state as the run kept it, by adding up its moves. */
  readonly runningEnergy: number;
  /** The energy along the run. */
  readonly trace: readonly AnnealingTracePoint[];
}

/** Threads spend a shorter round waiting for each other. */
const LEAST_THREADED_ROUND = 5000;

export function annealedSolution(
  system: SparseSystem,
  { algorithm, iterations }: Settings,
  { best, least, trace }: Pick<AnnealingState, "best" | "least" | "trace">,
): AnnealedSolution {
  const rates = best.map((value, column) => value + system.waterlevel[column]);
  const solution = { ...fitOf(system, rates), runningEnergy: least, trace };
  return withFitReport(solution, system, `${formatCount(iterations)} iterations of ${algorithm} annealing`);
}

/**
 * Simulated annealing, serial or parallel. A seed gives the same rates on any number of threads, and whether or
 * not the run was stopped and resumed.
 *
 * @example
 * const { rates } = await anneal(system, { algorithm: "parallel", seed: 7 });
 */
export async function anneal(system: SparseSystem, options: AnnealOptions = {}): Promise<AnnealedSolution> {
  const settings = settingsOf(system, options);
  const { checkpoint, threads = settings.round < LEAST_THREADED_ROUND ? 1 : availableParallelism() } =
    options;
  checkNumber("threads", threads, { whole: true, atLeast: 1 });
  const state = await withProgress("Annealing", settings.iterations, options, (work) =>
    runAnnealing(system, settings, {
      threads: hasSharedMemory ? Math.min(threads, settings.chains) : 1,
      checkpoint,
      work,
    }),
  );
  return annealedSolution(system, settings, state);
}
