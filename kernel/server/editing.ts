// Requests for help with code that is being written. Jupyter counts code points, and TypeScript UTF-16 units.
import type { CallCompiler } from "../compiler/calls.js";
import type { Content } from "../protocol/messages.js";

const toCodePoints = (code: string, units: number): number => [...code.slice(0, units)].length;

function codeAndCursor({ code = "", cursor_pos }: Content): [string, number] {
  const beforeCursor = [...String(code)].slice(0, Number(cursor_pos ?? Infinity));
  return [String(code), beforeCursor.join("").length];
}

export async function completeReply(compiler: CallCompiler, request: Content): Promise<Content> {
  const [code, cursor] = codeAndCursor(request);
  const found = await compiler("complete", code, cursor);
  const [start, end] = [toCodePoints(code, found.start), toCodePoints(code, found.end)];
  return {
    matches: found.matches.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: { _jupyter_types_experimental: found.matches.map((match) => ({ ...match, start, end })) },
  };
}

export async function inspectReply(compiler: CallCompiler, request: Content): Promise<Content> {
  const found = await compiler("describe", ...codeAndCursor(request));
  if (!found) return { found: false, data: {}, metadata: {} };
  const { signature, documentation } = found;
  const data = {
    "text/plain": `${signature}\n\n${documentation}`.trim(),
    "text/markdown": `\`\`\`typescript\n${signature}\n\`\`\`\n\n${documentation}`.trim(),
  };
  return { found: true, data, metadata: {} };
}

/** The page of help for a cell such as `trim?`, or undefined for any other cell. */
export function helpPayload(compiler: CallCompiler, code: string): Promise<Content> | undefined {
  const [, name] = /^\s*([\p{ID_Continue}$.]+)\?\s*$/u.exec(code) ?? [];
  if (!name) return undefined;
  return inspectReply(compiler, { code: name }).then(({ found, data }) => ({
    source: "page",
    data: found ? data : { "text/plain": `Nothing is named ${name}.` },
    start: 0,
  }));
}
