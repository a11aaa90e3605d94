// Some ruptures with their distances to their sampled assets. A model goes through a whole block before the next
// starts, so that its site terms and its part of the damage table stay in the processor's cache.
import { farDistances } from "../../geo/patch.js";
import { emptyMotion } from "../../ground-motion/motion.js";
import { addedEpistemic } from "../../ground-motion/nga-west2.js";
import type { RuptureParameters, Shake } from "../../ground-motion/types.js";
import type { NearSites, SiteModels } from "../../hazard/shake-ruptures.js";
import type { DamageTable } from "../damage-table.js";

/** Numbers for each asset: six distances, its weight, and the added epistemic uncertainty. */
const WIDTH = 8;

export interface MeasuredRupture {
  /** Its place in the sample. */
  readonly index: number;
  readonly parameters: RuptureParameters;
  /** Its assets' places in the block. */
  readonly from: number;
  readonly to: number;
}

/** The damage of each class of a portfolio in one rupture. */
export interface ClassDamages {
  readonly tables: readonly DamageTable[];
  readonly classes: Uint32Array;
}

const path = farDistances();
const motion = emptyMotion();

export class MeasuredBlock {
  readonly ruptures: MeasuredRupture[] = [];
  /** How many assets the ruptures have together. */
  size = 0;
  private readonly sites: Int32Array;
  private readonly numbers: Float64Array;
  /** The log median and the deviation at each asset of the rupture that was shaken last. */
  private readonly motions: Float64Array;

  constructor(capacity: number) {
    this.motions = new Float64Array(2 * capacity);
    this.sites = new Int32Array(capacity);
    this.numbers = new Float64Array(WIDTH * capacity);
  }

  clear(): void {
    this.ruptures.length = this.size = 0;
  }

  add(index: number, parameters: RuptureParameters, near: NearSites, weights: Float64Array): void {
    const { sites, numbers, size: from } = this;
    for (let i = 0, at = WIDTH * from; i < near.count; i++, at += WIDTH) {
      const own = near.paths[i];
      sites[from + i] = near.sites[i];
      numbers[at] = own.rrup;
      numbers[at + 1] = own.rjb;
      numbers[at + 2] = own.rx;
      numbers[at + 3] = own.ry0;
      numbers[at + 4] = own.rhypo;
      numbers[at + 5] = own.repi;
      numbers[at + 6] = weights[near.entries[i]];
      numbers[at + 7] = addedEpistemic(parameters.magnitude, own.rjb);
    }
    this.ruptures.push({ index, parameters, from, to: (this.size += near.count) });
  }

  shake(
    { from, to }: MeasuredRupture,
    shakes: readonly Shake<unknown>[],
    { measureOf, terms }: SiteModels,
  ): void {
    const { sites, numbers, motions } = this;
    for (let i = from, at = WIDTH * from, k = 0; i < to; i++, at += WIDTH, k += 2) {
      const site = sites[i];
      path.rrup = numbers[at];
      path.rjb = numbers[at + 1];
      path.rx = numbers[at + 2];
      path.ry0 = numbers[at + 3];
      path.rhypo = numbers[at + 4];
      path.repi = numbers[at + 5];
      shakes[shakes.length > 1 ? measureOf[site] : 0](path, terms[site], motion);
      motions[k] = motion.lnMedian;
      motions[k + 1] = motion.sigma;
    }
  }

  /** Fills `sums` with the loss ratio on the low, mid and high side, for the rupture that was shaken last. */
  sumSides({ from, to }: MeasuredRupture, { tables, classes }: ClassDamages, sums: Float64Array): void {
    const { sites, numbers, motions } = this;
    sums[0] = sums[1] = sums[2] = 0;
    for (let i = from, at = WIDTH * from, k = 0; i < to; i++, at += WIDTH, k += 2) {
      const damage = tables[tables.length > 1 ? classes[sites[i]] : 0];
      const lnMedian = motions[k];
      const sigma = motions[k + 1];
      for (let side = 0; side < 3; side++) {
        const moved = lnMedian + (side - 1) * numbers[at + 7];
        const ratio = damage.lookUp(moved, sigma);
        if (Number.isNaN(ratio)) sums[side] += numbers[at + 6] * damage.at(moved, sigma);
        else sums[side] += numbers[at + 6] * ratio;
      }
    }
  }
}
