// A static server has one page, so the open file is named in its query: ?path=NOTEBOOK.
import { ILabShell, type JupyterFrontEndPlugin } from "@jupyterlab/application";
import { IWindowResolver, showErrorMessage } from "@jupyterlab/apputils";
import { PageConfig } from "@jupyterlab/coreutils";
import { entries } from "../../src/platform/browser/volume.js";
import { encodePath, pathOf, siteAddress } from "./published.js";

export const wanted = new URLSearchParams(location.search).get("path");

const addressOf = (path?: string): string => `${siteAddress}${path ? `?path=${encodePath(path)}` : ""}`;

// JupyterLab makes the page's address, and the links that it shares, with this.
PageConfig.getUrl = ({ treePath }) => addressOf(treePath);

/** JupyterLab would send a second tab to an address of its own. */
export const windowPlugin: JupyterFrontEndPlugin<IWindowResolver> = {
  id: "quaketree-site:window",
  provides: IWindowResolver,
  activate: () => ({ name: "default" }),
};

export const addressPlugin: JupyterFrontEndPlugin<void> = {
  id: "quaketree-site:address",
  description: "Opens the file that the address names, and names the open file in the address.",
  autoStart: true,
  requires: [ILabShell],
  activate(lab, shell: ILabShell) {
    // For scripts and tests, under the name that JupyterLab's own page gives it.
    Object.assign(window, { jupyterapp: lab });
    async function open(path: string): Promise<void> {
      const entry = entries.get(pathOf(path));
      if (!entry)
        return void showErrorMessage(
          "No such file",
          `This site has no "${path}". Choose a file in the list on the left.`,
        );
      const factory = path.endsWith(".md") ? "Markdown Preview" : undefined;
      await lab.commands.execute("filebrowser:go-to-path", { path, dontShowBrowser: true });
      if (entry.content !== undefined) await lab.commands.execute("docmanager:open", { path, factory });
    }
    void lab.restored.then(async () => {
      const currentPath = (): string | undefined =>
        (shell.currentWidget as { context?: { path: string } } | null)?.context?.path;
      // In a tab that has not had the focus, nothing is current.
      const shownPath = (): string | undefined =>
        shell.currentWidget ? currentPath() : (wanted ?? undefined);
      // JupyterLab takes the query away a moment after each of these.
      const show = (): unknown =>
        setTimeout(() => history.replaceState(history.state, "", addressOf(shownPath())));
      for (const signal of [shell.currentPathChanged, shell.modeChanged, shell.layoutModified])
        signal.connect(show);
      if (wanted) await open(pathOf(wanted).split("/").slice(2).join("/"));
      else if (!currentPath() && entries.has(pathOf("README.md"))) await open("README.md");
      show();
    });
  },
};
