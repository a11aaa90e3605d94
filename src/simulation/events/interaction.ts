// How the ruptures of some faults move the clocks of the others.
import { coulombStress, stressDrop } from "../../faults/coulomb.js";
import { sum } from "../../stats/sum.js";
import { runClock, stressClock, type Clock } from "./clock.js";
import { planeOf } from "./fault-planes.js";
import type { CharacteristicFault, SourceModel } from "./types.js";

const FRICTION = 0.4;

/** The years of loading that the rupture of one fault is worth to another: `[source][receiver]`. */
export type Advances = readonly (readonly number[])[];

const known = new WeakMap<SourceModel["faults"], { key: string; advances: Advances }>();

/**
 * The change of Coulomb stress, over a loading rate of the receiver's own stress drop in each mean interval.
 * No rupture loads a fault by more than that whole drop.
 */
export function clockAdvances({ faults, region, friction = FRICTION }: SourceModel): Advances {
  const key = JSON.stringify([faults, region, friction]);
  const earlier = known.get(faults);
  if (earlier?.key === key) return earlier.advances;
  const planes = faults.map((fault) => planeOf(fault, region));
  const drops = planes.map(stressDrop);
  const advances = faults.map(({ recurrence, lastEventYear }, source) =>
    faults.map(({ recurrence: mean }, receiver) =>
      receiver === source || mean === undefined || (recurrence ?? lastEventYear) === undefined
        ? 0
        : mean * Math.min(1, coulombStress(planes[source], planes[receiver], friction) / drops[receiver]),
    ),
  );
  known.set(faults, { key, advances });
  return advances;
}

/** The years of loading that each fault's ruptures give `receiver` in an average year. */
const meanAdvances = ({ faults }: SourceModel, advances: Advances, receiver: number): number[] =>
  faults.map(({ recurrence = Infinity }, source) => advances[source][receiver] / recurrence);

/**
 * A fault's loading between ruptures, over its long-term loading. It makes up what the neighbours' ruptures take
 * off or put on in the long run, as the slip rate was measured with them at work.
 */
export function steadyLoading(sources: SourceModel, advances: Advances, receiver: number): number {
  return 1 - sum(meanAdvances(sources, advances, receiver));
}

/** The years before the start in which a fault is known not to have broken. */
function quietOf({ startYear, quietYears }: SourceModel, fault: CharacteristicFault): number {
  const { lastEventYear, completeSince = -Infinity } = fault;
  if (lastEventYear !== undefined) return startYear - lastEventYear;
  return Math.max(0, Math.min(quietYears, startYear - completeSince));
}

/**
 * The clocks at the start. With `advances` the known history has acted on them: each dated rupture, and each
 * fault's known quiet, in which its share of the steady loading went on. Before that the two cancel on average.
 */
export function startingClocks(sources: SourceModel, advances?: Advances): Clock[] {
  const history = sources.faults
    .map((fault, source) => ({
      source,
      ago: quietOf(sources, fault),
      isDated: fault.lastEventYear !== undefined,
    }))
    .sort((a, b) => b.ago - a.ago);
  return sources.faults.map((fault, receiver) => {
    const { recurrence: mean, lastEventYear } = fault;
    let clock: Clock = { elapsed: quietOf(sources, fault), isOpen: lastEventYear === undefined, logSpeed: 0 };
    if (!advances || mean === undefined) return clock;
    const yearly = meanAdvances(sources, advances, receiver);
    let loading = 1;
    history.forEach(({ source, ago, isDated }, i) => {
      if (source === receiver) clock = { ...clock, elapsed: 0 };
      if (isDated) clock = stressClock(clock, mean, advances[source][receiver]);
      loading -= yearly[source];
      clock = runClock(clock, mean, loading, ago - (history[i + 1]?.ago ?? 0));
    });
    return clock;
  });
}
