// A class's mean loss ratio, tabulated against the log of the shaking in g.
import { meanDamage } from "../../risk/damage.js";
import type { CatalogueSimulation } from "./simulation.js";

const [FIRST, STEP, POINTS] = [-8, 0.005, 2200];

export function lossRatioTable(simulation: CatalogueSimulation, buildingClass: string): Float64Array {
  return simulation.remember(["ratios", buildingClass], 0, () => {
    const damage = meanDamage(simulation.vulnerabilities[buildingClass]);
    return new Float64Array(POINTS).map((_, i) => damage(FIRST + i * STEP, 0));
  });
}

export function lossRatioAt(table: Float64Array, lnShaking: number): number {
  const at = (lnShaking - FIRST) * (1 / STEP);
  if (at < 0) return 0;
  const below = at < POINTS - 2 ? at | 0 : POINTS - 2;
  return table[below] + (at - below) * (table[below + 1] - table[below]);
}
