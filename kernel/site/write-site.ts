// `quaketree site`: copies what the build made, and the user's files. It needs no bundler and no network.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { cp, mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { InputError, listNames, messageOf } from "../../src/core/errors.js";
import { formatCount } from "../../src/core/text.js";
import { checksum, filesAt } from "../../src/platform/checksums.js";
import { packageFile } from "../../src/platform/package-file.js";
import { isWithin } from "../lab/folder.js";
import { parseNotebook } from "../notebook/format.js";
import type { Files } from "../project/folder.js";
import { studentsFiles } from "../project/handout.js";
import { hasMarkers } from "../project/solutions.js";
import { authored, type PublishedFile, type SiteManifest } from "./manifest.js";
import { ownFiles, SITE_MARK } from "./own-files.js";
import { sitePage } from "./page.js";

/** The flags of `quaketree site`. */
export interface SiteFlags {
  readonly out: string;
  readonly students?: boolean;
}

const APPLICATION = packageFile("dist", "lab", "application");
const KERNEL = packageFile("dist", "lab", "kernel");

function checkPlaces(source: string, root: string, out: string): string {
  if (!existsSync(source)) throw new InputError(`${source} does not exist. Name a folder of notebooks.`);
  const target = existsSync(out) ? realpathSync(out) : resolve(out);
  if (isWithin(target, realpathSync(root)))
    throw new InputError(`${out} holds the notebooks themselves. Name another folder for the site.`);
  if (existsSync(target) && !statSync(target).isDirectory())
    throw new InputError(`${out} is a file. Name a folder for the site.`);
  const others = existsSync(target) ? readdirSync(target).filter((name) => !/^(\.|CNAME$)/.test(name)) : [];
  if (others.length > 0 && !others.includes(SITE_MARK))
    throw new InputError(
      `${out} is not a site, and already has ${listNames(others)}. Name a new or empty folder.`,
    );
  if (!existsSync(APPLICATION) || !existsSync(KERNEL))
    throw new InputError("This quaketree was built without JupyterLab. Run `npm run prelab` in its folder.");
  return target;
}

async function copyAssets(draft: string): Promise<Omit<SiteManifest, "files">> {
  const paths = JSON.parse(readFileSync(join(KERNEL, "package-files.json"), "utf8")) as string[];
  const all = [...filesAt(APPLICATION), ...filesAt(KERNEL), ...paths.map((path) => packageFile(path))];
  const assets = `static/${checksum(...all.map((path) => readFileSync(path))).slice(0, 12)}`;
  await cp(APPLICATION, join(draft, assets, "lab"), { recursive: true });
  await cp(KERNEL, join(draft, assets, "kernel"), {
    recursive: true,
    filter: (path) => basename(path) !== ".build",
  });
  for (const path of paths) await cp(packageFile(path), join(draft, assets, "package", path));
  return {
    assets,
    packageFiles: Object.fromEntries(paths.map((path) => [path, statSync(packageFile(path)).size])),
  };
}

async function copyFiles(draft: string, root: string, files: Files): Promise<SiteManifest["files"]> {
  const published: [string, PublishedFile][] = [];
  for (const [path, content] of files) {
    const bytes = Buffer.from(content);
    await mkdir(dirname(join(draft, "files", path)), { recursive: true });
    await writeFile(join(draft, "files", path), bytes);
    const modified = Math.round(statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    published.push([
      path,
      { size: bytes.length, modified, sha256: checksum(bytes), authored: authored(path, bytes) },
    ]);
  }
  return Object.fromEntries(published);
}

/** The site is made whole before any of the old one goes. What else is in `target`, such as .git, stays. */
async function replaceSite(target: string, root: string, files: Files): Promise<void> {
  await mkdir(target, { recursive: true });
  const draft = await mkdtemp(join(target, ".draft-"));
  try {
    const manifest = { ...(await copyAssets(draft)), files: await copyFiles(draft, root, files) };
    await writeFile(join(draft, "index.html"), await sitePage(APPLICATION, manifest));
    await writeFile(
      join(draft, SITE_MARK),
      `${JSON.stringify({ version: 1, files: [...files.keys()] }, undefined, 2)}\n`,
    );
    // Without it, GitHub Pages leaves out some files and rewrites others.
    await writeFile(join(draft, ".nojekyll"), "");
    for (const name of new Set([SITE_MARK, ...readdirSync(draft)])) {
      await rm(join(target, name), { recursive: true, force: true });
      await rename(join(draft, name), join(target, name));
    }
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** Writes the notebooks and files of `source` as a static site, and lists what it published. */
export async function writeSite(source: string, { out, students }: SiteFlags): Promise<void> {
  if (out === "") throw new InputError("Name a folder for the site with --out.");
  const isFile = statSync(source, { throwIfNoEntry: false })?.isFile();
  const root = isFile ? dirname(source) : source;
  const target = checkPlaces(source, root, out);
  const { paths, leftOut } = ownFiles(root, isFile ? basename(source) : "", target);
  const notebooks = paths.filter((path) => path.endsWith(".ipynb"));
  if (notebooks.length === 0) throw new InputError(`${source} has no notebook (.ipynb) to publish.`);
  for (const path of notebooks) parseNotebook(readFileSync(join(root, path)), join(root, path));
  const { files, notes } = students
    ? await studentsFiles(source, root, paths)
    : { files: new Map(paths.map((path) => [path, readFileSync(join(root, path))])), notes: undefined };
  for (const path of paths) if (!files.has(path)) leftOut.set(path, "it shows solutions");

  await replaceSite(target, root, files).catch((error: unknown) => {
    throw new InputError(`${out} could not be written (${messageOf(error)}).`, { cause: error });
  });
  const lines = [
    ...[...files].map(
      ([path, content]) =>
        `Published ${path} (${notes?.get(path) ?? `${formatCount(content.length)} bytes`})`,
    ),
    ...[...leftOut].map(([path, reason]) => `Left out ${path}: ${reason}`),
    `Wrote the site in ${out}. Put that folder on any web server. There, this address opens a notebook:`,
    `  ADDRESS/?path=${encodeURIComponent(notebooks[0]).replaceAll("%2F", "/")}`,
  ];
  console.log(lines.join("\n"));
  const solved = [...files.keys()].filter((path) =>
    hasMarkers(Buffer.from(files.get(path) as Uint8Array).toString("latin1")),
  );
  if (solved.length > 0)
    console.error(`The site shows the solutions in ${listNames(solved)}. To take them out, add --students.`);
}
