// The four checks that set one set of runs beside another.
import { formatNumber, formatPercent } from "../../core/text.js";
import { seededRandom } from "../../stats/random.js";
import { sum } from "../../stats/sum.js";
import { ANNEALING_CHOICES, type Settings } from "../annealing/settings.js";
import { SLOWEST_SLIP } from "../constraints/slip-rates.js";
import { spreadOf, spreadsOf, type SolutionSpread } from "../spread.js";
import { agreementOfMeans, agreementOfSpreads, type SolutionAgreement } from "./agreement.js";
import {
  effectCase,
  REFERENCE,
  withCheckReport,
  type EffectCase,
  type InversionCheck,
  type Reviewer,
  type RunSet,
} from "./check.js";

/** A set of runs, beside the reference set. */
export interface ComparedSolutionSet extends EffectCase {
  readonly energy: SolutionSpread;
  readonly trace: readonly (SolutionSpread & { readonly iteration: number })[];
  readonly meanRates: Float64Array;
  /** The share of the total rate that the two means put on different ruptures. */
  readonly rateDifference: number;
  /** The largest difference in a section's mean slip rate, over its target or 0.1 mm/yr. */
  readonly slipDifference: number;
  /** Of the sections' participation rates. The reference itself has neither. */
  readonly location?: SolutionAgreement;
  readonly spread?: SolutionAgreement;
}

export interface ComparisonCheck<Name extends string> extends InversionCheck<Name> {
  /** The reference set comes first. */
  readonly sets: readonly ComparedSolutionSet[];
}

/** Sets whose tests give less than this differ. */
const SIGNIFICANCE = 0.01;

function compared({ system, settings, reference }: Reviewer, name: string, set: RunSet): ComparedSolutionSet {
  const [own, base] = [set.mean, reference.mean];
  const traces = spreadsOf(set.solutions.map(({ trace }) => trace.map(({ energy }) => energy)));
  const slips = system.ruptures.sections.map(
    (_, row) =>
      Math.abs(own.modelled[row] - base.modelled[row]) / Math.max(system.targets[row], SLOWEST_SLIP),
  );
  const random = seededRandom(settings.seed, -1);
  return {
    ...effectCase(name, set.outputs, reference.outputs),
    energy: spreadOf(set.solutions.map(({ energy }) => energy)),
    trace: traces.map((spread, i) => ({ iteration: set.solutions[0].trace[i].iteration, ...spread })),
    meanRates: own.rates,
    rateDifference:
      sum(own.rates.map((rate, i) => Math.abs(rate - base.rates[i]))) / (sum(own.rates) + sum(base.rates)),
    slipDifference: spreadOf(slips).most,
    ...(set !== reference && {
      location: agreementOfMeans(reference.participation, set.participation, random),
      spread: agreementOfSpreads(reference.participation, set.participation, random),
    }),
  };
}

const differs = ({ location, spread }: ComparedSolutionSet): boolean =>
  Math.min(location?.p ?? 1, spread?.p ?? 1) < SIGNIFICANCE;

function comparison<Name extends string>(
  check: Name,
  title: string,
  sets: readonly ComparedSolutionSet[],
): ComparisonCheck<Name> {
  const others = sets.slice(1);
  const energies = spreadOf(sets.map(({ energy }) => energy.median));
  const count = others.filter(differs).length;
  const verdict =
    others.length > 1
      ? `${count} of ${others.length} sets ${count === 1 ? "differs" : "differ"} from the reference beyond chance`
      : `The two sets ${count > 0 ? "differ beyond chance" : "agree within chance"}`;
  const finding = `${verdict}. Median energies run from ${formatNumber(energies.least, 3)} to ${formatNumber(energies.most, 3)}.`;
  const effects = sets.map(({ name, changes }) => ({ name, changes }));
  return withCheckReport(
    { check, title, finding, baseline: REFERENCE, effects, sets },
    {
      columns: ["Set", "Median energy", "Rate moved", "Slip rates, at most", "p, location", "p, spread"],
      rows: sets.map(({ name, energy, rateDifference, slipDifference, location, spread }, i) => [
        name,
        energy.median,
        ...(i > 0
          ? [formatPercent(rateDifference), formatPercent(slipDifference), location?.p, spread?.p]
          : []),
      ]),
      notes: [`The tests are of participation rates, and sets differ where p is below ${SIGNIFICANCE}.`],
    },
  );
}

type Setting = keyof typeof ANNEALING_CHOICES;

const NOUNS = { algorithm: "annealing", start: "start", schedule: "cooling", perturbation: "steps" };

const nameOf = (setting: Setting, choice: Settings[Setting]): string =>
  `${typeof choice !== "string" ? "given" : choice === "temperature" ? "temperature-scaled" : choice} ${NOUNS[setting]}`;

/** The reference, and a set for each other choice of each of `settings`. */
async function alternatives(
  reviewer: Reviewer,
  ...settings: readonly Setting[]
): Promise<ComparedSolutionSet[]> {
  const name = settings.map((setting) => nameOf(setting, reviewer.settings[setting])).join(", ");
  const sets = [compared(reviewer, name, reviewer.reference)];
  for (const setting of settings) {
    for (const choice of ANNEALING_CHOICES[setting]) {
      if (choice === reviewer.settings[setting]) continue;
      sets.push(compared(reviewer, nameOf(setting, choice), await reviewer.solve({ [setting]: choice })));
    }
  }
  return sets;
}

export const checkAlgorithms = async (reviewer: Reviewer): Promise<ComparisonCheck<"algorithms">> =>
  comparison("algorithms", "Serial against parallel", await alternatives(reviewer, "algorithm"));

export const checkStarts = async (reviewer: Reviewer): Promise<ComparisonCheck<"starts">> =>
  comparison("starts", "Starting model", await alternatives(reviewer, "start"));

export const checkSchedules = async (reviewer: Reviewer): Promise<ComparisonCheck<"schedules">> =>
  comparison(
    "schedules",
    "Schedule and perturbation",
    await alternatives(reviewer, "schedule", "perturbation"),
  );

export const checkReproducibility = (
  reviewer: Reviewer,
  repeat: RunSet,
): ComparisonCheck<"reproducibility"> =>
  comparison("reproducibility", "Statistical reproducibility", [
    compared(reviewer, "reference set", reviewer.reference),
    compared(reviewer, "independent set", repeat),
  ]);
