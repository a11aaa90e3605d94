import { packedCholesky, rowStart, solveTransposed } from "../../stats/triangular.js";
import { addMultiple, dot, product } from "./columns.js";

/** A function of one input. `id` tells it from every other. */
export interface Factor {
  readonly input: number;
  readonly id: number;
  readonly values: Float64Array;
}

/** A product of factors, each of another input. */
export interface Term {
  readonly factors: readonly Factor[];
  /** Its values times the roots of the weights, scaled to a length of 1. */
  readonly column: Float64Array;
}

/** The least-squares fit of some terms. */
export interface Fit {
  readonly terms: readonly number[];
  readonly coefficients: Float64Array;
  /** Times the roots of the weights. */
  readonly residuals: Float64Array;
}

export const keyOf = (factors: readonly Factor[]): string =>
  factors
    .map(({ id }) => id)
    .sort((a, b) => a - b)
    .join();

/** Weighted least squares on a growing list of terms, whose products are kept, so that any subset is soon fitted. */
export class Regression {
  readonly terms: Term[] = [];
  readonly keys = new Set<string>();
  readonly roots: Float64Array;
  /** The output times the roots of the weights. */
  readonly target: Float64Array;
  readonly #products: number[][] = [];
  readonly #withTarget: number[] = [];

  /** `values` have a mean of 0 and a variance of 1. */
  constructor(values: Float64Array, weights: Float64Array) {
    this.roots = weights.map(Math.sqrt);
    this.target = product(values, this.roots);
    this.add(this.termOf([]));
  }

  termOf(factors: readonly Factor[]): Term {
    const column = this.roots.slice();
    for (const { values } of factors) product(column, values, column);
    addMultiple(column, (dot(column, column) || 1) ** -0.5 - 1, column);
    return { factors, column };
  }

  add(term: Term, products: number[] = this.terms.map(({ column }) => dot(column, term.column))): number {
    this.keys.add(keyOf(term.factors));
    this.#products.push([...products, dot(term.column, term.column)]);
    this.#withTarget.push(dot(term.column, this.target));
    return this.terms.push(term) - 1;
  }

  /** The terms that read only the given inputs. */
  within(inputs: readonly number[]): number[] {
    return [...this.terms.keys()].filter((term) =>
      this.terms[term].factors.every(({ input }) => inputs.includes(input)),
    );
  }

  /** The Cholesky factor of the terms' products, and the root of the variance that each adds to those before it. */
  factorise(terms: readonly number[]): { factor: Float64Array; steps: Float64Array } {
    const count = terms.length;
    const factor = packedCholesky(count + 1, (i, j) => {
      if (i === count) return j === count ? 1 : this.#withTarget[terms[j]];
      return this.#products[Math.max(terms[i], terms[j])][Math.min(terms[i], terms[j])];
    });
    // A term that the earlier ones determine has a column of zeros, and so gets no coefficient.
    for (let i = 0; i < count; i++) factor[rowStart(i) + i] ||= Infinity;
    return { factor, steps: factor.slice(rowStart(count), rowStart(count) + count) };
  }

  fit(terms: readonly number[]): Fit {
    const { factor, steps: coefficients } = this.factorise(terms);
    solveTransposed(factor, coefficients);
    const residuals = this.target.slice();
    terms.forEach((term, i) => addMultiple(residuals, -coefficients[i], this.terms[term].column));
    return { terms, coefficients, residuals };
  }
}
