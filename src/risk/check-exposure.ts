import { checkNumber, checkOptions } from "../core/checks.js";
import { InputError, listNames } from "../core/errors.js";
import type { Asset, MagnitudeCurve, Vulnerabilities, Vulnerability } from "./types.js";

/** Published curves may pass 1 a little. The grid of mean losses in loss-grid.ts ends just above this. */
const MOST_MEAN_RATIO = 1.05;

export function checkVulnerability(name: string, vulnerability: Vulnerability): void {
  const what = `The vulnerability "${name}"`;
  const isFragility = "states" in vulnerability;
  const intensities = isFragility
    ? vulnerability.states.map(({ median }) => median)
    : vulnerability.intensities;
  const lossRatios = isFragility
    ? vulnerability.states.map(({ lossRatio }) => lossRatio)
    : vulnerability.lossRatios;
  if (!intensities?.length || intensities.length !== lossRatios?.length) {
    throw new InputError(`${what} needs damage states, or as many loss ratios as intensities.`);
  }
  intensities.forEach((intensity, i) => {
    const bounds = i > 0 ? { above: intensities[i - 1] } : isFragility ? { above: 0 } : { atLeast: 0 };
    checkNumber(`${what}: intensity ${i + 1}`, intensity, bounds);
    checkNumber(`${what}: loss ratio ${i + 1}`, lossRatios[i], {
      atLeast: 0,
      atMost: isFragility ? 1 : MOST_MEAN_RATIO,
    });
    if (isFragility)
      checkNumber(`${what}: dispersion ${i + 1}`, vulnerability.states[i].dispersion, { above: 0 });
  });
  if (!("byMagnitude" in vulnerability) || vulnerability.byMagnitude === undefined) return;
  const { measure, byMagnitude } = vulnerability;
  if (isFragility || !Array.isArray(byMagnitude))
    throw new InputError(
      `${what} may have byMagnitude only beside a curve, as a list such as [{ from: 6.5, intensities, lossRatios }].`,
    );
  byMagnitude.forEach((curve: MagnitudeCurve, i) => {
    checkOptions(`${what}: entry ${i + 1} of byMagnitude`, curve, ["from", "intensities", "lossRatios"]);
    const { from, ...own } = curve;
    checkNumber(`${what}: magnitude ${i + 1} of byMagnitude`, from, { above: byMagnitude[i - 1]?.from });
    checkVulnerability(`${name}, from magnitude ${from}`, { measure, ...own });
  });
}

export function checkAssets(assets: readonly Asset[]): void {
  for (const { id, lon, lat, value, vs30 } of assets) {
    const what = `Asset "${id}"`;
    checkNumber(`${what}: the longitude`, lon, { atLeast: -180, atMost: 180 });
    checkNumber(`${what}: the latitude`, lat, { atLeast: -90, atMost: 90 });
    checkNumber(`${what}: the value`, value, { atLeast: 0 });
    if (vs30 !== undefined) checkNumber(`${what}: Vs30 in m/s`, vs30, { atLeast: 50, atMost: 4000 });
  }
  if (!assets.some(({ value }) => value > 0))
    throw new InputError("The portfolio has no asset of any value.");
}

export function missingClass({ id, buildingClass }: Asset, vulnerabilities: object): InputError {
  return new InputError(
    `Asset "${id}" is of the building class "${buildingClass}", which has no vulnerability. ` +
      `Supply one, or choose from ${listNames(Object.keys(vulnerabilities))}.`,
  );
}

/** Refuses a portfolio that would give no loss or a wrong one, naming the asset. Gives the classes in use. */
export function checkExposure(assets: readonly Asset[], vulnerabilities: Vulnerabilities): string[] {
  checkAssets(assets);
  const unknown = assets.find(({ buildingClass }) => !Object.hasOwn(vulnerabilities, buildingClass));
  if (unknown) throw missingClass(unknown, vulnerabilities);
  const classes = [...new Set(assets.map(({ buildingClass }) => buildingClass))];
  for (const name of classes) checkVulnerability(name, vulnerabilities[name]);
  return classes;
}
