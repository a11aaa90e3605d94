// The files that came with the site.
import { PageConfig } from "@jupyterlab/coreutils";
import { MANIFEST_ID, type Edition, type SiteManifest } from "../../kernel/site/manifest.js";
import { packageRoot } from "../../src/platform/browser/paths.js";
import { parentOf, USER_FOLDER, type Entry } from "../../src/platform/browser/volume.js";

const manifest = JSON.parse(document.getElementById(MANIFEST_ID)?.textContent ?? "") as SiteManifest;

export const siteAddress = new URL(PageConfig.getOption("baseUrl"), location.href);
export const assetsAddress = `${siteAddress}${manifest.assets}/`;

/** Under this name the browser keeps all that belongs to this site, apart from other sites of the same server. */
export const storeName = `quaketree ${siteAddress.pathname}`;

/** A path of the table of files, from one of the file browser's, and the reverse. */
export const pathOf = (shown: string): string => [USER_FOLDER, ...shown.split("/").filter(Boolean)].join("/");
export const shownPath = (path: string): string => path.slice(USER_FOLDER.length + 1);

export const encodePath = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

export const editions = new Map<string, Edition>();
export const published = new Map<string, Entry>();

for (const [shown, { size, modified, ...edition }] of Object.entries(manifest.files)) {
  const content = `${siteAddress}files/${encodePath(shown)}?v=${edition.sha256.slice(0, 12)}`;
  published.set(pathOf(shown), { content, size, modified });
  editions.set(pathOf(shown), edition);
}
for (const [path, { modified }] of published)
  if (path !== USER_FOLDER && !published.has(parentOf(path)))
    published.set(parentOf(path), { size: 0, modified });

export const packageFiles = Object.entries(manifest.packageFiles).map(([path, size]): [string, Entry] => [
  `${packageRoot}/${path}`,
  { content: `${assetsAddress}package/${path}`, size, modified: 0 },
]);

/** Whether `entry` is just what the site has at `path`: the same file, a folder, or nothing. */
export function isAsPublished(path: string, entry: Entry | undefined): boolean {
  const original = published.get(path);
  return original && entry ? original.content === entry.content : original === entry;
}
