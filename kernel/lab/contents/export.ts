import { realpathSync } from "node:fs";
import { basename, dirname } from "node:path";
import { TEXT_FORMATS } from "../../notebook/export.js";
import type { Notebook } from "../../notebook/format.js";
import type { PageOptions } from "../../page/page.js";
import { isWithin, locateExisting } from "../folder.js";
import { SANDBOX, type Reply } from "../http.js";
import type { Route } from "../router.js";
import { read } from "./read.js";
import type { Store } from "./store.js";

interface Format {
  readonly type: string;
  readonly ending: string;
  write(notebook: Notebook, options: PageOptions): string | Promise<string>;
}

/** By nbconvert's names, which Lab knows. The page is the one that `quaketree run --html` writes. */
const FORMATS: Readonly<Record<string, Format>> = {
  html: {
    type: "text/html",
    ending: "html",
    write: async (notebook, options) => (await import("../../page/page.js")).notebookPage(notebook, options),
  },
  ...TEXT_FORMATS,
};

async function exported(store: Store, { type, ending, write }: Format, path: string): Promise<Reply> {
  const place = await locateExisting(store.root, path);
  const { content } = await read(store, place, new URLSearchParams({ type: "notebook" }));
  const name = basename(place.name, ".ipynb");
  const fileName = encodeURIComponent(`${name}.${ending}`).replaceAll("'", "%27");
  const mayRead = (file: string): boolean => isWithin(store.root, realpathSync(file));
  return {
    headers: {
      ...SANDBOX,
      "content-type": `${type}; charset=utf-8`,
      "content-disposition": `attachment; filename*=UTF-8''${fileName}`,
    },
    body: await write(content as Notebook, { name, folder: dirname(place.file), mayRead }),
  };
}

/** File > Save and Export Notebook As. */
export function exportRoutes(store: Store): Route[] {
  const formats = Object.entries(FORMATS);
  const json = Object.fromEntries(formats.map(([name, { type }]) => [name, { output_mimetype: type }]));
  return [
    ["GET", /^\/api\/nbconvert$/, () => ({ json })],
    ...formats.map(([name, format]): Route => [
      "GET",
      new RegExp(`^/nbconvert/${name}/(.+)$`),
      ({ parts }) => exported(store, format, parts[0]),
    ]),
  ];
}
