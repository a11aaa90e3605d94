// A log likelihood, tabulated against the log of the shaking in g.

const FIRST = -14;
export const PROFILE_STEP = 0.05;
const POINTS = 360;

export const profileOf = (logLikelihood: (lnShaking: number) => number): Float64Array =>
  new Float64Array(POINTS).map((_, i) => logLikelihood(FIRST + i * PROFILE_STEP));

export function profileAt(profile: Float64Array, lnShaking: number): number {
  const at = (lnShaking - FIRST) * (1 / PROFILE_STEP);
  const inside = at < 0 ? 0 : at > POINTS - 2 ? POINTS - 2 : at;
  const below = inside | 0;
  return profile[below] + (inside - below) * (profile[below + 1] - profile[below]);
}
