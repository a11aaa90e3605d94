export { eventCatalogue, type Catalogue, type EventColumns } from "./catalogue.js";
export type { TagFactors } from "./damage-index.js";
export { lossEstimate } from "./estimate.js";
export type {
  DamageObservation,
  InspectionObservation,
  LocatedObservation,
  Observation,
  PredictedObservation,
  QuantityObservation,
  ReportedObservation,
  SourceObservation,
  StationObservation,
  TagObservation,
} from "./observation.js";
export type { LossEstimateErrors } from "./monte-carlo-errors.js";
export type { LeadingEvent, PosteriorLossSummary } from "./posterior.js";
export type { EstimateOptions } from "./settings.js";
export type { CatalogueFocus } from "./simulated/draw-ruptures.js";
export type { CatalogueDrawOptions } from "./simulated/simulate-catalogue.js";
export {
  type EstimatedShaking,
  type EstimateStep,
  type LossEstimate,
  type NamedObservation,
} from "./types.js";
