import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCatalogue } from "../../src/formats/post-event/catalogue.js";
import { readObservations } from "../../src/formats/post-event/observations.js";
import { lossEstimate } from "../../src/post-event/index.js";
import { readEstimate, simulateCatalogue, writeEstimate } from "../../src/studies/post-event/index.js";
import { scratchFolder } from "../support/cli.js";
import { expectClose } from "../support/numbers.js";
import { EVERY_KIND, randomTable } from "./support.js";

function file(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

// The files in version-1/ are never written again: a new version gets a new folder.
const stored = (name) => join(import.meta.dirname, "fixtures", "version-1", name);

test("an event that a joined table lacks has no loss, and other columns of numbers are predictions", async () => {
  const events = file(
    "events.csv",
    "Event ID;Mw;PGA Tarzana;remark\nA;6,5;0,3;near\nB;7;0,1;far\nC;5,5;0,02;\n",
  );
  const catalogue = await readCatalogue(events, { join: file("losses.csv", "event,loss\nB,20\nA,10\n") });
  expect(catalogue).toMatchObject({
    ids: ["A", "B", "C"],
    losses: Float64Array.of(10, 20, 0),
    magnitudes: Float64Array.of(6.5, 7, 5.5),
  });
  expect(catalogue.predictions).toEqual({ "PGA Tarzana": Float64Array.of(0.3, 0.1, 0.02) });
});

test.each([
  ["event,loss\nA,1\nA,2\n", /row 3: event "A" comes twice/],
  ["event,loss\nA,1\nB,-2\n", /row 3: loss/],
  ["event,loss,x\nA,1,2\nB,2,?\n", /row 3: x "\?" is not a number/],
  ["event,loss\nA,1\nTotal,1\n", /row 3: "Total" is no event/],
  ["event,cost\nA,1\n", /no column "loss"/],
  ["loss,lon\n1,2\n", /no column "lat"/],
])("the catalogue %j is refused", async (text, message) => {
  await expect(readCatalogue(file("events.csv", text))).rejects.toThrow(message);
});

test("a row's kind follows from its cells, and its id from its place", async () => {
  const text =
    "id,Mw,lon,lat,PGA,unit,description,class,unreliable\nUSGS,6.7,-118.5,34.2,,,,,\n,,-118,34,400,Gal,,,\n,,-118,34,,,Severe,W1,yes\n";
  expect(await readObservations(file("night.csv", text))).toEqual([
    { id: "USGS", kind: "source", magnitude: 6.7, lon: -118.5, lat: 34.2 },
    { id: "night.csv:3", kind: "station", pga: 400, unit: "cm/s2", lon: -118, lat: 34 },
    {
      id: "night.csv:4",
      kind: "damage",
      description: "severe",
      buildingClass: "W1",
      unreliable: true,
      lon: -118,
      lat: 34,
    },
  ]);
});

test.each([
  ["lon,lat,pga\n-118,34,0.2\n-118,34,41\n", /night\.csv, row 3: .*looks like %g/],
  ["lon,lat,pga\n-118,34,\n", /row 2: it observes nothing/],
  ["magnitude,pga\n6,0.2\n", /row 2: it mixes/],
  ["grade0,grade1\n1,2\n", /row 2: the count of grade 2/],
])("the observations %j are refused", async (text, message) => {
  await expect(readObservations(file("night.csv", text))).rejects.toThrow(message);
});

test("a saved estimate comes back whole, with its options and what was withdrawn", async () => {
  const table = randomTable(200);
  const own = { kind: "quantity", value: 6, sd: 1, prediction: table.magnitudes };
  const estimate = lossEstimate(table, [...EVERY_KIND, own], { tau: 0.2 }).withdraw("2");
  const path = join(scratchFolder(), "night.json.gz");
  await writeEstimate(estimate, path);
  const again = await readEstimate(path);
  for (const part of ["steps", "options", "withdrawn"]) expect(again[part]).toEqual(estimate[part]);
});

test("a saved simulated catalogue takes new stations as the first one does", async () => {
  const portfolio = [{ id: "a", lon: -71.6, lat: -33, value: 1, buildingClass: "MUR-H1-3" }];
  const estimate = lossEstimate(await simulateCatalogue("chile", { portfolio, ruptures: 100 }));
  const path = join(scratchFolder(), "night.json");
  await writeEstimate(estimate, path);
  const station = { kind: "station", lon: -71.5, lat: -33.2, pga: 0.1 };
  expect((await readEstimate(path)).observe(station).weights()).toEqual(estimate.observe(station).weights());
});

test.each([
  ["table.json", 8, 551.362979],
  ["chile.json.gz", 7, 6.08710166e9],
  ["california.json.gz", 3, 201046.871],
])("version 1 still opens: %s", async (name, count, mean) => {
  const estimate = await readEstimate(stored(name));
  expect([estimate.observations.length, estimate.withdrawn.length]).toEqual([count, 1]);
  expectClose(estimate.mean, mean, 1e-6);
});

test("a later version, a damaged file and another kind of file are refused", async () => {
  const text = readFileSync(stored("table.json"), "utf8");
  const read = (changed) => readEstimate(file("night.json", changed));
  await expect(read(text.replace('"version":1', '"version":4'))).rejects.toThrow(
    /version 4.*Update quaketree/,
  );
  await expect(read(text.replace(/"rates":"..../, '"rates":"'))).rejects.toThrow(
    /night\.json.*"rates" is damaged/,
  );
  await expect(read(text.slice(0, 500))).rejects.toThrow(/night\.json/);
  await expect(read("{}")).rejects.toThrow(/not a saved estimate/);
});
