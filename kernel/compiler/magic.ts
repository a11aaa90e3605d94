const NPM_INSTALL = /^\s*[%!]npm[ \t]+(?:install|add|i)\b([^\n]*)\s*$/;

/** The cell `%npm install NAME` as code. Any other cell is left as it is. */
export function expandMagic(source: string): string {
  const line = NPM_INSTALL.exec(source)?.[1];
  if (line === undefined) return source;
  const words = [...line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
  return `await jupyter.install(${words.map((word) => JSON.stringify(word)).join(", ")});`;
}
