// Translates the user's own modules for a browser, which cannot load ES modules that import each other from memory.
import type { TranslatedModule } from "../../src/platform/types.js";
import { ts } from "./typescript.js";

/** `import(x)` becomes `$module.import(x)`, and `import.meta` becomes `$module.meta`. */
const withoutImportKeyword: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const member = (name: string): ts.Expression =>
    ts.factory.createPropertyAccessExpression(ts.factory.createIdentifier("$module"), name);
  const visit = (original: ts.Node): ts.Node => {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      return ts.factory.createCallExpression(member("import"), undefined, node.arguments);
    return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
      ? member("meta")
      : node;
  };
  return ts.visitEachChild(file, visit, context);
};

export function toFunctionBody(path: string, text: string): TranslatedModule {
  const {
    outputText,
    sourceMapText = "",
    diagnostics = [],
  } = ts.transpileModule(text, {
    // The ending .mts would keep it an ES module.
    fileName: path.replace(/\.[cm]([jt]s)$/, ".$1"),
    reportDiagnostics: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS, sourceMap: true },
    transformers: { before: [withoutImportKeyword] },
  });
  const [{ file, start = 0, messageText = "" } = {}] = diagnostics;
  if (file) {
    const { line, character } = file.getLineAndCharacterOfPosition(start);
    throw new SyntaxError(
      `${path}:${line + 1}:${character + 1} - ${ts.flattenDiagnosticMessageText(messageText, "\n")}`,
    );
  }
  const body = outputText.replace(/\/\/# sourceMappingURL=\S+\s*$/, "");
  const imports = ts.preProcessFile(body, true, true).importedFiles.map(({ fileName }) => fileName);
  return { body, sourceMap: sourceMapText, imports };
}
