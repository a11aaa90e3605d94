import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect } from "vitest";
import { quaketree, scratchFolder } from "../../support/cli.js";
import { projectRoot } from "../../support/needs.js";
import { codeCell, notebookOf } from "../../support/notebooks.js";
import { command, execute, openNotebook, runAll } from "../../support/site.js";
import { contentOf, inChromium, siteSetting } from "./support.js";

const MODEL = `import { logicTree } from "quaketree";
import { factor } from "./factor.js";
export const tree = logicTree({ a: { "1": 0.5, "2": 0.5 }, b: { "10": 0.25, "20": 0.75 } });
export default ({ a, b }: Record<string, string>) => ({ loss: factor * +a * +b });
export function fail(): never {
  throw new RangeError("too far");
}`;

const FILES = {
  "in/a.ipynb": notebookOf(codeCell("")),
  "in/model.ts": MODEL,
  "in/factor.ts": 'import "./model.js";\nexport const factor: number = await Promise.resolve(2);',
};

/** Presses the stop button once the cell has printed "begun", and gives all that the cell showed. */
async function stopped(page, code) {
  const shown = execute(page, code);
  await page.waitForFunction(() => window.shownSoFar.includes("begun"));
  await page.getByRole("button", { name: "Interrupt the kernel" }).click();
  return shown;
}

/** Its chains share memory where the page has it. */
async function expectAnnealingOnAnyThreads(page) {
  const code = `import { anneal, annealSet, sparseSystem } from "quaketree";
    const system = sparseSystem(2, [{ name: "a", rows: [{ terms: [[0, 1], [1, 2]], equals: 0.01 }] }]);
    const on = async (threads: number) => String([
      (await anneal(system, { algorithm: "parallel", iterations: 2000, threads })).rates,
      (await annealSet(system, { runs: 2, iterations: 2000, threads })).mean.rates,
    ]);
    (await on(1)) === (await on(2))`;
  expect.soft(await execute(page, code)).toMatch(/true$/);
}

async function drop(page, name, bytes) {
  const file = join(scratchFolder(), name);
  writeFileSync(file, bytes);
  const devtools = await page.context().newCDPSession(page);
  const { x, y, width, height } = await page.locator(".jp-DirListing-content").boundingBox();
  const drag = {
    x: x + width / 2,
    y: y + height - 10,
    data: { items: [], files: [file], dragOperationsMask: 1 },
  };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await devtools.send("Input.dispatchDragEvent", { type, ...drag });
  await page.locator(".jp-DirListing-item", { hasText: name }).waitFor();
}

inChromium("a site's kernel checks types, imports, reads, writes, uses threads and stops", async () => {
  const { page, publish, errors, outsideRequests } = await siteSetting();
  await openNotebook(page, publish("site", FILES), "in/a.ipynb");
  expect(await page.evaluate(() => [isSecureContext, crossOriginIsolated])).toEqual([false, false]);
  const shows = async (code, wanted) => expect.soft(await execute(page, code), code).toMatch(wanted);

  await shows(
    'import * as q from "quaketree"; let kept = 7; const name = "mine", performance = 1; kept',
    /^7$/,
  );
  await shows("kept.toUpperCase()", /toUpperCase/);
  await shows('console.log("%d", 1, new Map([[1, { a: [2] }]]))', "1 Map(1) { 1 => { a: [ 2 ] } }");
  await shows(
    'import { from } from "arquero"; import jStat from "jstat"; from([{ p: jStat.normal.cdf(0, 0, 1) }])',
    /1 row.*0\.5/s,
  );
  await shows('import { compile } from "vega-lite"; typeof compile', "function");
  await shows(
    'import { fail } from "./model.js";\nfail()',
    /RangeError: too far.*in\/model\.ts:6:9.*In\[\d+\]:2:1/s,
  );
  await shows(
    'setTimeout(() => { throw new Error("late") }); await new Promise((done) => setTimeout(done, 20))',
    "Uncaught Error: late",
  );
  for (const code of [
    'import "node:child_process"',
    'import { watch } from "node:fs"',
    "process.exit()",
    "%npm install lodash",
    "prompt()",
  ])
    await shows(code, "needs Node");
  const asked = await page.evaluate(async () => {
    const { kernel } = window.jupyterapp.shell.currentWidget.sessionContext.session;
    const { matches } = (await kernel.requestComplete({ code: "q.logicT", cursor_pos: 8 })).content;
    return [
      matches,
      (await kernel.requestInspect({ code: "q.evaluate", cursor_pos: 10, detail_level: 0 })).content.data[
        "text/plain"
      ],
    ];
  });
  expect(asked).toEqual([["logicTree"], expect.stringContaining("Evaluates a model")]);

  // The mean of a is 1.5, and that of b is 17.5.
  await shows("const mean = (table: any) => q.summary(table, 'loss').outputs.loss.mean", /^$/);
  await shows('const leaves = await q.evaluate("model.ts", { threads: 2 }); mean(leaves)', /52\.5$/);
  await shows(
    'mean(await q.evaluate(new URL("model.ts", import.meta.url), { out: "run" })) + mean(await q.readLeaves("run"))',
    /105$/,
  );
  await shows(
    'import { writeFileSync } from "node:fs"; writeFileSync("factor.ts", "export const factor = 4;")',
    /^$/,
  );
  await shows('import model from "./model.js"; model({ a: "1", b: "1" })', "loss: 4");
  await shows('await q.evaluate("model.ts", { out: "run" })', /factor\.ts/);
  await shows('await q.evaluate("model.ts", { out: "slurm", on: "slurm" })', "needs Node");
  for (const ending of ["csv", "csv.gz", "json", "xlsx", "parquet", "arrow"])
    await shows(
      `await q.writeLeaves(leaves, "out/l.${ending}"); mean(await q.readLeaves("out/l.${ending}"))`,
      /52\.5$/,
    );
  expect(await contentOf(page, "in/out/l.csv")).toContain("loss");
  await shows('await q.writeLeaves(leaves, "/tmp/l.csv")', "only in the folder");
  await shows('await q.readLeaves("none.csv")', "none.csv does not exist");

  await expectAnnealingOnAnyThreads(page);

  await drop(page, "dropped.csv", "a,weight,loss\nx,0.25,4\ny,0.75,8\n");
  await shows('mean(await q.readLeaves("dropped.csv"))', /7$/);
  const example = join(projectRoot, "notebooks", "openquake-example");
  await drop(
    page,
    "job.zip",
    zipSync(
      Object.fromEntries(readdirSync(example).map((name) => [name, readFileSync(join(example, name))])),
    ),
  );
  await shows('(await q.readJob("job.zip")).tree', "216 leaves");
  await drop(page, "calc_1.hdf5.gz", readFileSync(join(example, "calc_1.hdf5.gz")));
  await shows('await q.readLeaves("calc_1.hdf5.gz")', "216 leaves");
  await shows(
    'for (const end of ["pdf", "png"]) await q.saveFigure(q.plot.tree(leaves.tree), "tree." + end, { dpi: 100 })',
    /^$/,
  );
  expect([atob(await contentOf(page, "in/tree.pdf")), atob(await contentOf(page, "in/tree.png"))]).toEqual([
    expect.stringMatching(/^%PDF.*Arimo/s),
    expect.stringMatching(/^.PNG/),
  ]);
  await drop(page, "bad.zip", zipSync({ "../job.ini": Buffer.from("") }));
  await shows('await q.readJob("bad.zip")', "not valid zip");

  const slow = `let calls = 0; const big = q.logicTree({ a: Object.fromEntries(Array.from({ length: 200 }, (_, i) => ["b" + i, 0.005])) });
    await q.evaluate(big, () => { if (++calls === 5) console.log("begun"); for (const end = Date.now() + 100; Date.now() < end;); return { loss: 1 }; })`;
  expect(await stopped(page, slow)).toContain("Interrupted");
  await shows(
    "const before = calls; await q.evaluate(big, () => (calls++, { loss: 1 }), { resume: true }); [before >= 5, calls <= 201]",
    "[ true, true ]",
  );
  const waiting =
    'console.log("begun"); for (;;) try { await new Promise((done) => setTimeout(done, 5)); kept++; } catch {}';
  expect(await stopped(page, waiting)).toContain("Interrupted");
  await shows("const then = kept; await new Promise((done) => setTimeout(done, 50)); kept === then", "true");
  expect(await stopped(page, 'console.log("begun"); for (;;);')).toMatch(
    /did not stop.*restarted, and all variables are lost/,
  );
  await shows("kept", /kept[^]*\^/);
  expect(await execute(page, "for (let i = 0; i < 5000; i++) console.log(i)")).toBe(
    [...Array(5000).keys(), ""].join("\n"),
  );
  expect(await stopped(page, 'for (;;) console.log("begun");')).toContain("restarted");
  await shows("6 * 7", "42");
  expect([...errors, ...outsideRequests]).toEqual([]);
});

inChromium(
  "a reviewer's check passes, and fails at a changed input; saved scripts do not run; views are live",
  async () => {
    const { page, publish, folder } = await siteSetting({
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
    const script = {
      "text/html":
        '<b>shown</b><img src="data:," onerror="window.ran = true"><script>window.ran = true</script>',
    };
    const outputs = [script, { "application/javascript": "window.ran = true" }].map((data) => ({
      output_type: "display_data",
      data,
      metadata: {},
    }));
    const views = `import { evaluate, explore, logicTree, stepThrough } from "quaketree";
    const tree = logicTree({ rate: { "3": 0.6, "5": 0.4 } });
    display(explore(await evaluate(tree, ({ rate }) => ({ loss: +rate }))));
    stepThrough(tree, { Square: ({ rate }) => "squared " + Number(rate) ** 2 })`;
    const starter = (name) => readFileSync(join(projectRoot, "notebooks", "starter", name));
    publish("site", { "tree.csv": starter("tree.csv"), "study.ipynb": starter("study.ipynb") });
    expect(
      quaketree(["run", "study.ipynb", "--out", "study.ipynb"], { cwd: join(folder, "site") }).status,
    ).toBe(0);
    const site = publish("site", {
      "a.ipynb": notebookOf({ ...codeCell(views), outputs, metadata: { trusted: true } }),
    });

    await openNotebook(page, site, "a.ipynb");
    await page.getByText("shown", { exact: true }).waitFor();
    expect(await page.evaluate(() => [window.ran, crossOriginIsolated])).toEqual([undefined, true]);
    await runAll(page);
    await page.getByText("squared 9").waitFor();
    await page.getByRole("button", { name: "Copy as code" }).waitFor();

    await expectAnnealingOnAnyThreads(page);

    await command(page, "docmanager:open", { path: "study.ipynb" });
    async function check() {
      await page.getByRole("menuitem", { name: "Run", exact: true }).click();
      await page.getByText("Check Against the Saved Outputs").click();
      await page.locator(".jp-Dialog strong").waitFor();
      const text = await page.locator(".jp-Dialog pre").textContent();
      await page.getByRole("button", { name: "Close" }).click();
      return text;
    }
    expect(await check()).toMatch(/Passed.*matches its saved run: \d+ cells and 1 input file/s);
    const content = String(starter("tree.csv")).replace("slipRate,7", "slipRate,8");
    await page.evaluate(
      (content) =>
        window.jupyterapp.serviceManager.contents.save("tree.csv", { type: "file", format: "text", content }),
      content,
    );
    expect(await check()).toMatch(/Failed.*first that differs.*The input tree\.csv has changed/s);
  },
);
