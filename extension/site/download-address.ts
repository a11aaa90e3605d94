import { mediaType } from "../../kernel/lab/media-type.js";
import { blobOf } from "../../src/platform/browser/contents.js";
import { basename } from "../../src/platform/browser/paths.js";
import { existing } from "./models.js";

const latest = new Map<string, { readonly modified: number; readonly address: string }>();

// JupyterLab leaves a download's name to the server, and these addresses have none.
document.addEventListener(
  "click",
  ({ target }) => {
    if (!(target instanceof HTMLAnchorElement) || !target.hasAttribute("download")) return;
    for (const [path, { address }] of latest) if (address === target.href) target.download ||= basename(path);
  },
  true,
);

/** An address of a file's bytes. Opened in a tab, it runs no script that could reach the site. */
export async function downloadAddress(path: string): Promise<string> {
  const entry = existing(path);
  const old = latest.get(path);
  if (old?.modified === entry.modified) return old.address;
  if (old) URL.revokeObjectURL(old.address);
  const [blob, type = ""] = [await blobOf(entry), mediaType(path)];
  const address =
    type === "image/svg+xml"
      ? `data:${type};base64,${Buffer.from(await blob.arrayBuffer()).toString("base64")}`
      : URL.createObjectURL(
          new Blob([blob], { type: /^image\/|\/pdf$/.test(type) ? type : "application/octet-stream" }),
        );
  latest.set(path, { modified: entry.modified, address });
  return address;
}
