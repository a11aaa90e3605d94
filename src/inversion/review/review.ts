import { checkNumber } from "../../core/checks.js";
import { withReport, type Report } from "../../core/display.js";
import { InputError, listNames } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import type { ThreadOptions } from "../../platform/pool.js";
import { withProgress, type RunOptions } from "../../run/work.js";
import type { AnnealedSolution } from "../annealing/anneal.js";
import type { AnnealingSettings } from "../annealing/settings.js";
import type { InversionSystem } from "../inversion-system.js";
import type { MinimumSolution } from "../minimum/minimize.js";
import type { SolutionSet } from "../solution-set.js";
import { constraintLabel, effectLabel, formatChange } from "./check.js";
import {
  checkAlgorithms,
  checkReproducibility,
  checkSchedules,
  checkStarts,
  type ComparisonCheck,
} from "./comparisons.js";
import { checkConvergence, type ConvergenceCheck } from "./convergence.js";
import { checkLocality, type LocalityCheck } from "./locality.js";
import { reviewerOf } from "./reviewer.js";
import { ruptureEffects, type RuptureEffects } from "./rupture-effects.js";
import { checkSlipRates, type SlipRateCheck } from "./slip-ranges.js";
import { checkSynthetic, syntheticSystem, type SyntheticCheck } from "./synthetic.js";
import { checkTradeOffs, type TradeOffCheck } from "./trade-offs.js";

/** The annealing settings are those of the reference set. */
export interface InversionReviewOptions extends AnnealingSettings, RunOptions, ThreadOptions {
  /** In each set. The default is 100. */
  readonly runs?: number;
  /** From `ruptureEffects`, or your own. The default is the hazard on the three fastest faults. */
  readonly effects?: RuptureEffects;
}

export interface InversionChecks {
  readonly synthetic: SyntheticCheck;
  readonly algorithms: ComparisonCheck<"algorithms">;
  readonly convergence: ConvergenceCheck;
  readonly slipRates: SlipRateCheck;
  readonly locality: LocalityCheck;
  readonly starts: ComparisonCheck<"starts">;
  readonly schedules: ComparisonCheck<"schedules">;
  readonly reproducibility: ComparisonCheck<"reproducibility">;
  readonly tradeOffs: TradeOffCheck;
}

export type ReviewCheck = InversionChecks[keyof InversionChecks];

/** Each check displays its numbers, and `plot.inversionCheck` draws it. */
export interface InversionReview extends InversionChecks {
  readonly reference: SolutionSet<AnnealedSolution>;
  readonly minimum: MinimumSolution;
}

/** The reference, the repeat, synthetic data, no outliers, and seven other settings. */
const SETS = 11;
const FEWEST_RUNS = 5;

function reviewReport(checks: InversionChecks, runs: number, unchanging: readonly string[]): Report {
  return {
    title: `The review, with ${runs} runs a set`,
    columns: ["Check", "Finding", "Largest change in mean hazard or loss"],
    rows: Object.values(checks).map(({ title, finding, effects }: ReviewCheck) => {
      const [{ name, output, mean }] = effects
        .flatMap(({ name, changes }) =>
          Object.entries(changes).map(([output, { mean }]) => ({ name, output, mean })),
        )
        .sort((a, b) => Math.abs(b.mean) - Math.abs(a.mean));
      return [
        title,
        finding,
        mean === 0 ? "None" : `${effectLabel(output)}, ${formatChange(mean)}: ${constraintLabel(name)}`,
      ];
    }),
    notes:
      unchanging.length > 0
        ? [`Left out, as they are 0 in the reference runs: ${listNames(unchanging)}.`]
        : [],
  };
}

/**
 * The nine checks that Jordan (2012) asks of a grand inversion, each with its effect on hazard or loss. It anneals
 * eleven sets of runs, and is the same for a seed on any number of threads.
 *
 * @example
 * const review = await reviewInversion(system, { runs: 20 });
 * plot.inversionCheck(review.locality);
 */
export async function reviewInversion(
  system: InversionSystem,
  options: InversionReviewOptions = {},
): Promise<InversionReview> {
  if (!system.ruptures)
    throw new InputError("The review needs faults. Build the system with inversionSystem.");
  const { runs = 100, effects = ruptureEffects(system.ruptures) } = options;
  checkNumber("runs", runs, { whole: true, atLeast: FEWEST_RUNS });
  cite("Jordan (2012), Review of the Grand Inversion");
  // A start of the user's own adds a set.
  const total = runs * (SETS + Number(typeof options.start === "object"));
  return withProgress("Reviewing", total, options, async (work) => {
    const reviewer = await reviewerOf(system, { ...options, runs, effects }, work);
    const minimum = await reviewer.minimize(system);
    const onSynthetic = await reviewer.solve({}, syntheticSystem(reviewer));
    const algorithms = await checkAlgorithms(reviewer);
    const convergence = await checkConvergence(reviewer, algorithms.sets, minimum);
    if (convergence.outliers.length === 0) work.advance(runs);
    const [starts, schedules] = [await checkStarts(reviewer), await checkSchedules(reviewer)];
    const repeat = await reviewer.solve({});
    const checks: InversionChecks = {
      synthetic: await checkSynthetic(reviewer, onSynthetic, repeat),
      algorithms,
      convergence,
      slipRates: checkSlipRates(reviewer),
      locality: checkLocality(reviewer),
      starts,
      schedules,
      reproducibility: checkReproducibility(reviewer, repeat),
      tradeOffs: await checkTradeOffs(reviewer, minimum),
    };
    return withReport({ reference: reviewer.reference, minimum, ...checks }, () =>
      reviewReport(checks, runs, reviewer.unchanging),
    );
  });
}
