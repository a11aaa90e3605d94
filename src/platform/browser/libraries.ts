// The libraries that need Node, in the shapes in which the library calls them.
import { needsNode } from "./needs-node.js";
import { isSite } from "./volume.js";
import { askAbove } from "./workers.js";

type Callback<T> = (error: unknown, value?: T) => void;

/** The part of yauzl's interface that formats/files/zip.ts uses. fflate does not give a member's checksum. */
export async function loadZipReader(): Promise<object> {
  const { unzipSync } = await import("fflate");
  function open(bytes: Uint8Array): object {
    const members: { fileName: string; uncompressedSize: number; crc32: number }[] = [];
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        const fileName = name.replaceAll("\\", "/");
        if (/^(\/|\w:)|(^|\/)\.\.(\/|$)/.test(fileName)) throw new Error(`invalid path: ${name}`);
        members.push({ fileName, uncompressedSize: originalSize, crc32: 0 });
        return false;
      },
    });
    const listeners: Record<string, (member?: object) => void> = {};
    let next = 0;
    const file = {
      entryCount: members.length,
      on: (event: string, listener: () => void): object => ((listeners[event] = listener), file),
      readEntry: () =>
        queueMicrotask(() => (next < members.length ? listeners.entry(members[next++]) : listeners.end())),
      openReadStream({ fileName }: { fileName: string }, done: Callback<Buffer[]>): void {
        const found = unzipSync(bytes, { filter: ({ name }) => name.replaceAll("\\", "/") === fileName });
        done(
          undefined,
          Object.values(found).map(({ buffer, byteOffset, length }) =>
            Buffer.from(buffer, byteOffset, length),
          ),
        );
      },
    };
    return file;
  }
  const fromBuffer = (bytes: Uint8Array, _: object, done: Callback<object>): void =>
    done(undefined, open(bytes));
  return { default: { fromBuffer } };
}

export async function loadExcelReader(): Promise<object> {
  const { default: read } = await import("read-excel-file/universal");
  return { default: (bytes: Uint8Array, options: object) => read(new Uint8Array(bytes).buffer, options) };
}

export async function loadExcelWriter(): Promise<object> {
  const { default: write } = await import("write-excel-file/universal");
  return {
    default: (sheets: never) => ({
      toBuffer: async () => Buffer.from(await (await write(sheets).toBlob()).arrayBuffer()),
    }),
  };
}

/** A worker cannot draw an SVG, so the site's page does it, and the picture comes as a promise. */
export async function loadRasterizer(): Promise<object> {
  if (!isSite) needsNode("Saving a figure as PNG")();
  class Resvg {
    constructor(
      readonly svg: string,
      readonly options: { fitTo: { value: number }; font: { fontFiles: string[] } },
    ) {}

    render(): { asPng(): Promise<Buffer> } {
      const { fitTo, font } = this.options;
      return {
        asPng: async () =>
          Buffer.from(await askAbove<ArrayBuffer>("rasterize", this.svg, fitTo.value, font.fontFiles)),
      };
    }
  }
  return { Resvg };
}
