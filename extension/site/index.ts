// What makes JupyterLab a site (docs/site.md). Lab loads this only where it has no server.
import type { IPlugin } from "@lumino/coreutils";
import { Buffer } from "../../src/platform/browser/buffer.js";
import { parentOf } from "../../src/platform/browser/volume.js";
import { provide } from "../../src/platform/browser/workers.js";
import { addressPlugin, wanted, windowPlugin } from "./address.js";
import { checkPlugin } from "./check.js";
import { exportsPlugin } from "./exports.js";
import { prepareKernel } from "./kernel.js";
import { pathOf } from "./published.js";
import { rasterize } from "./rasterize.js";
import { servicePlugins } from "./services.js";
import { Store } from "./store.js";
import { workPlugin } from "./work.js";

/** JupyterLab's plugins, with ours in the place of those that give the same services. */
export async function sitePlugins<Plugin extends IPlugin<never, unknown>>(
  plugins: readonly Plugin[],
): Promise<Plugin[]> {
  Object.assign(globalThis, { Buffer });
  provide("rasterize", rasterize);
  const store = new Store();
  await store.open();
  if (wanted?.endsWith(".ipynb")) prepareKernel(parentOf(pathOf(wanted)));
  const ours = [
    ...servicePlugins,
    exportsPlugin,
    windowPlugin,
    addressPlugin,
    workPlugin(store),
    checkPlugin,
  ] as unknown as Plugin[];
  const replaced = new Set(ours.map(({ provides }) => provides).filter(Boolean));
  return [...plugins.filter(({ provides }) => !replaced.has(provides)), ...ours];
}
