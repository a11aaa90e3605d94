import { InputError } from "../../core/errors.js";
import type { FaultSection } from "../../geo/fault-sections.js";
import type { LonLat } from "../../geo/place.js";
import { asArray, asNumber, asObject, asText, optional, parseJson } from "../files/json.js";
import { within, type Input } from "../files/read-input.js";
import { UnknownFields } from "../fields.js";

/** OpenSHA's year is 365.25 days. */
const YEAR_MILLISECONDS = 365.25 * 86_400_000;
const RADIANS = Math.PI / 180;
const PROPERTIES = (
  "FaultID FaultName ParentID ParentName DipDeg DipDir Rake UpDepth LowDepth AseismicSlipFactor CouplingCoeff " +
  "SlipRate SlipRateStdDev DateLastEvent SlipLastEvent"
).split(" ");

/** The sections in one of OpenSHA's GeoJSON files, each with its id. */
export function parseSections(input: Input, notes: string[] = []): { id: number; section: FaultSection }[] {
  const document = parseJson(input);
  const features = within(input.source, () => asArray('"features"', asObject("The file", document).features));
  const unknown = new UnknownFields();
  const sections = features.map((feature, i) =>
    within(`${input.source}, feature ${i}`, () => parseSection(feature, unknown)),
  );
  notes.push(...unknown.notes);
  return sections;
}

function parseSection(value: unknown, unknown: UnknownFields): { id: number; section: FaultSection } {
  const feature = asObject("It", value);
  const properties = asObject('"properties"', feature.properties);
  // A misspelt "AseismicSlipFactor" would otherwise be 0.
  unknown.check(properties, PROPERTIES);
  const number = (key: string): number | undefined => optional(asNumber, key, properties[key]);
  const id = asNumber("FaultID", properties.FaultID ?? feature.id, { whole: true });
  const name = optional(asText, "FaultName", properties.FaultName) ?? `Section ${id}`;
  const trace = parseTrace(feature.geometry);
  const upperDepth = asNumber("UpDepth", properties.UpDepth);
  const date = number("DateLastEvent");
  const known = {
    slipRate: number("SlipRate"),
    slipRateSd: number("SlipRateStdDev"),
    lastEventYear: date === undefined ? undefined : 1970 + date / YEAR_MILLISECONDS,
    lastEventSlip: number("SlipLastEvent"),
  };
  const section = {
    name,
    parentId: number("ParentID") ?? id,
    parentName: optional(asText, "ParentName", properties.ParentName) ?? name,
    trace,
    dip: asNumber("DipDeg", properties.DipDeg, { above: 0, atMost: 90 }),
    dipDirection: (number("DipDir") ?? strikeOf(trace) + 450) % 360,
    rake: asNumber("Rake", properties.Rake),
    upperDepth,
    lowerDepth: asNumber("LowDepth", properties.LowDepth, { above: upperDepth }),
    aseismicity: asNumber("AseismicSlipFactor", properties.AseismicSlipFactor ?? 0, {
      atLeast: 0,
      atMost: 1,
    }),
    coupling: asNumber("CouplingCoeff", properties.CouplingCoeff ?? 1, { atLeast: 0 }),
    ...Object.fromEntries(Object.entries(known).filter(([, value]) => value !== undefined)),
  };
  return { id, section };
}

function parseTrace(value: unknown): LonLat[] {
  let geometry = asObject('"geometry"', value);
  // OpenSHA puts a section's polygon, where it has one, in a collection beside its trace.
  if (geometry.type === "GeometryCollection") {
    const parts = asArray('"geometries"', geometry.geometries).map((part) => asObject("A geometry", part));
    geometry = parts.find(({ type }) => type === "LineString" || type === "MultiLineString") ?? geometry;
  }
  const { type, coordinates } = geometry;
  const lines = type === "LineString" ? [coordinates] : type === "MultiLineString" ? coordinates : [];
  if (!Array.isArray(lines) || lines.length !== 1 || asArray('"coordinates"', lines[0]).length < 2) {
    throw new InputError("Its geometry must be one line of at least two points: the trace of its top edge.");
  }
  return asArray('"coordinates"', lines[0]).map((point) => {
    const [lon, lat] = asArray("A point", point);
    return [
      asNumber("A longitude", lon, { atLeast: -180, atMost: 360 }),
      asNumber("A latitude", lat, { atLeast: -90, atMost: 90 }),
    ];
  });
}

/** The bearing from the first point to the last. Degrees. */
function strikeOf(trace: readonly LonLat[]): number {
  const [[lon1, lat1], [lon2, lat2]] = [trace[0], trace[trace.length - 1]].map(([x, y]) => [
    x * RADIANS,
    y * RADIANS,
  ]);
  const north = Math.cos(lat1) * Math.sin(lat2) - Math.sin(lat1) * Math.cos(lat2) * Math.cos(lon2 - lon1);
  return Math.atan2(Math.sin(lon2 - lon1) * Math.cos(lat2), north) / RADIANS;
}

export function sectionsGeoJson(sections: readonly FaultSection[]): string {
  const features = sections.map((section, id) => ({
    type: "Feature",
    id,
    properties: {
      FaultID: id,
      FaultName: section.name,
      DipDeg: section.dip,
      Rake: section.rake,
      LowDepth: section.lowerDepth,
      UpDepth: section.upperDepth,
      DipDir: section.dipDirection,
      AseismicSlipFactor: section.aseismicity,
      CouplingCoeff: section.coupling,
      SlipRate: section.slipRate,
      SlipRateStdDev: section.slipRateSd,
      ParentID: section.parentId,
      ParentName: section.parentName,
      DateLastEvent:
        section.lastEventYear === undefined
          ? undefined
          : Math.round((section.lastEventYear - 1970) * YEAR_MILLISECONDS),
      SlipLastEvent: section.lastEventSlip,
    },
    geometry: { type: "LineString", coordinates: section.trace },
  }));
  return JSON.stringify({ type: "FeatureCollection", features }, null, 1);
}
