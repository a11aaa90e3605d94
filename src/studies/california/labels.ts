import type { LevelLabels } from "../../tree/labels.js";

const level = (label: string, branches: Record<string, string>): LevelLabels => ({ label, branches });

/** What readers see of the tree. The levels' labels follow Porter, Milner and Field's Table 1. */
export const LABELS = {
  faultModel: "Fault model",
  deformation: level("Deformation model", { ABM: "Average block", ZengBB: "Zeng" }),
  scaling: level("Scaling relationship", {
    Shaw09Mod: "Shaw 2009",
    EllB: "Ellsworth B",
    HB08: "Hanks–Bakun",
    EllBsqrtLen: "Ellsworth B, √length",
    ShConStrDrp: "Shaw, fixed stress",
  }),
  slip: level("Slip along the rupture", { tapered: "Tapered", boxcar: "Uniform" }),
  m5Rate: level("Rate of M ≥ 5 earthquakes", {
    "6.5": "6.5 a year",
    "7.9": "7.9 a year",
    "9.6": "9.6 a year",
  }),
  mmax: level("Largest off-fault magnitude", { "7.3": "M 7.3", "7.6": "M 7.6", "7.9": "M 7.9" }),
  spatialPdf: "Map of off-fault seismicity",
  probability: level("Probability model", {
    low: "BPT, low",
    mid: "BPT, mid",
    high: "BPT, high",
  }),
  vs30: level("Vs30 map", { geology: "Geology", slope: "Slope" }),
  gmm: level("Ground-motion model", {
    ASK14: "Abrahamson et al.",
    BSSA14: "Boore et al.",
    CB14: "Campbell–Bozorgnia",
    CY14: "Chiou–Youngs",
    Idriss14: "Idriss",
  }),
  epistemic: level("Added epistemic uncertainty", {
    low: "Lower median",
    mid: "Model's median",
    high: "Higher median",
  }),
};
