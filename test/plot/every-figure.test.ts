import { describe, expect, test } from "vitest";
import { InputError, plot } from "../../src/index.js";
import { GALLERY } from "./gallery.js";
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

test.each(NAMES)("%s refuses a misspelt option, and takes axis titles and colours", (name) => {
  const draw = GALLERY[name];
  expect(() => draw({ titel: "A" })).toThrow(/has no option "titel". Choose from .*"title"/);
  expect(textOf(draw({ colors: ["#123456", "#654321"] }))).toContain("#123456");
  expect(textOf(draw({ y: { title: "Up" } }))).toContain('"title":"Up"');
  if (name === "tree") expect(() => draw({ x: { title: "Across" } })).toThrow(/not drawn in this figure/);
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
