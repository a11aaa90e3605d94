import type { parseXml as parseDocument, XmlElement } from "@rgrove/parse-xml";
import { checkNumber, isWithin, type Bounds } from "../../core/checks.js";
import { InputError } from "../../core/errors.js";
import { checkLimit, LIMITS } from "../limits.js";
import { decodeText } from "./decode.js";
import { damaged, within, type Input } from "./read-input.js";

let parser: Promise<{ parseXml: typeof parseDocument }> | undefined;

const localName = ({ name }: XmlElement): string => name.slice(name.lastIndexOf(":") + 1);

/** An XML element, by its name without a namespace prefix. Its errors name the file and the line. */
export class Element {
  readonly source: string;
  /** The text of the whole file, in which `start` and `end` are offsets. */
  readonly document: string;
  readonly #node: XmlElement;
  /** The line of the file on which `document` starts, where it is only a piece of it. */
  readonly #firstLine: number;

  constructor(source: string, document: string, node: XmlElement, firstLine: number = 1) {
    this.#firstLine = firstLine;
    this.source = source;
    this.document = document;
    this.#node = node;
  }

  get name(): string {
    return localName(this.#node);
  }

  get start(): number {
    return this.#node.start;
  }

  get end(): number {
    return this.#node.end;
  }

  get text(): string {
    return this.#node.text.trim();
  }

  get attributes(): Readonly<Record<string, string | undefined>> {
    return this.#node.attributes;
  }

  get place(): string {
    return `${this.source}, line ${this.#firstLine - 1 + this.document.slice(0, this.start).split("\n").length}`;
  }

  error(message: string): InputError {
    return new InputError(`${this.place}: ${message}`);
  }

  /** The children of that name, or all of them. */
  children(name?: string): Element[] {
    return (this.#node.children as XmlElement[])
      .filter((node) => node.type === "element" && (name === undefined || localName(node) === name))
      .map((node) => new Element(this.source, this.document, node, this.#firstLine));
  }

  child(name: string): Element {
    const [child] = this.children(name);
    if (!child) throw this.error(`<${this.name}> has no <${name}>. Add one.`);
    return child;
  }

  attribute(name: string): string {
    // A no-break space looks like a plain one, and a table's reader makes it one too.
    const value = this.attributes[name]?.replaceAll("\u00a0", " ").trim();
    if (!value) throw this.error(`<${this.name}> has no attribute ${name}. Add it.`);
    return value;
  }

  /** The number in an attribute, or in the element's text. */
  number(attribute?: string, bounds?: Bounds): number {
    return this.#parse(attribute ?? this.name, attribute ? this.attribute(attribute) : this.text, bounds);
  }

  /** The numbers in the element's text. */
  numbers(bounds?: Bounds): number[] {
    return words(this.text.replace(/,\s/g, " ")).map((word) =>
      this.#parse(`each of <${this.name}>`, word, bounds),
    );
  }

  #parse(name: string, text: string, bounds?: Bounds): number {
    const value = /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(text) ? Number(text) : text.slice(0, 60);
    // Finding the line takes time, so it waits for an error.
    return isWithin(value, bounds ?? {})
      ? Number(value)
      : within(this.place, () => checkNumber(name, value, bounds));
  }
}

export function words(text: string | undefined): string[] {
  return (text ?? "").split(/\s+/).filter(Boolean);
}

/** A file's text, ready for `parseXmlText`. */
export function xmlText(input: Input): string {
  const text = decodeText(input)
    .replace(/\r\n?/g, "\n")
    .replace(/^\s+(?=<\?xml)/, "");
  if (text.includes("<!ENTITY")) {
    throw new InputError(
      `${input.source} declares XML entities, which are never expanded. Write their text in place.`,
    );
  }
  return text;
}

/** The root element. The parser reads no document type, so no entity but XML's own five is ever expanded. */
export async function parseXml(input: Input): Promise<Element> {
  return parseXmlText(input.source, xmlText(input));
}

/** As `parseXml`, for a file's text, or for one element that starts on its line `firstLine`. */
export async function parseXmlText(source: string, text: string, firstLine: number = 1): Promise<Element> {
  const { parseXml: parse } = await (parser ??= import("@rgrove/parse-xml"));
  try {
    const root = parse(text, { includeOffsets: true }).root as XmlElement;
    checkLimit(source, "levels of nesting", depthOf(root), LIMITS.nesting);
    return new Element(source, text, root, firstLine);
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError(`${source} nests its elements over the limit of ${LIMITS.nesting} levels.`);
    if (error instanceof Error && firstLine > 1)
      error.message = error.message.replace(
        /\(line (\d+), column \d+\)/,
        (_, line) => `(line ${firstLine - 1 + Number(line)})`,
      );
    throw damaged(source, "XML", error);
  }
}

function depthOf({ children }: XmlElement): number {
  return children.reduce(
    (deepest, node) =>
      node.type === "element" ? Math.max(deepest, 1 + depthOf(node as XmlElement)) : deepest,
    1,
  );
}
