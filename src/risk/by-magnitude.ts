// Vulnerability that depends on the earthquake's magnitude as well as on the shaking.
import { InputError } from "../core/errors.js";
import type { Vulnerability } from "./types.js";

/** A bin's centre must not fall into the class below by its rounding. */
const ROUNDING = 1e-6;

export const dependsOnMagnitude = (vulnerability: Vulnerability): boolean =>
  "byMagnitude" in vulnerability && vulnerability.byMagnitude !== undefined;

/** For a calculation that has no magnitude to give. */
export function checkOneCurve(vulnerability: Vulnerability): void {
  if (dependsOnMagnitude(vulnerability))
    throw new InputError(
      "This calculation cannot use a vulnerability that depends on magnitude, as evaluateLoss and california do. " +
        "Give it the curve of one magnitude, such as hazusCapacitySpectrum({ magnitude: 7 }).",
    );
}

/** What `make` gives for the vulnerability in earthquakes of a magnitude. Each one is made once, when it is needed. */
export function perMagnitude<T>(
  vulnerability: Vulnerability,
  make: (own: Vulnerability) => T,
): (magnitude: number) => T {
  if ("states" in vulnerability || !vulnerability.byMagnitude) {
    const only = make(vulnerability);
    return () => only;
  }
  const { measure, byMagnitude } = vulnerability;
  const made = new Array<T | undefined>(byMagnitude.length + 1);
  return (magnitude) => {
    let place = 0;
    while (place < byMagnitude.length && magnitude + ROUNDING >= byMagnitude[place].from) place++;
    if (made[place] === undefined) {
      const { intensities, lossRatios } = place === 0 ? vulnerability : byMagnitude[place - 1];
      made[place] = make({ measure, intensities, lossRatios });
    }
    return made[place] as T;
  };
}

/** The vulnerability in earthquakes of one magnitude. */
export const atMagnitude = (vulnerability: Vulnerability, magnitude: number): Vulnerability =>
  perMagnitude(vulnerability, (own) => own)(magnitude);
