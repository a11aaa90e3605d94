// One year's earthquakes under several sets of choices at once, from common random numbers.
import { seededRandom, type Random } from "../../stats/random.js";
import { drawSeed, poissonVariate } from "../../stats/variates.js";
import { aftershocksOf, magnitudeAt } from "./etas.js";
import { faultProcesses, processKey } from "./fault-model.js";
import { placeAbove } from "./fault-planes.js";
import { thinning, type FaultRupture } from "./fault-ruptures.js";
import { frequentRuptures } from "./frequent-ruptures.js";
import type { Advances } from "./interaction.js";
import { poissonMainshocks } from "./poisson-sources.js";
import { placeIn } from "./region.js";
import {
  DAYS_PER_YEAR,
  type EventChoices,
  type SimulatedEarthquake,
  type SourceModel,
  type YearSampling,
} from "./types.js";

/** What the earthquakes depend on. `advances` is needed only where a set of choices has interaction. */
export interface EventSetting {
  readonly sources: SourceModel;
  readonly seed: number;
  readonly advances?: Advances;
  readonly sampling?: YearSampling;
}

/** The earthquakes of a year in order of time, for each set of choices. Equal lists are the same object. */
export type YearEvents = (year: number) => (readonly SimulatedEarthquake[])[];

const byDay = (a: SimulatedEarthquake, b: SimulatedEarthquake): number => a.day - b.day;

function zoneMainshocks({ zones }: SourceModel, random: Random): SimulatedEarthquake[] {
  const events: SimulatedEarthquake[] = [];
  for (const zone of zones) {
    for (let left = poissonVariate(random, zone.rate); left > 0; left--) {
      const [lon, lat] = placeIn(zone.region, random(), random());
      const magnitude = magnitudeAt(zone, random());
      events.push({
        day: DAYS_PER_YEAR * random(),
        lon,
        lat,
        magnitude,
        generation: 0,
        seed: drawSeed(random),
      });
    }
  }
  return events;
}

/** Draws a year's ruptures of the faults, for each set of choices. */
function ruptureSets(
  { sources, seed, advances, sampling }: EventSetting,
  choices: readonly EventChoices[],
): (random: Random, year: number) => FaultRupture[][] {
  if (sampling === "importance") {
    const draw = frequentRuptures(sources);
    return (random) => new Array(choices.length).fill(draw(random));
  }
  const { draw, from } = thinning(sources);
  const keys = choices.map(processKey);
  const firsts = keys.map((key) => keys.indexOf(key));
  const thinners = choices.map((choice) => from(faultProcesses(sources, choice, advances)));
  return (random, year) => {
    const candidates = draw(random);
    const spare = (): Random => seededRandom(seed, -1 - year);
    const sets: FaultRupture[][] = [];
    for (const first of firsts) sets.push(sets[first] ?? thinners[first](candidates, spare).ruptures);
    return sets;
  };
}

export function eventSets(setting: EventSetting, choices: readonly EventChoices[]): YearEvents {
  const { sources, seed } = setting;
  const { faults, etas, region } = sources;
  const drawRuptures = ruptureSets(setting, choices);
  const drawOthers = poissonMainshocks(sources);

  return (year) => {
    const random = seededRandom(seed, year);
    const background = zoneMainshocks(sources, random);
    const sets = drawRuptures(random, year);
    background.push(...drawOthers(random));
    const families = new Map<SimulatedEarthquake, SimulatedEarthquake[]>();
    const familyOf = (mainshock: SimulatedEarthquake): SimulatedEarthquake[] => {
      const { fault } = mainshock;
      const origin =
        fault === undefined ? undefined : (draw: Random) => placeAbove(faults[fault], draw(), draw());
      const family =
        families.get(mainshock) ?? aftershocksOf(mainshock, etas, { region, lastDay: DAYS_PER_YEAR }, origin);
      families.set(mainshock, family);
      return family;
    };
    const lists = new Map<string, SimulatedEarthquake[]>();
    return sets.map((ruptures, set) => {
      const events = [...background, ...ruptures];
      if (choices[set].aftershocks === "on")
        for (const mainshock of events.slice()) events.push(...familyOf(mainshock));
      if (sets.length === 1) return events.sort(byDay);
      const key = `${events.length}/${ruptures.map(({ seed, fault }) => `${seed}:${fault}`).join()}`;
      const list = lists.get(key) ?? events.sort(byDay);
      lists.set(key, list);
      return list;
    });
  };
}
