import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { expect } from "vitest";
import { codeCell, notebookOf } from "../../support/notebooks.js";
import { command, execute, kernelIsReady, openNotebook, runAll } from "../../support/site.js";
import { contentOf, inChromium, siteSetting } from "./support.js";

const version = (n) => ({
  "edited.ipynb": notebookOf(codeCell(`// version ${n}`)),
  "run.ipynb": notebookOf(codeCell(`${n}`)),
  "data 100%.txt": `version ${n}`,
});

const sourceOf = async (page, path) => (await contentOf(page, path)).cells[0].source;

/** Waits until the page would close without a warning. */
const isKept = (page) =>
  page.waitForFunction(() => {
    const event = new Event("beforeunload", { cancelable: true });
    Object.defineProperty(event, "returnValue", { set: () => event.preventDefault() });
    return dispatchEvent(event);
  });

async function choose(page, menu, item) {
  await page.getByRole("menuitem", { name: menu, exact: true }).click();
  await page.locator(".lm-Menu").getByText(item).click();
}

async function downloaded(page, start) {
  const [file] = await Promise.all([page.waitForEvent("download"), start()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

inChromium(
  "edits survive a reload and a new version, stay in their own site, and can be downloaded and restored",
  async () => {
    const { page, publish, errors } = await siteSetting();
    const site = publish("course", version(1));
    await openNotebook(page, site, "run.ipynb");
    await Promise.all([page.getByText("A private window forgets it").waitFor(), runAll(page)]);
    await command(page, "docmanager:open", { path: "edited.ipynb" });
    await page.getByText("// version 1").click();
    await page.keyboard.press("End");
    await page.keyboard.type(", mine");
    await page.evaluate(() => window.jupyterapp.serviceManager.contents.copy("data 100%.txt", ""));
    await isKept(page);

    publish("course", version(2));
    await page.reload();
    await page.getByText("// version 1, mine").waitFor();
    expect(page.url()).toBe(`${site}?path=edited.ipynb`);
    await page.getByText("a newer version has been published: edited.ipynb").waitFor();
    expect(await sourceOf(page, "run.ipynb")).toBe("2");
    expect(await contentOf(page, "data 100%.txt")).toBe("version 2");

    const work = unzipSync((await downloaded(page, () => choose(page, "File", "Download My Work"))).bytes);
    expect(String(Buffer.from(work["edited.ipynb"]))).toContain("version 1, mine");
    expect(String(Buffer.from(work["data 100%-Copy1.txt"]))).toBe("version 1");
    expect((await downloaded(page, () => command(page, "docmanager:download"))).name).toBe("edited.ipynb");
    const script = await downloaded(page, () =>
      command(page, "notebook:export-to-format", { format: "script" }),
    );
    expect([script.name, String(script.bytes)]).toEqual(["edited.mts", expect.stringContaining("mine")]);

    await openNotebook(page, publish("other", version(1)), "edited.ipynb");
    expect(await sourceOf(page, "edited.ipynb")).toBe("// version 1");
    await isKept(page);

    await openNotebook(page, site, "edited.ipynb");
    await choose(page, "File", "Restore the Published Copy");
    await page.getByRole("button", { name: "Cancel" }).click();
    expect(await sourceOf(page, "edited.ipynb")).toContain("mine");
    await choose(page, "File", "Restore the Published Copy");
    await page.locator(".jp-Dialog .jp-mod-warn").last().click();
    await page.getByText("// version 2").waitFor();
    expect(await contentOf(page, "data 100%-Copy1.txt")).toBe("version 1");
    expect(errors).toEqual([]);
  },
);

inChromium(
  "a store of version 1 opens, and one that is full or refused is reported and loses nothing yet",
  async () => {
    const { page, publish } = await siteSetting();
    const site = publish("course", { ...version(1), "deleted.txt": "" });
    await page.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(`${site}blank`);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Storage.overrideQuotaForOrigin", { origin: new URL(site).origin, quotaSize: 1e6 });
    await page.evaluate(
      async (records) => {
        const request = indexedDB.open("quaketree /course/", 1);
        request.onupgradeneeded = () => {
          const table = request.result.createObjectStore("files", { keyPath: "path" });
          for (const record of records) {
            if (record.entry?.content) record.entry.content = new Blob([record.entry.content]);
            table.put(record);
          }
        };
        await new Promise((resolve) => (request.onsuccess = resolve));
      },
      JSON.parse(readFileSync(new URL("fixtures/version-1.json", import.meta.url), "utf8")),
    );
    await openNotebook(page, site, "run.ipynb");
    expect([await contentOf(page, "notes/mine.txt"), await contentOf(page, "deleted.txt")]).toEqual([
      "my notes",
      null,
    ]);

    await execute(
      page,
      'import { writeFileSync } from "node:fs"; writeFileSync("big.txt", "x".repeat(3e6)); writeFileSync("small.txt", "kept")',
    );
    const notice = page.locator(".Toastify__toast", { hasText: "storage is full" });
    const { bytes } = await downloaded(page, () => notice.getByText("Download my work").click());
    expect(unzipSync(bytes)["big.txt"]).toHaveLength(3e6);
    await devtools.send("Storage.overrideQuotaForOrigin", { origin: new URL(site).origin });
    await page.evaluate(() => window.jupyterapp.serviceManager.contents.delete("big.txt"));
    await isKept(page);

    await page.addInitScript(`for (const name of ["indexedDB", "localStorage"])
    Object.defineProperty(window, name, { get() { throw new DOMException("Denied", "SecurityError"); } });`);
    await page.reload();
    await page.getByText("This browser is not storing your work").waitFor();
    await kernelIsReady(page);
    expect(await execute(page, "6 * 7")).toBe("42");
  },
);
