// File > Save and Export Notebook As. The HTML page needs Node, and is not offered.
import type { ServiceManagerPlugin } from "@jupyterlab/services";
import { Exporters, INbConvertExporters } from "@jupyterlite/services";

export const exportsPlugin: ServiceManagerPlugin<unknown> = {
  id: "quaketree-site:exports",
  provides: INbConvertExporters,
  activate() {
    const exporters = new Exporters();
    return exporters;
  },
};
