// The faults under one set of choices: a Poisson or BPT process on each one's clock.
import { cite } from "../../core/references.js";
import { aperiodicityTenths, type AperiodicityLevel } from "../../faults/time-dependence.js";
import {
  bptHazard,
  bptLogQuiet,
  bptLogSurvival,
  bptLogTailIntegral,
} from "../../sources/recurrence/bpt-law.js";
import { runClock, stressClock, type Clock } from "./clock.js";
import { startingClocks, steadyLoading, type Advances } from "./interaction.js";
import type { CharacteristicFault, EventChoices, OccurrenceModelName, SourceModel } from "./types.js";

export type FaultChoices = Omit<EventChoices, "aftershocks">;

/** One fault that can break. Times are in years. */
export interface FaultProcess {
  readonly start: Clock;
  /** The clock after `years` without a rupture on any fault. */
  run(clock: Clock, years: number): Clock;
  /** The clock just after a rupture of the fault `source`, which may be this one. */
  after(clock: Clock, source: number): Clock;
  /** The yearly rate of rupture, given none so far. */
  hazard(clock: Clock): number;
  /** The logarithm of the chance of no rupture while the clock runs from one reading to another. */
  logQuiet(from: Clock, to: Clock): number;
}

const aperiodicityOf = (occurrence: OccurrenceModelName, { magnitude }: CharacteristicFault): number =>
  aperiodicityTenths(occurrence.slice("BPT ".length) as AperiodicityLevel, magnitude) / 10;

/** Ruptures in a mean interval of the clock, which no model's hazard exceeds. BPT's peaks below 1 + 0.6/α². */
export const peakHazard = (fault: CharacteristicFault): number =>
  1 + 0.6 / aperiodicityOf("BPT low", fault) ** 2;

function lawOf(
  fault: CharacteristicFault,
  mean: number,
  occurrence: OccurrenceModelName,
): Pick<FaultProcess, "hazard" | "logQuiet"> {
  if (occurrence === "Poisson") {
    return {
      hazard: ({ logSpeed }) => Math.exp(logSpeed) / mean,
      logQuiet: (from, to) => (from.elapsed - to.elapsed) / mean,
    };
  }
  const aperiodicity = aperiodicityOf(occurrence, fault);
  // With no date, every age above the known quiet counts, by the chance that it is reached.
  const openHazard = (age: number): number =>
    Math.exp(bptLogSurvival(age, aperiodicity) - bptLogTailIntegral(age, aperiodicity));
  return {
    hazard: ({ elapsed, isOpen, logSpeed }) =>
      (Math.exp(logSpeed) * (isOpen ? openHazard(elapsed / mean) : bptHazard(elapsed / mean, aperiodicity))) /
      mean,
    logQuiet: (from, to) =>
      bptLogQuiet(from.elapsed / mean, (to.elapsed - from.elapsed) / mean, aperiodicity, from.isOpen),
  };
}

/** By fault; one without a recurrence has none. `advances` is needed only with interaction. */
export function faultProcesses(
  sources: SourceModel,
  { occurrence, interaction, datedRuptures, quietYears }: FaultChoices,
  advances?: Advances,
): (FaultProcess | undefined)[] {
  const acting = interaction === "on" ? advances : undefined;
  const starts = startingClocks(
    { ...sources, quietYears: Number(quietYears ?? sources.quietYears) },
    datedRuptures === "on" ? acting : undefined,
  );
  return sources.faults.map((fault, own) => {
    const mean = fault.recurrence;
    if (mean === undefined) return undefined;
    const loading = acting ? steadyLoading(sources, acting, own) : 1;
    return {
      start: starts[own],
      run: (clock, years) => runClock(clock, mean, loading, years),
      after(clock, source) {
        if (source === own) return { elapsed: 0, isOpen: false, logSpeed: clock.logSpeed };
        return acting ? stressClock(clock, mean, acting[source][own]) : clock;
      },
      ...lawOf(fault, mean, occurrence),
    };
  });
}

/** Choices with the same key have the same processes. */
export function processKey({ occurrence, interaction, datedRuptures, quietYears }: FaultChoices): string {
  return [occurrence, interaction, interaction === "on" && datedRuptures === "on", quietYears].join();
}

export function citeEventModels(
  { faults, etas }: SourceModel,
  choices: readonly Partial<EventChoices>[],
): void {
  if (faults.length > 0 && choices.some(({ occurrence }) => occurrence !== "Poisson")) {
    cite(
      "Matthews, Ellsworth and Reasenberg (2002), Bulletin of the Seismological Society of America 92, 2233–2250",
      "Field and others (2015), Bulletin of the Seismological Society of America 105, 511–543",
    );
  }
  if (faults.length > 1 && choices.some(({ interaction }) => interaction === "on")) {
    cite(
      "Okada (1992)",
      "Dieterich (1994), A constitutive law for rate of earthquake production and its application to earthquake clustering",
    );
  }
  if (etas.productivity > 0 && choices.some(({ aftershocks }) => aftershocks === "on"))
    cite("Ogata (1998)", "Mancini and Marzocchi (2023)");
}
