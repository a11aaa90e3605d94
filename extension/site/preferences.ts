// Answers in the page what JupyterLab would ask a server: its settings, its layout and its language.
import { assetsAddress, siteAddress, storeName } from "./published.js";

interface PluginSchema {
  readonly id: string;
  readonly schema: { properties: Record<string, { default?: unknown }> };
}

/** Seconds. A reload loses what was not saved, and a student does not think of saving. */
const AUTOSAVE_INTERVAL = 1;

const schemas = fetch(`${assetsAddress}lab/schemas.json`).then(async (response) => {
  const all = (await response.json()) as PluginSchema[];
  const documents = all.find(({ id }) => id === "@jupyterlab/docmanager-extension:plugin");
  if (documents) documents.schema.properties.autosaveInterval.default = AUTOSAVE_INTERVAL;
  return all;
});

/** Where the browser refuses to store them, preferences last as long as the page. The store of files reports it. */
const inMemory = new Map<string, string>();

function recall(key: string): string | undefined {
  try {
    return inMemory.get(key) ?? localStorage.getItem(`${storeName} ${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

function remember(key: string, text: string): void {
  try {
    localStorage.setItem(`${storeName} ${key}`, text);
    inMemory.delete(key);
  } catch {
    inMemory.set(key, text);
  }
}

async function answer(service: string, id: string): Promise<unknown> {
  if (service === "translations")
    return { data: id ? {} : { en: { displayName: "English", nativeName: "English" } }, message: "" };
  if (service === "workspaces")
    return id
      ? (JSON.parse(recall(`workspaces/${id}`) ?? "null") ?? { data: {}, metadata: { id } })
      : { workspaces: { ids: [], values: [] } };
  const settings = (await schemas)
    .filter((plugin) => !id || plugin.id === id)
    .map((plugin) => ({ ...plugin, raw: JSON.parse(recall(`settings/${plugin.id}`) ?? "{}").raw ?? "{}" }));
  return id ? settings[0] : { settings };
}

export async function fetchInPage(given: RequestInfo, init?: RequestInit): Promise<Response> {
  const request = new Request(given, init);
  const { pathname } = new URL(request.url);
  const [, service, id = ""] =
    /^api\/(settings|workspaces|translations)(?:\/(.*))?$/.exec(
      decodeURIComponent(pathname.slice(siteAddress.pathname.length)),
    ) ?? [];
  if (service && request.method === "PUT") {
    remember(`${service}/${id}`, await request.text());
    return new Response(null, { status: 204 });
  }
  const json = service && request.method === "GET" ? await answer(service, id) : undefined;
  return json
    ? Response.json(json)
    : Response.json({ message: "This needs Node.js, and cannot be done in a site." }, { status: 404 });
}
