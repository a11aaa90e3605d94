import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { IRenderMimeRegistry, type IRenderMime } from "@jupyterlab/rendermime";
import { EXPLORER_TYPE, PLOTLY_TYPE, STEPPER_TYPE } from "../../src/core/media-types.js";
import { autoImportPlugin } from "./auto-import.js";
import { ExplorerRenderer } from "./explorer-renderer.js";
import { PlotlyRenderer } from "./plotly-renderer.js";
import { StepperRenderer } from "./stepper-renderer.js";
import { variablesPlugin } from "./variables.js";

/** Lab draws the type of lowest rank. Ours must come before HTML (50) and the pictures that they carry. */
const RANK = 10;

const renderersPlugin: JupyterFrontEndPlugin<void> = {
  id: "quaketree-lab:renderers",
  description: "Draws the tree explorer, the leaf stepper and Plotly figures.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  activate(_, rendermime: IRenderMimeRegistry) {
    const add = (type: string, safe: boolean, createRenderer: () => IRenderMime.IRenderer): void => {
      // A user's own Plotly extension is left in charge.
      if (!rendermime.getFactory(type))
        rendermime.addFactory({ mimeTypes: [type], safe, createRenderer }, RANK);
    };
    // Only what is safe is drawn from an untrusted notebook. The stepper would call the kernel, and a
    // Plotly figure can hold links and fetch images.
    add(EXPLORER_TYPE, true, () => new ExplorerRenderer());
    add(STEPPER_TYPE, false, () => new StepperRenderer(rendermime));
    add(PLOTLY_TYPE, false, () => new PlotlyRenderer());
  },
};

export default [renderersPlugin, variablesPlugin, autoImportPlugin];
