import { versions } from "../node/installed.js";
import { PROTOCOL_VERSION, type Content } from "../protocol/messages.js";

export function kernelInfo(): Content {
  const { kernel: version, typescript, node } = versions();
  return {
    protocol_version: PROTOCOL_VERSION,
    implementation: "quaketree",
    implementation_version: version,
    language_info: {
      name: "typescript",
      version: typescript,
      mimetype: "text/typescript",
      file_extension: ".ts",
      pygments_lexer: "typescript",
      codemirror_mode: "typescript",
      nbconvert_exporter: "script",
    },
    banner: `quaketree ${version}: TypeScript ${typescript} ${node ? `on Node ${node}` : "in a browser"}`,
    help_links: [{ text: "TypeScript", url: "https://www.typescriptlang.org/docs/" }],
    debugger: false,
  };
}
