// The compiler's worker. TypeScript reads the site's files, and the installed types from one file that the build made.
import { blobOf } from "../../src/platform/browser/contents.js";
import { readFileSync } from "../../src/platform/browser/files.js";
import { entries, parentOf, site } from "../../src/platform/browser/volume.js";
import { serveAbove, tellAbove } from "../../src/platform/browser/workers.js";
import { packageFile } from "../../src/platform/package-file.js";
import { answerCall, type CompilerCall } from "../compiler/calls.js";
import { Compiler } from "../compiler/compiler.js";
import { ts } from "../compiler/typescript.js";

function systemOf(types: Readonly<Record<string, string>>): Partial<ts.System> {
  const folders = new Set(Object.keys(types).map(parentOf));
  for (const folder of folders) folders.add(parentOf(folder));
  const isFile = (path: string): boolean => entries.get(path)?.content !== undefined;
  return {
    newLine: "\n",
    useCaseSensitiveFileNames: true,
    getCurrentDirectory: () => site.folder,
    getExecutingFilePath: () => packageFile("node_modules", "typescript", "lib", "typescript.js"),
    fileExists: (path) => path in types || isFile(path),
    directoryExists: (given) => {
      const path = given.replace(/(.)\/$/, "$1");
      return folders.has(path) || (entries.has(path) && !isFile(path));
    },
    readFile: (path) =>
      types[path] ?? (isFile(path) ? String(readFileSync(path)).replace(/^\uFEFF/, "") : undefined),
    getDirectories: () => [],
    readDirectory: () => [],
  };
}

async function startCompiler(): Promise<Compiler> {
  const types = await blobOf({ content: `${site.scripts}types.json`, size: 0, modified: 0 });
  // TypeScript exports this without declaring it.
  (ts as unknown as { setSys(system: object): void }).setSys(systemOf(JSON.parse(await types.text())));
  const compiler = new Compiler(site.folder);
  // Nearly every notebook needs the library's types, so they are read while the page is still being drawn.
  compiler.compile('import "quaketree";', "In[0]");
  return compiler;
}

serveAbove(() => {
  const ready = startCompiler();
  return (call: CompilerCall) =>
    void ready.then(
      (compiler) => tellAbove(answerCall(compiler, call)),
      (error: unknown) => tellAbove({ error }),
    );
});
