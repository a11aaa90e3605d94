import { readFile } from "node:fs/promises";
import { join } from "node:path";

/** With no "<", a name such as "</script>" cannot end the element. */
export const scriptJson = (value: object): string => JSON.stringify(value).replaceAll("<", "\\u003c");

/** The page of the Lab that was built in `assets`, whose files are at `address`. Lab reads its configuration there. */
export async function labPage(
  assets: string,
  address: string,
  settings: object,
  head: string = "",
): Promise<string> {
  const { version } = JSON.parse(await readFile(join(assets, "about.json"), "utf8")) as { version: string };
  const configuration = {
    appName: "JupyterLab",
    appNamespace: "lab",
    appVersion: version,
    fullStaticUrl: address,
    themesUrl: `${address}/themes`,
    // From this version on, Lab uploads large files in chunks.
    notebookVersion: "[2, 0, 0]",
    terminalsAvailable: false,
    ...settings,
  };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>JupyterLab</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${address}/main.css">
<script id="jupyter-config-data" type="application/json">${scriptJson(configuration)}</script>${head}
<script type="module" src="${address}/main.js"></script>
</head>
<body class="jp-ThemedContainer"></body>
</html>`;
}
