import { labPage, scriptJson } from "../lab/page.js";
import { MANIFEST_ID, type SiteManifest } from "./manifest.js";

/** JupyterLab reads its address as it loads, and only the browser knows where the site was put. */
const SET_ADDRESS = `{
  const data = document.getElementById("jupyter-config-data");
  data.textContent = JSON.stringify({ ...JSON.parse(data.textContent), baseUrl: new URL(".", location.href).pathname });
  if (location.protocol === "file:") addEventListener("DOMContentLoaded", () => document.body.append(
    "A browser runs this site only from a web server, and not from a file. To try it, add --serve to quaketree site."));
}`;

export function sitePage(application: string, manifest: SiteManifest): Promise<string> {
  const configuration = {
    appUrl: "",
    mode: "multiple-document",
    workspace: "default",
    isSite: true,
    translationsApiUrl: "api/translations",
  };
  const head = `<script id="${MANIFEST_ID}" type="application/json">${scriptJson(manifest)}</script>\n<script>${SET_ADDRESS}</script>`;
  return labPage(application, `${manifest.assets}/lab`, configuration, head);
}
