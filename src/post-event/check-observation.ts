import { checkNumber, type Bounds } from "../core/checks.js";
import { InputError, unknownName } from "../core/errors.js";
import { formatNumber } from "../core/text.js";
import { DESCRIPTION_INDICES, GRADE_INDICES } from "./damage-index.js";
import {
  pgaInG,
  UNITS_IN_G,
  type DamageObservation,
  type Observation,
  type StationObservation,
} from "./observation.js";

const PLACED = ["lon", "lat", "vs30", "prediction"];
const INSPECTED = [...PLACED, "buildingClass", "radius"];

/** The fields of each kind, besides `kind`, `id`, `unreliable` and `sd`. */
const FIELDS = {
  source: ["magnitude", "lon", "lat", "depth", "placeSd"],
  station: ["pga", "unit", ...PLACED],
  damage: ["index", "description", "grades", ...INSPECTED],
  tags: ["red", "yellow", "green", ...INSPECTED],
  quantity: ["value", "prediction", "scale"],
};
const REQUIRED = { station: ["pga"], tags: ["red", "yellow", "green"], quantity: ["value", "prediction"] };

const COUNT = { atLeast: 0, whole: true };
export const FIELD_BOUNDS: Readonly<Record<string, Bounds>> = {
  magnitude: { atLeast: 0, atMost: 10 },
  lon: { atLeast: -180, atMost: 180 },
  lat: { atLeast: -90, atMost: 90 },
  depth: { atLeast: -5, atMost: 800 },
  sd: { above: 0 },
  placeSd: { above: 0 },
  pga: { above: 0 },
  vs30: { atLeast: 50, atMost: 4000 },
  radius: { above: 0, atMost: 300 },
  index: { atLeast: 0, atMost: 1 },
  red: COUNT,
  yellow: COUNT,
  green: COUNT,
  value: {},
};
const CHOICES: Readonly<Record<string, readonly string[]>> = {
  unit: Object.keys(UNITS_IN_G),
  description: Object.keys(DESCRIPTION_INDICES),
  scale: ["linear", "log"],
};

/** G. Horizontal records have stayed below this. */
const GREATEST_PGA = 3;

function checkPga(station: StationObservation): void {
  if (pgaInG(station) <= GREATEST_PGA) return;
  const { pga } = station;
  const readings = (["%g", "cm/s2"] as const)
    .filter((unit) => pga / UNITS_IN_G[unit] <= GREATEST_PGA)
    .map((unit) => `${unit} (${formatNumber(pga / UNITS_IN_G[unit], 3)} g)`);
  throw new InputError(
    `a PGA of ${formatNumber(pgaInG(station))} g is beyond any likely record. ` +
      `${readings.length > 0 ? `It looks like ${readings.join(" or ")}. ` : ""}Give it in g, or set its unit.`,
  );
}

function checkCounted(counts: readonly number[]): void {
  if (!counts.some((count) => count > 0)) throw new InputError("it counts no building. Leave it out.");
}

function checkSurvey({ index, description, grades }: DamageObservation): void {
  if ([index, description, grades].filter((given) => given !== undefined).length !== 1) {
    throw new InputError("a damage survey needs exactly one of an index, a description and counts by grade.");
  }
  if (grades === undefined) return;
  if (!Array.isArray(grades) || grades.length !== GRADE_INDICES.length) {
    throw new InputError("grades must be six counts, of the buildings in grades 0 to 5.");
  }
  grades.forEach((count, grade) => checkNumber(`the count of grade ${grade}`, count, COUNT));
  checkCounted(grades);
}

function checkField(name: string, value: unknown): void {
  if (name in FIELD_BOUNDS) checkNumber(name, value, FIELD_BOUNDS[name]);
  else if (name in CHOICES) {
    if (!CHOICES[name].includes(value as string)) throw unknownName(name, value, CHOICES[name]);
  } else if (name === "unreliable" && typeof value !== "boolean") {
    throw new InputError("unreliable must be true or false.");
  } else if ((name === "id" || name === "buildingClass") && typeof value !== "string") {
    throw new InputError(`${name} must be text.`);
  }
}

/** Refuses an observation that is wrong whatever the catalogue. The caller says which one it is. */
export function checkObservation(observation: Observation): void {
  const kind = observation?.kind;
  if (!Object.hasOwn(FIELDS, kind)) throw unknownName("kind of observation", kind, Object.keys(FIELDS));
  const known = ["kind", "id", "unreliable", "sd", ...FIELDS[kind]];
  const given = new Map(Object.entries(observation).filter(([, value]) => value !== undefined));
  for (const [name, value] of given) {
    if (!known.includes(name)) throw unknownName(`field of a ${kind} observation named`, name, known);
    checkField(name, value);
  }
  const missing = REQUIRED[kind as keyof typeof REQUIRED]?.find((name) => !given.has(name));
  if (missing) throw new InputError(`a ${kind} observation needs "${missing}".`);
  if (given.has("lon") !== given.has("lat")) throw new InputError("a place needs both lon and lat.");

  if (observation.kind === "station") checkPga(observation);
  if (observation.kind === "damage") checkSurvey(observation);
  if (observation.kind === "tags") checkCounted([observation.red, observation.yellow, observation.green]);
  if (observation.kind === "source" && !given.has("magnitude") && !given.has("lon")) {
    throw new InputError("a source observation needs a magnitude, an epicentre, or both.");
  }
  if (observation.kind === "quantity" && observation.scale === "log") {
    checkNumber("a value on the log scale", observation.value, { above: 0 });
  }
}
