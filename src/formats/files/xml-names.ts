// The elements and attributes of an XML file that its reader does not know. They are named, and a near miss is refused.
import { listNames } from "../../core/errors.js";
import { checkNoNearMiss } from "../fields.js";
import { within } from "./read-input.js";
import { words, type Element } from "./xml.js";

/**
 * What each element may hold: "@name" is an attribute, "name" a child that it has once at most, and "name*" one that
 * may repeat. An element without an entry is not looked into.
 */
export type XmlNames = Readonly<Record<string, string>>;

interface Allowed {
  readonly attributes: readonly string[];
  /** Whether each may repeat. */
  readonly children: ReadonlyMap<string, boolean>;
}

export class UnknownNames {
  readonly #allowed = new Map<string, Allowed>();
  /** By file. */
  readonly #found = new Map<string, Set<string>>();

  constructor(names: XmlNames) {
    for (const [element, text] of Object.entries(names)) {
      const all = words(text);
      const children = all.filter((word) => word[0] !== "@");
      this.#allowed.set(element, {
        attributes: all.filter((word) => word[0] === "@").map((word) => word.slice(1)),
        children: new Map(children.map((word) => [word.replace("*", ""), word.endsWith("*")])),
      });
    }
  }

  checkAttributes(element: Element): void {
    const allowed = this.#allowed.get(element.name);
    if (!allowed) return;
    for (const name in element.attributes) {
      if (allowed.attributes.includes(name) || /^xmlns$|:/.test(name)) continue;
      const lacking = allowed.attributes.filter((known) => !(known in element.attributes));
      this.#add(element, "attribute", name, lacking);
    }
  }

  /** Checks the element and all that is in it. */
  check(element: Element): void {
    const allowed = this.#allowed.get(element.name);
    if (!allowed) return;
    this.checkAttributes(element);
    const seen = new Set<string>();
    for (const child of element.children()) {
      const { name } = child;
      const repeats = allowed.children.get(name);
      if (repeats === undefined) this.#add(child, "element", name, [...allowed.children.keys()]);
      else if (!repeats && seen.has(name))
        throw child.error(`<${element.name}> has <${name}> twice. Remove one.`);
      else this.check(child);
      seen.add(name);
    }
  }

  get notes(): string[] {
    return [...this.#found].map(
      ([source, names]) =>
        `In ${source}, ${listNames([...names])} ${names.size > 1 ? "were" : "was"} ignored.`,
    );
  }

  #add(element: Element, noun: string, name: string, known: readonly string[]): void {
    const shown = noun === "element" ? `<${name}>` : name;
    const names = this.#found.get(element.source) ?? new Set();
    // Finding the line takes time, and a name may be in every source.
    if (names.has(shown)) return;
    within(element.place, () => checkNoNearMiss(noun, [name], known));
    this.#found.set(element.source, names.add(shown));
  }
}

/** The notes on one element, for a reader that has no other. */
export function unknownNameNotes(element: Element, names: XmlNames): string[] {
  const unknown = new UnknownNames(names);
  unknown.check(element);
  return unknown.notes;
}
