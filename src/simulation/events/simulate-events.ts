import { checkNumber } from "../../core/checks.js";
import type { SeismicSource } from "../../sources/source.js";
import { chosenLeaf } from "../tree.js";
import { checkSources } from "./check-sources.js";
import { eventSets } from "./event-sets.js";
import { citeEventModels } from "./fault-model.js";
import { clockAdvances } from "./interaction.js";
import { asSourceModel, checkPoissonChoices } from "./poisson-sources.js";
import type { EventChoices, SimulatedEarthquake, SourceModel } from "./types.js";

/**
 * An event set: for each of `years` draws of the start year, its earthquakes in order of time. A choice that is
 * left out is "Poisson" or "off". `simulateLosses` shakes these same earthquakes, given the same seed (default 1)
 * and plain sampling.
 */
export function simulateEvents(
  model: SourceModel | readonly SeismicSource[],
  options: Partial<EventChoices> & { readonly years: number; readonly seed?: number },
): (readonly SimulatedEarthquake[])[] {
  const { years, seed = 1, ...given } = options;
  const sources = asSourceModel(model);
  checkSources(sources);
  checkPoissonChoices(model, given);
  checkNumber("years", years, { whole: true, atLeast: 1 });
  const choices = chosenLeaf(given);
  citeEventModels(sources, [choices]);
  const advances = choices.interaction === "on" ? clockAdvances(sources) : undefined;
  const eventsIn = eventSets({ sources, seed, advances }, [choices]);
  return Array.from({ length: years }, (_, year) => eventsIn(year)[0]);
}
