import { JupyterLab, type JupyterFrontEndPlugin } from "@jupyterlab/application";
import { PageConfig } from "@jupyterlab/coreutils";
import type { IRenderMime } from "@jupyterlab/rendermime";
import { IServiceManager } from "@jupyterlab/services";
import { PluginRegistry } from "@lumino/coreutils";
import quaketreePlugins from "../plugin/index.js";
import { manualPlugin } from "./manual.js";

/** These call services that our server does not have, or the internet. */
const LEFT_OUT = /:(language-server|update-raw-mimetype|announcements|licenses-client|licenses-plugin)$/;

/** Starts JupyterLab in the page, with our extension. */
export async function start(
  plugins: readonly JupyterFrontEndPlugin<unknown>[],
  mimeExtensions: readonly IRenderMime.IExtension[],
): Promise<void> {
  if (PageConfig.getOption("isSite")) plugins = await (await import("../site/index.js")).sitePlugins(plugins);
  const pluginRegistry = new PluginRegistry<JupyterLab>();
  pluginRegistry.registerPlugins([
    ...plugins.filter(({ id }) => !LEFT_OUT.test(id)),
    ...quaketreePlugins,
    manualPlugin,
  ]);
  const lab = new JupyterLab({
    pluginRegistry,
    serviceManager: await pluginRegistry.resolveRequiredService(IServiceManager),
    mimeExtensions: [{ default: mimeExtensions, __esModule: true } as IRenderMime.IExtensionModule],
  });
  await lab.start({ bubblingKeydown: true });
}
