export { evaluateLoss, type EvaluateLossOptions } from "./evaluate-loss.js";
export { hazusCapacitySpectrum, type CapacitySpectrumOptions } from "./hazus-capacity-spectrum.js";
export { hazusWoodFrame, type WoodFrameClass } from "./hazus.js";
export { lossCurve, type ComputedLossCurve, type LossCurve, type RuptureLoss } from "./loss-curve.js";
export type { LossModel, VulnerabilityOfLeaf } from "./loss-model.js";
export type { FragilityCurve, StateFragility } from "./state-fragility.js";
export type {
  Asset,
  DamageState,
  FragilityModel,
  LossAsset,
  LossRatioScatter,
  MagnitudeCurve,
  Vulnerabilities,
  Vulnerability,
  VulnerabilityCurve,
} from "./types.js";
