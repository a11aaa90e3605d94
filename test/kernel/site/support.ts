import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { offlinePage, PLAIN_HOST } from "../../support/browser.js";
import { quaketree, scratchFolder } from "../../support/cli.js";
import { needs, testWith } from "../../support/needs.js";
import { staticServer } from "../../support/site.js";

export const inChromium = testWith(needs.ci(), needs.chromium(), needs.lab());

/** A page, and a server of sites. Unless it sends `headers`, the browser does not count it as secure. */
export async function siteSetting(headers) {
  const folder = scratchFolder();
  const server = await staticServer(join(folder, "www"), { headers });
  onTestFinished(server.close);
  const opened = await offlinePage();
  opened.page.setDefaultTimeout(120_000);
  /** Adds `files` to the source of the site `name`, writes the site, and gives its address. */
  function publish(name, files) {
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name, path)), { recursive: true });
      writeFileSync(join(folder, name, path), content.cells ? JSON.stringify(content) : content);
    }
    expect(quaketree(["site", name, "--out", join("www", name)], { cwd: folder }).status).toBe(0);
    return `${headers ? server.origin : server.origin.replace("127.0.0.1", PLAIN_HOST)}/${name}/`;
  }
  return { ...opened, folder, publish };
}

/** A file's content as the site's file browser has it. */
export const contentOf = (page, path) =>
  page.evaluate(
    (path) =>
      window.jupyterapp.serviceManager.contents.get(path).then(
        ({ content }) => content,
        () => null,
      ),
    path,
  );
