import { InputError, listNames } from "../../core/errors.js";
import { cite } from "../../core/references.js";
import { formatCount } from "../../core/text.js";
import { seededRandom } from "../../stats/random.js";
import { studentLaw } from "../../stats/student.js";
import { basisOf, dependences } from "./basis.js";
import { carriers, cautions, MUCH_UNEXPLAINED } from "./cautions.js";
import { dot } from "./columns.js";
import { combined, explainer, type Share } from "./explained.js";
import { runsOf } from "./runs.js";
import type { CodedInput } from "./sample.js";
import { selectTerms } from "./select-terms.js";
import { shapleyEffects } from "./shapley.js";

export interface IndexEstimate {
  readonly value: number;
  readonly error: number;
  /** It allows for the estimate's bias too. */
  readonly interval: readonly [number, number];
}

/** Indices of sets of inputs, which are given by their place. */
export interface SampleIndices {
  first(inputs: readonly number[]): IndexEstimate;
  total(inputs: readonly number[]): IndexEstimate;
  shapley(inputs: readonly number[]): IndexEstimate;
  second(a: number, b: number): IndexEstimate;
  readonly unexplained: number;
  readonly independent: boolean;
  readonly notes: readonly string[];
}

const LEAST_RUNS = 20;
const MOST_INPUTS = 100;
/** An effect whose share is below about this many times the noise of one run is not seen. */
const UNSEEN = 12;

/** `values` must vary, and `weights` sum to 1. */
export function estimateIndices(
  names: readonly string[],
  inputs: readonly CodedInput[],
  values: Float64Array,
  weights: Float64Array,
  { seed = 1, confidence = 0.95 }: { readonly seed?: number; readonly confidence?: number },
): SampleIndices {
  if (inputs.length > MOST_INPUTS) {
    throw new InputError(
      `There are ${formatCount(inputs.length)} inputs, and a given sample can rank at most ${MOST_INPUTS}. Name those that may matter.`,
    );
  }
  const random = seededRandom(seed);
  const runs = runsOf(inputs, values, weights, random);
  if (runs.effective < LEAST_RUNS - 1e-6) {
    throw new InputError(
      `The sample counts as ${Math.floor(runs.effective + 1e-6)} different runs of equal weight, and indices need at least ` +
        `${LEAST_RUNS}. Add runs: a few hundred for each input are usually enough.`,
    );
  }
  cite("Gamboa, Gremaud, Klein and Lagnoux (2022)", "Broto, Bachoc and Depecker (2020)");
  const all = [...inputs.keys()];
  const bases = runs.inputs.map((input) => basisOf(input, runs));
  const partners = dependences(bases, runs.weights);
  const regression = selectTerms(runs, bases, partners);
  const explained = explainer(runs, bases, partners, regression, random);
  const effects = shapleyEffects(all.length, explained, regression, random);
  const whole = explained(all);
  const unexplained = Math.min(1, Math.max(0, 1 - whole.value));
  const spread = Math.exp(
    studentLaw(Math.max(1, carriers(runs) / 2)).logSize(Math.log((1 - confidence) / 2)),
  );
  const isFixed = (set: readonly number[]): boolean => set.every((input) => bases[input].distinct === 1);

  /** `hidden` is how much more of the variance the index may hold, unseen. */
  const reading = (share: Share, hidden: number, variance = 0, least = 0): IndexEstimate => {
    // Near 0 an index is a square, whose error is not in proportion to it, and no sample shows that it is exactly 0.
    const floor = 2 / runs.effective;
    const error = Math.sqrt(dot(share.errors, share.errors) + variance + floor ** 2);
    const half = spread * error + Math.abs(share.local) / 4;
    const possible = (value: number): number => Math.min(1, Math.max(least, value));
    return {
      value: possible(share.value),
      error,
      interval: [possible(share.value - half), possible(share.value + half + hidden)],
    };
  };
  const none: IndexEstimate = { value: 0, error: 0, interval: [0, 0] };
  const hiddenIn = (set: readonly number[]): number =>
    set.length > 1 ? unexplained : unexplained * Math.min(1, UNSEEN / runs.effective);
  // A small remainder is detail that no sample resolves, such as the edge of a step. It goes where the rest went.
  const withRemainder = (set: readonly number[], estimate: IndexEstimate): IndexEstimate => {
    if (unexplained > MUCH_UNEXPLAINED) return estimate;
    const part =
      set.reduce((total, input) => total + Math.max(0, effects[input].share.value), 0) / whole.value;
    return { ...estimate, value: Math.min(1, estimate.value + part * unexplained) };
  };
  const dependent = names.filter((_, input) => partners[input].length > 0);
  return {
    first: (set) => (isFixed(set) ? none : reading(explained(set), hiddenIn(set))),
    total(set) {
      const others = explained(all.filter((input) => !set.includes(input)));
      const share = combined([
        [1, whole],
        [-1, others],
      ]);
      return isFixed(set) ? none : withRemainder(set, reading(share, unexplained));
    },
    shapley(set) {
      const variance = set.reduce((total, input) => total + effects[input].orderVariance, 0);
      const share = combined(set.map((input) => [1, effects[input].share]));
      return isFixed(set) ? none : withRemainder(set, reading(share, unexplained, variance));
    },
    second(a, b) {
      const share = combined([
        [1, explained([a, b])],
        [-1, explained([a])],
        [-1, explained([b])],
      ]);
      return reading(share, 0, 0, -1);
    },
    unexplained,
    independent: dependent.length === 0,
    notes: [
      ...(dependent.length > 0
        ? [
            `${listNames(dependent)} depend on one another. A first-order index then includes what an input tells of the ` +
              "others, and a total index only what no other input tells. Rank by the Shapley effects.",
          ]
        : []),
      ...cautions(runs, names, bases, unexplained),
    ],
  };
}
