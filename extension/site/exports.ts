// File > Save and Export Notebook As. The HTML page needs Node, and is not offered.
import type { ServiceManagerPlugin } from "@jupyterlab/services";
import { Exporters, INbConvertExporters } from "@jupyterlite/services";
import { TEXT_FORMATS } from "../../kernel/notebook/export.js";
import { download } from "../page/download.js";

export const exportsPlugin: ServiceManagerPlugin<unknown> = {
  id: "quaketree-site:exports",
  provides: INbConvertExporters,
  activate() {
    const exporters = new Exporters();
    for (const [format, { type, ending, write }] of Object.entries(TEXT_FORMATS)) {
      exporters.register(format, {
        mimeType: type,
        export: async ({ name, content }) =>
          download(name.replace(/(\.ipynb)?$/, `.${ending}`), write(content)),
      });
    }
    return exporters;
  },
};
