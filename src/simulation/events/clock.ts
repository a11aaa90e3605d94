// Iacoletti, Cremen and Galasso (2023), fault interaction. The rule below is our own assumption.
// A fault's place in its cycle. Stress changes the speed of its clock, as it changes the rate of earthquakes in
// Dieterich (1994), here with a relaxation time of one mean interval. In the end the clock gains exactly the years
// of loading that the stress is worth, so a fault of any renewal law keeps the rate that its mean loading gives.
import { logAdd } from "../../stats/log-space.js";

export interface Clock {
  /** The clock's years since the last rupture. If `isOpen`, there are at least so many. */
  readonly elapsed: number;
  readonly isOpen: boolean;
  /** The logarithm of the clock's years in one real year. */
  readonly logSpeed: number;
}

/** The clock after `years` in which the fault is loaded at `loading` times its long-term rate. */
export function runClock(clock: Clock, mean: number, loading: number, years: number): Clock {
  const { elapsed, isOpen, logSpeed } = clock;
  if (loading === 1 && logSpeed === 0) return { elapsed: elapsed + years, isOpen, logSpeed };
  // The speed v follows dv/dt = v (loading − v) / mean.
  const load = (loading * years) / mean;
  const logGrowth =
    load === 0
      ? Math.log(years / mean)
      : Math.max(load, 0) + Math.log(-Math.expm1(-Math.abs(load)) / Math.abs(loading));
  const cycles = logAdd(0, logSpeed + logGrowth);
  return { elapsed: elapsed + mean * cycles, isOpen, logSpeed: logSpeed + load - cycles };
}

/** The clock just after a step of stress that is worth `years` of loading. */
export function stressClock({ elapsed, isOpen, logSpeed }: Clock, mean: number, years: number): Clock {
  return { elapsed, isOpen, logSpeed: logSpeed + years / mean };
}
