import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { InputError, unknownName } from "../../src/core/errors.js";
import { packageFile } from "../../src/platform/package-file.js";
import { joined, readNotebook } from "../notebook/format.js";
import { checkAreNew, filesUnder, writeFiles, type Files } from "./folder.js";
import { jsonText, packOwnPackage } from "./own-package.js";
import { hasMarkers } from "./solutions.js";
import { PAGES_WORKFLOW, PROJECT_README } from "./texts.js";

/** The flags of `quaketree init`. */
export interface InitFlags {
  readonly from: string;
  readonly package?: string;
}

const isNotebook = (path: string): boolean => path.endsWith(".ipynb");

const read = (root: string, paths: readonly string[]): Files =>
  new Map(paths.map((path) => [path, readFileSync(join(root, path))]));

/** One of our notebooks with the files beside it that its code names, or one of our folders of notebooks. */
async function templateFiles(name: string): Promise<Files> {
  const root = packageFile("notebooks");
  const entries = readdirSync(root).sort();
  const names = entries.filter((entry) => filesUnder(root, entry).some(isNotebook));
  const entry = names.find((each) => each === name || each === `${name}.ipynb`);
  if (!entry) {
    const known = names.filter((each) => !each.startsWith(".") && each !== "out");
    throw unknownName(
      "notebook",
      name,
      known.map((each) => basename(each, ".ipynb")),
    );
  }
  if (!isNotebook(entry)) return read(join(root, entry), filesUnder(join(root, entry)));
  const { cells } = await readNotebook(join(root, entry));
  const code = cells.map((cell) => (cell.cell_type === "code" ? joined(cell.source) : "")).join("\n");
  const named = new Set([...code.matchAll(/["'`](?:\.\/)?([\w.-]+)(?=["'`/])/g)].map((match) => match[1]));
  const beside = entries.filter(
    (each) => each !== "out" && (named.has(each) || named.has(each.replace(/\.ts$/, ".js"))),
  );
  return read(root, [entry, ...beside.flatMap((each) => filesUnder(root, each))]);
}

function manifest(
  folder: string,
  notebooks: readonly string[],
  quaketree: string,
  isCourse: boolean,
): object {
  const forEach = (flags: (path: string) => string): string =>
    notebooks.map((path) => `quaketree run ${path} ${flags(path)}`).join(" && ");
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "");
  return {
    name: name && name !== "quaketree" ? name : "supplement",
    private: true,
    type: "module",
    scripts: {
      start: forEach((path) => `--out ${path} --html out/${basename(path, ".ipynb")}.html`),
      check: forEach(() => "--check"),
      lab: "quaketree lab",
      site: `quaketree site . --out out/site${isCourse ? " --students" : ""}`,
    },
    dependencies: { quaketree },
  };
}

/** Starts a project in `folder`. It overwrites nothing. */
export async function initProject(folder: string, flags: InitFlags): Promise<void> {
  if (folder === "") throw new InputError('Name a folder for the project, or "." for this one.');
  const files = await templateFiles(flags.from);
  const notebooks = [...files.keys()].filter(isNotebook);
  const isCourse = notebooks.some((path) => hasMarkers(String(files.get(path))));
  let source = flags.package;
  if (!source) {
    const { name, archive } = packOwnPackage();
    files.set(`vendor/${name}`, archive);
    source = `file:vendor/${name}`;
  }
  files.set("package.json", jsonText(manifest(folder, notebooks, source, isCourse)));
  checkAreNew(folder, files.keys(), "Name a new folder.");
  const extras = {
    "README.md": PROJECT_README,
    ".github/workflows/pages.yml": PAGES_WORKFLOW,
    ".gitignore": "node_modules/\nout/\n.ipynb_checkpoints/\n",
  };
  for (const [name, text] of Object.entries(extras))
    if (!existsSync(join(folder, name))) files.set(name, text);
  await writeFiles(folder, files);

  console.log(`Started a project in ${folder}, with ${notebooks.join(", ")}. In that folder, run:\n`);
  console.log("  npm install\n  npm run check\n  npm run lab\n  npm run site");
  if (!flags.package && !existsSync(packageFile("dist", "lab", "application"))) {
    console.error(
      "\nThis quaketree was built without JupyterLab, so the project's copy lacks it too. " +
        "For `npm run lab` and `npm run site`, run `npm run prelab` in quaketree's own folder, and start the project again.",
    );
  }
}
