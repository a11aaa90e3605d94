// A site in Chromium, from a plain server on loopback and an empty cache, beside the same notebooks in Node.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import type { Notebook } from "../dist/kernel/notebook/format.js";
import { packageFile } from "../dist/src/platform/package-file.js";
import { chromiumPath } from "../test/support/programs.js";
import { command, openNotebook, runAll, staticServer } from "../test/support/site.js";
import { median, record, timed } from "./measure.js";

const LESSON = "course/1-one-leaf.ipynb";
const STUDY = "california.ipynb";
const STARTS = 3;

/** Runs in the page. Each cell declares a name from the one before, and shows it. */
const SMALL_CELLS = `(async () => {
  const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
  const times = [];
  for (let i = 0; i < 50; i++) {
    const start = performance.now();
    const reply = await kernel.requestExecute({ code: \`const x\${i} = \${i > 0 ? "x" + (i - 1) : 0} + 1\nx\${i} * 2\` }).done;
    if (reply.content.status !== "ok") throw new Error(reply.content.evalue);
    times.push(performance.now() - start);
  }
  return times;
})()`;

const HAS_RESULT = `[...jupyterapp.shell.currentWidget.model.cells].some((cell) => cell.outputs?.length > 0)`;

const node = (...args: string[]): unknown => execFileSync(process.execPath, args, { stdio: "pipe" });
const quaketree = (...args: string[]): unknown => node(packageFile("dist", "src", "cli", "main.js"), ...args);

async function inNewBrowser<T>(work: (page: Page) => Promise<T>): Promise<T> {
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    args: ["--disable-background-networking"],
  });
  try {
    return await work(await browser.newPage());
  } finally {
    await browser.close();
  }
}

function checkRan({ cells }: Notebook): void {
  const failure = cells
    .flatMap((cell) => cell.outputs ?? [])
    .find((output) => output.output_type === "error");
  if (failure) throw new Error(`A cell failed: ${failure.evalue}`);
}

if (!chromiumPath) {
  console.log("Skipped: it needs Chromium, on the PATH or named by QUAKETREE_CHROMIUM.");
} else {
  node(packageFile("scripts", "build-lab.js"));
  const folder = mkdtempSync(join(tmpdir(), "quaketree-bench-"));
  quaketree("site", packageFile("notebooks"), "--out", join(folder, "site"));
  const server = await staticServer(folder, { compresses: true });
  const site = `${server.origin}/site/`;

  const visit = (page: Page): Promise<{ seconds: number; bytes: number; cell: number }> =>
    timed(async () => {
      server.sent.clear();
      await openNotebook(page, site, LESSON);
      await command(page, "notebook:clear-all-cell-outputs");
      const running = command(page, "notebook:run-all-cells");
      await page.waitForFunction(HAS_RESULT);
      return { running };
    }).then(async ({ result, seconds }) => {
      await result.running;
      const bytes = [...server.sent.values()].reduce((sum, size) => sum + size, 0);
      return { seconds, bytes, cell: median(await page.evaluate<number[]>(SMALL_CELLS)) };
    });

  try {
    // The server compresses each file when it is first asked for, which a real one has done before.
    await inNewBrowser(visit);
    const visits = [];
    for (let i = 0; i < STARTS; i++) visits.push(await inNewBrowser(visit));
    record("From the link to lesson 1's first result", median(visits.map(({ seconds }) => seconds)), "s", {
      atMost: 5,
    });
    record("Fetched for the whole lesson, with gzip", median(visits.map(({ bytes }) => bytes)) / 1e6, "MB", {
      atMost: 8,
    });
    record("A small cell", median(visits.map(({ cell }) => cell)), "ms", { atMost: 30 });

    const inNode = (await timed(() => quaketree("run", packageFile("notebooks", STUDY)))).seconds;
    const inBrowser = await inNewBrowser(async (page) => {
      const { result, seconds } = await timed(() => openNotebook(page, site, STUDY).then(() => runAll(page)));
      checkRan(result);
      return seconds;
    });
    record("California's notebook, by quaketree run", inNode, "s");
    record("The same in the site, from the link", inBrowser, "s");
    record("The site's time, over Node's", inBrowser / inNode, "times", { atMost: 3 });
  } finally {
    server.close();
    rmSync(folder, { recursive: true });
  }
}
