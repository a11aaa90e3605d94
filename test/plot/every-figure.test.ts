import { describe, expect, test } from "vitest";
import { journalFigure } from "../../src/core/figure/journal-figure.js";
import { renderSvg } from "../../src/core/figure/render-svg.js";
import { InputError, logicTree, plot } from "../../src/index.js";
import { needs, testWith } from "../support/needs.js";
import { GALLERY, long, tree } from "./gallery.js";
import { snapshotOf } from "./snapshot.js";
import { expectDrawn, rowsOf } from "./hazard-support.js";

const NAMES = Object.keys(GALLERY);
const textOf = ({ spec }) => JSON.stringify(spec);

/** The labels of one axis, with their places along it in pixels. */
async function ticksOf(figure, axis) {
  const svg = await figure.svg();
  const [labels] = /role-axis-label.*?<\/g>/.exec(svg.slice(svg.indexOf(`aria-label="${axis}-axis`)));
  const ticks = [...labels.matchAll(/translate\(([-\d.e]+),([-\d.e]+)\)[^>]*>([^<]*)</g)];
  return Object.fromEntries(ticks.map(([, x, y, text]) => [text, Number(axis === "X" ? x : y)]));
}

test("every figure that is exported is in the gallery", () => {
  const shown = NAMES.map((name) => name.split("-")[0]);
  expect(Object.keys(plot).filter((name) => !shown.includes(name))).toEqual([]);
});

// After a change that is meant, look at the figures, and run: CI=true npx vitest run every-figure -t snapshot -u
for (const name of NAMES)
  testWith(needs.ci())(`${name} is drawn as in its snapshot`, async () => {
    const svg = await GALLERY[name]({}).svg();
    expect(svg).not.toMatch(/NaN|undefined|Infinity/);
    await expect(snapshotOf(svg)).toMatchFileSnapshot(`fixtures/snapshots/${name}.txt`);
  });

testWith(needs.ci())(
  "at one column and at two, every figure's labels print at 7 points, within a page",
  async () => {
    for (const name of NAMES)
      for (const width of [90, 190]) {
        const { points, height } = await journalFigure(GALLERY[name]({}).spec, { width }, renderSvg);
        expect.soft(Math.abs(points - 7), `${name} at ${width} mm`).toBeLessThan(0.3);
        if (width === 190) expect(height, name).toBeLessThan(250);
      }
  },
);

test.each(NAMES)("%s refuses a misspelt option, and takes axis titles and colours", (name) => {
  const draw = GALLERY[name];
  expect(() => draw({ titel: "A" })).toThrow(/has no option "titel". Choose from .*"title"/);
  expect(textOf(draw({ colors: ["#123456", "#654321"] }))).toContain("#123456");
  expect(textOf(draw({ y: { title: "Up" } }))).toContain('"title":"Up"');
  if (/^(tree|branching)/.test(name))
    expect(() => draw({ x: { title: "Across" } })).toThrow(/not drawn in this figure/);
  else expect(textOf(draw({ x: { title: "Across" } }))).toContain('"title":"Across"');
});

describe("ranges and scales", () => {
  test("a logarithmic axis becomes linear, within the range given", async () => {
    const ticks = await ticksOf(
      GALLERY.groundMotion({ width: 400, x: { scale: "linear", range: [0, 100] } }),
      "X",
    );
    expect([ticks["0"], ticks["50"], ticks["100"]].map(Math.round)).toEqual([0, 200, 400]);
  });

  test("bars that stand on zero go on a logarithmic axis once it has a range", async () => {
    expect(() => GALLERY.indices({ x: { scale: "log" } })).toThrow(/has no zero. Give it a range/);
    const figure = GALLERY.indices({ width: 300, x: { scale: "log", range: [0.001, 1] } });
    const ticks = await ticksOf(figure, "X");
    expect([ticks["0.1%"], ticks["1%"], ticks["100%"]].map(Math.round)).toEqual([0, 100, 300]);
    await expectDrawn(figure);
  });

  test("a hazard curve goes on to the end of a longer axis, and does not level off above it", () => {
    const least = (options) => Math.min(...rowsOf(GALLERY.hazardCurve(options).spec).map(({ y }) => y));
    expect(least({})).toBeGreaterThan(1e-10);
    expect(least({ y: { range: [1e-10, 1] } })).toBeLessThan(1e-10);
  });

  test("each panel may have an axis of its own", async () => {
    await expectDrawn(GALLERY.lossShares({ y: [{}, { title: "Part", range: [0, 50] }] }), "Part");
    expect(() => GALLERY.lossShares({ y: { range: [0, 50] } })).toThrow(
      /panel 1 lists names.*for each panel/,
    );
  });

  test("an interactive figure follows its picture", () => {
    const { plotly } = GALLERY.zoomableFan({
      y: { title: "Rate", range: [1e-4, 1] },
      colors: { Mean: "navy" },
    });
    expect(plotly.layout.yaxis).toMatchObject({ title: { text: "Rate" }, range: [-4, 0] });
    expect(plotly.data.at(-1).line.color).toBe("navy");
  });
});

describe("colours", () => {
  test("a colour by name changes that entry of the legend alone", () => {
    const { scale } = GALLERY.groundMotion({ colors: { BSSA14: "black" } }).spec.encoding.color;
    expect(scale.range).toEqual(["#0072B2", "black", "#009E73", "#E69F00"]);
  });

  test("a colour bar that is too short for the values says so", async () => {
    const figure = GALLERY.damage({ colorBar: { title: "Damage", range: [0, 5], colors: "reds" } });
    await expectDrawn(figure, "Damage", "Values beyond the colour bar");
    expect(textOf(GALLERY.damage({ colorBar: { range: [0, 50] } }))).not.toContain("Values beyond");
  });
});

test.each([
  ["tornado", { y: { scale: "log" } }, /lists names/],
  ["tornado", { x: { label: "Loss" } }, /x has no option "label"/],
  ["tornado", { x: { scale: "ln" } }, /"linear" and "log"/],
  ["tornado", { x: { range: [2, 1] } }, /the lower first/],
  ["tornado", { x: { range: [1e9, 5e9] } }, /all outside the range.*unit shown/],
  ["tornado", { width: "90mm" }, /width, in pixels/],
  ["tornado", { colors: ["bleu"] }, /"bleu" is not a colour/],
  ["tornado", { colorBar: { title: "A" } }, /no colour bar/],
  ["indices", { x: { range: [0, 50] } }, /in fractions/],
  ["indices", { index: "frist" }, /no index "frist"/],
  ["indices", { colors: { Totl: "red" } }, /"First order", "Total" and "Shapley"/],
  ["curveIndices-stacked", { y: { scale: "log", range: [0.01, 1] } }, /stacked bars/],
  ["hazardCurve", { y: { range: [0, 1] } }, /is logarithmic/],
  ["hazardCurve", { y: [{}] }, /lists 1 axes, but the figure has 2/],
  ["hazardMap", { x: { scale: "log" } }, /of a map cannot be logarithmic/],
  ["solutionRanges", { section: 1 }, /no option "section"/],
])("%s refuses %j", (name, options, cure) => {
  expect(() => GALLERY[name](options)).toThrow(cure);
  expect(() => GALLERY[name](options)).toThrow(InputError);
});

describe("maps", () => {
  const mapOf = (places, options) =>
    plot.faultMap({ faults: [], portfolio: places.map(([lon, lat]) => ({ lon, lat, value: 1 })) }, options)
      .spec;
  const outlines = (spec, kind) => rowsOf(spec).filter(({ line }) => String(line).startsWith(kind));
  const isLand = (spec, [x, y]) =>
    outlines(spec, "land").some(({ lon, lat }) =>
      lon.reduce((inside, _, i) => {
        const [x0, y0] = [lon.at(i - 1), lat.at(i - 1)];
        return inside !== (lat[i] > y !== y0 > y && x < x0 + ((y - y0) * (lon[i] - x0)) / (lat[i] - y0));
      }, false),
    );

  test.each([
    ["Rome, and the Tyrrhenian Sea", [12.5, 41.9], [11.5, 40.5]],
    ["Santiago, and the Pacific", [-70.65, -33.45], [-73, -33]],
    ["Chukotka beyond the 180th meridian, and the Bering Sea", [183, 67], [179, 61]],
    ["Antarctica, and the Southern Ocean", [20, -80], [20, -60]],
  ])("the land is where it should be, in little room: %s", (_, land, sea) => {
    const spec = mapOf([land, sea]);
    const [west] = spec.encoding.x.scale.domain;
    const turned = ([lon, lat]) => [lon - 360 * Math.floor((lon - west) / 360), lat];
    expect([isLand(spec, turned(land)), isLand(spec, turned(sea))]).toEqual([true, false]);
    expect(JSON.stringify(spec).length).toBeLessThan(60_000);
  });

  test("ranges set a map's edges, it has its borders, and its scale bar is as long as it says", () => {
    const spec = mapOf(
      [
        [7, 46],
        [9, 47],
      ],
      { x: { range: [5, 11] }, y: { range: [45, 48] } },
    );
    expect([spec.encoding.x.scale.domain, spec.encoding.y.scale.domain]).toEqual([
      [5, 11],
      [45, 48],
    ]);
    expect(outlines(spec, "borders").length).toBeGreaterThan(3);
    const { lon, lon2, text } = rowsOf(spec).at(-1);
    expect((lon2 - lon) * 111.2 * Math.cos((46.5 * Math.PI) / 180)).toBeCloseTo(parseFloat(text), 1);
    expect(() => mapOf([[7, 46]], { x: { range: [45, 48] } })).toThrow(/leave out all that the map shows/);
  });

  test("maps in panels share their extent and their scale, from either side of the 180th meridian", () => {
    const damageAt = (lon, lossRatio) =>
      plot.damage({ name: "", traces: [], assets: [{ lon, lat: -17, value: 1, lossRatio }] });
    const maps = [damageAt(179.5, 0.1), damageAt(-179.5, 0.4)];
    const colorOf = ({ layer }) => layer.find(({ encoding }) => encoding?.color).encoding.color;
    const [a, b] = plot.panels(maps).spec.concat;
    for (const map of [a, b]) {
      expect(map.encoding.x.scale.domain).toEqual([179.45, 180.55]);
      expect(colorOf(map).scale.domain).toEqual([0, 40]);
    }
    expect(rowsOf(b)).toContainEqual({ lon: 180.5, lat: -17, value: 40 });
    expect(plot.panels(maps, { share: false }).spec.concat[0].encoding.x.scale.domain).toEqual([
      179.45, 179.55,
    ]);
  });
});

test("panels are lettered, and figures with named data keep their own", async () => {
  const figure = plot.panels([GALLERY.aggregation({}), GALLERY.aggregation({ range: [0.4, 0.5] })], {
    titles: false,
  });
  expect(figure.spec.concat.map(({ title }) => title.text)).toEqual([["(a)"], ["(b)"]]);
  expect(Object.values(figure.spec.datasets).map((rows) => rows.every(({ x }) => x <= 0.5))).toEqual([
    false,
    true,
  ]);
  await expectDrawn(figure, "(b)");
});

describe("a branching diagram", () => {
  const boxes = (figure) =>
    figure.spec.layer
      .at(-1)
      .data.values.map(({ level, label, tail, state }) => `${level}: ${label} ${tail} ${state}`);

  test("has each branch's label and weight, and marks what was fixed or dropped", () => {
    const trimmed = {
      fullTable: { tree },
      leaves: 96,
      fixed: { recurrence: "renewal" },
      dropped: { slipRate: ["9"] },
    };
    expect(boxes(plot.branching(trimmed, { levels: ["recurrence", "slipRate"] }))).toEqual([
      "Recurrence model: Poisson (0.4) Left out",
      "Recurrence model: Renewal (BPT) (0.6) Fixed",
      "Slip rate (mm/yr): 4 (0.2) Free",
      "Slip rate (mm/yr): 6 (0.6) Free",
      "Slip rate (mm/yr): 9 (0.2) Left out",
    ]);
  });

  test("keeps a light fixed branch among many, and sums the others' weights", () => {
    const many = logicTree({ gmm: Object.fromEntries([..."abcdefghij"].map((name) => [name, 0.1])) });
    expect(boxes(plot.branching(many, { fixed: { gmm: "j" } })).slice(-2)).toEqual([
      "gmm: j (0.1) Fixed",
      "gmm: 4 others (0.4) Left out",
    ]);
  });

  test("merges the levels that are alike in a long tree, and says what it leaves out", () => {
    const figure = plot.branching(long);
    expect(boxes(figure)).toContain("Dip of fault 1, and 199 more like it: 60 (0.4) Free");
    expect(figure.spec.title.subtitle).toContain("Not shown: 10 of 221 sets of branches.");
  });
});
