// The names that Jupyter gives to new files. `attempt` counts from 0 until one is free.
import { extname } from "../../../src/platform/node/paths.js";

export function untitledName(type: unknown, ext: string, attempt: number): string {
  const number = attempt || "";
  if (type === "directory") return `Untitled Folder ${number}`.trim();
  return type === "notebook" || ext === ".ipynb" ? `Untitled${number}.ipynb` : `untitled${number}${ext}`;
}

export function copyName(name: string, isFolder: boolean, attempt: number): string {
  const ext = isFolder ? "" : extname(name);
  const stem = name.slice(0, name.length - ext.length).replace(/-Copy\d+$/, "");
  return attempt === 0 ? name : `${stem}-Copy${attempt}${ext}`;
}
