import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { openSync } from "fontkit";
import MarkdownIt from "markdown-it";
import Papa from "papaparse";
import { expect, test, vi } from "vitest";
import { withReport } from "../../src/core/display.js";
import { saveFigure } from "../../src/formats/publish/save-figure.js";
import { saveTable } from "../../src/formats/publish/save-table.js";
import { distribution } from "../../src/plot/analysis/distribution.js";
import { evaluate, logicTree, summary } from "../../src/tree/index.js";
import { scratchFolder } from "../support/cli.js";
import { BOLD_WIDTHS, REGULAR_WIDTHS } from "../../src/core/figure/font-widths.js";
import { textWidth } from "../../src/core/figure/text-width.js";
import { fontPath } from "../../src/formats/publish/fonts.js";
import { needs, testWith } from "../support/needs.js";

const tree = logicTree({ a: { 1: 0.5, 2: 0.25, 3: 0.25 }, b: { 1: 0.25, 2: 0.25, 3: 0.5 } });
const leaves = await evaluate(tree, ({ a, b }) => ({ loss: (1000 * a) / b }));

async function saved(save, value, name, options) {
  const path = join(scratchFolder(), name);
  await save(value, path, options);
  return readFileSync(path);
}
const text = async (...given) => String(await saved(saveTable, ...given));

test.each([
  ["single", 90],
  ["double", 190],
  [120, 120],
])("at the width %s, a figure's labels print at 7 points", async (width, mm) => {
  const svg = String(await saved(saveFigure, distribution(leaves), "f.svg", { width }));
  const [, printed, pixels] = /width="(\d+)mm".*?viewBox="0 0 ([\d.]+)/.exec(svg);
  expect(Number(printed)).toBe(mm);
  expect((((11 * mm) / pixels) * 72) / 25.4).toBeCloseTo(7, 0);
});

test("a PNG has the pixels and the resolution of its size on paper", async () => {
  const png = await saved(saveFigure, distribution(leaves), "f.png", { width: 127, dpi: 100 });
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 500]);
  const start = png.indexOf("pHYs");
  expect(png.readUInt32BE(start + 4)).toBe(3937);
  expect(png.readUInt32BE(start + 13)).toBe(crc32(png.subarray(start, start + 13)));
});

const SIGNS = "σ τ μ Δ 10⁻⁴ m/s² M₀ −1 ± × ≤ Concepción Şile Łódź";

test("a PDF has the same bytes on every run, and a sign that its font lacks is never silent", async () => {
  const pdf = (title, name = "f.pdf") =>
    saved(saveFigure, distribution(leaves, "loss", { title }), name, { dpi: 50 });
  const first = await pdf(SIGNS);
  vi.setSystemTime(new Date("2040-01-01"));
  expect((await pdf(SIGNS).finally(vi.useRealTimers)).equals(first)).toBe(true);
  await expect(pdf("Tokyo 東京")).rejects.toThrow(/no "東" and "京".*\.svg/);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  await pdf("Tokyo 東京", "f.png");
  expect(warn.mock.calls).toEqual([[expect.stringContaining('no "東" and "京"')]]);
  warn.mockRestore();
});

testWith(needs.poppler())(
  "Poppler finds a PDF's size, its embedded fonts, its text and no picture",
  async () => {
    const path = join(scratchFolder(), "f.pdf");
    await saveFigure(distribution(leaves, "loss", { title: SIGNS }), path, { width: 127 });
    const run = (program, ...more) => String(execFileSync(program, [path, ...more]));
    const rows = (program, ...more) =>
      run(program, ...more)
        .trim()
        .split("\n")
        .slice(2);
    expect(run("pdfinfo")).toMatch(/Pages: +1\n.*Page size: +360 x/s);
    expect(rows("pdffonts")).toEqual(
      ["Regular", "Bold"].map((style) => expect.stringMatching(`Arimo-${style} .* yes yes yes`)),
    );
    expect(run("pdftotext", "-").replace(/\s/g, "")).toContain(SIGNS.replace(/\s/g, ""));
    expect(rows("pdfimages", "-list")).toEqual([]);
  },
);

test.each([
  ["Regular", REGULAR_WIDTHS],
  ["Bold", BOLD_WIDTHS],
])("text is laid out by the widths of the font that is drawn: %s", (style, widths) => {
  const font = openSync(fontPath(style));
  for (const sign of Object.values(widths).join("").trim().replace(" ", "") + "óŞź") {
    const drawn = (100 * font.layout(sign).advanceWidth) / font.unitsPerEm;
    expect(
      Math.abs(textWidth(sign, { size: 100, isBold: style === "Bold" }) - drawn),
      sign,
    ).toBeLessThanOrEqual(0.5);
  }
});

test("a leaf table is saved whole and with every digit, and a result as the figures that it shows", async () => {
  const rows = Papa.parse(await text(leaves, "t.csv"), {
    header: true,
    dynamicTyping: true,
    skipEmptyLines: true,
  }).data;
  expect(rows.map(({ loss }) => loss)).toEqual([...leaves.outputs.loss.values]);
  // 1000 × E[a] × E[1/b] = 1000 × 1.75 × 13/24; the largest value is 3000.
  expect(await text(summary(leaves), "t.csv")).toMatch(/^Output,Mean,.*\nloss,947\.9,.*,3000\n$/);
});

test("names stay text in every format", async () => {
  const name = "=a|b_1 <i>50% & $x$ \\input{y}";
  const rows = [{ name, τ: -0.25 }];
  expect(Papa.parse(await text(rows, "t.csv")).data[1]).toEqual([`'${name}`, "-0.25"]);
  const markdown = new MarkdownIt({ html: true });
  expect(markdown.render(await text(rows, "t.md"))).toContain(`<td>${markdown.utils.escapeHtml(name)}</td>`);
  expect(await text(rows, "t.tex", { title: "Losses" })).toBe(String.raw`\begin{table}
\centering
\caption{Losses.}
\begin{tabular}{lr}
\hline
name & $\tau$ \\
\hline
=a$|$b\_1 $<$i$>$50\% \& \$x\$ \textbackslash{}input\{y\} & $-$0.25 \\
\hline
\end{tabular}
\end{table}
`);
});

test("a result of several tables needs a choice for CSV, and bad arguments are named", async () => {
  const result = withReport({}, () => ["A", "B"].map((title) => ({ title, columns: [title], rows: [[1]] })));
  await expect(text(result, "t.csv")).rejects.toThrow('"A" and "B"');
  expect(await text(result, "t.csv", { table: 2 })).toBe("B\n1\n");
  await expect(text(leaves, "t.doc")).rejects.toThrow(".csv, .md, .tex");
  await expect(saved(saveFigure, distribution(leaves), "f.eps")).rejects.toThrow(".pdf, .svg, .png");
  await expect(saved(saveFigure, distribution(leaves), "f.pdf", { widht: 90 })).rejects.toThrow(
    'no option "widht"',
  );
  await expect(saved(saveFigure, distribution(leaves), "f.svg", { width: "wide" })).rejects.toThrow(
    '"single"',
  );
  await expect(saved(saveFigure, leaves, "f.svg")).rejects.toThrow("Give a figure");
});
