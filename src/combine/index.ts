export { combine, type CombineOptions } from "./combine.js";
export type { ArchimedeanCopula, ArchimedeanCopulaOptions } from "./copulas/archimedean.js";
export { clayton } from "./copulas/clayton.js";
export type { ConditionalQuantiles, Copula, NumberMatrix } from "./copulas/copula.js";
export type { EllipticalCopula, EllipticalCopulaOptions, PairwiseValues } from "./copulas/elliptical.js";
export { fitCopula, type CopulaFamilies, type CopulaFit } from "./copulas/fit.js";
export { frank } from "./copulas/frank.js";
export { gaussian } from "./copulas/gaussian.js";
export { gumbel } from "./copulas/gumbel.js";
export { independence } from "./copulas/independence.js";
export { studentT } from "./copulas/student-t.js";
export {
  toDistribution,
  type LeafOutputSource,
  type ModelSource,
  type ModelSources,
} from "./model-source.js";
export { linearPool, logarithmicPool, type OpinionPoolOptions } from "./pools.js";
export {
  reweight,
  type LeafLikelihood,
  type OutputObservation,
  type ReweightedTable,
  type UpdatedBranchWeight,
} from "./reweight.js";
