// Serves a site as a plain server does, and drives its JupyterLab. The functions that are evaluated run in the page.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";

// eslint-disable-next-line @typescript-eslint/no-explicit-any
declare const window: any;

const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** Serves `folder` on loopback. `sent` has the bytes of each path that was asked for, or null if it was not there. */
export async function staticServer(folder: string, { headers = {}, compresses = false } = {}) {
  const sent = new Map();
  const compressed = new Map();
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(String(request.url).split("?")[0]).replace(/\/$/, "/index.html");
    let body = await readFile(join(folder, path)).catch(() => null);
    if (body && compresses) body = compressed.get(path) ?? compressed.set(path, gzipSync(body)).get(path);
    sent.set(path, body && body.length);
    response.writeHead(body ? 200 : 404, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      ...(body && compresses && { "content-encoding": "gzip" }),
      ...headers,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => (server.closeAllConnections(), void server.close());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, sent, close };
}

export const kernelIsReady = (page: Page) =>
  page.waitForFunction(
    () => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === "idle",
  );

export async function openNotebook(page: Page, site: string, path: string) {
  await page.goto(`${site}?path=${encodeURIComponent(path)}`);
  await kernelIsReady(page);
}

export const command = (page: Page, id: string, args: object = {}) =>
  page.evaluate(
    ([id, args]) => window.jupyterapp.commands.execute(id, args).then(() => undefined),
    [id, args],
  );

/** Runs all the cells of the open notebook as its menu does, and gives the notebook. */
export async function runAll(page: Page) {
  await command(page, "notebook:clear-all-cell-outputs");
  await command(page, "notebook:run-all-cells");
  return page
    .evaluate(() => JSON.stringify(window.jupyterapp.shell.currentWidget.model.toJSON()))
    .then(JSON.parse);
}

/** Runs `code` on the open notebook's kernel, and gives all the text that it shows. */
export const execute = (page: Page, code: string) =>
  page.evaluate(async (code) => {
    const future = window.jupyterapp.shell.currentWidget.sessionContext.session.kernel.requestExecute({
      code,
    });
    let shown = "";
    future.onIOPub = ({ content }: typeof window) => {
      shown += content.text ?? content.data?.["text/plain"] ?? content.traceback?.join("\n") ?? "";
      window.shownSoFar = shown;
    };
    window.shownSoFar = "";
    await future.done;
    return shown;
  }, code);
