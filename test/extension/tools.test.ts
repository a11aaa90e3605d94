import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { offlinePage } from "../support/browser.js";
import { needs, projectRoot, testWith } from "../support/needs.js";
import { chooseMenu, notebookFolder, serveNotebook } from "./support.js";

testWith(
  needs.ci(),
  needs.chromium(),
  needs.lab(),
)(
  "Lab adds a package, lists variables, folds the compiler's text, imports on completion, exports and has the manual",
  async () => {
    const folder = notebookFolder([
      { cell_type: "markdown", metadata: {}, source: "# A study" },
      '%npm install --offline "./my package"',
      'import { answer } from "mine";\nimport { logicTree, plot } from "quaketree";\nconst tree = logicTree({ a: { x: 0.5, y: 0.5 } });\nlet rates = [answer, 2];',
      'import { plot } from "quaketree";\nrates = [...rates, 3];\ndisplay(rates.length + " rates <b>");\ndisplay(plot.tree(tree));',
      { source: "len(rates)", metadata: { tags: ["raises-exception"] }, outputs: [] },
      "",
    ]);
    mkdirSync(join(folder, "my package"));
    writeFileSync(join(folder, "package.json"), "{}");
    writeFileSync(join(folder, "my package", "package.json"), '{ "name": "mine", "version": "1.0.0" }');
    writeFileSync(join(folder, "my package", "index.js"), "exports.answer = 42;");
    const { page, errors, outsideRequests } = await offlinePage({ width: 1400, height: 1400 });
    page.setDefaultTimeout(120_000);
    await page.goto(await serveNotebook(folder));
    await page.getByText("TypeScript (quaketree) | Idle").waitFor();
    const cell = (index) => page.locator(".jp-Notebook .jp-Cell").nth(index);
    await page.locator('.lm-TabBar-tab[data-id="quaketree-variables"]').click();
    await chooseMenu(page, "Run", "Run All Cells");

    await cell(4).getByText("What the compiler said").waitFor();
    expect(await cell(4).getByText("TS2304").isVisible()).toBe(false);
    await cell(4).getByText("What the compiler said").click();
    await cell(4).getByText("TS2304").waitFor();

    const variables = page.locator("#quaketree-variables");
    await variables.getByText("[ 42, 2, 3 ]").waitFor();
    expect(await variables.locator("dd").allTextContents()).toEqual([
      "Logic tree: 1 level, 2 leaves",
      "[ 42, 2, 3 ]",
    ]);

    const editor = cell(5).locator(".cm-content");
    await editor.click();
    for (const [typed, imported] of [
      ["leafCou", "leafCount"],
      ["(fixLev", "leafCount, fixLevels"],
    ]) {
      await page.keyboard.type(typed);
      // Lab gives up on a kernel that takes over a second, as a first answer may on a busy machine.
      for (
        let tries = 0;
        tries < 10 && !(await editor.textContent()).includes(imported.split(" ").at(-1));
        tries++
      ) {
        await page.keyboard.press("Tab");
        await page.waitForTimeout(2000);
      }
      await editor.getByText(`import { ${imported} } from "quaketree";`).waitFor();
    }
    await page.keyboard.type("(tree, {}))");
    expect((await editor.locator(".cm-line").allTextContents())[1]).toBe("leafCount(fixLevels(tree, {}))");

    await page.keyboard.press("Control+s");
    await expect
      .poll(() => readFileSync(join(folder, "a.ipynb"), "utf8"), { timeout: 40_000 })
      .toContain("leafCount");
    await page.locator(".jp-mod-dirty").waitFor({ state: "detached" });
    const exported = async (format) => {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        chooseMenu(page, "File", "Save and Export Notebook As", format),
      ]);
      return readFileSync(await download.path(), "utf8");
    };
    expect(await exported("Markdown")).toMatch(
      /^# A study\n[^]*```ts\nimport[^]*!\[Figure[^]*\(data:image\/svg\+xml/,
    );
    expect(await exported("HTML")).toMatch(/added 1 package[^]*TypeScript has no/);
    writeFileSync(join(folder, "a.mts"), await exported("Executable Script"));
    symlinkSync(projectRoot, join(folder, "node_modules", "quaketree"), "junction");
    const tsx = pathToFileURL(join(projectRoot, "node_modules", "tsx", "dist", "loader.mjs")).href;
    const script = spawnSync(process.execPath, ["--import", tsx, "a.mts"], { cwd: folder, encoding: "utf8" });
    expect([script.status, script.stderr]).toEqual([0, ""]);
    expect(script.stdout).toContain("3 rates <b>");

    await chooseMenu(page, "Help", "The quaketree Manual");
    const manual = page.locator("#quaketree-manual");
    await manual.locator('a[href$="lab.md"]').first().click();
    await manual.locator("h2", { hasText: "The tree explorer" }).waitFor();
    expect(
      await manual
        .locator("img")
        .first()
        .evaluate((image) => image.decode().then(() => image.naturalWidth)),
    ).toBeGreaterThan(100);
    await manual.getByText("Back").first().click();
    await manual.locator("h1", { hasText: "manual" }).waitFor();
    expect([errors, outsideRequests]).toEqual([[], []]);
  },
);
