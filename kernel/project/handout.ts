import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError } from "../../src/core/errors.js";
import { notebookText, readNotebook } from "../notebook/format.js";
import { checkAreNew, filesUnder, writeFiles, type Files } from "./folder.js";
import { blankNotebook, hasMarkers, withoutSolutions } from "./solutions.js";
import { isProjectReadme, STUDENTS_README } from "./texts.js";

const realPath = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));

/** What students get of a file; nothing of an exported page, which shows the solutions and their outputs. */
async function studentsFile(path: string): Promise<{ content?: string | Buffer; solutions: number }> {
  if (path.endsWith(".ipynb")) {
    const notebook = await readNotebook(path);
    const solutions = blankNotebook(notebook, path);
    return { content: notebookText(notebook), solutions };
  }
  const content = readFileSync(path);
  if (content.includes(0) || !hasMarkers(content.toString("latin1"))) return { content, solutions: 0 };
  if (/\.html?$/i.test(path)) return { solutions: 0 };
  const { text, solutions } = withoutSolutions(String(content), /\.[cm]?[jt]s$/.test(path), path);
  return { content: text, solutions };
}

/** The students' copy of the files `paths` in `root`, and a note on each. `source` is for messages. */
export async function studentsFiles(
  source: string,
  root: string,
  paths: readonly string[],
): Promise<{ files: Files; notes: Map<string, string> }> {
  const files: Files = new Map();
  const notes = new Map<string, string>();
  let total = 0;
  for (const path of paths) {
    const { content, solutions } = await studentsFile(join(root, path));
    if (content !== undefined) files.set(path, content);
    const blanked =
      solutions > 0 ? `${solutions} solution${solutions > 1 ? "s" : ""} taken out` : "no solution marked";
    notes.set(path, content === undefined ? "left out, as it shows solutions" : blanked);
    total += solutions;
  }
  if (total === 0) {
    throw new InputError(
      `${source} marks no solution, so nothing was written. Put each between the lines "// ### BEGIN SOLUTION" and "// ### END SOLUTION".`,
    );
  }
  const readme = [...files].find(([path]) => /^readme\.md$/i.test(path));
  if (readme ? isProjectReadme(readme[1]) : statSync(source).isDirectory()) {
    files.set(readme?.[0] ?? "README.md", STUDENTS_README);
    notes.set(readme?.[0] ?? "README.md", "written for students");
  }
  // The copy has no solutions left to take out.
  const manifest = files.get("package.json");
  if (manifest)
    files.set("package.json", String(manifest).replace(/(quaketree site [^"]*) --students/, "$1"));
  return { files, notes };
}

/** Writes the students' copy of a notebook, or of a folder of lessons and their files, in `folder`. */
export async function writeHandout(
  source: string,
  folder: string,
  { force }: { readonly force?: boolean },
): Promise<void> {
  if (!existsSync(source))
    throw new InputError(`${source} does not exist. Name a notebook, or a folder of them.`);
  const isFolder = statSync(source).isDirectory();
  const root = isFolder ? source : dirname(source);
  const target = realPath(folder);
  if (target === realPath(root))
    throw new InputError(`${folder} holds the teacher's source. Name another folder.`);
  const isInTarget = (path: string): boolean =>
    target.startsWith(realPath(root) + sep) && realPath(join(root, path)).startsWith(target + sep);

  const paths = filesUnder(root, isFolder ? "" : basename(source)).filter((each) => !isInTarget(each));
  const { files, notes } = await studentsFiles(source, root, paths);
  // A README that the source lacks is no reason to refuse, or to overwrite.
  if (!paths.includes("README.md") && existsSync(join(folder, "README.md")))
    for (const written of [files, notes]) written.delete("README.md");
  if (!force) checkAreNew(folder, files.keys(), "Name a new folder, or overwrite them with --force.");
  await writeFiles(folder, files);
  for (const [path, note] of notes) console.log(`${path}: ${note}`);
  console.log(
    `Wrote the students' copy in ${folder}. To let them run it from a link, with nothing installed:`,
  );
  console.log(`  quaketree site ${/[^\w./\\:-]/.test(folder) ? `"${folder}"` : folder} --out site`);
}
