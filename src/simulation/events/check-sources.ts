import { checkNumber } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { greatCircleDistance } from "../../geo/projection.js";
import { checkSourceList } from "../../hazard/rupture-list.js";
import { checkEtas, checkMagnitudeLaw } from "./etas.js";
import { checkRegion } from "./region.js";
import type { CharacteristicFault, SourceModel } from "./types.js";

const RAKES = { atLeast: -180, atMost: 180 };

function checkFault(fault: CharacteristicFault, startYear: number): void {
  const what = `Fault "${fault.name}"`;
  if (fault.trace?.length !== 2 || !(greatCircleDistance(...fault.trace) > 0)) {
    throw new InputError(`${what} needs a trace of two different ends, each as [longitude, latitude].`);
  }
  checkNumber(`${what}: dip`, fault.dip, { above: 0, atMost: 90 });
  checkNumber(`${what}: rake`, fault.rake, RAKES);
  checkNumber(`${what}: upperDepth`, fault.upperDepth, { atLeast: 0 });
  checkNumber(`${what}: lowerDepth`, fault.lowerDepth, { above: fault.upperDepth });
  checkNumber(`${what}: magnitude`, fault.magnitude, { above: 0, atMost: 10 });
  if (fault.recurrence !== undefined) checkNumber(`${what}: recurrence`, fault.recurrence, { atLeast: 1 });
  if (fault.completeSince !== undefined) checkNumber(`${what}: completeSince`, fault.completeSince);
  if (
    fault.lastEventYear !== undefined &&
    checkNumber(`${what}: lastEventYear`, fault.lastEventYear) > startYear
  ) {
    throw new InputError(
      `startYear is ${startYear}, but ${fault.name} last broke in ${fault.lastEventYear}. ` +
        "Start the simulation after the last dated earthquake.",
    );
  }
}

export function checkSources(sources: SourceModel): void {
  checkRegion("The region", sources?.region);
  checkNumber("startYear", sources.startYear);
  checkNumber("quietYears", sources.quietYears, { atLeast: 0 });
  checkNumber("points.depth", sources.points?.depth, { atLeast: 0 });
  checkNumber("points.rake", sources.points.rake, RAKES);
  if (sources.friction !== undefined) checkNumber("friction", sources.friction, { atLeast: 0, atMost: 1 });
  if (!Array.isArray(sources.faults) || !Array.isArray(sources.zones)) {
    throw new InputError("The sources need a list of faults and a list of zones. Either may be empty.");
  }
  for (const fault of sources.faults) checkFault(fault, sources.startYear);
  sources.zones.forEach((zone, i) => {
    checkRegion(`Zone ${i + 1}`, zone.region);
    checkNumber(`Zone ${i + 1}: rate`, zone.rate, { atLeast: 0 });
    checkMagnitudeLaw(`Zone ${i + 1}`, zone);
  });
  checkSourceList(sources.poissonSources ?? []);
  checkEtas(sources.etas);
}
