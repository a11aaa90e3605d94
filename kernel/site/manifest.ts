// What a site's page is told of the site, and how the two agree on what was edited.
import { sha256 } from "../../src/platform/usage.js";
import { joined, type Notebook } from "../notebook/format.js";

/** One version of a published file. */
export interface Edition {
  /** The checksum of its bytes. */
  readonly sha256: string;
  /** The checksum of what its author wrote: see `authored`. */
  readonly authored: string;
}

export interface PublishedFile extends Edition {
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

export interface SiteManifest {
  /** The folder of the application and the kernel. Each build of quaketree has its own, so no cache mixes two. */
  readonly assets: string;
  /** By their paths under files/. */
  readonly files: Readonly<Record<string, PublishedFile>>;
  /** The sizes of the package's own files, by their paths under the assets' package/. */
  readonly packageFiles: Readonly<Record<string, number>>;
}

/** The id of the page's element that holds the manifest. */
export const MANIFEST_ID = "quaketree-site";

/** A checksum that running a notebook does not change, and editing any file does. */
export function authored(path: string, bytes: Uint8Array): string {
  if (!path.endsWith(".ipynb")) return sha256(bytes);
  try {
    const { cells } = JSON.parse(new TextDecoder().decode(bytes)) as Notebook;
    const written = cells.map((cell) => [cell.cell_type, joined(cell.source)]);
    // Running the last cell adds an empty one.
    return sha256(JSON.stringify(written.filter(([, source]) => source !== "")));
  } catch {
    return sha256(bytes);
  }
}
