// What rupture rates mean for hazard and loss. Shaking is computed once, so each solution then costs little.
import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { patchRuptures } from "../../faults/projected-ruptures.js";
import type { RuptureSet } from "../../geo/fault-sections.js";
import { patchOf } from "../../geo/patch.js";
import { middleOf } from "../../geo/polygon.js";
import { localProjection } from "../../geo/projection.js";
import type { Site } from "../../geo/site.js";
import type { Gmm } from "../../ground-motion/gmm.js";
import { levelFinder } from "../../hazard/level-finder.js";
import { shakeAll } from "../../hazard/shake-ruptures.js";
import { tabulatedDamage } from "../../risk/damage-table.js";
import { meanDamage } from "../../risk/damage.js";
import { hazusWoodFrame } from "../../risk/hazus.js";
import { lossDistribution } from "../../risk/loss-curve.js";
import { caseModels, lossRatios, portfolioColumns, siteColumns } from "../../risk/portfolio-columns.js";
import type { Asset, Vulnerabilities } from "../../risk/types.js";
import { dot } from "../../stats/sum.js";
import { checkVector } from "../sparse-system.js";

/** Measures of hazard or loss, by name, from the ruptures' yearly rates. */
export type RuptureEffects = (rates: Float64Array) => Readonly<Record<string, number>>;

export interface RuptureEffectSite extends Pick<Site, "lon" | "lat"> {
  readonly name: string;
  /** M/s. The default, for assets too, is 760. */
  readonly vs30?: number;
}

export interface RuptureEffectOptions {
  /** Each gives "PGA at NAME": in g, with a chance of 2% in 50 years. */
  readonly sites?: readonly RuptureEffectSite[];
  /** Gives "eal", the expected annual loss, and "loss250", the loss that is reached once in 250 years. */
  readonly portfolio?: readonly Asset[];
  /** By building class. They add to Hazus's wood-frame classes. */
  readonly vulnerability?: Vulnerabilities;
  /** The default is "BSSA14". */
  readonly gmm?: Gmm;
}

const ROCK = 760;
/** Km of Rrup within which an asset is damaged. */
const FARTHEST = 200;
/** Per year. */
const RATES = { hazard: -Math.log(0.98) / 50, loss: 1 / 250 };

/** The middles of the three fastest faults. */
export function sitesOnFaults({ sections }: RuptureSet): RuptureEffectSite[] {
  const fastest = sections.toSorted(
    (a, b) => (b.slipRate ?? 0) * b.coupling - (a.slipRate ?? 0) * a.coupling,
  );
  return [...new Set(fastest.map(({ parentName }) => parentName))].slice(0, 3).map((name) => {
    const own = sections.filter(({ parentName }) => parentName === name);
    const [lon, lat] = middleOf(own[own.length >> 1].trace);
    return { name, lon, lat };
  });
}

function checkSites(sites: readonly RuptureEffectSite[]): void {
  sites.forEach(({ name, lon, lat, vs30 = ROCK }, i) => {
    if (sites.findIndex((other) => other.name === name) < i)
      throw new InputError(`Two sites are named "${name}". Rename one.`);
    checkNumber(`Site "${name}": the longitude`, lon, { atLeast: -180, atMost: 180 });
    checkNumber(`Site "${name}": the latitude`, lat, { atLeast: -90, atMost: 90 });
    checkNumber(`Site "${name}": Vs30 in m/s`, vs30, { atLeast: 50, atMost: 4000 });
  });
}

/**
 * A function from these ruptures' rates to hazard at sites and loss to a portfolio, with no background
 * earthquakes. With neither, it gives the hazard in the middle of the three fastest faults.
 */
export function ruptureEffects(ruptures: RuptureSet, options: RuptureEffectOptions = {}): RuptureEffects {
  const { portfolio, sites = portfolio ? [] : sitesOnFaults(ruptures), gmm = "BSSA14" } = options;
  const { sections, chains, magnitudes } = ruptures;
  checkSites(sites);
  const project = localProjection(sections[sections.length >> 1].trace[0]);
  const layout = { project, reach: FARTHEST, maps: ["rock"], vs30At: () => ({ rock: ROCK }) };
  const shaking = { gmm, idriss: "hold", map: "rock", side: 0 } as const;
  const patches = sections.map((section) => patchOf(section, project));
  const all = patchRuptures(
    { chains, patches, rakes: sections.map(({ rake }) => rake), magnitudes },
    project,
  );
  const list = (): Float64Array => new Float64Array(magnitudes.length);
  const every = list().fill(1);

  const columns =
    portfolio && portfolioColumns(portfolio, { ...hazusWoodFrame(), ...options.vulnerability }, layout);
  const value = columns?.value ?? 0;
  const losses = columns
    ? lossRatios(all, every, columns, shaking, (each) => tabulatedDamage(meanDamage(each))).map(
        (ratio) => ratio * value,
      )
    : list();

  const places = siteColumns(
    sites.map((site) => ({ ...site, measure: "PGA" })),
    { ...layout, reach: Infinity },
  );
  const [lnMedians, sigmas] = [sites.map(list), sites.map(list)];
  shakeAll(all, every, caseModels(places, shaking), places, (site, motions, numbers) => {
    for (let i = 0; i < motions.count; i++) {
      lnMedians[site][numbers[i]] = motions.lnMedians[i];
      sigmas[site][numbers[i]] = motions.sigmas[i];
    }
  });

  const laws = Array.from(losses, (loss) =>
    loss > 0 ? lossDistribution(loss, value) : { lnMedian: -Infinity, beta: 1 },
  );
  const lossAt = levelFinder(
    Float64Array.from(laws, ({ lnMedian }) => lnMedian),
    Float64Array.from(laws, ({ beta }) => beta),
  );
  const hazardsAt = sites.map((_, site) => levelFinder(lnMedians[site], sigmas[site]));
  return (given) => {
    const rates = checkVector("rates", given, magnitudes.length);
    return {
      ...(portfolio && { eal: dot(rates, losses), loss250: lossAt(rates, RATES.loss) }),
      ...Object.fromEntries(
        sites.map(({ name }, i) => [`PGA at ${name}`, hazardsAt[i](rates, RATES.hazard)]),
      ),
    };
  };
}
