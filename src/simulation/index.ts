export { branchingRatio } from "./events/etas.js";
export { fitEtas, type EtasFit, type EtasFitOptions, type FittedEtasParameter } from "./events/fit-etas.js";
export { simulateEvents } from "./events/simulate-events.js";
export type {
  CharacteristicFault,
  Earthquake,
  Etas,
  EventChoices,
  LonLatBounds,
  OccurrenceModelName,
  OnOrOff,
  SeismicZone,
  SimulatedEarthquake,
  SourceModel,
  YearSampling,
} from "./events/types.js";
export { integrateLosses, type MainshockLoss } from "./integrate.js";
export type { AnyRiskModel, RiskModel } from "./portfolio/exposure.js";
export { simulateShaking, type ShakingSite } from "./portfolio/simulate-shaking.js";
export type { LossView } from "./results/annual-losses.js";
export type { LossMetrics, SimulatedEstimate } from "./results/metrics.js";
export type { LossMetricName } from "./results/replicates.js";
export type { SimulatedSensitivity } from "./results/indices.js";
export type { Simulation, SomeSimulationChoices } from "./results/simulation.js";
export type { SimulatedYear, YearEvent } from "./results/year.js";
export type { InsurancePolicy, SimulationOptions } from "./run/plan.js";
export { simulateLosses } from "./run/simulate-losses.js";
export type { SimulationModelOptions } from "./run/simulation-model.js";
export type { SimulationBranches, SimulationChoices } from "./tree.js";
