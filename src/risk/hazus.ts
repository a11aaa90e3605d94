import { checkNumber } from "../core/checks.js";
import { cite } from "../core/references.js";
import { readBundled } from "../platform/usage.js";
import type { FragilityModel } from "./types.js";

export type WoodFrameClass = `W1 ${"high code" | "moderate code" | "low code" | "pre-code"}`;

export const HAZUS_MANUAL =
  "Federal Emergency Management Agency (2012), Hazus-MH 2.1 Earthquake Model Technical Manual";

interface WoodFrameTable {
  readonly states: readonly string[];
  readonly lossRatios: readonly number[];
  readonly dispersion: number;
  readonly medians: Readonly<Record<WoodFrameClass, readonly number[]>>;
}

/**
 * Hazus's fragility of wood-frame houses against PGA, at its four design levels. The default `dispersion`, 0.4,
 * leaves out the scatter of shaking, which a loss calculation adds itself.
 */
export function hazusWoodFrame(
  options: { readonly dispersion?: number } = {},
): Record<WoodFrameClass, FragilityModel> {
  const table = JSON.parse(readBundled("california", "wood-frame.json")) as WoodFrameTable;
  const dispersion = checkNumber("dispersion", options.dispersion ?? table.dispersion, { above: 0 });
  cite(HAZUS_MANUAL);
  const models = Object.entries(table.medians).map(([buildingClass, medians]): [string, FragilityModel] => [
    buildingClass,
    {
      measure: "PGA",
      states: table.states.map((name, i) => ({
        name,
        median: medians[i],
        dispersion,
        lossRatio: table.lossRatios[i],
      })),
    },
  ]);
  return Object.fromEntries(models) as Record<WoodFrameClass, FragilityModel>;
}
