// The commands and notices that keep a user's work safe.
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from "@jupyterlab/application";
import { Dialog, ICommandPalette, Notification, showDialog } from "@jupyterlab/apputils";
import { DocumentWidget, type DocumentRegistry } from "@jupyterlab/docregistry";
import { IMainMenu } from "@jupyterlab/mainmenu";
import { zipSync } from "fflate";
import { listNames, messageOf } from "../../src/core/errors.js";
import { blobOf } from "../../src/platform/browser/contents.js";
import {
  change,
  entries,
  entriesAt,
  parentOf,
  USER_FOLDER,
  type Change,
} from "../../src/platform/browser/volume.js";
import { download } from "../page/download.js";
import { isAsPublished, pathOf, published, shownPath } from "./published.js";
import type { Store } from "./store.js";

const DOWNLOAD = "quaketree:download-work";
const RESTORE = "quaketree:restore";

const documentsOf = ({ shell }: JupyterFrontEnd): DocumentRegistry.Context[] =>
  [...shell.widgets("main")].flatMap((widget) => (widget instanceof DocumentWidget ? [widget.context] : []));

export async function saveDocuments(lab: JupyterFrontEnd): Promise<void> {
  for (const context of documentsOf(lab)) if (context.model.dirty) await context.save();
}

async function downloadWork(lab: JupyterFrontEnd): Promise<void> {
  await saveDocuments(lab);
  const members: Record<string, Uint8Array> = {};
  for (const [path, entry] of entriesAt(USER_FOLDER)) {
    if (entry.content !== undefined && !isAsPublished(path, entry))
      members[shownPath(path)] = new Uint8Array(await (await blobOf(entry)).arrayBuffer());
  }
  if (Object.keys(members).length === 0)
    Notification.info("You have not changed or added any file yet.", { autoClose: 5000 });
  else download("my-work.zip", new Uint8Array(zipSync(members)));
}

async function restore(lab: JupyterFrontEnd): Promise<void> {
  await saveDocuments(lab);
  const changed = [...published]
    .filter(([path, { content }]) => content !== undefined && !isAsPublished(path, entries.get(path)))
    .map(([path]) => path);
  if (changed.length === 0)
    return void Notification.info("All the site's files are as they were published.", { autoClose: 5000 });
  const { currentWidget } = lab.shell;
  const current = currentWidget instanceof DocumentWidget ? pathOf(currentWidget.context.path) : "";
  const choices = new Map<string, string[]>();
  if (changed.includes(current) && changed.length > 1)
    choices.set(`Restore only ${shownPath(current)}`, [current]);
  choices.set(changed.length > 1 ? `Restore all ${changed.length} files` : "Restore", changed);
  const { button } = await showDialog({
    title: "Restore the published copy?",
    body: `You have run, changed or deleted ${listNames(changed.map(shownPath))}. Restoring a file discards your version of it for good. To keep yours, first choose File > Download My Work. Files that you added stay.`,
    buttons: [Dialog.cancelButton(), ...[...choices.keys()].map((label) => Dialog.warnButton({ label }))],
    defaultButton: 0,
  });
  const paths = new Set(choices.get(button.label));
  for (const path of paths) if (!entries.has(parentOf(path))) paths.add(parentOf(path));
  change([...paths].map((path): Change => [path, published.get(path)]));
  for (const context of documentsOf(lab)) if (paths.has(pathOf(context.path))) await context.revert();
}

/** JupyterLab cuts a notice at 140 characters. */
function report(lab: JupyterFrontEnd, store: Store): void {
  const button = (label: string, command: string): Notification.IAction => ({
    label,
    callback: (event) => (event.preventDefault(), void lab.commands.execute(command)),
  });
  const options = { autoClose: false as const, actions: [button("Download my work", DOWNLOAD)] };
  let warning: string | undefined;
  let hasExplained = !store.database?.isNew;
  const warn = (error: unknown): void => {
    if (warning && Notification.manager.has(warning)) return;
    const isFull = (error as Error).name === "QuotaExceededError";
    if (!isFull) console.warn(`The browser did not store a change: ${messageOf(error)}`);
    const cause = isFull
      ? "This browser's storage is full"
      : "This browser is not storing your work, as in some private windows";
    warning = Notification.error(`${cause}. Your changes will be lost when you leave this page.`, options);
  };
  if (store.refusal) warn(store.refusal);
  store.tried.connect((_, failure) => {
    if (failure) return warn(failure);
    if (warning && store.unsaved.size === 0) Notification.dismiss(warning);
    if (hasExplained) return;
    hasExplained = true;
    // No page can tell that its window is private. But there, every visit is a first one.
    const notice =
      "Your work is saved in this browser only. A private window forgets it when closed, so download it before you leave.";
    Notification.info(notice, { ...options, autoClose: 20_000 });
    void navigator.storage?.persist?.().catch(() => undefined);
  });
  addEventListener("beforeunload", (event) => store.unsaved.size > 0 && event.preventDefault());
  for (const path of store.outdated) {
    const notice = `Your edits were kept, but a newer version has been published: ${shownPath(path)}`;
    Notification.warning(notice, {
      autoClose: false,
      actions: [...options.actions, button("Restore…", RESTORE)],
    });
  }
}

export const workPlugin = (store: Store): JupyterFrontEndPlugin<void> => ({
  id: "quaketree-site:work",
  description: "Downloads and restores the user's files, and says when the browser does not keep them.",
  autoStart: true,
  requires: [IMainMenu, ICommandPalette],
  activate(lab, menu: IMainMenu, palette: ICommandPalette) {
    const reporting = (work: typeof restore) => () =>
      work(lab).catch((error: unknown) => Notification.error(messageOf(error), { autoClose: false }));
    lab.commands.addCommand(DOWNLOAD, { label: "Download My Work", execute: reporting(downloadWork) });
    lab.commands.addCommand(RESTORE, { label: "Restore the Published Copy…", execute: reporting(restore) });
    menu.fileMenu.addGroup([{ command: DOWNLOAD }, { command: RESTORE }], 6);
    for (const command of [DOWNLOAD, RESTORE]) palette.addItem({ command, category: "File Operations" });
    void lab.restored.then(() => report(lab, store));
  },
});
