// Each variable's quantile given those before it: the inverse of Rosenblatt's transform.
import { logAdd } from "../../stats/log-space.js";
import { solveIncreasing } from "../../stats/solve.js";
import type { ConditionalQuantiles, NumberMatrix } from "./copula.js";
import { margin } from "./elliptical-cdf.js";

/** Of a Gaussian copula, whose `df` is Infinity, or Student's. `factor` is Cholesky's, of the variables in `order`. */
export function ellipticalQuantiles(
  df: number,
  factor: NumberMatrix,
  order: readonly number[],
): ConditionalQuantiles {
  const laws = order.map((_, k) => margin(df + k));
  const scores = new Float64Array(order.length);
  return (point, known) => {
    let squares = 0;
    order.forEach((variable, k) => {
      let centre = 0;
      for (let j = 0; j < k; j++) centre += factor[k][j] * scores[j];
      if (k < known) scores[k] = (laws[0].quantile(point[variable]) - centre) / factor[k][k];
      else {
        // Given k others, a t variable has k more degrees of freedom, and is the wider the farther out they lie.
        const width = df === Infinity ? 1 : Math.sqrt((df + squares) / (df + k));
        scores[k] = width * laws[k].quantile(point[variable]);
        point[variable] = laws[0].cdf(centre + factor[k][k] * scores[k]);
      }
      squares += scores[k] ** 2;
    });
  };
}

/** Of C(u) = ψ(Σφ(uᵢ)), in logarithms. */
export interface ArchimedeanGenerator {
  logPhi(u: number): number;
  /** log |ψ⁽ᵏ⁾(t)| but for a constant, from log t. */
  logDerivative(k: number): (logT: number) => number;
}

/** Given k variables whose φ sum to t, the next has the distribution ψ⁽ᵏ⁾(t + φ(u)) / ψ⁽ᵏ⁾(t). */
export function archimedeanQuantiles(
  { logPhi, logDerivative }: ArchimedeanGenerator,
  order: readonly number[],
): ConditionalQuantiles {
  const derivatives = order.slice(1).map((_, k) => logDerivative(k + 1));
  return (point, known) => {
    let logT = logPhi(point[order[0]]);
    for (let k = 1; k < order.length; k++) {
      if (k >= known) {
        const [derivative, probability] = [derivatives[k - 1], point[order[k]]];
        const whole = derivative(logT);
        const cdf = (u: number): number =>
          u <= 0 || u >= 1 ? u : Math.exp(derivative(logAdd(logT, logPhi(u))) - whole);
        point[order[k]] = solveIncreasing((u) => cdf(u) - probability, 0, 1);
      }
      logT = logAdd(logT, logPhi(point[order[k]]));
    }
  };
}
