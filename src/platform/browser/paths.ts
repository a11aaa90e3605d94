import { relative as relativeFromRoot, resolve as resolveFromRoot } from "pathe";
import { site } from "./volume.js";

export { basename, dirname, extname, isAbsolute, join, posix, sep } from "pathe";

export const resolve = (...parts: readonly string[]): string => resolveFromRoot(site.folder, ...parts);
export const relative = (from: string, to: string): string => relativeFromRoot(resolve(from), resolve(to));

export const isSource: boolean = false;
export const packageRoot: string = "/quaketree";

export const fileURLToPath = (url: string | URL): string => decodeURIComponent(new URL(url).pathname);
export const pathToFileURL = (path: string): URL =>
  new URL(resolve(path).split("/").map(encodeURIComponent).join("/"), "file:///");
