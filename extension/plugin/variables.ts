import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { ICommandPalette } from "@jupyterlab/apputils";
import { INotebookTracker, NotebookActions } from "@jupyterlab/notebook";
import type { Kernel } from "@jupyterlab/services";
import { listIcon } from "@jupyterlab/ui-components";
import { Widget } from "@lumino/widgets";
import { VARIABLES_TARGET, type Variable } from "../../kernel/protocol/variables.js";
import { html } from "../shared/element.js";

const COMMAND = "quaketree:variables";

const STYLE = `
#quaketree-variables { overflow: auto; padding: 8px; color: var(--jp-ui-font-color1); background: var(--jp-layout-color1); font-size: var(--jp-ui-font-size1); }
#quaketree-variables dt { margin-top: 8px; font-family: var(--jp-code-font-family); font-weight: 600; }
#quaketree-variables dt small { margin-left: 8px; color: var(--jp-ui-font-color2); font: var(--jp-ui-font-size0) var(--jp-ui-font-family); }
#quaketree-variables dd { margin: 0; overflow-wrap: anywhere; }`;

/** Undefined from a kernel that is not ours. */
async function variablesOf(kernel: Kernel.IKernelConnection): Promise<readonly Variable[] | undefined> {
  const comm = kernel.createComm(VARIABLES_TARGET);
  let variables: Variable[] | undefined;
  comm.onMsg = ({ content }) => void (variables = content.data.variables as Variable[]);
  await comm.open().done.catch(() => undefined);
  if (!comm.isDisposed) comm.close();
  return variables;
}

class VariablesPanel extends Widget {
  #round = 0;

  constructor(private readonly notebooks: INotebookTracker) {
    super();
    this.id = "quaketree-variables";
    Object.assign(this.title, { caption: "Variables", icon: listIcon });
  }

  protected override onAfterShow(): void {
    this.update();
  }

  protected override async onUpdateRequest(): Promise<void> {
    if (!this.isVisible) return;
    const round = ++this.#round;
    const kernel = this.notebooks.currentWidget?.sessionContext.session?.kernel;
    const variables = kernel?.name === "quaketree" ? await variablesOf(kernel) : undefined;
    if (round !== this.#round) return;
    const rows = (variables ?? []).flatMap(({ name, kind, value }) => [
      html("dt", {}, name, html("small", {}, kind)),
      html("dd", {}, value),
    ]);
    const empty = variables
      ? "Run a cell, and its variables appear here."
      : "Open a TypeScript notebook to see its variables.";
    this.node.replaceChildren(
      html("style", {}, STYLE),
      html("strong", {}, "Variables"),
      rows.length > 0 ? html("dl", {}, ...rows) : html("p", {}, empty),
    );
  }
}

export const variablesPlugin: JupyterFrontEndPlugin<void> = {
  id: "quaketree-lab:variables",
  description: "Lists the variables of the notebook that is in front.",
  autoStart: true,
  requires: [INotebookTracker],
  optional: [ICommandPalette],
  activate({ shell, commands }, notebooks: INotebookTracker, palette: ICommandPalette | null) {
    const panel = new VariablesPanel(notebooks);
    const refresh = (): void => panel.update();
    shell.add(panel, "right", { rank: 50 });
    notebooks.currentChanged.connect(refresh);
    NotebookActions.executed.connect(refresh);
    notebooks.widgetAdded.connect((_, { sessionContext }) => {
      sessionContext.kernelChanged.connect(refresh);
      sessionContext.connectionStatusChanged.connect((_, status) => status === "connected" && refresh());
    });
    commands.addCommand(COMMAND, { label: "Show Variables", execute: () => shell.activateById(panel.id) });
    palette?.addItem({ command: COMMAND, category: "Notebook Operations" });
  },
};
