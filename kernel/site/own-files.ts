// Which files of a folder a site may publish.
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { isWithin } from "../lab/folder.js";

/** Marks a folder as a site, which a later one may replace. */
export const SITE_MARK = "quaketree-site.json";

export interface OwnFiles {
  readonly paths: string[];
  /** The reason, by path. A folder that is left out is named, and not its files. */
  readonly leftOut: Map<string, string>;
}

function reasonByName(name: string): string | undefined {
  if (name.startsWith(".")) return "hidden";
  if (/^(node_modules|package(-lock)?\.json|quaketree-.*\.tgz)$/.test(name)) return "only Node uses it";
  return name === "out" ? "written by runs" : undefined;
}

/** The files at or under `start` in `folder`. `target` is where the site will be written, as a real path. */
export function ownFiles(folder: string, start: string, target: string): OwnFiles {
  const root = realpathSync(folder);
  const found: OwnFiles = { paths: [], leftOut: new Map() };

  function reasonAgainst(path: string, above: readonly string[]): string | undefined {
    const byName = path.split("/").map(reasonByName).find(Boolean);
    if (byName) return byName;
    if (!existsSync(join(root, path))) return "a link that leads nowhere";
    const real = realpathSync(join(root, path));
    if (!isWithin(root, real)) return "a link that leads outside the folder";
    if (relative(root, real).split(sep).some(reasonByName)) return "a link to a file that is left out";
    if (above.includes(real)) return "a link to a folder that holds it";
    if (isWithin(target, real) || (real !== root && existsSync(join(real, SITE_MARK)))) return "a site";
    return statSync(real).isFile() || statSync(real).isDirectory() ? undefined : "not an ordinary file";
  }

  function visit(path: string, above: readonly string[]): void {
    const reason = reasonAgainst(path, above);
    if (reason) return void found.leftOut.set(path, reason);
    const real = realpathSync(join(root, path));
    if (statSync(real).isFile()) return void found.paths.push(path);
    for (const name of readdirSync(real).sort()) visit(path ? `${path}/${name}` : name, [...above, real]);
  }

  visit(start, []);
  return found;
}
