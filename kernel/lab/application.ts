import type { Reply } from "./http.js";
import { labPage } from "./page.js";
import type { Route } from "./router.js";
import { sendFile } from "./send-file.js";

/** The addresses at which the server answers with Lab's page. */
export const PAGE = /^\/(lab|doc)(?:\/workspaces\/([\w-]+))?(?:\/tree(?:\/(.*))?)?\/?$/;

const USER = {
  username: "quaketree",
  name: "quaketree",
  display_name: "quaketree",
  initials: "Q",
  color: null,
};
const ENGLISH = { en: { displayName: "English", nativeName: "English" } };

async function page(
  assets: string,
  token: string,
  [mode, workspace, treePath]: readonly string[],
): Promise<Reply> {
  const configuration = {
    appUrl: "/lab",
    baseUrl: "/",
    settingsUrl: "/lab/api/settings",
    translationsApiUrl: "/lab/api/translations",
    treeUrl: "/lab/tree",
    workspacesApiUrl: "/lab/api/workspaces",
    mode: mode === "doc" ? "single-document" : "multiple-document",
    workspace: workspace || "default",
    treePath,
    token,
    appendToken: true,
    quitButton: true,
  };
  return {
    headers: { "content-type": "text/html; charset=utf-8" },
    body: await labPage(assets, "/static", configuration),
  };
}

/** The page, its files, and the small services that it asks about when it starts. */
export function applicationRoutes(assets: string, token: string): Route[] {
  return [
    ["GET", /^\/$/, () => ({ status: 302, headers: { location: "/lab" } })],
    ["GET", PAGE, ({ parts }) => page(assets, token, parts)],
    ["GET", /^\/static\/(.+)$/, ({ parts }) => sendFile(assets, parts[0])],
    ["GET", /^\/api\/me$/, () => ({ json: { identity: USER, permissions: {} } })],
    ["POST", /^\/api\/events$/, () => ({})],
    ["GET", /^\/lab\/api\/translations\/?$/, () => ({ json: { data: ENGLISH, message: "" } })],
    ["GET", /^\/lab\/api\/translations\/.+$/, () => ({ json: { data: {}, message: "" } })],
  ];
}
