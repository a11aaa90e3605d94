// Forward selection of a regression's terms, in the manner of a sparse polynomial chaos (Blatman and Sudret 2011).
import { rowStart } from "../../stats/triangular.js";
import type { Basis } from "./basis.js";
import { addMultiple, dot, product, squaredProducts } from "./columns.js";
import { keyOf, Regression, type Factor, type Fit } from "./regression.js";
import { standardised, type Runs } from "./runs.js";
import { weightedMoments } from "../../stats/weighted.js";

const MOST_TERMS = 240;
const RUNS_A_TERM = 5;
/** A share of the variance that is not worth a term. */
const NEGLIGIBLE = 5e-5;
/** A model counts as a product if a sum leaves less than this of its logarithm's variance. */
const NEARLY_PRODUCT = 0.1;
const PRODUCT_SHARE = 0.001;
const MOST_ACTIVE = 10;
const TRIED_A_ROUND = 60;

interface Search {
  /** The inputs that the fit may read. */
  readonly inputs: readonly number[];
  readonly rounds: number;
  readonly mostTerms: number;
  /** A new term is one of the parents times one of its children. */
  parents(fit: Fit): (readonly Factor[])[];
  children(parent: readonly Factor[]): readonly Factor[];
}

/** The new terms that best match the residuals, the best first, and how many were looked at. */
function candidates(regression: Regression, fit: Fit, search: Search): [Factor[][], number] {
  const scored = new Map<string, { factors: Factor[]; score: number }>();
  for (const parent of search.parents(fit)) {
    const { column: weighted } = regression.termOf(parent);
    product(weighted, fit.residuals, weighted);
    for (const child of search.children(parent)) {
      if (parent.some(({ input }) => input === child.input)) continue;
      const [factors, key] = [[...parent, child], keyOf([...parent, child])];
      if (regression.keys.has(key) || scored.has(key)) continue;
      scored.set(key, { factors, score: Math.abs(dot(weighted, child.values)) });
    }
  }
  const best = [...scored.values()].sort((a, b) => b.score - a.score).slice(0, TRIED_A_ROUND);
  return [best.map(({ factors }) => factors), scored.size];
}

/** Adds the candidates that explain more than the best of so many would by chance, or than a few runs could. */
function addRound(regression: Regression, fit: Fit, search: Search): boolean {
  const [tried, count] = candidates(regression, fit, search);
  const limit = 2 * Math.log(count + 10);
  const terms = [...fit.terms];
  const start = regression.factorise(terms);
  const rows = terms.map((_, i) => start.factor.subarray(rowStart(i), rowStart(i + 1)));
  const steps = Array.from(start.steps);
  for (const factors of tried) {
    if (regression.terms.length >= search.mostTerms) break;
    const term = regression.termOf(factors);
    const least = Math.max(NEGLIGIBLE, limit * squaredProducts(term.column, fit.residuals));
    if (dot(term.column, fit.residuals) ** 2 < least / 3) continue;
    const products = regression.terms.map(({ column }) => dot(column, term.column));
    const row = new Float64Array(terms.length + 1);
    let [rest, match] = [1, dot(term.column, regression.target)];
    terms.forEach((other, i) => {
      row[i] = (products[other] - dot(row.subarray(0, i), rows[i])) / rows[i][i];
      rest -= row[i] ** 2;
      match -= row[i] * steps[i];
    });
    if (rest < 1e-6 || match ** 2 / rest < least) continue;
    row[terms.length] = Math.sqrt(rest);
    rows.push(row);
    steps.push(match / Math.sqrt(rest));
    terms.push(regression.add(term, products));
  }
  return terms.length > fit.terms.length;
}

function grow(regression: Regression, search: Search): Fit {
  for (let round = 0; ; round++) {
    const fit = regression.fit(regression.within(search.inputs));
    const isDone = round === search.rounds || dot(fit.residuals, fit.residuals) < 10 * NEGLIGIBLE;
    if (isDone || !addRound(regression, fit, search)) return fit;
  }
}

/** The `count` strongest terms of a fit, and each of them less one factor. */
function strongest({ terms }: Regression, fit: Fit, count: number): (readonly Factor[])[] {
  const best = [...fit.terms.keys()]
    .sort((a, b) => Math.abs(fit.coefficients[b]) - Math.abs(fit.coefficients[a]))
    .slice(0, count)
    .map((place) => terms[fit.terms[place]].factors);
  const all = [[], ...best, ...best.flatMap((factors) => factors.map((_, i) => factors.toSpliced(i, 1)))];
  return [...new Map(all.map((factors) => [keyOf(factors), factors])).values()];
}

/** A regression on each input apart, and each input's fitted effect in it. */
function additive(
  values: Float64Array,
  runs: Runs,
  bases: readonly Basis[],
  factors: readonly Factor[][],
): [Regression, Float64Array[]] {
  const regression = new Regression(standardised(values, runs.weights), runs.weights);
  // Terms that are put in untested suffer no bias from being chosen, so the simplest are, where there is room.
  const room = Math.floor(runs.effective / (2 * RUNS_A_TERM) / factors.length);
  factors.forEach((own, i) => {
    for (const factor of own.slice(0, Math.min(room, bases[i].isComplete ? 8 : 2)))
      regression.add(regression.termOf([factor]));
  });
  const fit = grow(regression, {
    inputs: [...factors.keys()],
    rounds: 4,
    mostTerms: Math.min(regression.terms.length + MOST_TERMS / 2, runs.effective / RUNS_A_TERM),
    parents: () => [[]],
    children: () => factors.flat(),
  });
  const effects = factors.map(() => new Float64Array(values.length));
  regression.terms.forEach(({ factors: [factor] }, term) => {
    if (factor) addMultiple(effects[factor.input], fit.coefficients[term], factor.values);
  });
  return [regression, effects];
}

/** The sets of inputs with the most of a product's variance, given each factor's squared coefficient of variation. */
function largestProducts(spreads: readonly number[], count: number): number[][] {
  const least = PRODUCT_SHARE * (spreads.reduce((all, spread) => all * (1 + spread), 1) - 1);
  let sets = [{ inputs: [] as number[], part: 1 }];
  for (const input of [...spreads.keys()].sort((a, b) => spreads[b] - spreads[a])) {
    const longer = sets.map(({ inputs, part }) => ({
      inputs: [...inputs, input],
      part: part * spreads[input],
    }));
    sets = [...sets, ...longer.filter(({ part }) => part > least)]
      .sort((a, b) => b.part - a.part)
      .slice(0, count);
  }
  return sets.map(({ inputs }) => inputs).filter(({ length }) => length > 0);
}

/** Chooses terms that fit the output from all inputs, and from the subsets whose indices are reported. */
export function selectTerms(runs: Runs, bases: readonly Basis[], partners: readonly number[][]): Regression {
  const { values, weights } = runs;
  const inputs = [...bases.keys()];
  let id = 0;
  const factorOf = (input: number, values: Float64Array): Factor => ({ input, id: id++, values });
  const plain = bases.map(({ functions }, input) => functions.map((column) => factorOf(input, column)));
  const [regression, effects] = additive(values, runs, bases, plain);

  // Where a model multiplies, its interactions are products of its main effects, and one term does for each.
  const shapes = effects.map((effect) => [effect]);
  let isProduct = false;
  if (values.every((value) => value > 0)) {
    const logs = values.map(Math.log);
    const deviation = dot(product(logs, weights), standardised(logs, weights));
    const [ofLogs, logEffects] = additive(logs, runs, bases, plain);
    logEffects.forEach((effect, input) =>
      shapes[input].unshift(effect.map((value) => Math.exp(Math.min(50, deviation * value)))),
    );
    const { residuals } = ofLogs.fit([...ofLogs.terms.keys()]);
    isProduct = dot(residuals, residuals) < NEARLY_PRODUCT;
  }
  const factors = plain.map((own, input) => [
    ...(own.length > 1 ? shapes[input] : []).map((shape) => factorOf(input, standardised(shape, weights))),
    ...own,
  ]);
  // A product's variance may come from so few runs that no term would pass its test, but its logarithm vouches for it.
  if (isProduct) {
    const spreads = shapes
      .map(([shape]) => weightedMoments(shape, weights))
      .map(({ mean, variance }) => variance / mean ** 2);
    for (const set of largestProducts(spreads, Math.min(MOST_TERMS / 4, runs.effective / (4 * RUNS_A_TERM))))
      regression.add(regression.termOf(set.map((input) => factors[input][0])));
  }
  const breadth = inputs.length <= 4 ? 12 : inputs.length <= 12 ? 6 : 4;
  const childrenAmong =
    (chosen: readonly number[]): Search["children"] =>
    (parent) =>
      chosen.flatMap((input) => factors[input].slice(0, parent.length === 0 ? Infinity : breadth));

  // Inputs may act only together, so the simplest products are tried whether or not their parts were chosen.
  const firsts = plain.flatMap((own) => own.slice(0, 1));
  const seeds = [
    ...plain.flatMap((own) => own.slice(0, inputs.length <= 12 ? 3 : 1).map((factor) => [factor])),
    ...(inputs.length <= 8 ? firsts.flatMap((a, i) => firsts.slice(0, i).map((b) => [a, b])) : []),
  ];
  const most = Math.min(MOST_TERMS + inputs.length, runs.effective / RUNS_A_TERM);
  let round = 0;
  // After the first rounds, only the leading inputs are tried in products.
  let active = inputs;
  grow(regression, {
    inputs,
    rounds: 10,
    mostTerms: most,
    parents(fit) {
      if (round++ < 2) return [...strongest(regression, fit, 15), ...seeds];
      const parents = strongest(regression, fit, 10 + 5 * round);
      const leading = new Set(parents.flat().map(({ input }) => input));
      active = inputs.length <= MOST_ACTIVE ? inputs : [...leading].slice(0, MOST_ACTIVE);
      return parents;
    },
    children: (parent) => childrenAmong(parent.length === 0 ? inputs : active)(parent),
  });

  // An input that is left out acts through those that depend on it, in ways that the whole fit had no use for.
  const mostTerms = Math.min(1.5 * MOST_TERMS, 1.5 * most);
  for (const input of inputs.filter((each) => partners[each].length > 0)) {
    const alone = childrenAmong([input]);
    grow(regression, { inputs: [input], rounds: 2, mostTerms, parents: () => [[]], children: alone });
    grow(regression, {
      inputs: inputs.toSpliced(input, 1),
      rounds: 3,
      mostTerms,
      parents: (fit) => [
        ...strongest(regression, fit, 10),
        ...firsts.filter((f) => f.input !== input).map((f) => [f]),
      ],
      children: childrenAmong(partners[input].slice(0, 4)),
    });
  }
  return regression;
}
