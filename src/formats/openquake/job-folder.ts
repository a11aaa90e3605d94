// The files of a new job, gathered from those of an old one.
import { posix } from "../../platform/node/paths.js";
import { decodeText } from "../files/decode.js";
import { words } from "../files/xml.js";
import { withSlashes, type JobFile } from "./job/files.js";
import { REQV_SECTION } from "./job/settings.js";
import { unlessRefused } from "./source-contents.js";

const ASSET_TABLES = /(<(?:\w+:)?assets>)([^<]+)(?=<\/)/;
const MODEL_FILE = /(\w+_(?:file|table)\s*=\s*)(["'])(.*?)\2/g;
const QUOTED_FILE = /()(["'])([^"']+\.\w{3,4})\2/g;

/** The path from the job's folder of a file that is named in the job's file `owner`. */
export const namedIn = (owner: string, name: string): string =>
  /^([a-z]:)?[\\/]/i.test(name) ? name : posix.join(posix.dirname(withSlashes(owner)), withSlashes(name));

/** The new job's files by their paths in its folder. One that lay outside the old job's folder goes under `outside/`. */
export class JobFolder {
  readonly contents = new Map<string, string | Uint8Array>();
  readonly originals: string[] = [];

  constructor(private readonly job: JobFile) {}

  /** Copies the file that the job calls `name`, with an exposure's tables, and gives its new name. */
  async copy(name: string): Promise<string> {
    const old = posix.normalize(withSlashes(name));
    const moved = old.replace(
      /^(\.\.\/)+|^([a-z]:)?\//i,
      (start) => `outside/${start.split("/").length - 1}/`,
    );
    if (this.contents.has(moved)) return moved;
    const input = await this.job.beside(old).read();
    this.contents.set(moved, input.bytes);
    this.originals.push(input.source);
    const text = /\.xml$/i.test(old) && input.bytes.includes("exposureModel") ? decodeText(input) : "";
    const tables = words(ASSET_TABLES.exec(text)?.[2]);
    const paths: string[] = [];
    for (const table of tables)
      paths.push(posix.relative(`/${posix.dirname(moved)}`, `/${await this.copy(namedIn(old, table))}`));
    if (paths.join() !== tables.join())
      this.contents.set(
        moved,
        text
          .replace(ASSET_TABLES, (_, tag) => tag + paths.join(" "))
          .replace(/(encoding=["'])[\w-]+/, "$1UTF-8"),
      );
    return moved;
  }

  /** Also copies the HDF5 file of the same name, in which a source model may keep its ruptures. */
  async copySources(name: string): Promise<string> {
    const moved = await this.copy(name);
    await unlessRefused(this.copy(name.replace(/\.\w+$/, ".hdf5")));
    return moved;
  }

  /** Copies the files that a ground-motion tree's models read. A name that is no file there is one of OpenQuake's own. */
  copyModelFiles(treeName: string, text: string): Promise<string> {
    return this.#replaced(text, MODEL_FILE, (name) => unlessRefused(this.copy(namedIn(treeName, name))));
  }

  /** Copies the files that a setting names, in a list or a dictionary, and gives the setting's new text. */
  async copySetting(setting: string, text: string): Promise<string> {
    if (text.startsWith(REQV_SECTION)) {
      const lines = text
        .split("\n")
        .slice(1)
        .map((line) => line.split(/\s*[=:]\s*/));
      return this.copySetting(setting, JSON.stringify(Object.fromEntries(lines)));
    }
    if (text.startsWith("{")) return this.#replaced(text, QUOTED_FILE, (name) => this.copy(name));
    const moved = [];
    for (const name of words(text).every((word) => /\.\w+$/.test(word)) ? words(text) : [text])
      moved.push(await (setting === "source_model_file" ? this.copySources(name) : this.copy(name)));
    return moved.join(" ");
  }

  async #replaced(
    text: string,
    pattern: RegExp,
    move: (name: string) => Promise<string | undefined>,
  ): Promise<string> {
    const moved = new Map<string, string | undefined>();
    for (const [, , , name] of text.matchAll(pattern)) moved.set(name, await move(name));
    return text.replace(pattern, (_, key, quote, name) => `${key}${quote}${moved.get(name) ?? name}${quote}`);
  }
}
