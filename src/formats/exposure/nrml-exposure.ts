import { listNames } from "../../core/errors.js";
import { sum } from "../../stats/sum.js";
import type { Input } from "../files/read-input.js";
import { unknownNameNotes } from "../files/xml-names.js";
import { words, type Element } from "../files/xml.js";
import { EXPOSURE_NAMES } from "../openquake/nrml-names.js";
import { parseTable } from "../table/read-table.js";
import type { Table } from "../table/table.js";
import { tableNotes } from "../table/unused.js";
import {
  assetsOf,
  LAT,
  LAT_BOUNDS,
  LON,
  LON_BOUNDS,
  type ReadPortfolioOptions,
  type TaggedAsset,
} from "./assets.js";

const AT_LEAST_0 = { atLeast: 0 };

const OCCUPANTS: Cost = { name: "occupants", factors: [] };
const NUMBER: Cost = { name: "number", factors: [] };
const PERIODS = ["day", "night", "transit"];

/** The cost type to read, and the quantities that its values are multiplied by to give an asset's total. */
interface Cost {
  readonly name: string;
  readonly factors: readonly ("number" | "area")[];
}

/** OpenQuake's exposure model, with its assets inline or in the CSV files that it names. */
export async function nrmlAssets(
  root: Element,
  options: ReadPortfolioOptions,
  notes: string[],
  readNamed: (file: string) => Promise<Input>,
): Promise<TaggedAsset[]> {
  const model = root.child("exposureModel");
  notes.push(...unknownNameNotes(model, EXPOSURE_NAMES));
  const cost = valueOf(model, options.value, notes);
  const holder = model.child("assets");
  const inline = holder.children();
  if (inline.length > 0) return inline.map((asset) => inlineAsset(asset, cost, options));

  // A model may say which of the file's columns stands for each of OpenQuake's.
  const fields = model.children("exposureFields").flatMap((list) => list.children("field"));
  const renamed = new Map(
    fields.map((field) => [field.attribute("oq").replace(/^value-/, ""), field.attribute("input")]),
  );
  const column = (name: string, usual: readonly string[] = [name, `value-${name}`]): readonly string[] =>
    renamed.has(name) ? [renamed.get(name) as string] : usual;
  const tagNames = model.children("tagNames").flatMap(({ text }) => words(text));
  const declared = [...tagNames, ...costTypeNames(model), ...PERIODS, "number", "area", "residents"];
  const assets: TaggedAsset[][] = [];
  for (const file of words(holder.text)) {
    const table = await parseTable(await readNamed(file), { ...options, expect: column("lat", LAT) });
    const values =
      cost === OCCUPANTS ? meanOccupants(table, column) : table.numbers(column(cost.name), AT_LEAST_0);
    for (const factor of cost.factors)
      table.numbers(column(factor), AT_LEAST_0).forEach((by, i) => (values[i] *= by));
    const given = {
      ids: table.texts(column("id")),
      values,
      ...{ lon: column("lon", LON), lat: column("lat", LAT), classColumn: column("taxonomy") },
      used: [column("id"), column(cost.name)],
    };
    const classColumn = options.classColumn && column(options.classColumn)[0];
    const own = assetsOf(table, given, { ...options, classColumn });
    // A tag goes by OpenQuake's name for it too.
    for (const name of tagNames.filter((each) => renamed.has(each)))
      table
        .texts(column(name))
        .forEach((text, i) => (own[i] = { ...own[i], tags: { ...own[i].tags, [name]: text } }));
    assets.push(own);
    const passed = declared.flatMap((name) => [...column(name), `occupants_${name}`]);
    notes.push(...tableNotes(table, { fate: "kept as tags, and not used", passed }));
  }
  return assets.flat();
}

/** An exposure for casualties or damage may have no costs. It is then valued by its occupants, or else its buildings. */
function valueOf(model: Element, wanted: string | undefined, notes: string[]): Cost {
  const costs = costTypeNames(model);
  const hasOccupants =
    model.children("occupancyPeriods").some(({ text }) => text !== "") ||
    /<(\w+:)?occupancy\s/.test(model.document);
  const name = wanted ?? (costs.length > 0 ? undefined : hasOccupants ? OCCUPANTS.name : NUMBER.name);
  const start = wanted ? "Values are" : "The exposure has no costs, so its values are";
  if (name === undefined || costs.includes(name)) return costOf(model.child("conversions"), name, notes);
  if (name === OCCUPANTS.name)
    notes.push(`${start} the numbers of occupants, averaged over the periods of the day.`);
  else if (name === NUMBER.name) notes.push(`${start} the numbers of buildings.`);
  else if (costs.length > 0) return costOf(model.child("conversions"), name, notes);
  else
    throw model.error(
      `the exposure has no costs, and so no "${name}". Add that cost type, or take "occupants" or "number".`,
    );
  return name === NUMBER.name ? NUMBER : OCCUPANTS;
}

const costTypeNames = (model: Element): string[] =>
  model
    .children("conversions")
    .flatMap((conversions) => conversions.children("costTypes"))
    .flatMap((types) => types.children("costType").map((type) => type.attribute("name")));

function meanOccupants(table: Table, column: (name: string) => readonly string[]): Float64Array {
  const columns = PERIODS.map((period) => [...column(period), `occupants_${period}`]);
  const given = columns.filter((name) => table.has(name)).map((name) => table.numbers(name, AT_LEAST_0));
  if (given.length === 0) table.position(PERIODS, "Add the number of occupants in one of these periods.");
  return given[0].map((_, row) => sum(given.map((period) => period[row])) / given.length);
}

function costOf(conversions: Element, wanted: string | undefined, notes: string[]): Cost {
  const types = conversions.child("costTypes").children("costType");
  const names = types.map((type) => type.attribute("name"));
  const name = wanted ?? (names.length === 1 ? names[0] : "structural");
  const type = types[names.indexOf(name)];
  if (!type)
    throw conversions.error(
      `there is no cost type "${name}". Set the option "value" to one of ${listNames(names)}.`,
    );
  const others = names.filter((other) => other !== name);
  const unit = type.attributes.unit ? ` in ${type.attributes.unit}` : "";
  notes.push(
    `Values are the ${name} cost${unit}${others.length > 0 ? `, without ${listNames(others)}` : ""}.`,
  );

  const factorsOf = (element: Element, known: readonly string[]): Cost["factors"] => {
    const basis = element.attribute("type");
    if (!known.includes(basis))
      throw element.error(`the type "${basis}" is unknown. Choose from ${listNames(known)}.`);
    if (basis === "per_area") return ["area", ...factorsOf(conversions.child("area"), known.slice(0, 2))];
    return basis === "per_asset" ? ["number"] : [];
  };
  return { name, factors: factorsOf(type, ["aggregated", "per_asset", "per_area"]) };
}

function inlineAsset(asset: Element, cost: Cost, { classColumn }: ReadPortfolioOptions): TaggedAsset {
  if (asset.name !== "asset")
    throw asset.error(`<${asset.name}> stands where <asset> should. Mend or remove it.`);
  const id = asset.attribute("id");
  const costs = asset.children("costs").flatMap((list) => list.children("cost"));
  const occupancies = asset.children("occupancies").flatMap((list) => list.children());
  const own = costs.find((each) => each.attribute("type") === cost.name);
  if (cost === OCCUPANTS ? occupancies.length === 0 : !own && cost !== NUMBER)
    throw asset.error(
      `the asset "${id}" has no ${cost === OCCUPANTS ? "occupancy" : `${cost.name} cost`}. Add one, or 0.`,
    );
  // An asset is one building unless it says otherwise.
  const quantity = (name: string): number =>
    name === "number" && asset.attributes.number === undefined ? 1 : asset.number(name, AT_LEAST_0);
  const amount = own
    ? own.number("value", AT_LEAST_0)
    : cost === NUMBER
      ? quantity("number")
      : sum(occupancies.map((each) => each.number("occupants", AT_LEAST_0))) / occupancies.length;
  const location = asset.child("location");
  const tags: Record<string, string> = Object.fromEntries([
    ...Object.entries(asset.attributes).filter(([name]) => name !== "id" && name !== "taxonomy"),
    ...costs.filter((each) => each !== own).map((each) => [each.attribute("type"), each.attribute("value")]),
    ...occupancies.map((each) => [each.attribute("period"), each.attribute("occupants")]),
    ...asset.children("tags").flatMap(({ attributes }) => Object.entries(attributes)),
  ]);
  return {
    id,
    lon: location.number("lon", LON_BOUNDS),
    lat: location.number("lat", LAT_BOUNDS),
    value: cost.factors.reduce((value, factor) => value * quantity(factor), amount),
    buildingClass:
      classColumn && Object.hasOwn(tags, classColumn)
        ? tags[classColumn]
        : asset.attribute(classColumn ?? "taxonomy"),
    tags,
  };
}
