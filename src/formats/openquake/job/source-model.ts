// A file of sources. It may be larger than a parsed document can be, so each source is parsed on its own.
import type { RuptureSurface } from "../../../geo/surface.js";
import type { Input } from "../../files/read-input.js";
import type { UnknownNames } from "../../files/xml-names.js";
import { parseXmlText, xmlText, type Element } from "../../files/xml.js";
import { surfaceOf } from "./nrml-geometry.js";
import { aboutSource, checkIndependence, sourceDraft, type SourceContext } from "./nrml-source.js";
import type { Problems } from "./problems.js";
import type { SourceDraft } from "./source-draft.js";

export interface FiledSource {
  readonly id: string;
  readonly region: string;
  /** Its file and line. */
  readonly place: string;
  readonly isKept: boolean;
  /** Absent if it is left out, or could not be read. */
  readonly draft?: SourceDraft;
}

export interface SourceFile {
  readonly sources: readonly FiledSource[];
  /** The surfaces of multi-fault sources, by their ids. */
  readonly sections: ReadonlyMap<string, RuptureSurface>;
}

export interface SourceFileContext extends SourceContext {
  /** Whether the job uses a source. `tag` is such as "areaSource". */
  keeps(id: string, region: string, tag: string): boolean;
  readonly unknown: UnknownNames;
}

interface Piece {
  readonly start: number;
  readonly end: number;
  readonly line: number;
}

const STAND_IN = "piece-of-text";

function countLines(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", start); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** The places of the source elements, and the rest of the text with a numbered stand-in for each. */
function cutOut(text: string): { pieces: Piece[]; frame: string } {
  const marks = /<!--|<!\[CDATA\[|<(\/?)((?:\w+:)?\w+Source)(?=[\s/>])/g;
  const [pieces, frame]: [Piece[], string[]] = [[], []];
  let [done, line] = [0, 1];
  let open: { start: number; tag: string } | undefined;
  for (let mark; (mark = marks.exec(text));) {
    const [found, slash, tag] = mark;
    if (!tag) {
      const end = text.indexOf(found === "<!--" ? "-->" : "]]>", marks.lastIndex);
      if (end < 0) break;
      marks.lastIndex = end;
    } else if (!slash) open = { start: mark.index, tag };
    else if (open?.tag === tag) {
      const [{ start }, end] = [open, text.indexOf(">", mark.index) + 1];
      if (end === 0) break;
      line += countLines(text, done, start);
      const lines = countLines(text, start, end);
      frame.push(text.slice(done, start), `<${STAND_IN} n="${pieces.length}"${"\n".repeat(lines)}/>`);
      pieces.push({ start, end, line });
      [done, line, open] = [end, line + lines, undefined];
    }
  }
  return { pieces, frame: frame.join("") + text.slice(done) };
}

export async function readSourceFile(
  input: Input,
  context: SourceFileContext,
  problems: Problems,
): Promise<SourceFile> {
  const text = xmlText(input);
  const { pieces, frame } = cutOut(text);
  const root = await parseXmlText(input.source, frame);
  const sections = new Map<string, RuptureSurface>();
  for (const section of root.children("geometryModel").flatMap((model) => model.children("section"))) {
    problems.attempt(() => {
      const [id, surfaces] = [section.attribute("id"), section.children()];
      if (sections.has(id)) throw section.error(`two sections have the id "${id}". Rename one.`);
      if (surfaces.length !== 1)
        throw section.error(`a section of ${surfaces.length} surfaces is not supported. Give it one.`);
      sections.set(id, surfaceOf(surfaces[0], context));
    });
  }
  if (root.children("geometryModel").length > 0) return { sources: [], sections };

  const model = root.name === "sourceModel" ? root : root.child("sourceModel");
  if (model.attributes.investigation_time && model.number("investigation_time") !== context.time) {
    const time = model.number("investigation_time");
    problems.add(
      model.error(
        `its probabilities are for ${time} years, and the job's investigation_time is ${context.time}. Make them equal.`,
      ),
    );
  }
  problems.attempt(() => context.unknown.checkAttributes(model));
  const sources: FiledSource[] = [];
  const read = async (element: Element, groupRegion?: string): Promise<void> => {
    const piece = element.name === STAND_IN ? pieces[element.number("n")] : undefined;
    // Dropping the indentation halves the parser's work, and lets go of the whole file's text.
    const source = piece
      ? await parseXmlText(
          input.source,
          text.slice(piece.start, piece.end).replace(/\n[ \t]+/g, "\n"),
          piece.line,
        )
      : element;
    const [id, place] = [source.attribute("id"), source.place];
    const region = groupRegion ?? aboutSource(place, id, () => source.attribute("tectonicRegion"));
    const build = (): SourceDraft => {
      const own = source.attributes.tectonicRegion?.trim();
      if (own && own !== region)
        throw source.error(`its region is "${own}", and its group's is "${region}". Make them equal.`);
      context.unknown.check(source);
      return sourceDraft(source, { id, name: source.attributes.name?.trim() || undefined, region }, context);
    };
    const isKept = context.keeps(id, region, source.name);
    sources.push({
      id,
      region,
      place,
      isKept,
      draft: isKept ? problems.attempt(() => aboutSource(place, id, build)) : undefined,
    });
  };
  for (const child of model.children()) {
    if (child.name !== "sourceGroup") {
      await problems.attemptAsync(() => read(child));
      continue;
    }
    problems.attempt(() => checkIndependence(child));
    problems.attempt(() => context.unknown.checkAttributes(child));
    for (const element of child.children())
      await problems.attemptAsync(() => read(element, child.attributes.tectonicRegion?.trim()));
  }
  return { sources, sections };
}
