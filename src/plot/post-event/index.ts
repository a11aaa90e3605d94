export { estimateIntervals } from "./estimate-intervals.js";
export { estimateShaking } from "./estimate-shaking.js";
export { estimateSteps } from "./estimate-steps.js";
export { eventWeights } from "./event-weights.js";
