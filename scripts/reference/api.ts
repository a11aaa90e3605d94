// The public API as Markdown, from the built declarations: every export, and every type that one of them reaches.
import { join, relative, sep } from "node:path";
import ts from "typescript";
import { root } from "../project.js";

const built = join(root, "dist", "src");
const printer = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed });
const barePrinter = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed, removeComments: true });

/** The heading of each folder of src/ that has public names, in the order of the page. */
const SECTIONS: Readonly<Record<string, string>> = {
  tree: "Trees and leaf tables",
  sensitivity: "Sensitivity",
  trim: "Trimming",
  stats: "Distributions",
  combine: "Combining models",
  geo: "Places, sites and surfaces",
  sources: "Sources and recurrence",
  "ground-motion": "Ground motion",
  hazard: "Hazard",
  risk: "Loss",
  faults: "Fault systems",
  forecast: "Forecasts",
  inversion: "Inversion",
  simulation: "Simulation",
  "post-event": "Updating after an earthquake",
  studies: "Studies",
  formats: "Files",
  explore: "Interactive views",
  plot: "Figures",
  course: "Exercises",
  run: "Runs",
  platform: "Threads and clusters",
  core: "Errors and common types",
};

interface Entry {
  readonly name: string;
  readonly symbol: ts.Symbol;
}

const declarationsOf = (symbol: ts.Symbol): ts.Declaration[] => symbol.declarations ?? [];

/** Of its file, under src/. */
const pathOf = (symbol: ts.Symbol): string[] =>
  relative(built, declarationsOf(symbol)[0].getSourceFile().fileName).split(sep);

const isInternal = (node: ts.Node): boolean =>
  ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "internal");

const dropInternal: ts.TransformerFactory<ts.Node> = (context) => {
  const visit = (node: ts.Node): ts.Node | undefined =>
    isInternal(node) ? undefined : ts.visitEachChild(node, visit, context);
  return (node) => ts.visitEachChild(node, visit, context);
};

const print = (node: ts.Node, using: ts.Printer): string =>
  using
    .printNode(
      ts.EmitHint.Unspecified,
      ts.transform(node, [dropInternal]).transformed[0],
      node.getSourceFile(),
    )
    .replace(/^(export )?(declare )?/gm, "")
    .replace(/import\("[^"]+"\)\./g, "")
    .replace(/^ +/gm, (indent) => indent.slice(indent.length / 2));

const fenced = (code: string): string => `\`\`\`typescript\n${code}\n\`\`\``;

function describeValue({ name, symbol }: Entry): string {
  const parts = declarationsOf(symbol).map((node, index) => {
    const comment = ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc);
    if (!comment && index > 0) return fenced(print(node, barePrinter));
    if (!comment) throw new Error(`${name} is public, so it needs a doc comment.`);
    const example = comment.tags?.find(({ tagName }) => tagName.text === "example");
    const code = print(node, ts.isClassDeclaration(node) ? printer : barePrinter).replace(
      /^\/\*\*[^]*?\*\/\n/,
      "",
    );
    const usage = example ? `\n\n${ts.getTextOfJSDocComment(example.comment)}` : "";
    return `${ts.getTextOfJSDocComment(comment.comment)}\n\n${fenced(code + usage)}`;
  });
  return `### ${name}\n\n${parts.join("\n\n")}`;
}

function describeType({ name, symbol }: Entry): string {
  return `## ${name}\n\n${fenced(
    declarationsOf(symbol)
      .map((node) => print(node, printer))
      .join("\n"),
  )}`;
}

/** The entries under one heading, as Markdown. */
export interface Section {
  readonly heading: string;
  readonly names: readonly string[];
  readonly text: string;
}

function bySection(entries: readonly Entry[], describe: (entry: Entry) => string): Section[] {
  const keyOf = ({ name, symbol }: Entry): string => `${name.toLowerCase()} ${pathOf(symbol).join("/")}`;
  const sorted = entries.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  return [...Object.values(SECTIONS), "Other"].flatMap((heading) => {
    const own = sorted.filter(({ symbol }) => (SECTIONS[pathOf(symbol)[0]] ?? "Other") === heading);
    return own.length > 0
      ? { heading, names: own.map(({ name }) => name), text: own.map(describe).join("\n\n") }
      : [];
  });
}

function isOursAndTopLevel(symbol: ts.Symbol): boolean {
  const [declaration] = declarationsOf(symbol);
  if (!declaration) return false;
  const { parent } = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return parent !== undefined && ts.isSourceFile(parent) && pathOf(symbol)[0] !== "..";
}

/** Why a user could not import one of the `reached` types by the name that the signatures give it. */
function namingProblems(reached: readonly ts.Symbol[], exported: readonly Entry[]): string[] {
  const types = reached.filter(({ flags }) => flags & ts.SymbolFlags.Type);
  const fileOf = (symbol: ts.Symbol): string => pathOf(symbol).join("/").replace(".d.ts", ".ts");
  return types.flatMap((symbol) => {
    const what = `The public type ${symbol.name} of ${fileOf(symbol)}`;
    const namesake = types.find((other) => other !== symbol && other.name === symbol.name);
    if (namesake) return `${what} has the name of one in ${fileOf(namesake)}. Rename one of them.`;
    return exported.some((entry) => entry.symbol === symbol && entry.name === symbol.name)
      ? []
      : `${what} is not exported under that name. Add it to its folder's index.`;
  });
}

/** The functions and the types by subject, and what is wrong with the names of the types in them. */
export function apiPages(): { functions: Section[]; types: Section[]; problems: string[] } {
  const entry = join(built, "index.d.ts");
  const program = ts.createProgram([entry], {
    module: ts.ModuleKind.NodeNext,
    skipLibCheck: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const resolved = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (module: ts.Symbol, prefix: string): Entry[] =>
    checker.getExportsOfModule(module).flatMap((alias) => {
      const symbol = resolved(alias);
      return symbol.flags & ts.SymbolFlags.ValueModule
        ? exportsOf(symbol, `${alias.name}.`)
        : [{ name: prefix + alias.name, symbol }];
    });
  const exported = exportsOf(
    checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.SourceFile) as ts.Symbol,
    "",
  );

  // A Set visits what is added to it on the way.
  const reached = new Set(exported.map(({ symbol }) => symbol));
  const visit = (node: ts.Node): void => {
    if (isInternal(node)) return;
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (named && isOursAndTopLevel(resolved(named))) reached.add(resolved(named));
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) declarationsOf(symbol).forEach(visit);

  const values = exported.filter(({ symbol }) => symbol.flags & ts.SymbolFlags.Value);
  const types = [...reached]
    .filter((symbol) => !values.some((value) => value.symbol === symbol))
    .map((symbol) => ({
      name: symbol.flags & ts.SymbolFlags.Type ? symbol.name : `${symbol.name} (a private constant)`,
      symbol,
    }));
  return {
    functions: bySection(values, describeValue),
    types: bySection(types, describeType),
    problems: namingProblems([...reached], exported),
  };
}
