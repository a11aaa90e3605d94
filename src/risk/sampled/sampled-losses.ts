import { InputError } from "../../core/errors.js";
import { isSameData } from "../../core/same-data.js";
import type { ProjectedRuptures } from "../../faults/projected-ruptures.js";
import type { Point } from "../../geo/projection.js";
import { gmmKey } from "../../ground-motion/gmm.js";
import type { RuptureParameters } from "../../ground-motion/types.js";
import { Distinct } from "../../hazard/of-leaf.js";
import { measureSites, NearSites, type SiteModels } from "../../hazard/shake-ruptures.js";
import { perMagnitude } from "../by-magnitude.js";
import { DamageTable } from "../damage-table.js";
import { meanDamage } from "../damage.js";
import { caseModels, type PortfolioColumns, type ShakingCase } from "../portfolio-columns.js";
import { MeasuredBlock, type ClassDamages } from "./measured-block.js";
import type { SiteSample } from "./site-sample.js";

/** A way to shake a portfolio, and the vulnerability that it then has. */
export interface LossCase extends ShakingCase {
  /** The number of a variant of the portfolio, from 1. Without it, the portfolio has its own vulnerability. */
  readonly variant?: number;
}

/**
 * The mean loss ratio of each sampled rupture under each of `shakings`, rupture by rupture.
 */
export type SampledLosses = (
  ruptures: ProjectedRuptures,
  sample: SiteSample,
  shakings: readonly LossCase[],
  options?: {
    /** Their numbers in `ruptures`, where those are not simply 0, 1, 2, … */
    readonly numbers?: Uint32Array;
    /** An earlier result, which is written over but for the ruptures of which it `holds`. */
    readonly earlier?: {
      readonly ratios: Float64Array;
      holds(rupture: number, parameters: RuptureParameters): boolean;
    };
  },
) => Float64Array;

/** One vulnerability, and the columns that its three sides fill. */
interface DamageWork {
  readonly variant: number;
  readonly outputs: { readonly column: number; readonly side: number }[];
}

/** One map under one model, with the vulnerabilities that have the same measures. */
interface MapWork {
  readonly models: SiteModels;
  readonly damages: Distinct<DamageWork>;
}

/** Assets. */
const BLOCK_SIZE = 16_384;

/** Writes the columns of one model, whose ratios are `width` to a rupture. `damages` is by rupture and variant. */
function fillModel(
  block: MeasuredBlock,
  maps: readonly MapWork[],
  damages: readonly (readonly ClassDamages[])[],
  ratios: Float64Array,
  width: number,
): void {
  const sums = new Float64Array(3);
  block.ruptures.forEach((rupture, i) => {
    const { index, parameters } = rupture;
    const shakes =
      rupture.to > rupture.from ? maps[0].models.models.map((model) => model.source(parameters)) : [];
    for (const map of maps) {
      block.shake(rupture, shakes, map.models);
      for (const { variant, outputs } of map.damages.items) {
        block.sumSides(rupture, damages[i][variant], sums);
        if (Number.isNaN(sums[1]))
          throw new InputError(
            `${map.models.definition.name} gives no finite shaking at magnitude ${parameters.magnitude.toFixed(2)}. Choose another model.`,
          );
        for (const { column, side } of outputs) ratios[index * width + column] = sums[side];
      }
    }
  });
}

/** A table is filled as it is used, so each is kept for as long as its portfolio. */
const tablesOf = new WeakMap<PortfolioColumns, ((magnitude: number) => DamageTable)[]>();

function damagesAt(portfolio: PortfolioColumns, magnitude: number): ClassDamages {
  const all =
    tablesOf.get(portfolio) ??
    portfolio.vulnerabilities.map((each) => perMagnitude(each, (own) => new DamageTable(meanDamage(own))));
  tablesOf.set(portfolio, all);
  return { tables: all.map((tableAt) => tableAt(magnitude)), classes: portfolio.classes };
}

/**
 * The ground-motion models are evaluated exactly. Distances, each model's terms and its shaking serve all that share
 * them. The `variants` are the same portfolio with other vulnerabilities.
 */
export function sampledLosses(
  portfolio: PortfolioColumns,
  variants: readonly PortfolioColumns[] = [],
): SampledLosses {
  const all = [portfolio, ...variants];
  const firstOfMeasures = all.map(({ measures, measureOf }) =>
    all.findIndex((other) => isSameData([measures, measureOf], [other.measures, other.measureOf])),
  );
  const known = new Distinct<SiteModels>();
  const near = new NearSites();
  // Points that came from another thread hold each number apart in memory.
  const at = { reach: portfolio.reach, points: portfolio.points.map(([x, y]): Point => [x + 0, y + 0]) };

  const workOf = (shakings: readonly LossCase[]): MapWork[][] => {
    const byModel = new Distinct<Distinct<MapWork>>();
    shakings.forEach(({ side, variant = 0, ...shaking }, column) => {
      const key = `${gmmKey(shaking.gmm)} ${shaking.idriss} ${firstOfMeasures[variant]}`;
      const models = known.get(`${key} ${shaking.map}`, () =>
        caseModels(all[variant], { ...shaking, side: 0 }),
      );
      byModel
        .get(key, () => new Distinct())
        .get(shaking.map, () => ({ models, damages: new Distinct() }))
        .damages.get(variant, () => ({ variant, outputs: [] }))
        .outputs.push({ column, side: side + 1 });
    });
    return byModel.items.map(({ items }) => items);
  };

  return (ruptures, { starts, sites, weights }, shakings, { numbers, earlier } = {}) => {
    const work = workOf(shakings);
    const ratios = earlier?.ratios ?? new Float64Array((starts.length - 1) * shakings.length);
    const most = starts.reduce((longest, start, i) => Math.max(longest, start - (starts[i - 1] ?? 0)), 0);
    const block = new MeasuredBlock(BLOCK_SIZE + most);
    const fill = (): void => {
      const damages = block.ruptures.map(({ parameters }) =>
        all.map((each) => damagesAt(each, parameters.magnitude)),
      );
      for (const maps of work) fillModel(block, maps, damages, ratios, shakings.length);
      block.clear();
    };
    for (let index = 0; index < starts.length - 1; index++) {
      const rupture = numbers ? numbers[index] : index;
      const parameters = ruptures.parametersAt(rupture);
      if (earlier?.holds(rupture, parameters)) continue;
      measureSites(ruptures, rupture, parameters, at, near, {
        sites,
        from: starts[index],
        to: starts[index + 1],
      });
      block.add(index, parameters, near, weights);
      if (block.size >= BLOCK_SIZE) fill();
    }
    fill();
    return ratios;
  };
}
