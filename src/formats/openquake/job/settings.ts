import { checkNumber, type Bounds } from "../../../core/checks.js";
import { InputError } from "../../../core/errors.js";
import { decodeText } from "../../files/decode.js";
import { within } from "../../files/read-input.js";
import { words } from "../../files/xml.js";
import type { JobFile } from "./files.js";
import { parseLiteral, type Literal } from "./literal.js";
import { ALIASES } from "./setting-names.js";

/** Starts the text of `reqv_file` where the job has it as a section. */
export const REQV_SECTION = "[reqv]";

interface Setting {
  readonly text: string;
  readonly place: string;
}

/** The settings of a job.ini, by today's names. A blank one counts as absent. Errors name the file and the line. */
export class JobSettings {
  constructor(
    /** The job file, beside which the others are found. */
    readonly file: JobFile,
    readonly source: string,
    private readonly all: ReadonlyMap<string, Setting>,
  ) {}

  get names(): string[] {
    return [...this.all.keys()].filter((name) => this.has(name));
  }

  has(name: string): boolean {
    return this.text(name) !== undefined;
  }

  text(name: string): string | undefined {
    const text = this.all.get(name)?.text.trim();
    return text && text !== "None" ? text : undefined;
  }

  place(name: string): string {
    return this.all.get(name)?.place ?? this.source;
  }

  error(name: string, message: string): InputError {
    return new InputError(`${this.place(name)}: ${message}`);
  }

  /** The error for a setting that the job needs. */
  missing(name: string, example: string): InputError {
    return this.error(name, `${name} is not set. Add a line such as ${name} = ${example}.`);
  }

  /** What `parse` makes of a setting's text, if it is set. */
  parsed<T>(name: string, parse: (text: string) => T): T | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : within(this.place(name), () => parse(text));
  }

  number(name: string, bounds?: Bounds): number | undefined {
    return this.parsed(name, (text) => toNumber(name, text, bounds));
  }

  /** A list with spaces or commas between its items, in brackets or not. */
  words(name: string): string[] {
    return words(this.text(name)?.replace(/[,[\]]/g, " "));
  }

  numbers(name: string, bounds?: Bounds): number[] {
    return (
      this.parsed(name, () => this.words(name).map((word) => toNumber(`Each of ${name}`, word, bounds))) ?? []
    );
  }

  flag(name: string, usual: boolean = false): boolean {
    const parse = (text: string): boolean => {
      if (/^(true|false|1|0)$/i.test(text)) return /^(true|1)$/i.test(text);
      throw new InputError(`${name} must be true or false, but is ${JSON.stringify(text)}.`);
    };
    return this.parsed(name, parse) ?? usual;
  }

  /** A Python literal, as `shape` checks and converts it. */
  literal<T>(name: string, shape: (value: Literal) => T): T | undefined {
    return this.parsed(name, (text) => within(`in ${name}`, () => shape(parseLiteral(text))));
  }

  /** The files that a setting names. */
  files(name: string): JobFile[] {
    const text = this.text(name) ?? "";
    const names = words(text).every((word) => /\.\w+$/.test(word)) ? words(text) : [text];
    return names.map((each) => this.file.beside(each));
  }
}

export function toNumber(name: string, text: string, bounds?: Bounds): number {
  return checkNumber(
    name,
    /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : text.slice(0, 60),
    bounds,
  );
}

const todaysName = (name: string): string => ALIASES.get(name.toLowerCase()) ?? name.toLowerCase();

/** Reads a job.ini. Its sections mean nothing, and a value goes on over lines that are indented further. */
export async function readSettings(
  file: JobFile,
  notes: string[],
  overrides: Readonly<Record<string, string | number | boolean>> = {},
): Promise<JobSettings> {
  const input = await file.read();
  const all = new Map<string, Setting>();
  let open: { text: string; place: string; indent: number } | undefined;
  for (const [index, line] of decodeText(input)
    .split(/\r\n?|\n/)
    .entries()) {
    const [text, indent, place] = [line.trim(), line.search(/\S/), `${input.source}, line ${index + 1}`];
    if (text === "" || /^[#;]/.test(text)) continue;
    if (open && indent > open.indent && !(indent === 0 && text[0] === "[")) {
      open.text += `\n${text}`;
      continue;
    }
    open = undefined;
    // The keys of this one section are tectonic regions, and its values are files.
    if (text === "[reqv]") {
      open = { text: REQV_SECTION, place, indent: -1 };
      all.set("reqv_file", open);
    }
    if (/^\[[^\]]+\]/.test(text)) continue;
    const [, key, value] = /^(\w+)\s*[=:](.*)$/s.exec(text) ?? [];
    if (!key) {
      throw new InputError(
        `${place}: ${JSON.stringify(text.slice(0, 60))} is not a setting. Write name = value, and indent the lines that continue a value.`,
      );
    }
    const earlier = all.get(todaysName(key))?.text.trim();
    if (earlier && earlier !== value.trim())
      notes.push(`${place} sets ${key} again, and that value is used.`);
    open = { text: value, place, indent };
    all.set(todaysName(key), open);
  }
  for (const [name, value] of Object.entries(overrides))
    all.set(todaysName(name), { text: String(value), place: `${input.source}, as overridden` });
  return new JobSettings(file, input.source, all);
}
