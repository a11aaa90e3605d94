import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import ts from "typescript-eslint";

/** The folders of src/, lowest first. A folder imports only from those before it. */
const FOLDERS = [
  ...["core", "platform", "stats", "run", "course", "tree"],
  ...["sensitivity", "trim", "combine"],
  ...["geo", "ground-motion", "sources", "faults", "hazard", "risk"],
  ...["inversion", "forecast", "simulation", "post-event"],
  ...["plot", "explore", "formats", "studies", "cli"],
];

const within = (folders) => `^(\\.\\./)+(src/)?(${folders.join("|")})/`;
const restricted = (files, ...patterns) => ({
  files,
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
});

const NODE = {
  regex: "^node:",
  allowTypeImports: true,
  message: "Node's own modules stay behind src/platform/node/.",
};
const BROWSER = { regex: "/browser/", message: "The build puts the browser's forms in the place of Node's." };
const LIBRARY = { regex: within(FOLDERS.slice(2)), message: "The kernel knows nothing of logic trees." };
const above = (folder) => ({
  regex: within([...FOLDERS.slice(FOLDERS.indexOf(folder) + 1), "kernel", "extension"]),
  message: "A folder imports only from those before it: see docs/architecture.md.",
});

const layerRules = [
  ...FOLDERS.slice(0, -1).map((folder) => restricted([`src/${folder}/**`], above(folder), NODE, BROWSER)),
  restricted(["src/platform/node/**"], above("platform")),
  restricted(["src/studies/*/**"], above("studies"), NODE, BROWSER, {
    regex: "^\\.\\./[^./][^/]*/(?!index\\.js$)",
    message: "A study reaches another only through its index.",
  }),
  {
    files: ["src/**"],
    ignores: ["src/cli/**", "src/platform/node/**"],
    rules: { "no-restricted-globals": ["error", { name: "process", message: NODE.message }] },
  },
];

export default defineConfig(
  { ignores: ["**/dist/", "out/", "test/**/fixtures/"] },
  js.configs.recommended,
  ts.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["src/**/*.ts", "kernel/**/*.ts", "extension/**/*.ts", "bench/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": ["error", { disallowTypeAnnotations: false }],
      "@typescript-eslint/no-import-type-side-effects": "error",
      "max-lines": ["error", { max: 300, skipBlankLines: true, skipComments: true }],
    },
  },
  { files: ["extension/**", "test/**"], languageOptions: { globals: globals.browser } },
  ...layerRules,
  restricted(["kernel/**"], LIBRARY),
  // These also run in a browser, where kernel/browser/ takes the place of kernel/node/.
  restricted(["kernel/{compiler,display,executor,server,notebook/check}/**"], LIBRARY, BROWSER, {
    ...NODE,
    message: "This also runs in a browser: use src/platform/node/ or kernel/node/, which have forms for it.",
  }),
);
