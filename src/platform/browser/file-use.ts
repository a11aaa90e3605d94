import { watchReads } from "./read-files.js";
import { onChange } from "./volume.js";

export const systemPaths = (): string[] => [];

export function watchFileUse(onUse: (path: string, isRead: boolean) => void): void {
  watchReads((path) => onUse(path, true));
  onChange((changes, isOwn) => changes.forEach(([path]) => isOwn && onUse(path, false)));
}
