// A reviewer's check: runs the published notebook afresh, and compares the result with its saved outputs.
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { Dialog, ICommandPalette } from "@jupyterlab/apputils";
import { IMainMenu } from "@jupyterlab/mainmenu";
import { INotebookTracker } from "@jupyterlab/notebook";
import { Widget } from "@lumino/widgets";
import type { CheckReport, CheckRequest } from "../../kernel/protocol/site.js";
import { messageOf } from "../../src/core/errors.js";
import { progressText } from "../../src/core/terminal-progress.js";
import { blobOf } from "../../src/platform/browser/contents.js";
import { parentOf } from "../../src/platform/browser/volume.js";
import { startWorker } from "../../src/platform/browser/workers.js";
import { html } from "../shared/element.js";
import { existing } from "./models.js";
import { pathOf, published } from "./published.js";
import { saveDocuments } from "./work.js";

const COMMAND = "quaketree:check";

async function check(lab: JupyterFrontEnd, shown: string): Promise<void> {
  await saveDocuments(lab);
  const path = pathOf(shown);
  const which = published.has(path)
    ? "as it was published, without your edits to it"
    : "as you last saved it";
  const result = html("pre", { role: "status" }, "Starting…");
  result.style.cssText = "white-space: pre-wrap; width: 44rem; max-width: 100%; min-height: 6em";
  const body = html(
    "div",
    {},
    html("p", {}, `This runs ${shown} ${which}, on the files that are here now.`),
    result,
  );
  const onMessage = (report: CheckReport): void => {
    if ("progress" in report) return void (result.textContent = progressText(report.progress));
    result.replaceChildren(html("strong", {}, report.passes ? "✓ Passed" : "✗ Failed"), `\n${report.text}`);
    worker.stop();
  };
  const onError = (error: unknown): void => onMessage({ passes: false, text: messageOf(error) });
  const worker = startWorker("check", { onMessage, onError }, parentOf(path));
  blobOf(published.get(path) ?? existing(path))
    .then(async (blob) =>
      worker.send({ path: shown, bytes: new Uint8Array(await blob.arrayBuffer()) } satisfies CheckRequest),
    )
    .catch(onError);
  const buttons = [Dialog.okButton({ label: "Close" })];
  await new Dialog({
    title: "Check against the saved outputs",
    body: new Widget({ node: body }),
    buttons,
    hasClose: false,
  }).launch();
  worker.stop();
}

export const checkPlugin: JupyterFrontEndPlugin<void> = {
  id: "quaketree-site:check",
  description: "Runs a notebook afresh, and compares it with its saved outputs.",
  autoStart: true,
  requires: [INotebookTracker, IMainMenu, ICommandPalette],
  activate(lab, notebooks: INotebookTracker, menu: IMainMenu, palette: ICommandPalette) {
    lab.commands.addCommand(COMMAND, {
      label: "Check Against the Saved Outputs…",
      isEnabled: () =>
        notebooks.currentWidget !== null && notebooks.currentWidget === lab.shell.currentWidget,
      execute: () => notebooks.currentWidget && check(lab, notebooks.currentWidget.context.path),
    });
    menu.runMenu.addGroup([{ command: COMMAND }], 1000);
    palette.addItem({ command: COMMAND, category: "Notebook Operations" });
  },
};
