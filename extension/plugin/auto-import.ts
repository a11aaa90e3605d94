import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICompletionProviderManager } from "@jupyterlab/completer";
import { INotebookTracker, type NotebookPanel } from "@jupyterlab/notebook";

type Match = { readonly text: string; readonly import?: string };

/** Asks the kernel whether the name before the cursor lacks its import, and if so adds that to the cell. */
async function addImport({ content, sessionContext }: NotebookPanel, name: string): Promise<void> {
  const { editor, model } = content.activeCell ?? {};
  const kernel = sessionContext.session?.kernel;
  if (!editor || !model || kernel?.name !== "quaketree") return;
  const text = model.sharedModel;
  const code = text.getSource();
  const cursor_pos = [...code.slice(0, editor.getOffsetAt(editor.getCursorPosition()))].length;
  const { content: reply } = await kernel.requestComplete({ code, cursor_pos });
  const matches = reply.status === "ok" ? (reply.metadata._jupyter_types_experimental as Match[]) : [];
  const line = matches?.find((match) => match.text === name)?.import;
  if (!line) return;
  // The cell may have been edited meanwhile.
  const present = /^(import\s*\{[^}]*?),?\s*\}\s*from\s*["']quaketree["']/m.exec(text.getSource());
  if (!present) return text.updateSource(0, 0, `${line}\n`);
  const end = present.index + present[1].length;
  text.updateSource(end, end, `${present[1].endsWith("{") ? "" : ","} ${name}`);
}

export const autoImportPlugin: JupyterFrontEndPlugin<void> = {
  id: "quaketree-lab:auto-import",
  description: "Adds the import of a name that was just completed.",
  autoStart: true,
  requires: [INotebookTracker, ICompletionProviderManager],
  activate({ shell }, notebooks: INotebookTracker, completer: ICompletionProviderManager) {
    // Lab 4.0 has no such signal.
    completer.selected?.connect((_, { insertText }) => {
      const notebook = notebooks.currentWidget;
      // The name is put into the cell by another listener, which may come after this one.
      if (notebook && notebook === shell.currentWidget)
        setTimeout(() => void addImport(notebook, insertText));
    });
  },
};
