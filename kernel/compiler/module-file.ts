// The user's own modules, in the form that src/platform/browser/modules.ts runs.
import type { TranslatedModule } from "../../src/platform/browser/modules.js";
import { transpileFile } from "../compiler/transpile.js";
import { ts } from "../compiler/typescript.js";

/** `import(x)` becomes `$module.import(x)`, and `import.meta` becomes `$module.meta`. */
const withoutImportKeyword: ts.TransformerFactory<ts.SourceFile> = (context) => (file) => {
  const member = (name: string): ts.Expression =>
    ts.factory.createPropertyAccessExpression(ts.factory.createIdentifier("$module"), name);
  const visit = (original: ts.Node): ts.Node => {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword)
      return ts.factory.createCallExpression(member("import"), undefined, node.arguments);
    return ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword ? member("meta") : node;
  };
  return ts.visitEachChild(file, visit, context);
};

export function translate(path: string, text: string): TranslatedModule {
  const { outputText, sourceMapText = "" } = transpileFile(path.replace(/\.[cm]([jt]s)$/, ".$1"), text, {
    compilerOptions: { module: ts.ModuleKind.CommonJS, sourceMap: true },
    transformers: { before: [withoutImportKeyword] },
  });
  const body = outputText.replace(/\/\/# sourceMappingURL=\S+\s*$/, "");
  const imports = ts.preProcessFile(body, true, true).importedFiles.map(({ fileName }) => fileName);
  return { body, sourceMap: sourceMapText, imports };
}
