// A year's ruptures of the faults, by Ogata's thinning. All sets of choices thin the same candidates.
import { seededRandom, type Random } from "../../stats/random.js";
import { drawSeed, poissonVariate } from "../../stats/variates.js";
import type { Clock } from "./clock.js";
import { peakHazard, type FaultProcess } from "./fault-model.js";
import { placeAbove } from "./fault-planes.js";
import { DAYS_PER_YEAR, type SimulatedEarthquake, type SourceModel } from "./types.js";

export type FaultRupture = SimulatedEarthquake & { readonly fault: number };

/** A rupture that happens in those models whose hazard, at its time, is above its `mark`. */
export interface Candidate {
  readonly rupture: FaultRupture;
  readonly mark: number;
}

/** By fault, as the processes are. */
export type Processes = readonly (FaultProcess | undefined)[];
export type Clocks = readonly (Clock | undefined)[];

/** The shared candidates come at least so often in a mean interval, so that a hurried clock seldom needs more. */
const LEAST_CEILING = 10;
/** A rupture's shaking and aftershocks take the streams 0 and 1 of its seed. */
const CANDIDATE_STREAM = 2;

const byDay = (a: Candidate, b: Candidate): number => a.rupture.day - b.rupture.day;

/** Draws a rupture of a fault, at any time of the year. */
export function ruptureDrawer({ faults }: SourceModel): (random: Random, fault: number) => FaultRupture {
  const centres = faults.map((fault) => placeAbove(fault, 0.5, 0.5));
  return (random, fault) => {
    const [[lon, lat], { magnitude }] = [centres[fault], faults[fault]];
    return {
      day: DAYS_PER_YEAR * random(),
      lon,
      lat,
      magnitude,
      fault,
      generation: 0,
      seed: drawSeed(random),
    };
  };
}

/** Draws candidates, in order of time, whose marks lie evenly between each fault's two yearly rates. */
function candidateDrawer(
  sources: SourceModel,
): (random: Random, highs: readonly number[], lows?: readonly number[]) => Candidate[] {
  const drawRupture = ruptureDrawer(sources);
  return (random, highs, lows) => {
    const found: Candidate[] = [];
    highs.forEach((high, fault) => {
      const low = lows?.[fault] ?? 0;
      for (let left = poissonVariate(random, high - low); left > 0; left--)
        found.push({ rupture: drawRupture(random, fault), mark: low + (high - low) * random() });
    });
    return found.sort(byDay);
  };
}

export interface Thinning {
  /** The candidates that all sets of choices share. */
  draw(random: Random): Candidate[];
  /**
   * Thins a year's candidates from the clocks `start`. It gives the ruptures, and the clocks just after the last.
   * `spare` is called only if a fault starts with a hazard that the shared candidates may not reach.
   */
  from(
    processes: Processes,
    start?: Clocks,
  ): (shared: readonly Candidate[], spare: () => Random) => { ruptures: FaultRupture[]; clocks: Clocks };
}

export function thinning(sources: SourceModel): Thinning {
  const { faults } = sources;
  const drawCandidates = candidateDrawer(sources);
  const peaks = faults.map((fault) => peakHazard(fault) / (fault.recurrence ?? Infinity));
  const ceilings = faults.map(({ recurrence = Infinity }, i) =>
    Math.max(LEAST_CEILING / recurrence, peaks[i]),
  );

  /** Bounds on the hazards until the next rupture, if any is above its ceiling. A clock's speed moves one way. */
  const boundsOf = (processes: Processes, clocks: Clocks): number[] | undefined => {
    const bounds = clocks.map((clock, i) =>
      clock ? peaks[i] * Math.exp(Math.max(clock.logSpeed, processes[i]?.run(clock, 1).logSpeed ?? 0)) : 0,
    );
    return bounds.some((bound, i) => bound > ceilings[i]) ? bounds : undefined;
  };

  return {
    draw: (random) => drawCandidates(random, ceilings),
    from(processes, start = processes.map((process) => process?.start)) {
      const firstBounds = boundsOf(processes, start);
      return (shared, spare) => {
        const ruptures: FaultRupture[] = [];
        let [clocks, bounds, today] = [start, firstBounds, 0];
        for (let stream = spare; ;) {
          const candidates = bounds
            ? [...shared, ...drawCandidates(stream(), bounds, ceilings)].sort(byDay)
            : shared;
          const yearsTo = ({ day }: FaultRupture): number => (day - today) / DAYS_PER_YEAR;
          const next = candidates.find(({ rupture, mark }) => {
            const process = processes[rupture.fault] as FaultProcess;
            const clock = clocks[rupture.fault] as Clock;
            return rupture.day > today && mark < process.hazard(process.run(clock, yearsTo(rupture)));
          })?.rupture;
          if (!next) return { ruptures, clocks };
          ruptures.push(next);
          clocks = processes.map((each, i) =>
            each?.after(each.run(clocks[i] as Clock, yearsTo(next)), next.fault),
          );
          [bounds, today] = [boundsOf(processes, clocks), next.day];
          stream = () => seededRandom(next.seed, CANDIDATE_STREAM);
        }
      };
    },
  };
}
