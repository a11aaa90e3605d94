import { shuffled, type Random } from "../../stats/random.js";
import { weightedMoments } from "../../stats/weighted.js";
import { shapleyTerms } from "../shapley-terms.js";
import { combined, fittedGains, type Share } from "./explained.js";
import type { Regression } from "./regression.js";

export interface ShapleyEstimate {
  readonly share: Share;
  /** The variance that comes of trying only some orders of the inputs. */
  readonly orderVariance: number;
}

/** With more inputs than this, not every subset is estimated. */
const MOST_EXACT = 6;
const STEPS = 40;
/** Arithmetic to spend on the orders that only the regression is asked about. */
const FITTED_WORK = 1.5e8;

/** Each input's gain in `explained`, averaged over the orders of `count` inputs (Owen 2014). */
export function shapleyEffects(
  count: number,
  explained: (inputs: readonly number[]) => Share,
  regression: Regression,
  random: Random,
): ShapleyEstimate[] {
  const inputs = Array.from({ length: count }, (_, input) => input);
  if (count <= MOST_EXACT) {
    return inputs.map((input) => ({
      share: combined(shapleyTerms(count, input).map(([multiple, set]) => [multiple, explained(set)])),
      orderVariance: 0,
    }));
  }
  // An order goes with its reverse: of independent inputs, that shares every interaction of two exactly.
  const pairs = (length: number): number[][][] =>
    Array.from({ length }, () => Array.from(shuffled(count, random))).map((order) => [
      order,
      order.toReversed(),
    ]);
  const fitted = (pair: number[][]): number[] => {
    const [there, back] = pair.map((order) => fittedGains(regression, order));
    return there.map((gain, input) => (gain + back[input]) / 2);
  };
  // The regression's own gains are quick, so it gets many orders. A few more show what the full estimate adds.
  const size = regression.terms.length;
  const affordable = Math.ceil(FITTED_WORK / (size ** 3 / 3 + 20 * size ** 2));
  const many = pairs(Math.max(20, Math.min(1000, affordable))).map(fitted);
  const few = pairs(Math.max(3, Math.round(STEPS / count)));
  const fewFitted = few.map(fitted);
  return inputs.map((input) => {
    const gains = few.map((pair) =>
      combined(
        pair.flatMap((order) => {
          const place = order.indexOf(input);
          return [
            [0.5, explained(order.slice(0, place + 1))],
            [-0.5, explained(order.slice(0, place))],
          ] as const;
        }),
      ),
    );
    const [base, added] = [
      many.map((all) => all[input]),
      gains.map(({ value }, i) => value - fewFitted[i][input]),
    ].map((values) => {
      const { mean, variance } = weightedMoments(
        values,
        values.map(() => 1),
      );
      return { mean, variance: variance / (values.length - 1) };
    });
    const share = combined(gains.map((gain) => [1 / gains.length, gain]));
    return {
      share: { ...share, value: base.mean + added.mean },
      orderVariance: base.variance + added.variance,
    };
  });
}
