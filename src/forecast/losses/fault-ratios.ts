import { sumAlongChains } from "../../geo/chains.js";
import { faultingStyle } from "../../ground-motion/faulting-style.js";
import { NGA_WEST2 } from "../../ground-motion/nga-west2.js";
import type { RuptureParameters } from "../../ground-motion/types.js";
import { sampledLosses } from "../../risk/sampled/sampled-losses.js";
import { SCALINGS } from "../../sources/scaling.js";
import type { FaultSystem } from "../fault-system.js";
import { systemRuptures } from "../ruptures.js";
import type { ForecastChoices } from "../types.js";
import type { Prepared } from "./prepare.js";

/** Groups with the same key differ in their deformation model alone. */
export const familyOf = ({ faultModel, scaling }: ForecastChoices): string =>
  `${faultModel} ${SCALINGS[scaling].relation}`;

interface Latest {
  readonly key: string;
  readonly aseismicities: Float64Array;
  /** By rupture: its rake, or as much of it as the models read. */
  readonly mechanisms: (string | number | undefined)[];
  readonly ratios: Float64Array;
}

/**
 * Gives the mean loss ratios of a system's ruptures under some of the prepared shakings, good until the next call.
 * A rupture is not shaken again if the latest deformation model gave it the same shape and mechanism.
 */
export function faultRatios({
  portfolio,
  variants,
  faults,
  shakings,
}: Prepared): (choices: ForecastChoices, system: FaultSystem, chosen: readonly number[]) => Float64Array {
  const lossesOf = sampledLosses(portfolio, variants);
  const readsStyleOnly = shakings.every(({ gmm }) => NGA_WEST2.some((name) => name === gmm));
  let latest: Latest | undefined;
  return (choices, system, chosen) => {
    const { aseismicities } = system.deformation;
    const key = `${familyOf(choices)} ${chosen.join()}`;
    const before = latest?.key === key ? latest : undefined;
    // A failure must not leave it half written over.
    latest = undefined;
    const { mechanisms = [], ratios = new Float64Array(system.magnitudes.length * chosen.length) } =
      before ?? {};
    const changes = sumAlongChains(
      system.chains,
      aseismicities.map((share, section) => Number(share !== before?.aseismicities[section])),
    );
    const holds = (rupture: number, { rake }: RuptureParameters): boolean => {
      const earlier = mechanisms[rupture];
      mechanisms[rupture] = readsStyleOnly ? faultingStyle(rake, "usgs") : rake;
      return changes[rupture] === 0 && mechanisms[rupture] === earlier;
    };
    const cases = chosen.map((shaking) => shakings[shaking]);
    lossesOf(systemRuptures(system), faults[choices.faultModel].sites, cases, { earlier: { ratios, holds } });
    latest = { key, aseismicities, mechanisms, ratios };
    return ratios;
  };
}
