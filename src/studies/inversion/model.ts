// Solver settings as levels of a logic tree, beside three of the California study's. A model for `evaluate`.
import { anneal } from "../../inversion/annealing/anneal.js";
import { inversionSystem } from "../../inversion/inversion-system.js";
import { ruptureEffects } from "../../inversion/review/rupture-effects.js";
import { logicTree } from "../../tree/logic-tree.js";
import { stages } from "../../tree/stages.js";
import { inversionStudy } from "./study.js";

const THIRD = 1 / 3;

const LABELS = {
  deformation: { label: "Deformation model", branches: { ABM: "Average block", ZengBB: "Zeng" } },
  scaling: {
    label: "Scaling relationship",
    branches: { Shaw09Mod: "Shaw 2009", EllB: "Ellsworth B", HB08: "Hanks and Bakun" },
  },
  algorithm: { label: "Annealing algorithm", branches: { serial: "Serial", parallel: "Parallel" } },
  schedule: {
    label: "Cooling schedule",
    branches: { fast: "Fast", classical: "Classical", logarithmic: "Logarithmic" },
  },
  start: {
    label: "Starting model",
    branches: { waterlevel: "Waterlevel", prior: "Smooth prior", random: "Random" },
  },
  seed: "Random seed",
  gmm: {
    label: "Ground-motion model",
    branches: {
      ASK14: "Abrahamson et al.",
      BSSA14: "Boore et al.",
      CB14: "Campbell and Bozorgnia",
      CY14: "Chiou and Youngs",
      Idriss14: "Idriss",
    },
  },
};

export const tree = logicTree(
  {
    deformation: { Geologic: 0.3, ABM: 0.1, NeoKinema: 0.3, ZengBB: 0.3 },
    // UCERF3's other two scalings share their magnitudes with the first two of these.
    scaling: { Shaw09Mod: 0.4, EllB: 0.4, HB08: 0.2 },
    algorithm: { serial: 0.5, parallel: 0.5 },
    schedule: { fast: THIRD, classical: THIRD, logarithmic: THIRD },
    start: { waterlevel: THIRD, prior: THIRD, random: THIRD },
    seed: { "1": 0.5, "2": 0.5 },
    gmm: { ASK14: 0.22, BSSA14: 0.22, CB14: 0.22, CY14: 0.22, Idriss14: 0.12 },
  },
  { labels: LABELS },
);

export default stages(tree)
  .stage("study", ["deformation"], ({ deformation }) => inversionStudy({ deformation }))
  .stage("system", ["study", "scaling"], ({ study, scaling }) =>
    inversionSystem(study.ruptures, { ...study.options, scaling }),
  )
  .stage(
    "solution",
    ["system", "algorithm", "schedule", "start", "seed"],
    ({ system, algorithm, schedule, start, seed }) =>
      anneal(system, { algorithm, schedule, start, seed: Number(seed), iterations: 1e6, threads: 1 }),
  )
  .stage("effects", ["study", "system", "gmm"], ({ study, system, gmm }) =>
    ruptureEffects(system.ruptures, { portfolio: study.portfolio, gmm }),
  )
  .outputs(({ solution, effects }) => {
    const { eal, loss250 } = effects(solution.rates);
    return { eal, loss250 };
  });
