// A quick guess at what an earthquake costs each group of assets, from its own field at a few of them. It decides
// which years importance sampling keeps, so a poor guess widens the errors, but biases nothing.
import { DamageModel } from "../../risk/accumulation.js";
import { sum } from "../../stats/sum.js";
import type { SimulatedEarthquake, SourceModel } from "../events/types.js";
import type { Exposure } from "./exposure.js";
import { groundMotionFields } from "./shaking.js";

/** Assets that belong to the same groups. */
export interface Cell {
  readonly groups: readonly number[];
  readonly assets: readonly number[];
}

const ASSETS_A_CELL = 10;

/** A few of each cell's assets, evenly spaced in its cumulative value, with the value that each stands for. */
function representatives(
  { values }: Exposure,
  cells: readonly Cell[],
): { asset: number; value: number; groups: readonly number[] }[] {
  return cells.flatMap(({ assets, groups }) => {
    const step = sum(assets.map((asset) => values[asset])) / ASSETS_A_CELL;
    let reached = 0;
    return assets.flatMap((asset) => {
      const steps = Math.round((reached + values[asset]) / step) - Math.round(reached / step);
      reached += values[asset];
      return steps > 0 ? [{ asset, value: steps * step, groups }] : [];
    });
  });
}

/** The same exposure, with the sites of the few assets first, so that their shaking can be drawn alone. */
export function withLeadingSites(exposure: Exposure, cells: readonly Cell[]): Exposure {
  const leading = new Set(representatives(exposure, cells).map(({ asset }) => exposure.siteOf[asset]));
  const order = [...new Set([...leading, ...exposure.sites.keys()])];
  const moved = new Map(order.map((site, i) => [site, i]));
  return {
    ...exposure,
    sites: order.map((site) => exposure.sites[site]),
    siteOf: exposure.siteOf.map((site) => moved.get(site) as number),
    leadingSites: leading.size,
  };
}

/** The function adds an earthquake's loss to each group's in `losses`. The exposure must have its leading sites. */
export function roughLosses(
  sources: SourceModel,
  exposure: Exposure,
  cells: readonly Cell[],
): (event: SimulatedEarthquake, losses: Float64Array) => void {
  const { siteOf, classOf, fragilities, leadingSites } = exposure;
  const chosen = representatives(exposure, cells);
  const shake = groundMotionFields(sources, { ...exposure, sites: exposure.sites.slice(0, leadingSites) });
  const damages = fragilities.map((fragility) => new DamageModel(fragility));
  const field = new Float64Array(leadingSites ?? 0);
  return (event, losses) => {
    shake(event, field);
    for (const { asset, value, groups } of chosen) {
      const loss = value * damages[classOf[asset]].lossRatio(field[siteOf[asset]]);
      if (loss > 0) for (const group of groups) losses[group] += loss;
    }
  };
}
