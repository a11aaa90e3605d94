export { curveSensitivity, type CurveSensitivity, type CurveSensitivityOptions } from "./along-curve.js";
export type { DesignColumn, SensitivityDesign } from "./designs/design.js";
export type { InputDependence } from "./designs/dependent.js";
export type { RunOrderOptions } from "./designs/run-order.js";
export { evaluateDesign } from "./designs/evaluate-design.js";
export type { ContinuousInput, DesignInputs, DesignPoint, DesignPointOf } from "./designs/inputs.js";
export {
  morrisDesign,
  morrisEffects,
  type MorrisDesign,
  type MorrisEffects,
  type MorrisOptions,
} from "./designs/morris.js";
export {
  saltelliDesign,
  saltelliIndices,
  type FirstAndTotal,
  type SaltelliDesign,
  type SaltelliIndices,
  type SaltelliInputIndices,
  type SaltelliOptions,
} from "./designs/saltelli.js";
export type { SurrogatePenalties } from "./effects-model.js";
export type { GivenSample, SampleColumn } from "./given/sample.js";
export {
  sampleSensitivity,
  type EstimatedIndices,
  type SampleSensitivity,
  type SampleSensitivityOptions,
} from "./given/sample-sensitivity.js";
export { pawn, type PawnIndices } from "./pawn.js";
export {
  researchValue,
  type OutputSpread,
  type ResearchFinding,
  type ResearchValue,
  type ResearchValueOptions,
} from "./research-value.js";
export { sensitivity } from "./sensitivity.js";
export {
  hazardTornado,
  type HazardTornado,
  type HazardTornadoLevel,
  type HazardTornadoMark,
} from "./site/hazard-tornado.js";
export type { InvestigationTimeOptions } from "./site/motions.js";
export { returnPeriodSensitivity, type ReturnPeriodOptions } from "./site/return-periods.js";
export {
  siteSensitivity,
  type SiteSensitivity,
  type SiteSensitivityOptions,
  type SiteShares,
} from "./site/site-sensitivity.js";
export type { SurrogateLink, SurrogatePlan } from "./surrogate.js";
export { tornadoLeaves } from "./tornado-leaves.js";
export {
  tornado,
  type Tornado,
  type TornadoBar,
  type TornadoBarEnd,
  type TornadoOptions,
} from "./tornado.js";
export {
  type Sensitivity,
  type SensitivityIndices,
  type SensitivityOptions,
  type WithStandardErrors,
} from "./types.js";
