import { InputError } from "../core/errors.js";
import { cite } from "../core/references.js";
import type { Distribution, Interval } from "../stats/distribution.js";
import { sum } from "../stats/sum.js";
import { kernelOf, type Copula } from "./copulas/copula.js";
import { independence, INDEPENDENT } from "./copulas/independence.js";
import { namedModel, namedModels, type ModelSource, type ModelSources } from "./model-source.js";
import { productDistribution } from "./product.js";

export interface CombineOptions {
  /** The dependence between the models' errors, in the models' order. The default is independence. */
  readonly copula?: Copula;
  /** The values that are possible at all, such as [0, 1] for a probability. */
  readonly support?: Interval;
  /** Anything that can be a model, or a density up to a constant. The default is uniform on the support. */
  readonly prior?: ModelSource | ((x: number) => number);
}

function logOfPrior(density: (x: number) => number, x: number): number {
  const value = density(x);
  if (Number.isFinite(value) && value >= 0) return Math.log(value);
  throw new InputError(
    `The prior is ${value} at ${x}. It must be a finite number of at least 0: give a support on which it is.`,
  );
}

/**
 * Combines dependent models of one quantity by Bayes' rule. The density of the result is proportional to
 * π(x)·c(1 − F₁(x), …, 1 − Fₙ(x))·f₁(x)⋯fₙ(x): Page and Carlson (2006), equations 3 and 5.
 *
 * @example
 * combine([normal({ mean: 0.6, sd: 0.07 }), normal({ mean: 0.44, sd: 0.05 })], {
 *   copula: frank({ tau: 0.3 }),
 *   support: [0, 1],
 * });
 */
export function combine(models: ModelSources, options: CombineOptions = {}): Distribution {
  const { copula = independence(), support, prior } = options;
  cite("Page and Carlson (2006), Bulletin of the Seismological Society of America 96(5)");
  const named = namedModels(models);
  const margins = named.map(({ distribution }) => distribution);
  const kernel = margins.length > 1 ? kernelOf(copula, margins.length) : INDEPENDENT;
  const isFunction = typeof prior === "function";
  const factors = prior === undefined || isFunction ? named : [...named, namedModel("the prior", prior)];

  const logDensity = (x: number): number => {
    const logProduct = sum(factors.map(({ distribution }) => distribution.logPdf(x)));
    if (logProduct === -Infinity) return -Infinity;
    const logPrior = (): number => (isFunction ? logOfPrior(prior, x) : 0);
    const above = margins.map((margin) => margin.logSurvival(x));
    const below = margins.map((margin) => margin.logCdf(x));
    // On the very edge of a support, which has no mass, a copula or a prior such as 1/x may have no value.
    const isOnEdge = above.includes(-Infinity) || below.includes(-Infinity) || support?.includes(x);
    if (isOnEdge && (isFunction || !kernel.isClosed)) return -Infinity;
    return logProduct + logPrior() + kernel.logDensity(above, below);
  };
  const name =
    margins.length > 1 ? `${margins.length} models combined: ${copula.name}` : "One model and its prior";
  return productDistribution(name, factors, logDensity, support);
}
