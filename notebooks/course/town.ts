// The course's model: a town of wood-frame houses beside one fault. Lesson 1 builds it step by step.
// The town, the fault and the ground-motion equation are made up. The fragility is Hazus's.
import { hazusWoodFrame, logicTree, normal, type Leaf } from "quaketree";

export const tree = logicTree(
  {
    slipRate: { "3": 0.2, "5": 0.6, "7": 0.2 },
    /** The share of the slip that makes no earthquakes. */
    creep: { "0.0": 0.5, "0.1": 0.3, "0.2": 0.2 },
    rigidity: { "30": 0.5, "33": 0.5 },
    magnitude: { "6.7": 0.3, "7.0": 0.5, "7.3": 0.2 },
    shaking: { weak: 0.25, middling: 0.5, strong: 0.25 },
    ground: { rock: 0.4, soil: 0.6 },
    houses: { "moderate code": 0.5, "low code": 0.3, "pre-code": 0.2 },
  },
  {
    labels: {
      slipRate: "Slip rate (mm/yr)",
      creep: "Creep",
      rigidity: "Rigidity (GPa)",
      magnitude: "Magnitude",
      shaking: "Shaking",
      ground: "Ground",
      houses: "Houses",
    },
  },
);

/** Of all the houses, in millions of dollars. */
const VALUE = 2000;
/** Square metres: 60 km by 12 km. */
const FAULT_AREA = 60e3 * 12e3;
/** Km. */
const DISTANCE = 12;
/** The scatter of ln PGA from one earthquake to the next. */
const SCATTER = 0.6;

const fragilities = hazusWoodFrame();
const { cdf } = normal({ mean: 0, sd: 1 });

/** The expected annual loss of one leaf, in millions of dollars. */
export function model(leaf: Leaf<typeof tree>): { loss: number } {
  const magnitude = Number(leaf.magnitude);
  const slip = (Number(leaf.slipRate) / 1000) * (1 - Number(leaf.creep));
  const rate = (Number(leaf.rigidity) * 1e9 * FAULT_AREA * slip) / 10 ** (1.5 * magnitude + 9.05);

  const shift = { weak: -0.3, middling: 0, strong: 0.3 }[leaf.shaking] + { rock: 0, soil: 0.2 }[leaf.ground];
  const pga = Math.exp(1.2 + 0.3 * (magnitude - 7) - 0.9 * Math.log(DISTANCE + 6) + shift);

  const { states } = fragilities[`W1 ${leaf.houses}`];
  const lossRatio = states.reduce((total, { median, dispersion, lossRatio }, k) => {
    const reached = cdf(Math.log(pga / median) / Math.hypot(dispersion, SCATTER));
    return total + reached * (lossRatio - (states[k - 1]?.lossRatio ?? 0));
  }, 0);
  return { loss: rate * lossRatio * VALUE };
}

/** What figures and tables call the output. */
export const describe = { loss: { label: "Expected annual loss", unit: "million USD" } };
