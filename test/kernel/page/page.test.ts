import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { notebookPage } from "../../../kernel/page/page.js";
import { reportHtml } from "../../../src/core/display.js";
import { offlinePage } from "../../support/browser.js";
import { scratchFolder } from "../../support/cli.js";
import { needs, testWith } from "../../support/needs.js";
import { codeCell, markdownCell, notebookOf } from "../../support/notebooks.js";

const HOSTILE = "</script><img src=x onerror=alert(1)>";
const SQUARE =
  '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><rect width="9" height="9"/></svg>';

const showing = (...bundles) => ({
  ...codeCell(`// ${HOSTILE}`),
  outputs: bundles.map((data) => ({ output_type: "display_data", data, metadata: {} })),
});

test("a page with no figure or equation carries no script or font", async () => {
  const html = await notebookPage(notebookOf(markdownCell("From $5 to $10.")), { name: "a<b", folder: "." });
  expect(html).toContain("<p>From $5 to $10.</p>");
  expect(html).toContain("<title>a&#60;b</title>");
  expect(html.length).toBeLessThan(20_000);
});

test("code, text and computed Markdown stay text", async () => {
  const cell = showing({ "text/plain": HOSTILE }, { "text/markdown": `**bold** ${HOSTILE}` });
  const html = await notebookPage(notebookOf(cell), { name: "n", folder: "." });
  expect(html).toContain("<strong>bold</strong>");
  expect(html).not.toContain("<img");
});

testWith(needs.chromium())("figures, equations and images are drawn with no network", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "my map.svg"), SQUARE);
  const spec = { title: HOSTILE, mark: "point", data: { values: [{ x: 1 }, { x: 2 }] } };
  const notebook = notebookOf(
    markdownCell("# Losses\n$$\\sum_k \\lambda_k$$\n\n![map](my%20map.svg)"),
    showing({ "application/vnd.vegalite.v5+json": spec, "image/svg+xml": SQUARE }),
  );
  const path = join(scratchFolder(), "page.html");
  writeFileSync(path, await notebookPage(notebook, { name: "n", folder }));

  const { page, errors, outsideRequests } = await offlinePage();
  await page.goto(pathToFileURL(path).href);
  await page.locator("figure.chart > img").waitFor({ state: "detached" });
  expect(await page.locator("figure.chart .mark-symbol path").count()).toBe(2);
  expect(await page.locator("figure.chart .role-title-text").textContent()).toBe(HOSTILE);
  expect(await page.locator(".prose img").evaluate((image) => image.naturalWidth)).toBe(9);
  const fonts = await page.evaluate(async () =>
    [...(await document.fonts.ready)].filter(({ status }) => status === "loaded").map(({ family }) => family),
  );
  expect(fonts).toContain("KaTeX_Math");
  expect([await page.title(), errors, outsideRequests]).toEqual(["Losses", [], []]);
});

testWith(needs.chromium())(
  "on a phone, a wide figure is laid out again and its text keeps its size",
  async () => {
    const panel = { width: 400, mark: "point", encoding: { x: { field: "x", type: "quantitative" } } };
    const spec = { data: { values: [{ x: 1 }] }, hconcat: [panel, panel] };
    const path = join(scratchFolder(), "page.html");
    const notebook = notebookOf(
      showing({ "application/vnd.vegalite.v5+json": spec, "image/svg+xml": SQUARE }),
    );
    writeFileSync(path, await notebookPage(notebook, { name: "n", folder: "." }));
    const { page, errors } = await offlinePage();
    await page.setViewportSize({ width: 360, height: 700 });
    await page.goto(pathToFileURL(path).href);
    await page.locator("figure.chart > img").waitFor({ state: "detached" });
    const [shown, drawn] = await page
      .locator("figure.chart svg")
      .evaluate((svg) => [svg.clientWidth, svg.viewBox.baseVal.width]);
    expect(shown).toBeLessThanOrEqual(360 - 32);
    expect([shown, errors]).toEqual([drawn, []]);
  },
);

const executed = () =>
  JSON.parse(readFileSync(new URL("../notebook/fixtures/version-1/study.ipynb", import.meta.url), "utf8"));

test("a page shows the record of its run, and says if the code was edited since", async () => {
  const notebook = executed();
  const pageOf = () => notebookPage(notebook, { name: "study", folder: "." });
  const html = await pageOf();
  expect(html).toContain(notebook.metadata.quaketree.record.files[1].sha256);
  expect(html).toMatch(/Seeds used<\/td><td[^>]*>7</);
  expect(html).not.toContain("was edited");
  notebook.cells[0].source = "const seed = 8;";
  expect(await pageOf()).toContain("was edited");
});

testWith(needs.chromium())(
  "a page has contents, folds its code, saves figures and tables, and prints plainly",
  async () => {
    const spec = {
      width: 500,
      mark: "bar",
      data: { values: [{ x: 1 }] },
      encoding: { x: { field: "x", type: "quantitative" } },
    };
    const report = { title: "Losses", columns: ["Level", "Mean"], rows: [["=a,b", 12345]] };
    const notebook = notebookOf(
      markdownCell("# Title\n## Data\n### Data\n## The $x$ result"),
      showing(
        { "application/vnd.vegalite.v5+json": spec, "image/svg+xml": SQUARE },
        { "text/html": reportHtml(report) },
      ),
      codeCell("const unfolded = 1;", "show-input"),
    );
    const path = join(scratchFolder(), "page.html");
    writeFileSync(path, await notebookPage(notebook, { name: "n", folder: "." }));
    const { page, errors, outsideRequests } = await offlinePage();
    await page.goto(pathToFileURL(path).href);
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const saved = async (name) => {
      const [download] = await Promise.all([page.waitForEvent("download"), press(name)]);
      return readFileSync(await download.path());
    };

    await page.locator("nav a").nth(1).click();
    expect(await page.locator(":target").evaluate(({ tagName }) => tagName)).toBe("H3");
    expect(await page.locator(".source pre:visible").count()).toBe(1);
    await press("Hide all code");
    expect(await page.locator(".source pre:visible").count()).toBe(0);

    expect(String(await saved("CSV"))).toBe(`Level,Mean\n"'=a,b",12345\n`);
    expect(String(await saved("LaTeX"))).toContain("\\caption{Losses.}");
    await page.getByLabel("Width").selectOption("90");
    expect(String(await saved("SVG"))).toContain('width="90mm"');
    expect((await saved("PNG")).readUInt32BE(16)).toBe(2126); // 90 mm at 600 dpi

    await press("PDF");
    await page.frameLocator("iframe.printing").locator('svg[width="90mm"]').waitFor({ state: "attached" });

    await page.emulateMedia({ media: "print" });
    expect([await page.locator("button:visible").count(), errors, outsideRequests]).toEqual([0, [], []]);
  },
);
