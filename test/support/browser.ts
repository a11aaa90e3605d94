import { chromium } from "playwright-core";
import { onTestFinished } from "vitest";
import { chromiumPath } from "./needs.js";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** A name for this machine that the browser does not count as secure. */
export const PLAIN_HOST = "plain.test";

const isLocal = (url) =>
  !/^https?:$/.test(url.protocol) || ["localhost", "127.0.0.1", PLAIN_HOST].includes(url.hostname);

/** A page that cannot reach the network, with the errors that it logs and the outside requests that it tries. */
export async function offlinePage(viewport = { width: 1280, height: 900 }) {
  const browser = await chromium.launch({
    executablePath: chromiumPath,
    args: [...QUIET, `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1`],
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ viewport });
  const errors = [];
  const outsideRequests = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.route(
    (url) => !isLocal(url),
    (route) => {
      outsideRequests.push(route.request().url());
      return route.abort();
    },
  );
  return { page, errors, outsideRequests };
}
